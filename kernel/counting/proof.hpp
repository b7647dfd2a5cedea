// The steps of a certificate, as the search finds them. docs/certificates.md defines the rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

namespace sigma3 {

// A step is known by its place in the order of writing, which has premises first. Variables are given
// by the search's numbers, and written by their names.
class Proof {
 public:
  // Writing more steps or numbers than these throws GaveUp.
  Proof(size_t most_steps, size_t most_numbers) : most_steps_(most_steps), most_numbers_(most_numbers) {}

  // `names[v]` is what variable v is called from now on. They must outlive the steps' writing.
  void use_names(const std::vector<int>& names) { names_ = &names; }
  int name(int variable) const { return (*names_)[variable]; }

  int size() const { return int(starts_.size()); }
  void forget_since(int size);

  // A reduction's notes: which variables it drops, and which gates it packs. They become the steps
  // that lead to `rest`, the step for what the reduction has left.
  size_t notes() const { return notes_.size(); }
  void note_unhelpful(int variable);
  void note_member(int variable) { members_.push_back(char32_t(name(variable))); }
  void note_group(int need);  // Of the members since the last group.
  void note_tight();          // Of the groups since the last use of any.
  int lead_to(int rest, size_t notes_before);

  int constant(bool value);
  int bound() { return write(kBound, 0, {}, take_groups()); }
  int gate() { return write(kGate, 0, {}, take_groups()); }
  int branch(int variable, int if_one, int if_zero) { return write(kBranch, name(variable), {if_one, if_zero}, {}); }
  int parts(const std::vector<int>& premises) { return write(kParts, 0, premises, {}); }
  int table(int variables);  // The highest is eliminated first.

  // In the certificate, the steps are turned round and numbered from `first`.
  int number(int step, int first) const { return first + size() - 1 - step; }

  // As JSON, without the outer brackets.
  std::string steps_text(int first) const;
  std::string groups_text() const;

 private:
  enum Rule { kFalse, kTrue, kBound, kGate, kBranch, kParts, kTable, kTight, kZero };

  struct Note {
    Rule rule;
    std::vector<int> numbers;
  };

  int write(Rule rule, int variable, const std::vector<int>& premises, const std::vector<int>& numbers);
  std::vector<int> take_groups();

  size_t most_steps_, most_numbers_;
  const std::vector<int>* names_ = nullptr;
  std::vector<int32_t> cells_;  // For each step: rule, variable, number of premises, premises, numbers.
  std::vector<size_t> starts_;
  int constants_[2] = {-1, -1};
  std::vector<Note> notes_;
  std::u32string members_;
  std::vector<int> packed_;
  std::unordered_map<std::u32string, int> group_numbers_;
  std::vector<const std::u32string*> groups_;
};

}  // namespace sigma3
