// How deep a recursion may go. The size of a thread's stack is up to the user's limits, so it is looked up.
#pragma once

#include <pthread.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace sigma3 {

inline uintptr_t stack_position() { return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)); }

// The lowest address that a recursion may reach. Stacks grow down on every machine that sigma3 runs on.
inline uintptr_t find_stack_floor() {
  constexpr size_t kAssumed = 128 << 10;  // Where the system does not say: the smallest default, which is musl's.
  constexpr size_t kReserve = 256 << 10;  // For what the deepest call does, which includes Python's poll.
  uintptr_t lowest = stack_position() - kAssumed;
  size_t size = kAssumed;
#if defined(__APPLE__)
  size = pthread_get_stacksize_np(pthread_self());
  lowest = reinterpret_cast<uintptr_t>(pthread_get_stackaddr_np(pthread_self())) - size;
#elif defined(__linux__)
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    void* address = nullptr;
    pthread_attr_getstack(&attributes, &address, &size);
    pthread_attr_destroy(&attributes);
    lowest = reinterpret_cast<uintptr_t>(address);
  }
#endif
  return lowest + std::min(kReserve, size / 2);
}

inline bool stack_is_nearly_full() {
  thread_local const uintptr_t floor = find_stack_floor();
  return stack_position() < floor;
}

}  // namespace sigma3
