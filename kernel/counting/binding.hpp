// The counter, as Python sees it.
#pragma once

#include "counter.hpp"
#include "proving.hpp"
#include "shared/binding.hpp"

namespace sigma3 {

inline nb::tuple to_python(const Lightest& lightest) {
  const nb::object weight = lightest.weight == kNever ? nb::none() : nb::cast(lightest.weight);
  if (!lightest.finished) return nb::make_tuple(weight, nb::none());
  return nb::make_tuple(weight, nb::steal(PyLong_FromString(lightest.count.hex().c_str(), nullptr, 16)));
}

inline void bind_counting(nb::module_& module) {
  module.def("count", [](const std::vector<nb::bytes>& cnfs, bool counting, size_t memory, int threads, uint64_t steps,
                         nb::handle poll) {
    const std::vector<Clauses> all = all_clauses_of(cnfs);
    std::vector<Lightest> results;
    {
      nb::gil_scoped_release release;
      Pulse pulse(polling(poll));
      for (Clauses clauses : all) {
        pulse.allow(UINT64_MAX);
        pulse.add(clauses.end - clauses.begin);
        pulse.allow(steps);
        const Request request{counting ? Goal::kCount : Goal::kWeight, kNever - 1, memory, threads};
        results.push_back(Counter(clauses, request, pulse).lightest());
      }
    }
    nb::list list;
    for (const Lightest& result : results) list.append(to_python(result));
    return list;
  });
  module.def("prove", [](const std::vector<nb::bytes>& cnfs, const std::vector<std::optional<int>>& budgets, int first,
                         size_t most_steps, size_t most_numbers, size_t memory, uint64_t steps, nb::handle poll) {
    const std::vector<Clauses> all = all_clauses_of(cnfs);
    return released(poll, [&](Pulse& pulse) {
      Proof proof(most_steps, most_numbers);
      std::vector<int> roots(all.size());
      for (size_t i = 0; i < all.size(); ++i) {
        pulse.allow(steps);
        roots[i] = prove(all[i], budgets.at(i).value_or(kNever - 1), memory, proof, pulse);
      }
      for (int& root : roots) root = proof.number(root, first);
      return std::tuple(roots, proof.steps_text(first), proof.groups_text());
    });
  });
}

}  // namespace sigma3
