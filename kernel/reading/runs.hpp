// The fast path for formulas: plain clauses joined by AND. Anything else is left to the reader in Python.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace sigma3 {

using Signs = std::vector<std::u32string>;

// `fillers` are layout that may stand before an AND.
struct Spellings {
  Signs ands, ors, nots, fillers;
};

// `Text` gives its characters by index, and 0 past its end, and says which are letters or digits.
template <class Text>
class RunReader {
 public:
  // `number(start, end)` gives the variable that a new word is, or 0 if it is anything else.
  using Numbering = std::function<int32_t(size_t, size_t)>;
  using Words = std::unordered_map<std::u32string, int32_t>;

  RunReader(Text text, const Spellings& spellings, Words& words, Numbering number)
      : text_(text), spellings_(spellings), words_(words), number_(std::move(number)) {}

  // Reads two clauses or more from `start` and returns where they end, or else returns `start`.
  size_t read(size_t start, std::vector<int32_t>& literals) {
    size_t end = start, kept = 0, clauses = 0;
    for (at_ = start; clause(literals) && ends_an_operand();) {
      end = at_;
      kept = literals.size();
      ++clauses;
      if (text_[at_ - 1] == ')' && text_[at_] == '(') continue;
      for (skip(true); !sign(spellings_.ands); skip(true))
        if (!sign(spellings_.fillers)) return finish(clauses, start, end, kept, literals);
      skip(true);
    }
    return finish(clauses, start, end, kept, literals);
  }

 private:
  static size_t finish(size_t clauses, size_t start, size_t end, size_t kept, std::vector<int32_t>& literals) {
    literals.resize(clauses > 1 ? kept : 0);
    return clauses > 1 ? end : start;
  }

  void skip(bool line_ends) {
    while (text_[at_] == ' ' || (line_ends && text_[at_] == '\n')) ++at_;
  }

  // A sign that ends in a letter must end its word.
  bool sign(const Signs& signs) {
    const char32_t first = text_[at_];
    for (const std::u32string& spelling : signs) {
      if (spelling[0] != first) continue;
      size_t length = 1;
      while (length < spelling.size() && text_[at_ + length] == spelling[length]) ++length;
      if (length < spelling.size() ||
          (Text::is_word(spelling.back()) && (Text::is_word(text_[at_ + length]) || text_[at_ + length] == '[')))
        continue;
      at_ += length;
      return true;
    }
    return false;
  }

  // No prime, bar or equals sign may still belong to what was read.
  bool ends_an_operand() const {
    size_t next = at_;
    while (text_[next] == ' ' || text_[next] == '\n') ++next;
    return std::u32string_view(U"'\u0304\u0305=:").find(text_[next]) == std::u32string_view::npos;
  }

  void skip_word() {
    while (Text::is_word(text_[at_])) ++at_;
  }

  bool literal(std::vector<int32_t>& literals) {
    bool negated = sign(spellings_.nots);
    skip(false);
    const size_t start = at_;
    skip_word();
    if (at_ == start) return false;
    if (const char32_t opener = text_[at_]; opener == '[' || opener == '{') {
      ++at_;
      skip_word();
      if (char(text_[at_++]) != (opener == '[' ? ']' : '}')) return false;
    }
    const size_t end = at_;
    if (text_[at_] == '[') return false;
    skip(false);
    if (text_[at_] == '(' || text_[at_] == '=' || text_[at_] == ':') return false;  // A function, or a label.
    at_ = end;
    word_.clear();
    for (size_t i = start; i < end; ++i) word_.push_back(text_[i]);
    auto known = words_.find(word_);
    if (known == words_.end()) known = words_.emplace(word_, number_(start, end)).first;
    for (; text_[at_] == '\''; ++at_) negated = !negated;
    literals.push_back(negated ? -known->second : known->second);
    return known->second != 0;
  }

  bool clause(std::vector<int32_t>& literals) {
    const bool bracketed = text_[at_] == '(';
    at_ += bracketed;
    do {
      skip(false);
      if (!literal(literals)) return false;
      if (bracketed) skip(false);
    } while (bracketed && sign(spellings_.ors));
    literals.push_back(0);
    return !bracketed || text_[at_++] == ')';
  }

  Text text_;
  const Spellings& spellings_;
  Words& words_;
  Numbering number_;
  size_t at_ = 0;
  std::u32string word_;
};

}  // namespace sigma3
