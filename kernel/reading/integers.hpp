// The fast path for clean DIMACS: a run of plain integers. Anything else is left to the reader in
// Python, which knows the quirks and words the errors.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace sigma3 {

// False unless `text` is only blanks and integers from -largest to largest, spelled plainly.
inline bool parse_integers(std::string_view text, int32_t largest, std::vector<int32_t>& numbers) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; };
  for (size_t at = 0; at < text.size();) {
    if (is_blank(text[at])) {
      ++at;
      continue;
    }
    const bool negative = text[at] == '-';
    const size_t start = at += negative;
    int64_t value = 0;
    for (; at < text.size() && !is_blank(text[at]); ++at) {
      if (text[at] < '0' || text[at] > '9') return false;
      value = 10 * value + (text[at] - '0');
      if (value > largest) return false;
    }
    if (at == start || (text[start] == '0' && (negative || at > start + 1))) return false;
    numbers.push_back(int32_t(negative ? -value : value));
  }
  return true;
}

}  // namespace sigma3
