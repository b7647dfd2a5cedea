// A set of small integers with constant-time insertion, removal and random choice.
#pragma once

#include <cstdint>
#include <vector>

#include "shared/assertion.hpp"

namespace sigma3 {

class IndexSet {
 public:
  explicit IndexSet(size_t limit = 0) : places_(limit) {}

  const std::vector<uint32_t>& items() const { return items_; }
  size_t size() const { return items_.size(); }

  // Pre: absent.
  void insert(uint32_t item) {
    SIGMA3_ASSERT(!contains(item));
    places_[item] = uint32_t(items_.size());
    items_.push_back(item);
  }

  // Pre: present.
  void erase(uint32_t item) {
    SIGMA3_ASSERT(contains(item));
    places_[items_[places_[item]] = items_.back()] = places_[item];
    items_.pop_back();
  }

 private:
  bool contains(uint32_t item) const { return places_[item] < items_.size() && items_[places_[item]] == item; }

  std::vector<uint32_t> items_, places_;
};

}  // namespace sigma3
