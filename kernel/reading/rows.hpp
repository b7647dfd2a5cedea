// The fast path for edge lists: lines of plain numbers. Any other line is left to the reader in Python.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "shared/assertion.hpp"
#include "shared/gates.hpp"

namespace sigma3 {

// Each vertex is kept plus 1, so that 0 can end a row.
struct Rows {
  std::vector<int32_t> vertices, lines;
};

// Numbers with one kind of separator, or brackets that each hold such numbers. False for any other line.
inline bool parse_row(std::string_view text, int32_t largest, int32_t line, Rows& rows) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const bool bracketed = text.find_first_of("{([") != std::string_view::npos;
  bool open = !bracketed, empty = true;
  char separator = 0, gap = 0;
  for (size_t at = 0; at < text.size();) {
    const char c = text[at++];
    if (is_digit(c)) {
      int32_t value = c - '0';
      for (; at < text.size() && is_digit(text[at]) && value && value <= largest; ++at)
        value = 10 * value + (text[at] - '0');
      if (!open || value > largest || (!empty && (!gap || (separator && gap != separator)))) return false;
      if (!empty) separator = gap;
      rows.vertices.push_back(value + 1);
      empty = false;
      gap = 0;
    } else if (c == ' ' || c == ',' || c == ';') {
      if (!gap || gap == ' ') gap = c;
    } else if (!open && (c == '{' || c == '(' || c == '[')) {
      open = empty = true;
      separator = 0;
    } else if (bracketed && open && (c == '}' || c == ')' || c == ']')) {
      open = false;
      rows.vertices.push_back(0);
      rows.lines.push_back(line);
    } else if (c != '"') {
      return false;
    }
  }
  if (bracketed || empty) return !bracketed || !open;
  rows.vertices.push_back(0);
  rows.lines.push_back(line);
  return true;
}

// Reads from `at` up to the first line that is not plain, and moves `at` and `line` there.
inline Rows parse_rows(std::string_view text, int32_t largest, size_t& at, int32_t& line) {
  Rows rows;
  for (; at < text.size(); ++line) {
    const size_t end = std::min(text.find('\n', at), text.size()), vertices = rows.vertices.size(),
                 lines = rows.lines.size();
    if (!parse_row(text.substr(at, end - at), largest, line, rows)) {
      rows.vertices.resize(vertices);
      rows.lines.resize(lines);
      break;
    }
    at = end + 1;
  }
  return rows;
}

// The lengths of the rows, and the first rows that have the largest entry, the smallest, and one twice.
struct RowFacts {
  std::vector<int32_t> lengths;
  int32_t largest = 0, smallest = INT32_MAX;
  size_t largest_row = 0, smallest_row = 0;
  std::vector<size_t> repeating;
};

// Pre: no entry is negative.
inline RowFacts facts_of(Clauses rows, size_t most_repeating) {
  RowFacts facts;
  std::vector<size_t> last_row_with;
  int32_t length = 0;
  for (const int32_t* entry = rows.begin; entry != rows.end; ++entry) {
    SIGMA3_ASSERT(*entry >= 0);
    const size_t row = facts.lengths.size();
    if (*entry <= 0) {
      facts.lengths.push_back(length);
      length = 0;
      continue;
    }
    ++length;
    if (*entry > facts.largest) {
      facts.largest = *entry;
      facts.largest_row = row;
      last_row_with.resize(size_t(*entry) + 1, SIZE_MAX);
    }
    if (*entry < facts.smallest) {
      facts.smallest = *entry;
      facts.smallest_row = row;
    }
    const bool noted =
        facts.repeating.size() == most_repeating || (!facts.repeating.empty() && facts.repeating.back() == row);
    if (last_row_with[*entry] == row && !noted) facts.repeating.push_back(row);
    last_row_with[*entry] = row;
  }
  return facts;
}

}  // namespace sigma3
