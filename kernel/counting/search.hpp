// Branch and bound for the least weight of a model and the number of models of that weight.
//
// The rules are those of a certificate: branch on a variable, propagate, add weights and multiply
// counts over independent parts, reuse a solved part, and cut where a lower bound exceeds the budget.
//
// A Form holds the formula. Its `reduce(part, literal, budget, arena, parts, ones, proof)` sets the
// literal (none if 0), draws the consequences and appends the parts that are left, losing no
// lightest model that is within the budget.
#pragma once

#include <utility>
#include <vector>

#include "cache.hpp"
#include "shared/assertion.hpp"
#include "shared/natural.hpp"
#include "part.hpp"
#include "proof.hpp"
#include "shared/pulse.hpp"
#include "shared/stack.hpp"

namespace sigma3 {

// With a count of 0, `weight` is a lower bound that exceeds the budget. Otherwise both are exact.
template <class Count>
struct Outcome {
  int weight;
  Count count;
  int step = 0;  // The step that shows it, if a proof is being written.
};

template <class Form>
class Search {
 public:
  using Cell = typename Form::Cell;
  using Count = typename Form::Count;
  using Result = Outcome<Count>;

  // Without `counting`, a count says only whether there is a model, which is often far cheaper.
  Search(Form form_to_search, bool counting, size_t cache_bytes, size_t path_bytes, Pulse& pulse)
      : form(std::move(form_to_search)), arena(path_bytes), counting_(counting), cache_(cache_bytes), pulse_(pulse) {}

  Form form;
  Arena<Cell> arena;
  Proof* proof = nullptr;  // If set, it gets every step, and a count says only whether there is a model.

  // Raises the budget until a model fits, up to `heaviest`; `proved` follows as a lower bound. A small budget cuts
  // hardest, so it rises by 1 while each round costs much more than the last, and faster otherwise.
  Result deepen(int heaviest, int& proved) {
    uint64_t last_cost = 0;
    for (int leap = 0;;) {
      const uint64_t before = pulse_.steps();
      Result result = branch(form.whole(), 0, std::min(heaviest, proved + leap));
      if (!result.count && result.weight > heaviest) result.weight = kNever;
      proved = result.weight;
      if (result.count || proved == kNever) return result;
      const uint64_t cost = pulse_.steps() - before;
      leap = 2 * cost > 3 * last_cost ? leap / 2 : 2 * leap + 1;
      last_cost = cost;
    }
  }

  // The lightest models of `part` in which `literal` holds.
  Result branch(const Part<Cell>& part, int literal, int budget) {
    pulse_.add(form.steps_a_cell() * (part.end - part.begin));
    const auto mark = arena.mark();
    const size_t first = parts_.size(), notes = proof ? proof->notes() : 0;
    const Reduction reduction = form.reduce(part, literal, budget, arena, parts_, nullptr, proof);
    Result total{reduction.bound, Count(reduction.bound <= budget)};
    std::vector<int> steps;
    for (size_t i = first; i < parts_.size() && total.count; ++i) {
      const Part<Cell> next = parts_[i];
      const Result result = solve(next, budget - total.weight + next.bound);
      total.weight = std::min(kNever, total.weight + result.weight - next.bound);
      total.count *= result.count;
      if (proof) steps.push_back(result.step);
    }
    if (proof) total.step = proof->lead_to(step_for_rest(reduction, budget, first, steps), notes);
    if (!total.count && reduction.narrowed) total.weight = budget + 1;
    parts_.resize(first);
    arena.release(mark);
    return total;
  }

  // Pre: part.bound <= budget.
  Result solve(const Part<Cell>& part, int budget) {
    SIGMA3_ASSERT(part.bound <= budget);
    if (Form::is_one_gate(part)) return one_gate(part);
    // Listing models comes back to each part on the way to one, so there all are worth it.
    if (counting_ && !form.worth_caching(part)) return try_both(part, budget);
    const size_t start = keys_.size();
    form.append_key(part, keys_);
    const auto key = [&] { return Words{keys_.data() + start, keys_.size() - start}; };
    const uint32_t hash = Cache::hash(key());
    Cache::Entry known;
    Result result{0, Count(0)};
    if (cache_.find(key(), hash, known) && (is_exact(known) || known.weight > budget)) {
      result.weight = known.weight;
      if (proof) result = {known.weight, Count(known.weight <= budget), int(known.count.data[0] / 2)};
      else if (known.weight <= budget) decode(known.count, result.count);
    } else {
      result = try_both(part, budget);
      cache_.store(key(), hash, {result.weight, proof ? encode_step(result) : encode(result.count)});
    }
    keys_.resize(start);
    return result;
  }

 private:
  // Fits the usual stack of 8 MB, so there the limit is the same on every machine. A smaller stack ends it sooner.
  static constexpr int kDeepest = 8000;
  static constexpr int kLevelsBetweenLooks = 16;  // At the stack. So many levels take under 16 kB.

  Result try_both(const Part<Cell>& part, int budget) {
    if (++depth_ > kDeepest || (depth_ % kLevelsBetweenLooks == 0 && stack_is_nearly_full())) throw GaveUp{};
    const int variable = form.choose(part);
    Result one = branch(part, variable, budget);
    if (one.count) budget = one.weight - !counting_;
    Result zero = budget < part.bound ? Result{kNever, Count(0)} : branch(part, -variable, budget);
    --depth_;
    if (proof) one.step = zero.step = proof->branch(variable, one.step, zero.step);
    if (one.weight != zero.weight) return one.weight < zero.weight ? one : zero;
    one.count += zero.count;
    return one;
  }

  Result one_gate(const Part<Cell>& part) {
    if (!proof) return {Form::need_of_first(part), Form::count_of_first(part)};
    Form::for_each_variable(part, [&](int variable) { proof->note_member(variable); });
    proof->note_group(Form::need_of_first(part));
    return {Form::need_of_first(part), Count(1), proof->gate()};
  }

  // For what a reduction has left: the parts from `first` on, with `steps` for those that were solved.
  int step_for_rest(Reduction reduction, int budget, size_t first, std::vector<int>& steps) {
    if (reduction.bound == kNever) return proof->constant(false);
    if (reduction.bound > budget) return proof->bound();
    for (size_t i = first + steps.size(); i < parts_.size(); ++i) steps.push_back(branch(Part<Cell>(parts_[i]), 0, -1).step);
    if (steps.size() <= 1) return steps.empty() ? proof->constant(true) : steps[0];
    std::vector<std::pair<int, int>> by_least_name;
    for (size_t i = 0; i < steps.size(); ++i) {
      int least = kNever;
      Form::for_each_variable(parts_[first + i], [&](int variable) { least = std::min(least, proof->name(variable)); });
      by_least_name.emplace_back(least, steps[i]);
    }
    std::sort(by_least_name.begin(), by_least_name.end());
    for (size_t i = 0; i < steps.size(); ++i) steps[i] = by_least_name[i].second;
    return proof->parts(steps);
  }

  // While a proof is written, the cache holds a step in place of a count, with a bit for "exact".
  bool is_exact(const Cache::Entry& known) const { return proof ? known.count.data[0] % 2 : known.count.size; }
  Words encode_step(const Result& result) {
    limbs_[0] = 2 * uint64_t(result.step) + bool(result.count);
    return {limbs_, 1};
  }

  Words encode(Wide count) {
    limbs_[0] = uint64_t(count);
    limbs_[1] = uint64_t(count >> 64);
    return {limbs_, limbs_[1] ? size_t(2) : size_t(count != 0)};
  }
  static Words encode(const Natural& count) { return {count.limbs().data(), count.limbs().size()}; }
  static void decode(Words words, Wide& count) { count = words.data[0] | (words.size > 1 ? Wide(words.data[1]) << 64 : 0); }
  static void decode(Words words, Natural& count) { count = Natural(words.data, words.size); }

  const bool counting_;
  Cache cache_;
  Pulse& pulse_;
  std::vector<Part<Cell>> parts_;
  std::vector<uint64_t> keys_;
  uint64_t limbs_[2] = {};
  int depth_ = 0;
};

}  // namespace sigma3
