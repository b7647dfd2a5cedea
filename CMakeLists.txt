cmake_minimum_required(VERSION 3.18)
project(sigma3 LANGUAGES CXX)

option(SIGMA3_STRICT "Treat warnings as errors" OFF)
option(SIGMA3_ASSERTS "Abort where a precondition of the kernel is broken" OFF)
option(SIGMA3_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

set(warnings -Wall -Wextra -Wshadow $<$<BOOL:${SIGMA3_STRICT}>:-Werror>)
if(SIGMA3_ASSERTS)
  add_compile_definitions(SIGMA3_ASSERTS)
endif()
if(SIGMA3_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -g1 -O1)
  add_link_options(-fsanitize=address,undefined)
endif()

set(x86 OFF)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  set(x86 ON)
  # The only instruction assumed beyond plain x86-64. NumPy's wheels need it too.
  add_compile_options(-mpopcnt)
endif()

include_directories(kernel)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS kernel/*.cpp)
list(FILTER sources EXCLUDE REGEX "sieve_path.cpp$")
nanobind_add_module(_kernel NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_compile_options(_kernel PRIVATE ${warnings})
target_link_libraries(_kernel PRIVATE Threads::Threads)

# Much of a build goes into reading the same headers again. module.cpp is left out, as Python.h must come first.
target_precompile_headers(_kernel PRIVATE <algorithm> <functional> <future> <map> <numeric> <random> <unordered_map> <vector>)
set_source_files_properties(kernel/module.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

# The sieve's loops are built from one source for each instruction set, and chosen at run time.
function(add_sieve_path name symbol vector_bytes)
  add_library(${name} OBJECT kernel/sieve/sieve_path.cpp)
  target_compile_definitions(${name} PRIVATE
    SIGMA3_PATH=${symbol} SIGMA3_PATH_NAME="${name}" SIGMA3_VECTOR_BYTES=${vector_bytes})
  target_compile_options(${name} PRIVATE ${warnings} ${ARGN})
  target_link_libraries(_kernel PRIVATE ${name})
endfunction()

add_sieve_path(portable kPortablePath 16)
if(x86)
  add_sieve_path(avx2 kAvx2Path 32 -mavx2 -mbmi -mbmi2)
  add_sieve_path(avx512 kAvx512Path 64 -mavx512f -mbmi -mbmi2)
  target_compile_definitions(_kernel PRIVATE SIGMA3_X86_PATHS)
endif()

install(TARGETS _kernel LIBRARY DESTINATION sigma3)

# An installed sigma3 has the checker as one file, in place of its package. A checkout runs the package itself.
if(NOT SKBUILD_STATE STREQUAL "editable")
  set(checker "${CMAKE_CURRENT_BINARY_DIR}/checker.py")
  add_custom_target(checker ALL COMMAND "${Python_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/tools/assemble_checker.py" "${checker}")
  install(FILES "${checker}" DESTINATION sigma3/certificates)
  # `verify --coq` copies the Coq library into each project. A checkout takes it from formal/.
  install(DIRECTORY formal/ DESTINATION sigma3/certificates/coq/library
    FILES_MATCHING PATTERN "*.v" PATTERN README.md PATTERN tests EXCLUDE)
endif()
