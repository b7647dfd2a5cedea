// The tree decomposition that comes from eliminating the highest variable first.
//
// A variable's bag is the lower variables that share a gate with it or with anything below it in
// the tree. Its parent is the highest of them. The root is 0, which is no variable.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "shared/gates.hpp"

namespace sigma3 {

class Bags {
 public:
  struct Bag {
    const int *first, *last;  // In rising order.
    const int* begin() const { return first; }
    const int* end() const { return last; }
    int size() const { return int(last - first); }
  };

  // Variable v goes by `number[v]`, and is left out if that is 0. The formula must outlive this.
  Bags(const Formula& formula, const std::vector<int>& number) : nodes_(formula.variables + 1), gates_(formula.gates) {
    formula.for_each([&](GateView gate) {
      int top = 0;
      for (int literal : gate) top = std::max(top, number[std::abs(literal)]);
      gates_[gate.id()] = {gate, nodes_[top].first_gate};
      nodes_[top].first_gate = gate.id();
    });
    std::vector<int> seen_by(nodes_.size()), own;
    for (int variable = formula.variables; variable; --variable) {
      const auto add = [&](int other) {
        if (other && other != variable && seen_by[other] != variable) own.push_back(other);
        seen_by[other] = variable;
      };
      own.clear();
      for_each_gate_at(variable, [&](GateView gate) {
        for (int literal : gate) add(number[std::abs(literal)]);
      });
      for_each_child(variable, [&](int child) { std::for_each(of(child).first, of(child).last, add); });
      std::sort(own.begin(), own.end());
      nodes_[variable].start = members_.size();
      nodes_[variable].size = int(own.size());
      members_.insert(members_.end(), own.begin(), own.end());
      nodes_[variable].sibling = nodes_[parent(variable)].first_child;
      nodes_[parent(variable)].first_child = variable;
    }
  }

  int variables() const { return int(nodes_.size()) - 1; }
  int size(int variable) const { return nodes_[variable].size; }
  int parent(int variable) const { return size(variable) ? of(variable).last[-1] : 0; }

  Bag of(int variable) const {
    const int* const first = members_.data() + nodes_[variable].start;
    return {first, first + size(variable)};
  }

  template <class Visit>
  void for_each_child(int variable, Visit visit) const {
    for (int child = nodes_[variable].first_child; child; child = nodes_[child].sibling) visit(child);
  }

  // The gates whose highest variable this is.
  template <class Visit>
  void for_each_gate_at(int variable, Visit visit) const {
    for (int id = nodes_[variable].first_gate; id >= 0; id = gates_[id].next) visit(gates_[id].view);
  }

 private:
  struct Node {
    size_t start = 0;
    int size = 0, first_child = 0, sibling = 0, first_gate = -1;
  };
  struct Gate {
    GateView view;
    int next;
  };

  std::vector<Node> nodes_;
  std::vector<Gate> gates_;
  std::vector<int> members_;
};

}  // namespace sigma3
