// What the engines' bindings share. The module's types are in src/sigma3/_kernel.pyi.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "gates.hpp"
#include "pulse.hpp"

namespace sigma3 {

namespace nb = nanobind;

inline Clauses clauses_of(const nb::bytes& packed) {
  const auto* begin = static_cast<const int32_t*>(packed.data());
  const size_t size = packed.size() / sizeof(int32_t);
  if (packed.size() % sizeof(int32_t) || (size && begin[size - 1])) throw nb::value_error("clauses must end with 0");
  return {begin, begin + size};
}

inline std::vector<Clauses> all_clauses_of(const std::vector<nb::bytes>& cnfs) {
  std::vector<Clauses> all;
  for (const auto& cnf : cnfs) all.push_back(clauses_of(cnf));
  return all;
}

// The result may be called without the GIL. Running Python code lets signal handlers run too.
// A poll that returns True ends the work as a spent step limit does.
inline std::function<void()> polling(nb::handle poll) {
  return [poll] {
    nb::gil_scoped_acquire acquire;
    if (poll().ptr() == Py_True) throw GaveUp{};
  };
}

// Runs `work` with a pulse and without the GIL.
template <class Work>
auto released(nb::handle poll, Work work) {
  nb::gil_scoped_release release;
  Pulse pulse(polling(poll));
  return work(pulse);
}

}  // namespace sigma3
