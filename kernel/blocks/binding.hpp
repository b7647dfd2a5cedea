// The cutting of a circuit into blocks, as Python sees it.
#pragma once

#include "pieces.hpp"
#include "shared/binding.hpp"

namespace sigma3 {

inline void bind_blocks(nb::module_& module) {
  module.def("times_together", [](int n, const std::vector<nb::bytes>& cnfs, size_t largest, nb::handle poll) {
    const std::vector<Clauses> all = all_clauses_of(cnfs);
    return released(poll, [&](Pulse& pulse) { return times_together(n, all, largest, pulse); });
  });
  module.def("cut_into_pieces", [](int n, const std::vector<nb::bytes>& cnfs,
                                   const std::vector<std::vector<int>>& blocks, nb::handle poll) {
    const std::vector<Clauses> all = all_clauses_of(cnfs);
    const Pieces pieces = released(poll, [&](Pulse& pulse) { return cut_into_pieces(n, all, blocks, pulse); });
    std::vector<std::vector<nb::bytes>> tables(blocks.size());
    for (size_t block = 0; block < blocks.size(); ++block)
      for (const std::string& table : pieces.tables[block]) tables[block].emplace_back(table.data(), table.size());
    return nb::make_tuple(tables, pieces.words, pieces.crossing);
  });
}

}  // namespace sigma3
