#include "gates.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace sigma3 {
namespace {

// Missing a gate costs only speed, so the look for them is bounded and takes linear time.
constexpr int kFailuresInARow = 200;
constexpr size_t kLookupsAClause = 40;

// Sorts and deduplicates each clause into `clause`, then visits it.
template <class Visit>
void for_each_clause(Clauses clauses, Visit visit) {
  std::vector<int32_t> clause;
  for (const int32_t* literal = clauses.begin; literal != clauses.end; ++literal) {
    if (*literal) {
      clause.push_back(*literal);
      continue;
    }
    if (!std::is_sorted(clause.begin(), clause.end())) std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    visit(clause);
    clause.clear();
  }
}

bool is_tautology(const std::vector<int32_t>& clause) {
  for (size_t i = 0; i < clause.size() && clause[i] < 0; ++i)
    if (std::binary_search(clause.begin(), clause.end(), -clause[i])) return true;
  return false;
}

// The distinct clauses of a CNF, with look-up by content and by positive literal.
class ClauseSet {
 public:
  ClauseSet(Clauses clauses, Pulse& pulse) {
    size_t slots = 4;
    for (auto count = std::count(clauses.begin, clauses.end, 0); slots < 2 * size_t(count);) slots *= 2;
    table_.assign(slots, -1);
    literals_.reserve(clauses.end - clauses.begin);
    starts_.reserve(slots / 2 + 1);
    starts_.push_back(0);
    for_each_clause(clauses, [&](const std::vector<int32_t>& clause) {
      pulse.pass(clause.size());
      int& slot = slot_of(clause);
      if (slot >= 0 || is_tautology(clause)) return;
      slot = size();
      literals_.insert(literals_.end(), clause.begin(), clause.end());
      starts_.push_back(literals_.size());
      if (!clause.empty()) variables = std::max({variables, -clause.front(), clause.back()});
    });
    first_.assign(variables + 1, -1);
    next_.resize(literals_.size());
    owner_.resize(literals_.size());
    for (int clause = size(); clause--;) {
      if (!groupable(clause)) continue;
      pulse.pass(width(clause));
      for (size_t at = starts_[clause]; at < starts_[clause + 1]; ++at) {
        owner_[at] = clause;
        next_[at] = first_[literals_[at]];
        first_[literals_[at]] = int(at);
      }
    }
  }

  int variables = 0;

  int size() const { return int(starts_.size()) - 1; }
  const int32_t* begin(int clause) const { return literals_.data() + starts_[clause]; }
  const int32_t* end(int clause) const { return begin(clause + 1); }
  int width(int clause) const { return int(end(clause) - begin(clause)); }
  // A gate has more clauses than their width.
  bool groupable(int clause) const { return width(clause) >= 2 && width(clause) < size() && *begin(clause) > 0; }
  int find(const std::vector<int32_t>& clause) { return slot_of(clause); }

  template <class Visit>
  void for_some_clauses_with(int variable, Visit visit) const {
    for (int at = first_[variable], failures = 0; at >= 0 && failures < kFailuresInARow; at = next_[at])
      failures = visit(owner_[at]) ? 0 : failures + 1;
  }

 private:
  int& slot_of(const std::vector<int32_t>& clause) {
    uint64_t hash = 0;
    for (int32_t literal : clause) hash = (hash + uint32_t(literal)) * 0x9e3779b97f4a7c15;
    for (size_t at = hash >> 32;; ++at) {
      int& slot = table_[at & (table_.size() - 1)];
      if (slot < 0 || std::equal(clause.begin(), clause.end(), begin(slot), end(slot))) return slot;
    }
  }

  std::vector<int32_t> literals_;
  std::vector<size_t> starts_;
  std::vector<int> table_, first_, next_, owner_;
};

// Grows a set of variables on which every positive clause of one width is present.
class Grouper {
 public:
  Grouper(ClauseSet& clauses, Pulse& pulse)
      : absorbed(clauses.size()), clauses_(clauses), pulse_(pulse), lookups_left_(kLookupsAClause * clauses.size()) {}

  std::vector<bool> absorbed;

  const std::vector<int32_t>& grow(int seed) {
    const int width = clauses_.width(seed);
    group_.assign(clauses_.begin(seed), clauses_.end(seed));
    clauses_.for_some_clauses_with(group_[0], [&](int other) {
      if (clauses_.width(other) != width) return false;
      pulse_.pass(width);
      int outsiders = 0, outsider = 0;
      for (const int32_t* at = clauses_.begin(other); at != clauses_.end(other) && outsiders < 2; ++at)
        if (!std::binary_search(group_.begin(), group_.end(), *at)) ++outsiders, outsider = *at;
      if (outsiders != 1 || !completes(outsider, width)) return false;
      group_.insert(std::upper_bound(group_.begin(), group_.end(), outsider), outsider);
      absorbed[seed] = true;
      for (int clause : found_) absorbed[clause] = true;
      return true;
    });
    return group_;
  }

 private:
  // Is `variable` in a clause with every width - 1 members of the group?
  bool completes(int32_t variable, int width) {
    const int members = int(group_.size()), chosen = width - 1;
    found_.clear();
    choice_.resize(chosen);
    std::iota(choice_.begin(), choice_.end(), 0);
    for (;;) {
      if (!lookups_left_) return false;
      --lookups_left_;
      pulse_.pass(width);
      clause_.clear();
      for (int index : choice_) clause_.push_back(group_[index]);
      clause_.insert(std::upper_bound(clause_.begin(), clause_.end(), variable), variable);
      found_.push_back(clauses_.find(clause_));
      if (found_.back() < 0) return false;
      int last = chosen - 1;
      while (last >= 0 && choice_[last] == members - chosen + last) --last;
      if (last < 0) return true;
      std::iota(choice_.begin() + last, choice_.end(), choice_[last] + 1);
    }
  }

  ClauseSet& clauses_;
  Pulse& pulse_;
  size_t lookups_left_;
  std::vector<int32_t> group_, clause_;
  std::vector<int> choice_, found_;
};

}  // namespace

Formula to_gates(Clauses clauses) {
  Pulse pulse([] {});
  return to_gates(clauses, pulse);
}

Formula to_gates(Clauses input, Pulse& pulse) {
  ClauseSet clauses(input, pulse);
  Grouper grouper(clauses, pulse);
  Formula formula;
  formula.variables = clauses.variables;
  formula.cells.reserve(input.end - input.begin);
  for (int seed = 0; seed < clauses.size(); ++seed) {
    if (grouper.absorbed[seed] || !clauses.groupable(seed)) continue;
    const auto& group = grouper.grow(seed);
    const int need = int(group.size()) - clauses.width(seed) + 1;
    if (need > 1) formula.add(need, group.data(), group.data() + group.size());
  }
  for (int clause = 0; clause < clauses.size(); ++clause)
    if (!grouper.absorbed[clause]) formula.add(1, clauses.begin(clause), clauses.end(clause));
  return formula;
}

std::vector<int32_t> normalised(Clauses clauses) {
  std::vector<int32_t> literals, result;
  std::vector<std::pair<size_t, size_t>> spans;
  for_each_clause(clauses, [&](const std::vector<int32_t>& clause) {
    spans.emplace_back(literals.size(), literals.size() + clause.size());
    literals.insert(literals.end(), clause.begin(), clause.end());
  });
  const auto before = [at = literals.data()](const auto& a, const auto& b) {
    return std::lexicographical_compare(at + a.first, at + a.second, at + b.first, at + b.second);
  };
  std::sort(spans.begin(), spans.end(), before);
  for (size_t i = 0; i < spans.size(); ++i) {
    if (i && !before(spans[i - 1], spans[i])) continue;
    result.insert(result.end(), literals.begin() + spans[i].first, literals.begin() + spans[i].second);
    result.push_back(0);
  }
  return result;
}

Shape shape_of(Clauses clauses) {
  Shape shape;
  for_each_clause(clauses, [&](const std::vector<int32_t>& clause) {
    if (clause.empty()) return;
    const auto positive = clause.end() - std::upper_bound(clause.begin(), clause.end(), 0);
    shape.width = std::max(shape.width, int(clause.size()));
    shape.positive_width = std::max(shape.positive_width, int(positive));
    shape.largest_variable = std::max({shape.largest_variable, -std::max(clause.front(), -INT32_MAX), clause.back()});
    shape.negative_width = std::max(shape.negative_width, int(clause.size() - positive));
  });
  return shape;
}

}  // namespace sigma3
