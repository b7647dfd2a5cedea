// The lightest models of a formula as a graph of choices, unfolded only as far as it is walked.
#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "choices.hpp"
#include "search.hpp"
#include "shared/assertion.hpp"

namespace sigma3 {

template <class Form>
class ModelGraph {
 public:
  using Cell = typename Form::Cell;

  // `names[v]` is what variable v is called in a Choice.
  ModelGraph(Search<Form>& search, const std::vector<int>& names, size_t byte_limit)
      : search_(search), names_(names), byte_limit_(byte_limit) {}
  ~ModelGraph() { forget(); }

  // Pre: the lightest models of `part` weigh `weight`, and `literal` holds in one of them.
  Choice choice(const Part<Cell>& part, int literal, int weight) {
    Choice made;
    std::vector<Part<Cell>> parts;
    const auto mark = search_.arena.mark();
    int slack = weight - search_.form.reduce(part, literal, weight, search_.arena, parts, &made.ones, nullptr).bound;
    for (int& variable : made.ones) variable = names_[variable];
    for (const Part<Cell>& next : parts) {
      const int next_weight = search_.solve(next, next.bound + slack).weight;
      slack -= next_weight - next.bound;
      made.parts.push_back(node_for(next, next_weight));
    }
    SIGMA3_ASSERT(slack == 0);
    search_.arena.release(mark);
    return made;
  }

 private:
  struct PartNode final : Node {
    PartNode(ModelGraph& owner, const Part<Cell>& part, int least)
        : graph(owner), cells(part.begin, part.end), weight(least) {}

    std::vector<Choice> unfold() override { return graph.unfold({cells.data(), cells.data() + cells.size(), 0}, weight); }

    ModelGraph& graph;
    std::vector<Cell> cells;
    int weight;
  };

  std::vector<Choice> unfold(const Part<Cell>& part, int weight) {
    if (bytes_ > byte_limit_) forget();
    std::vector<Choice> choices;
    if (Form::is_one_gate(part) && weight == 1) {
      Form::for_each_variable(part, [&](int variable) { choices.push_back({{names_[variable]}, {}}); });
    } else {
      const int variable = search_.form.choose(part);
      for (int literal : {variable, -variable})
        if (search_.branch(part, literal, weight).count) choices.push_back(choice(part, literal, weight));
    }
    bytes_ += choices.size() * kOverhead;
    return choices;
  }

  std::shared_ptr<Node> node_for(const Part<Cell>& part, int weight) {
    key_.clear();
    search_.form.append_key(part, key_);
    auto& node = nodes_[std::string(reinterpret_cast<const char*>(key_.data()), 8 * key_.size())];
    if (!node) {
      node = std::make_shared<PartNode>(*this, part, weight);
      bytes_ += kOverhead + 8 * key_.size() + (part.end - part.begin) * sizeof(Cell);
    }
    return node;
  }

  // The walk holds on to the choices it stands in; all else is freed and unfolded anew if needed.
  void forget() {
    for (auto& entry : nodes_) entry.second->fold();
    nodes_.clear();
    bytes_ = 0;
  }

  static constexpr size_t kOverhead = 200;  // Headers and allocator slack of a node or a choice.

  Search<Form>& search_;
  const std::vector<int>& names_;
  size_t byte_limit_, bytes_ = 0;
  std::unordered_map<std::string, std::shared_ptr<Node>> nodes_;
  std::vector<uint64_t> key_;
};

}  // namespace sigma3
