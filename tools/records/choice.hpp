// A choice of clauses for a `Problem`, with what is still wrong, and what each change would do.
//
// A light that no chosen clause rejects is a leak. A part with no chosen clause is open, and a heavy
// with no open part is missed. Lights and heavies have weights, which the search raises where it
// is stuck.
#pragma once

#include <cstdint>
#include <vector>

#include "problem.hpp"
#include "searches/index_set.hpp"

namespace sigma3 {

// A set of which only the size is kept, and the member if there is just one.
struct Tally {
  uint32_t size = 0;
  uint32_t only = 0;  // The XOR of the members.

  void insert(uint32_t member) {
    ++size;
    only ^= member;
  }

  void erase(uint32_t member) {
    --size;
    only ^= member;
  }
};

class Choice {
 public:
  // The weights are those of the lights, of the heavies that would be missed, and of those no longer missed.
  struct Clause {
    int64_t mends = 0;  // By adding it. Once it is chosen, by having it.
    int64_t costs = 0;  // By adding it.
    int64_t frees = 0;  // By dropping it.
  };

  // No clause is chosen, and every weight is 1.
  explicit Choice(const Problem& problem)
      : problem_(problem),
        chosen_(problem.base_of_clause.size()),
        clauses_(chosen_.size()),
        rejecters_(problem.clauses_of_light.size()),
        blockers_(problem.heavy_of_part.size()),
        open_parts_(problem.parts_of_heavy.size()),
        light_weights_(rejecters_.size()),
        heavy_weights_(open_parts_.size()),
        leaks_(rejecters_.size()),
        missed_(open_parts_.size()) {
    for (uint32_t light = 0; light < rejecters_.size(); ++light) {
      leaks_.insert(light);
      raise_light(light);
    }
    for (uint32_t heavy = 0; heavy < open_parts_.size(); ++heavy) {
      for (const uint32_t part : problem.parts_of_heavy[heavy]) open_parts_[heavy].insert(part);
      accepted_ += problem.inputs_in(heavy);
      raise_heavy(heavy, 1);
    }
  }

  const std::vector<uint8_t>& chosen() const { return chosen_; }
  const Clause& clause(uint32_t number) const { return clauses_[number]; }
  const Tally& blockers(uint32_t part) const { return blockers_[part]; }
  int64_t heavy_weight(uint32_t heavy) const { return heavy_weights_[heavy]; }
  const List& leaks() const { return leaks_.items(); }
  const List& missed() const { return missed_.items(); }
  int64_t accepted() const { return accepted_; }  // Inputs of weight t.
  uint64_t steps() const { return steps_; }

  void raise_light(uint32_t light) {
    ++light_weights_[light];
    score_light(light, 1);
  }

  void raise_heavy(uint32_t heavy, int64_t amount) {
    heavy_weights_[heavy] += amount;
    score_heavy(heavy, amount);
  }

  // Each change takes a light or a heavy out of the scores, and puts it back as it then is.
  void flip(uint32_t clause) {
    chosen_[clause] = !chosen_[clause];
    for (const uint32_t light : problem_.lights_of_clause[clause]) {
      score_light(light, -light_weights_[light]);
      update_light(light, clause);
      score_light(light, light_weights_[light]);
    }
    for (const uint32_t part : problem_.parts_of_clause[clause]) update_part(part, clause);
    steps_ += 2 * (problem_.lights_of_clause[clause].size() + problem_.parts_of_clause[clause].size());
  }

 private:
  void score_light(uint32_t light, int64_t weight) {
    const Tally& rejecters = rejecters_[light];
    if (rejecters.size == 1) clauses_[rejecters.only].mends += weight;
    if (rejecters.size) return;
    for (const uint32_t clause : problem_.clauses_of_light[light]) clauses_[clause].mends += weight;
    steps_ += problem_.clauses_of_light[light].size();
  }

  void score_missed_part(uint32_t part, int64_t weight) {
    if (blockers_[part].size == 1) clauses_[blockers_[part].only].frees += weight;
  }

  void score_heavy(uint32_t heavy, int64_t weight) {
    const Tally& open = open_parts_[heavy];
    if (open.size == 0) {
      for (const uint32_t part : problem_.parts_of_heavy[heavy]) score_missed_part(part, weight);
      steps_ += problem_.parts_of_heavy[heavy].size();
    } else if (open.size == 1) {
      for (const uint32_t clause : problem_.clauses_of_part[open.only]) clauses_[clause].costs += weight;
      steps_ += problem_.clauses_of_part[open.only].size();
    }
  }

  void update_light(uint32_t light, uint32_t clause) {
    Tally& rejecters = rejecters_[light];
    if (!rejecters.size) leaks_.erase(light);
    chosen_[clause] ? rejecters.insert(clause) : rejecters.erase(clause);
    if (!rejecters.size) leaks_.insert(light);
  }

  void update_part(uint32_t part, uint32_t clause) {
    const uint32_t heavy = problem_.heavy_of_part[part];
    const int64_t weight = heavy_weights_[heavy];
    Tally& blockers = blockers_[part];
    const bool closes = chosen_[clause] && blockers.size == 0;
    const bool opens = !chosen_[clause] && blockers.size == 1;
    if (closes || opens) {
      score_heavy(heavy, -weight);
      closes ? blockers.insert(clause) : blockers.erase(clause);
      update_heavy(heavy, part);
      score_heavy(heavy, weight);
      return;
    }
    const bool missed = !open_parts_[heavy].size;
    if (missed) score_missed_part(part, -weight);
    chosen_[clause] ? blockers.insert(clause) : blockers.erase(clause);
    if (missed) score_missed_part(part, weight);
  }

  void update_heavy(uint32_t heavy, uint32_t part) {
    Tally& open = open_parts_[heavy];
    if (!open.size) {
      missed_.erase(heavy);
      accepted_ += problem_.inputs_in(heavy);
    }
    blockers_[part].size ? open.erase(part) : open.insert(part);
    if (!open.size) {
      missed_.insert(heavy);
      accepted_ -= problem_.inputs_in(heavy);
    }
  }

  const Problem& problem_;
  std::vector<uint8_t> chosen_;
  std::vector<Clause> clauses_;
  std::vector<Tally> rejecters_, blockers_, open_parts_;
  std::vector<int64_t> light_weights_, heavy_weights_;
  IndexSet leaks_, missed_;
  int64_t accepted_ = 0;
  uint64_t steps_ = 0;
};

}  // namespace sigma3
