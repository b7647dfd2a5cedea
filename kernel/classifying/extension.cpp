#include "extension.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "shared/bits.hpp"

namespace sigma3 {
namespace {

int count_common(const uint64_t* first, const uint64_t* second, size_t words) {
  int count = 0;
  for (size_t word = 0; word < words; ++word) count += count_bits(first[word] & second[word]);
  return count;
}

bool meet(const uint64_t* first, const uint64_t* second, size_t words) {
  for (size_t word = 0; word < words; ++word)
    if (first[word] & second[word]) return true;
  return false;
}

struct Option {
  uint32_t clause;
  float cost;  // A guess at the work in its case, against that in the case at hand.
};

}  // namespace

Extension::Extension(const Rejections& rejections, const Family& link, int least)
    : rejections_(rejections), least_(least), link_words_((link.size() + 63) / 64) {
  const int n = rejections.n;
  const Family others = sets_of(n - 1, rejections.t);
  words_ = link_words_ + (others.size() + 63) / 64;
  inputs_.resize(64 * words_);
  all_.resize(words_);
  columns_.resize(n * words_);
  const auto place = [&](size_t index, uint32_t input) {
    const uint64_t bit = uint64_t(1) << index % 64;
    inputs_[index] = input;
    all_[index / 64] |= bit;
    for_each_bit(uint64_t(input), [&](int v) { columns_[v * words_ + index / 64] |= bit; });
  };
  for (size_t i = 0; i < link.size(); ++i) place(i, link[i] | 1u << (n - 1));
  for (size_t i = 0; i < others.size(); ++i) place(64 * link_words_ + i, others[i]);
  lost_.reserve(rejections.clauses.size() * words_);
  for (const SignedSet& clause : rejections.clauses)
    for (size_t word = 0; word < words_; ++word) {
      uint64_t lost = all_[word];
      for_each_bit(uint64_t(clause.first), [&](int v) { lost &= ~columns_[v * words_ + word]; });
      for_each_bit(uint64_t(clause.second), [&](int v) { lost &= columns_[v * words_ + word]; });
      lost_.push_back(lost);
    }
}

class Extension::Walk {
 public:
  Walk(const Extension& extension, uint64_t steps, bool proving, Pulse& pulse)
      : extension_(extension),
        rejections_(extension.rejections_),
        n_(rejections_.n),
        words_(extension.words_),
        most_steps_(steps),
        proving_(proving),
        pulse_(pulse),
        is_barred_(rejections_.clauses.size()),
        costs_(rejections_.light.size()) {}

  Explored run(const Case& start) {
    Frame top{extension_.all_, rejections_.all_light(), {}, {}};
    for (uint32_t clause = 0; clause < is_barred_.size(); ++clause) top.options.push_back({clause, 0});
    for (uint32_t clause : start.barred) bar(clause);
    spend(top.options.size() * words_ * 4);
    for (uint32_t clause : start.assumed) remove_lost(top.candidates, clause, top.candidates);
    assumed_ = start.assumed;
    frames_.emplace_back().candidates = top.candidates;
    // Every case below the first is large enough when it is opened.
    const uint64_t* candidates = top.candidates.data();
    const int link = count_common(candidates, candidates, extension_.link_words_);
    if (capped_degrees(top.candidates, link) >= extension_.least_ * rejections_.t)
      visit(0, top, start.share);
    else
      note({kLight, rejections_.light.front()});
    return std::move(explored_);
  }

 private:
  struct Frame {
    Words candidates, open;  // `open` has the light inputs that no clause of all the candidates rejects.
    std::vector<Option> options, branches;
  };

  void remove_lost(const Words& candidates, uint32_t clause, Words& left) const {
    const uint64_t* lost = extension_.lost_by(clause);
    left.resize(words_);
    for (size_t word = 0; word < words_; ++word) left[word] = candidates[word] & ~lost[word];
  }

  // No degree exceeds the last variable's, and the degrees of a family sum to t times its size.
  int capped_degrees(const Words& candidates, int link) const {
    int sum = link;
    for (int v = 0; v + 1 < n_; ++v)
      sum += std::min(link, count_common(candidates.data(), &extension_.columns_[v * words_], words_));
    return sum;
  }

  bool satisfies_a_barred_clause(const Words& candidates) const {
    return std::any_of(barred_.rbegin(), barred_.rend(),
                       [&](uint32_t clause) { return !meet(candidates.data(), extension_.lost_by(clause), words_); });
  }

  // Keeps the parent's options that can still lead to a large family, and closes what the idle ones reject.
  void weigh_options(const Frame& parent, Frame& frame) {
    const size_t link_words = extension_.link_words_;
    const uint64_t* candidates = frame.candidates.data();
    const int least = extension_.least_, wanted = least * rejections_.t, least_link = (wanted + n_ - 1) / n_;
    const int size = count_common(candidates, candidates, words_),
              link = count_common(candidates, candidates, link_words);
    const int room = capped_degrees(frame.candidates, link) - wanted;
    frame.open = parent.open;
    frame.options.clear();
    for (const Option& option : parent.options) {
      const uint64_t *lost = extension_.lost_by(option.clause), *rejected = rejections_.rejected_by(option.clause);
      const int link_left = link - count_common(candidates, lost, link_words);
      if (link_left < least_link || is_barred_[option.clause]) continue;
      const int size_left =
          size - link + link_left - count_common(candidates + link_words, lost + link_words, words_ - link_words);
      if (size_left == size) {
        for (size_t word = 0; word < frame.open.size(); ++word) frame.open[word] &= ~rejected[word];
      } else if (size_left >= least && meet(rejected, frame.open.data(), frame.open.size())) {
        remove_lost(frame.candidates, option.clause, scratch_);
        const int room_left = capped_degrees(scratch_, link_left) - wanted;
        if (room_left < 0 || satisfies_a_barred_clause(scratch_)) continue;
        const float by_room = float(room_left + 1) / float(room + 1);
        const float by_size = float(size_left - least + 1) / float(size - least + 1);
        const float cost = by_room * by_room * std::sqrt(by_room * by_size);  // The powers are by trial.
        frame.options.push_back({option.clause, cost});
      }
    }
    spend(parent.options.size() * words_ +
          frame.options.size() * (n_ * words_ + frame.open.size() + barred_.size() / 4));
  }

  // The open light input whose options promise the least work.
  std::optional<size_t> cheapest_input(const Frame& frame) {
    const auto for_each_open = [&](const uint64_t* among, auto visit_input) {
      for (size_t word = 0; word < frame.open.size(); ++word)
        for_each_bit(frame.open[word] & among[word], [&](int bit) { visit_input(64 * word + bit); });
    };
    for_each_open(frame.open.data(), [&](size_t input) { costs_[input] = 0; });
    for (const Option& option : frame.options)
      for_each_open(rejections_.rejected_by(option.clause), [&](size_t input) { costs_[input] += option.cost; });
    std::optional<size_t> cheapest;
    for_each_open(frame.open.data(), [&](size_t input) {
      if (!cheapest || costs_[input] < costs_[*cheapest]) cheapest = input;
    });
    return cheapest;
  }

  void visit(size_t depth, const Frame& parent, double share) {
    ++nodes_;
    if (frames_.size() == depth + 1) frames_.emplace_back();
    Frame &frame = frames_[depth], &child = frames_[depth + 1];
    weigh_options(parent, frame);
    const std::optional<size_t> input = cheapest_input(frame);
    if (!input) {
      const uint64_t before = pulse_.steps();
      const Family family = family_of(frame.candidates);
      explored_.sound.push_back(rejections_.grown(family, pulse_));
      steps_ += pulse_.steps() - before;
      return note({kSound});
    }
    const float total = costs_[*input];
    frame.branches.clear();
    for (const Option& option : frame.options)
      if (rejections_.rejects(option.clause, *input)) frame.branches.push_back(option);
    // The mildest clause goes first: once barred, it ends every case that implies it.
    std::sort(frame.branches.begin(), frame.branches.end(),
              [](Option a, Option b) { return std::pair(b.cost, a.clause) < std::pair(a.cost, b.clause); });

    const size_t barred_before = barred_.size();
    std::optional<std::vector<Permutation>> symmetries;
    size_t closed = 0;
    for (const Option& branch : frame.branches) {
      if (is_barred_[branch.clause]) continue;
      remove_lost(frame.candidates, branch.clause, child.candidates);
      if (satisfies_a_barred_clause(child.candidates)) continue;
      const uint64_t nodes_before = nodes_;
      const SignedSet clause = rejections_.clauses[branch.clause];
      note({kAssume, clause.first, clause.second});
      assumed_.push_back(branch.clause);
      // Deep branches are mostly too small to be worth a call of their own, so they are left last.
      const bool leaving = nodes_ > 1 && steps_ / (depth + 1) > most_steps_;
      if (leaving) {
        explored_.left.push_back({assumed_, barred_, share * branch.cost / total});
        note({kLeft});
      } else {
        visit(depth + 1, frame, share * branch.cost / total);
      }
      assumed_.pop_back();
      bar(branch.clause);
      if (&branch == &frame.branches.back()) break;
      // Looking for symmetries costs about a node, so it waits for a branch that took more.
      if (!symmetries && (leaving || nodes_ > nodes_before + 1)) symmetries = symmetries_of(frame.candidates);
      for (; symmetries && closed < barred_.size(); ++closed)
        for (const Permutation& images : *symmetries) bar(rejections_.image(barred_[closed], images));
    }
    for (; barred_.size() > barred_before; barred_.pop_back()) is_barred_[barred_.back()] = false;
    note({kLight, rejections_.light[*input]});
  }

  std::vector<Permutation> symmetries_of(const Words& candidates) {
    const Coloured coloured(n_, family_of(candidates), 1u << (n_ - 1));
    std::vector<Permutation> generators = coloured.automorphism_generators();
    spend(coloured.family().size() * n_ * (1 + generators.size()));
    for (size_t i = 0; proving_ && i < generators.size(); ++i) {
      note({kSymmetry});
      explored_.proof.insert(explored_.proof.end(), generators[i].begin(), generators[i].end());
    }
    return generators;
  }

  Family family_of(const Words& candidates) const {
    Family family;
    for (size_t turn = 0; turn < words_; ++turn) {
      const size_t word = (turn + extension_.link_words_) % words_;  // The link's inputs are the largest.
      for_each_bit(candidates[word], [&](int bit) { family.push_back(extension_.inputs_[64 * word + bit]); });
    }
    return family;
  }

  void bar(uint32_t clause) {
    if (!is_barred_.at(clause)) barred_.push_back(clause);
    is_barred_[clause] = true;
  }

  void note(std::initializer_list<uint32_t> step) {
    if (proving_) explored_.proof.insert(explored_.proof.end(), step);
  }

  void spend(uint64_t steps) {
    steps_ += steps;
    pulse_.add(steps);
  }

  const Extension& extension_;
  const Rejections& rejections_;
  const int n_;
  const size_t words_;
  const uint64_t most_steps_;
  const bool proving_;
  Pulse& pulse_;
  std::deque<Frame> frames_;
  std::vector<uint32_t> assumed_, barred_;
  std::vector<uint8_t> is_barred_;
  std::vector<float> costs_;
  Words scratch_;
  uint64_t nodes_ = 0, steps_ = 0;
  Explored explored_;
};

Explored Extension::explore(const Case& start, uint64_t steps, bool proving, Pulse& pulse) const {
  return Walk(*this, steps, proving, pulse).run(start);
}

}  // namespace sigma3
