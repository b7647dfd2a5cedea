// The listing of models, as Python sees it.
#pragma once

#include "lightest_models.hpp"
#include "minimal_models.hpp"
#include "shared/binding.hpp"
#include "transversals.hpp"

namespace sigma3 {

template <class Stream, class... Extra>
void construct(Stream* self, int n, const nb::bytes& packed, const std::vector<int>& flipped, nb::handle poll,
               Extra... extra) {
  const Clauses clauses = clauses_of(packed);
  const auto outside = [&](int variable) { return variable < 1 || variable > n; };
  if (shape_of(clauses).largest_variable > n || std::any_of(flipped.begin(), flipped.end(), outside))
    throw nb::value_error("a variable beyond n");
  nb::gil_scoped_release release;
  new (self) Stream(n, clauses, flipped, polling(poll), extra...);
}

inline void bind_listing(nb::module_& module) {
  nb::class_<ModelStream>(module, "ModelStream")
      .def("next_model",
           [](ModelStream& self) -> nb::object {
             if (!self.advance()) return nb::none();
             nb::list ones;
             self.for_each_one([&](int variable) { ones.append(variable); });
             return nb::tuple(ones);
           })
      .def("next_lines", [](ModelStream& self, uint64_t most) {
        const auto lines = [&] {
          nb::gil_scoped_release release;
          return self.next_lines(most);
        }();
        return std::make_pair(nb::bytes(lines.text, lines.bytes), lines.models);
      });
  nb::class_<LightestModels, ModelStream>(module, "LightestModels")
      .def("__init__", construct<LightestModels, int, size_t>, nb::keep_alive<1, 5>())
      .def("tau", &LightestModels::tau);
  nb::class_<MinimalModels, ModelStream>(module, "MinimalModels")
      .def("__init__", construct<MinimalModels>, nb::keep_alive<1, 5>());
  nb::class_<Transversals, ModelStream>(module, "Transversals")
      .def("__init__", construct<Transversals>, nb::keep_alive<1, 5>())
      .def_static("suit", [](int n, const nb::bytes& packed) { return Transversals::suit(n, clauses_of(packed)); });
}

}  // namespace sigma3
