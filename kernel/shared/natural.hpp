// Natural numbers of any size, with only what counting needs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace sigma3 {

__extension__ using Wide = unsigned __int128;

class Natural {
 public:
  Natural(Wide value = 0) {
    for (; value; value >>= 64) limbs_.push_back(uint64_t(value));
  }
  Natural(const uint64_t* limbs, size_t size) : limbs_(limbs, limbs + size) {}

  explicit operator bool() const { return !limbs_.empty(); }
  const std::vector<uint64_t>& limbs() const { return limbs_; }

  Natural& operator+=(const Natural& other) {
    if (limbs_.size() < other.limbs_.size()) limbs_.resize(other.limbs_.size());
    Wide carry = 0;
    for (size_t i = 0; i < limbs_.size(); ++i, carry >>= 64) {
      carry += Wide(limbs_[i]) + (i < other.limbs_.size() ? other.limbs_[i] : 0);
      limbs_[i] = uint64_t(carry);
    }
    if (carry) limbs_.push_back(uint64_t(carry));
    return *this;
  }

  Natural& operator*=(const Natural& other) {
    std::vector<uint64_t> product(limbs_.size() + other.limbs_.size());
    for (size_t j = 0; j < other.limbs_.size(); ++j) {
      Wide carry = 0;
      for (size_t i = 0; i < limbs_.size(); ++i, carry >>= 64) {
        carry += Wide(limbs_[i]) * other.limbs_[j] + product[i + j];
        product[i + j] = uint64_t(carry);
      }
      product[limbs_.size() + j] = uint64_t(carry);
    }
    limbs_.swap(product);
    trim();
    return *this;
  }

  static Natural binomial(uint32_t size, uint32_t chosen) {
    Natural value(1);
    for (uint32_t i = 1; i <= chosen && i <= size - chosen; ++i) {
      value *= Natural(size - i + 1);
      value.divide_exactly(i);
    }
    return value;
  }

  std::string hex() const {
    std::string digits = "0";
    for (size_t i = limbs_.size(); i--;)
      for (int shift = 60; shift >= 0; shift -= 4) digits += "0123456789abcdef"[limbs_[i] >> shift & 15];
    return digits;
  }

 private:
  void trim() {
    while (!limbs_.empty() && !limbs_.back()) limbs_.pop_back();
  }

  void divide_exactly(uint32_t divisor) {
    Wide rest = 0;
    for (size_t i = limbs_.size(); i--;) {
      rest = rest << 64 | limbs_[i];
      limbs_[i] = uint64_t(rest / divisor);
      rest %= divisor;
    }
    trim();
  }

  std::vector<uint64_t> limbs_;
};

}  // namespace sigma3
