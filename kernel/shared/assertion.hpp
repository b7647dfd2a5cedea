// Assertions of preconditions. They are on only with the CMake option SIGMA3_ASSERTS.
#pragma once

namespace sigma3 {

#if defined(SIGMA3_ASSERTS)
constexpr bool kAsserts = true;
#else
constexpr bool kAsserts = false;
#endif

// Prints the place and aborts. It is not inline, because sieve_path.cpp would give it a copy that needs AVX.
[[noreturn]] void assertion_failed(const char* condition, const char* file, int line);

}  // namespace sigma3

// Unlike `assert`, this does not depend on NDEBUG, which every release build sets. When it is off, the condition is
// still compiled, so that it cannot go stale, but never evaluated.
#define SIGMA3_ASSERT(condition) \
  (!::sigma3::kAsserts || (condition) ? void() : ::sigma3::assertion_failed(#condition, __FILE__, __LINE__))
