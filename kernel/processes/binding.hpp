// What a child process needs of the kernel.
#pragma once

#include <unistd.h>

#include <chrono>
#include <thread>

#include "shared/binding.hpp"

namespace sigma3 {

// An orphan gets another parent. A thread in Python could not watch for that, since PySAT's encoders hold the GIL.
inline void end_with_parent(int parent) {
  constexpr std::chrono::milliseconds kBetweenLooks(100);
  std::thread([=] {
    while (getppid() == parent) std::this_thread::sleep_for(kBetweenLooks);
    _exit(1);
  }).detach();
}

inline void bind_processes(nb::module_& module) { module.def("end_with_parent", end_with_parent); }

}  // namespace sigma3
