// The lightest models of a component, read off its tables like an odometer.
#pragma once

#include <vector>

#include "choices.hpp"
#include "shared/assertion.hpp"
#include "tables.hpp"

namespace sigma3 {

class TableWalk final : public Walk {
 public:
  // `names[v]` is what variable v is called outside. Pre: there is a model.
  TableWalk(const Tables& tables, const std::vector<int>& names)
      : tables_(tables), names_(names), values_(names.size()) {
    SIGMA3_ASSERT(tables.weight() != kNever);
  }

  bool advance(std::vector<int>& changed) override {
    const auto set = [&](int variable, bool value) {
      if (values_[variable] != value) changed.push_back(names_[variable]);
      values_[variable] = value;
    };
    const bool more = !untried_.empty();
    int variable = 0;
    if (more) {
      variable = untried_.back();
      untried_.pop_back();
      set(variable, false);
    }
    while (++variable < int(values_.size())) {
      uint32_t entry = 0, bit = 0;
      for (int member : tables_.bags().of(variable)) entry |= uint32_t(values_[member]) << bit++;
      const int winners = tables_.winners(variable, entry);
      set(variable, winners & 2);
      if (winners == 3) untried_.push_back(variable);
    }
    return more;
  }

 private:
  const Tables& tables_;
  const std::vector<int>& names_;
  std::vector<uint8_t> values_;
  std::vector<int> untried_;  // The variables that are 1, where 0 wins too.
};

}  // namespace sigma3
