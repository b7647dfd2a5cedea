// The sieve, as Python sees it.
#pragma once

#include "shared/binding.hpp"
#include "sieve.hpp"

namespace sigma3 {

inline void bind_sieve(nb::module_& module) {
  module.def("sieve_paths", [] {
    std::vector<std::string> names;
    for (const SievePath* path : available_paths()) names.push_back(path->name);
    return names;
  });

  nb::class_<Sieve>(module, "Sieve")
      .def("__init__",
           [](Sieve* self, int n, int low, const std::vector<nb::bytes>& cnfs, const std::string& path, int threads) {
             const std::vector<Clauses> all = all_clauses_of(cnfs);
             nb::gil_scoped_release release;
             new (self) Sieve(n, low, all, path, threads);
           })
      .def("run",
           [](const Sieve& self, uint64_t first, uint64_t end, int lightest, int heaviest, bool first_only,
              nb::handle poll) {
             const Region region{first, end, lightest, heaviest};
             const Tally tally = released(poll, [&](Pulse& pulse) { return self.run(region, first_only, pulse); });
             return std::make_pair(tally.missed, tally.first_missed);
           })
      .def("missed",
           [](const Sieve& self, uint64_t first, uint64_t end, int weight, nb::handle poll) {
             return released(poll, [&](Pulse& pulse) { return self.missed({first, end, weight, weight}, pulse); });
           })
      .def("overlap", [](const Sieve& self, uint64_t first, uint64_t end, int lightest, int heaviest, nb::handle poll) {
        const Region region{first, end, lightest, heaviest};
        Overlap overlap = released(poll, [&](Pulse& pulse) { return self.overlap(region, pulse); });
        return std::make_pair(std::move(overlap.gains), std::move(overlap.alone));
      });
}

}  // namespace sigma3
