// The searches for formulas and covers, as Python sees them.
#pragma once

#include "cover_search.hpp"
#include "formula_search.hpp"
#include "orbit_cover.hpp"
#include "shared/binding.hpp"

namespace sigma3 {

inline void bind_searches(nb::module_& module) {
  module.def("closure", [](int n, const std::vector<Permutation>& generators, size_t most) {
    if (n < 0 || n > 32) throw nb::value_error("too many variables");
    nb::gil_scoped_release release;
    return closure(n, generators, most);
  });

  nb::class_<Pattern>(module, "Pattern").def("__init__", [](Pattern* self, int n, const nb::bytes& cnf, nb::handle poll) {
    const Clauses clauses = clauses_of(cnf);
    released(poll, [&](Pulse& pulse) { new (self) Pattern(n, clauses, pulse); });
  });

  nb::class_<OrbitCover>(module, "OrbitCover")
      .def(
          "__init__",
          [](OrbitCover* self, const Pattern& pattern, const std::vector<Permutation>& group, size_t longest,
             uint64_t seed, nb::handle poll) {
            released(poll, [&](Pulse& pulse) { new (self) OrbitCover(pattern, group, longest, seed, pulse); });
          },
          nb::keep_alive<1, 2>())
      .def("search", [](OrbitCover& self, uint64_t steps, nb::handle poll) {
        return released(poll, [&](Pulse& pulse) { return self.search(steps, pulse), self.best(); });
      });

  nb::class_<CoverSearch>(module, "CoverSearch")
      .def(
          "__init__",
          [](CoverSearch* self, const Pattern& pattern, const std::optional<std::vector<uint32_t>>& wanted,
             uint64_t seed, nb::handle poll) {
            released(poll, [&](Pulse& pulse) { new (self) CoverSearch(pattern, wanted, seed, pulse); });
          },
          // Older versions of nanobind take None for an optional only if they are told.
          nb::arg("pattern"), nb::arg("wanted").none(), nb::arg("seed"), nb::arg("poll"), nb::keep_alive<1, 2>())
      .def("uncovered", &CoverSearch::uncovered)
      .def("copies", &CoverSearch::copies)
      .def("shrink", &CoverSearch::shrink)
      .def("add",
           [](CoverSearch& self, const Permutation& images, nb::handle poll) {
             released(poll, [&](Pulse& pulse) { self.add(images, pulse); });
           })
      .def("grow", [](CoverSearch& self, nb::handle poll) { released(poll, [&](Pulse& pulse) { self.grow(pulse); }); })
      .def("improve", [](CoverSearch& self, uint64_t steps, nb::handle poll) {
        return released(poll, [&](Pulse& pulse) { return self.improve(steps, pulse); });
      });

  nb::class_<FormulaSearch>(module, "FormulaSearch")
      .def("__init__",
           [](FormulaSearch* self, int n, int t, const std::vector<SignedSet>& clauses,
              const std::vector<uint32_t>& light, const std::vector<Permutation>& generators, uint64_t seed,
              nb::handle poll) {
             released(poll, [&](Pulse& pulse) { new (self) FormulaSearch(n, t, clauses, light, generators, seed, pulse); });
           })
      .def("best_count", &FormulaSearch::best_count)
      .def("best_clauses", &FormulaSearch::best_clauses)
      .def("improve", [](FormulaSearch& self, uint64_t to_beat, uint64_t enough, uint64_t steps, nb::handle poll) {
        released(poll, [&](Pulse& pulse) { self.improve(to_beat, enough, steps, pulse); });
      });
}

}  // namespace sigma3
