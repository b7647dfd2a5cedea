#include "proof.hpp"

#include <utility>

#include "shared/pulse.hpp"

namespace sigma3 {
namespace {

constexpr size_t kHeader = 3;

}  // namespace

int Proof::write(Rule rule, int variable, const std::vector<int>& premises, const std::vector<int>& numbers) {
  if (starts_.size() >= most_steps_ || cells_.size() - 2 * starts_.size() + numbers.size() > most_numbers_)
    throw GaveUp{};
  starts_.push_back(cells_.size());
  cells_.insert(cells_.end(), {rule, variable, int(premises.size())});
  cells_.insert(cells_.end(), premises.begin(), premises.end());
  cells_.insert(cells_.end(), numbers.begin(), numbers.end());
  return size() - 1;
}

void Proof::forget_since(int size) {
  if (size_t(size) < starts_.size()) cells_.resize(starts_[size]);
  starts_.resize(size);
  for (int& step : constants_) step = step < size ? step : -1;
  notes_.clear();
  packed_.clear();
}

void Proof::note_unhelpful(int variable) { notes_.push_back({kZero, {name(variable)}}); }

void Proof::note_group(int need) {
  members_.insert(members_.begin(), char32_t(need));
  const auto [place, added] = group_numbers_.try_emplace(members_, int(groups_.size()));
  if (added) groups_.push_back(&place->first);
  packed_.push_back(place->second);
  members_.clear();
}

void Proof::note_tight() { notes_.push_back({kTight, take_groups()}); }

std::vector<int> Proof::take_groups() { return std::exchange(packed_, {}); }

int Proof::lead_to(int rest, size_t notes_before) {
  while (notes_.size() > notes_before) {
    size_t first = notes_.size() - 1;
    while (first > notes_before && notes_[first].rule == kZero && notes_[first - 1].rule == kZero) --first;
    std::vector<int>& numbers = notes_[first].numbers;
    for (size_t i = first + 1; i < notes_.size(); ++i) numbers.push_back(notes_[i].numbers[0]);
    rest = write(notes_[first].rule, 0, {rest}, numbers);
    notes_.resize(first);
  }
  return rest;
}

int Proof::constant(bool value) {
  if (constants_[value] < 0) constants_[value] = write(value ? kTrue : kFalse, 0, {}, {});
  return constants_[value];
}

int Proof::table(int variables) {
  std::vector<int> order;
  for (int variable = variables; variable; --variable) order.push_back(name(variable));
  return write(kTable, 0, {}, order);
}

std::string Proof::steps_text(int first) const {
  static const char* const names[] = {"false", "true", "bound", "gate", "branch", "parts", "table", "tight", "zero"};
  std::string text;
  const auto append = [&](int value) { (text += ',') += std::to_string(value); };
  size_t end = cells_.size();
  for (int step = size(); step--; end = starts_[step]) {
    const size_t start = starts_[step], numbers = start + kHeader + cells_[start + 2];
    text.append(text.empty() ? "[\"" : ",[\"").append(names[cells_[start]]) += '"';
    if (cells_[start + 1]) append(cells_[start + 1]);
    for (size_t at = start + kHeader; at < end; ++at) append(at < numbers ? number(cells_[at], first) : cells_[at]);
    text += ']';
  }
  return text;
}

std::string Proof::groups_text() const {
  std::string text;
  for (const std::u32string* group : groups_) {
    text += text.empty() ? "[" : ",[";
    for (char32_t value : *group) (text += std::to_string(value)) += ',';
    text.back() = ']';
  }
  return text;
}

}  // namespace sigma3
