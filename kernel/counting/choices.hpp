// The graph of choices through which the counter hands out its lightest models.
#pragma once

#include <memory>
#include <vector>

namespace sigma3 {

class Node;

// One way on: these variables are true, with any lightest model of each of these parts.
struct Choice {
  std::vector<int> ones;
  std::vector<std::shared_ptr<Node>> parts;
};

using Choices = std::shared_ptr<const std::vector<Choice>>;

// A part with at least one model. Its choices share no model and none is a dead end.
class Node {
 public:
  virtual ~Node() = default;

  Choices choices() {
    if (!choices_) choices_ = std::make_shared<const std::vector<Choice>>(unfold());
    return choices_;
  }

  void fold() { choices_.reset(); }

 private:
  virtual std::vector<Choice> unfold() = 0;
  Choices choices_;
};

}  // namespace sigma3
