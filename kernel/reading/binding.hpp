// The readers' fast path, as Python sees it.
#pragma once

#include "integers.hpp"
#include "shared/binding.hpp"

namespace sigma3 {

inline void bind_reading(nb::module_& module) {
  module.def("parse_clauses",
             [](std::string_view text, int32_t largest) -> std::optional<std::pair<nb::bytes, size_t>> {
               std::vector<int32_t> numbers;
               numbers.reserve(text.size() / 2 + 1);
               if (!parse_integers(text, largest, numbers) || (!numbers.empty() && numbers.back())) return std::nullopt;
               return {{nb::bytes(numbers.data(), numbers.size() * sizeof(int32_t)),
                        std::count(numbers.begin(), numbers.end(), 0)}};
             });
  module.def("shape", [](const nb::bytes& packed) {
    const Shape shape = shape_of(clauses_of(packed));
    return std::make_tuple(shape.width, shape.positive_width, shape.negative_width, shape.largest_variable);
  });
}

}  // namespace sigma3
