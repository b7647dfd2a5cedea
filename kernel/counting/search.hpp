// Branch and bound for the least weight of a model and the number of models of that weight.
//
// The rules are those of a certificate: branch on a variable, propagate, add weights and multiply
// counts over independent parts, reuse a solved part, and cut where a lower bound exceeds the budget.
//
// A Form holds the formula. Its `reduce(part, literal, budget, arena, parts, ones)` sets the
// literal (none if 0), draws the consequences and appends the parts that are left, losing no
// lightest model that is within the budget.
#pragma once

#include <utility>
#include <vector>

#include "cache.hpp"
#include "shared/natural.hpp"
#include "part.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

// With a count of 0, `weight` is a lower bound that exceeds the budget. Otherwise both are exact.
template <class Count>
struct Outcome {
  int weight;
  Count count;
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
    const size_t first = parts_.size();
    const Reduction reduction = form.reduce(part, literal, budget, arena, parts_, nullptr);
    Result total{reduction.bound, Count(reduction.bound <= budget)};
    for (size_t i = first; i < parts_.size() && total.count; ++i) {
      const Part<Cell> next = parts_[i];
      const Result result = solve(next, budget - total.weight + next.bound);
      total.weight = std::min(kNever, total.weight + result.weight - next.bound);
      total.count *= result.count;
    }
    if (!total.count && reduction.narrowed) total.weight = budget + 1;
    parts_.resize(first);
    arena.release(mark);
    return total;
  }

  // Pre: part.bound <= budget.
  Result solve(const Part<Cell>& part, int budget) {
    if (Form::is_one_gate(part)) return {Form::need_of_first(part), Form::count_of_first(part)};
    // Listing models comes back to each part on the way to one, so there all are worth it.
    if (counting_ && !form.worth_caching(part)) return try_both(part, budget);
    const size_t start = keys_.size();
    form.append_key(part, keys_);
    const auto key = [&] { return Words{keys_.data() + start, keys_.size() - start}; };
    const uint32_t hash = Cache::hash(key());
    Cache::Entry known;
    Result result{0, Count(0)};
    if (cache_.find(key(), hash, known) && (known.count.size || known.weight > budget)) {
      result.weight = known.weight;
      if (known.weight <= budget) decode(known.count, result.count);
    } else {
      result = try_both(part, budget);
      cache_.store(key(), hash, {result.weight, encode(result.count)});
    }
    keys_.resize(start);
    return result;
  }

 private:
  // Keeps the recursion within a thread's stack.
  static constexpr int kDeepest = 8000;

  Result try_both(const Part<Cell>& part, int budget) {
    if (++depth_ > kDeepest) throw GaveUp{};
    const int variable = form.choose(part);
    Result one = branch(part, variable, budget);
    if (one.count) budget = one.weight - !counting_;
    Result zero = budget < part.bound ? Result{kNever, Count(0)} : branch(part, -variable, budget);
    --depth_;
    if (one.weight != zero.weight) return one.weight < zero.weight ? one : zero;
    one.count += zero.count;
    return one;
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
