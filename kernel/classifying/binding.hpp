// The classification of sound families, as Python sees it.
#pragma once

#include "extension.hpp"
#include "shared/binding.hpp"

namespace sigma3 {

inline void bind_classifying(nb::module_& module) {
  nb::class_<Coloured>(module, "Coloured")
      .def(nb::init<int, Family>())
      .def("fingerprint", &Coloured::fingerprint)
      .def("isomorphism_to", &Coloured::isomorphism_to);

  nb::class_<Rejections>(module, "Rejections")
      .def("__init__",
           [](Rejections* self, int n, int t, const std::vector<std::tuple<int, int, int>>& triples, nb::handle poll) {
             std::vector<ClauseShape> shapes;
             shapes.reserve(triples.size());
             for (const auto& [weight, positives, negatives] : triples)
               shapes.push_back({weight, positives, negatives});
             released(poll, [&](Pulse& pulse) { new (self) Rejections(n, t, shapes, pulse); });
           })
      .def("explore",
           [](const Rejections& self, const Family& link, int least, const std::vector<uint32_t>& assumed,
              const std::vector<uint32_t>& barred, double share, uint64_t steps, bool proving, nb::handle poll) {
             const auto [explored, spent] = released(poll, [&](Pulse& pulse) {
               Explored found = Extension(self, link, least).explore({assumed, barred, share}, steps, proving, pulse);
               return std::make_pair(std::move(found), pulse.steps());
             });
             nb::list left;
             for (const Case& open : explored.left) left.append(nb::make_tuple(open.assumed, open.barred, open.share));
             return nb::make_tuple(explored.sound, left, explored.proof, spent);
           });
}

}  // namespace sigma3
