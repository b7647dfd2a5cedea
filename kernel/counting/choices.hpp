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

// Steps through the lightest models of a part that has its own way to find them.
class Walk {
 public:
  virtual ~Walk() = default;

  // Moves on, and appends the variables that change. It starts from all 0s, which is no model. After
  // the last model it returns to the first, and returns false.
  virtual bool advance(std::vector<int>& changed) = 0;
};

}  // namespace sigma3
