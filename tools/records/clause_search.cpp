// Local search on the clauses of a monotone circuit or CNF that has a given group.
//
// There are two moves: add a clause that rejects a leak, or drop all the clauses that block one part
// of a missed heavy. For a circuit, a move is made only if it lowers the weight of the faults, and
// otherwise the fault gains weight. For a CNF, heavies are taken until there are more than in the
// best CNF so far, and then leaks are mended while those that stay gain weight.
//
// clause_search.py writes the input and reads the output, and nothing found here is trusted.

#include <algorithm>
#include <cstdint>
#include <iostream>
#include <limits>
#include <random>
#include <string>
#include <tuple>
#include <vector>

#include "choice.hpp"
#include "problem.hpp"

namespace sigma3 {
namespace {

constexpr int64_t kTabuMoves = 3;           // A clause is not changed back sooner.
constexpr uint64_t kStepsAMove = 30;        // Besides those in lists.
constexpr int kHeaviesTried = 50;           // For one move towards a fuller CNF.
constexpr uint32_t kMostBlockersTried = 3;  // A part with more is hardly ever the best to open.
constexpr double kNearZero = 0.01;          // Keeps a ratio finite, and still prefers the larger gain.

struct Outcome {
  int64_t missing = std::numeric_limits<int64_t>::max();  // A circuit's faults, or the inputs that a CNF misses.
  int64_t total = 0;                                      // The heavies, or the inputs in them.
  std::vector<uint8_t> chosen;
};

// What it does to drop all the chosen clauses of a part.
struct Opening {
  int64_t gain = 0;
  int64_t loss = 0;
  int64_t last_change = 0;
};

// The largest is the best: one that is not tabu, then by worth, and then the longest unchanged.
struct Move {
  bool allowed = false;
  double worth = -std::numeric_limits<double>::infinity();
  int64_t age = 0;
  uint32_t target = 0;

  bool operator<(const Move& other) const {
    return std::tie(allowed, worth, age) < std::tie(other.allowed, other.worth, other.age);
  }
};

class Search {
 public:
  Search(const Problem& problem, uint64_t seed)
      : problem_(problem), choice_(problem), changed_at_(choice_.chosen().size()), random_(seed) {
    for (const uint32_t clause : problem.first_clauses) {
      if (!choice_.chosen()[clause]) choice_.flip(clause);
    }
  }

  Outcome circuit(uint64_t steps) {
    Outcome best;
    best.total = problem_.parts_of_heavy.size();
    for (const uint64_t end = spent() + steps; spent() < end; ++moves_) {
      const int64_t faults = choice_.leaks().size() + choice_.missed().size();
      if (faults < best.missing) {
        best.missing = faults;
        best.chosen = choice_.chosen();
      }
      if (!faults) break;
      if (random_() % faults < choice_.leaks().size()) {
        try_to_reject(drawn_from(choice_.leaks()));
      } else {
        try_to_accept(drawn_from(choice_.missed()));
      }
    }
    return best;
  }

  Outcome fullest_cnf(uint64_t steps) {
    Outcome best;
    for (uint32_t heavy = 0; heavy < problem_.parts_of_heavy.size(); ++heavy) {
      choice_.raise_heavy(heavy, problem_.inputs_in(heavy) - 1);
      best.total += problem_.inputs_in(heavy);
    }
    for (const uint64_t end = spent() + steps; spent() < end || best.chosen.empty(); ++moves_) {
      const int64_t missing = best.total - choice_.accepted();
      if (missing >= best.missing) {
        if (!missing) break;
        accept_cheapest();
      } else if (choice_.leaks().empty()) {
        best.missing = missing;
        best.chosen = choice_.chosen();
      } else {
        reject_cheaply(drawn_from(choice_.leaks()));
        if (!best.chosen.empty()) raise_all_leaks();
      }
    }
    return best;
  }

 private:
  uint64_t spent() const { return choice_.steps() + steps_ + kStepsAMove * moves_; }
  uint32_t drawn_from(const List& list) { return list[random_() % list.size()]; }

  Move move_on(uint32_t target, double worth, int64_t last_change) const {
    const int64_t age = moves_ - last_change;
    return {age >= kTabuMoves, worth, age, target};
  }

  void flip(uint32_t clause) {
    choice_.flip(clause);
    changed_at_[clause] = moves_;
  }

  void open(uint32_t part) {
    for (const uint32_t clause : problem_.clauses_of_part[part]) {
      if (choice_.chosen()[clause]) flip(clause);
    }
    steps_ += problem_.clauses_of_part[part].size();
  }

  Opening opening(uint32_t part) {
    Opening result;
    const auto drop = [&](uint32_t clause) {
      result.gain += choice_.clause(clause).frees;
      result.loss += choice_.clause(clause).mends;
      result.last_change = std::max(result.last_change, changed_at_[clause]);
    };
    if (choice_.blockers(part).size == 1) {
      drop(choice_.blockers(part).only);
      return result;
    }
    result.gain = choice_.heavy_weight(problem_.heavy_of_part[part]);  // No one clause frees it.
    for (const uint32_t clause : problem_.clauses_of_part[part]) {
      if (choice_.chosen()[clause]) drop(clause);
    }
    steps_ += problem_.clauses_of_part[part].size();
    return result;
  }

  template <class Worth>
  Move best_clause_for(uint32_t light, Worth worth) {
    Move best;
    for (const uint32_t clause : problem_.clauses_of_light[light]) {
      best = std::max(best, move_on(clause, worth(choice_.clause(clause)), changed_at_[clause]));
    }
    steps_ += 3 * problem_.clauses_of_light[light].size();
    return best;
  }

  void try_to_reject(uint32_t light) {
    const Move best = best_clause_for(light, [](const Choice::Clause& clause) { return clause.mends - clause.costs; });
    if (best.allowed && best.worth > 0) {
      flip(best.target);
    } else {
      choice_.raise_light(light);
    }
  }

  void try_to_accept(uint32_t heavy) {
    const List& parts = problem_.parts_of_heavy[heavy];
    uint32_t fewest = UINT32_MAX;
    for (const uint32_t part : parts) fewest = std::min(fewest, choice_.blockers(part).size);
    Move best;
    for (const uint32_t part : parts) {
      if (choice_.blockers(part).size > fewest + 1) continue;
      const Opening effect = opening(part);
      best = std::max(best, move_on(part, effect.gain - effect.loss, effect.last_change));
    }
    steps_ += 2 * parts.size();
    if (best.allowed && best.worth > 0) {
      open(best.target);
    } else {
      choice_.raise_heavy(heavy, 1);
    }
  }

  void reject_cheaply(uint32_t light) {
    const auto ratio = [](const Choice::Clause& clause) { return clause.mends / (clause.costs + kNearZero); };
    flip(best_clause_for(light, ratio).target);
  }

  // With one base, kept by the whole group, a heavy has just one part.
  void accept_cheapest() {
    Move best;
    for (int tried = 0; tried < kHeaviesTried; ++tried) {
      const uint32_t part = problem_.parts_of_heavy[drawn_from(choice_.missed())].front();
      if (tried && choice_.blockers(part).size > kMostBlockersTried) continue;
      const Opening effect = opening(part);
      best = std::max(best, move_on(part, effect.gain / (effect.loss + kNearZero), effect.last_change));
    }
    steps_ += 10 * kHeaviesTried;
    open(best.target);
  }

  void raise_all_leaks() {
    for (const uint32_t light : choice_.leaks()) choice_.raise_light(light);
  }

  const Problem& problem_;
  Choice choice_;
  std::vector<int64_t> changed_at_;
  std::mt19937_64 random_;
  int64_t moves_ = kTabuMoves;
  uint64_t steps_ = 0;
};

template <class Value>
Value read() {
  Value value;
  std::cin >> value;
  return value;
}

// Its length comes first.
template <class Value>
std::vector<Value> read_list() {
  std::vector<Value> values(read<size_t>());
  for (Value& value : values) value = read<Value>();
  return values;
}

Generators read_generators() {
  Generators generators;
  for (int left = read<int>(); left; --left) generators.emplace_back(read_list<Permutation::value_type>());
  return generators;
}

Problem read_problem() {
  const int n = read<int>();
  const int t = read<int>();
  const int k = read<int>();
  Problem problem(n, t, k, read_generators());
  for (int left = read<int>(); left; --left) {
    const Generators stabiliser = read_generators();
    problem.add_base(stabiliser, read_list<uint32_t>());
  }
  return problem;
}

// A line for the two numbers, and one for each base.
void write(const Problem& problem, const Outcome& outcome) {
  std::vector<std::string> lines(problem.bases);
  for (uint32_t clause = 0; clause < outcome.chosen.size(); ++clause) {
    if (!outcome.chosen[clause]) continue;
    std::string& line = lines[problem.base_of_clause[clause]];
    for (const uint32_t member : problem.members_of_clause[clause]) line += std::to_string(member) + ' ';
  }
  std::cout << outcome.missing << ' ' << outcome.total << '\n';
  for (const std::string& line : lines) std::cout << line << '\n';
}

void run() {
  const bool for_a_circuit = read<std::string>() == "circuit";
  const auto steps = read<uint64_t>();
  const auto seed = read<uint64_t>();
  const Problem problem = read_problem();
  Search search(problem, seed);
  write(problem, for_a_circuit ? search.circuit(steps) : search.fullest_cnf(steps));
}

}  // namespace
}  // namespace sigma3

int main() {
  std::ios::sync_with_stdio(false);
  sigma3::run();
}
