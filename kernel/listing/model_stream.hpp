// Models one after another, as sets of true variables or as lines of text.
#pragma once

#include <array>
#include <vector>

#include "shared/bits.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

class ModelStream {
 public:
  // Each model comes out with the variables in `flipped` inverted.
  ModelStream(int n, const std::vector<int>& flipped, std::function<void()> poll);
  ModelStream(const ModelStream&) = delete;
  virtual ~ModelStream() = default;

  // Moves to the next model, or returns false. After an exception there are no more models.
  bool advance() {
    if (ended_) return false;
    ended_ = true;
    ended_ = !find_next();
    return !ended_;
  }

  template <class Visit>
  void for_each_one(Visit visit) const {
    for (size_t word = 0; word < model_.size(); ++word)
      for_each_bit(model_[word], [&](int index) { visit(int(64 * word) + index + 1); });
  }

  // Up to `most` further models, one a line as their true variables. No models means the end.
  // Post: `text` is valid until the next call.
  struct Lines {
    const char* text;
    size_t bytes;
    uint64_t models;
  };
  Lines next_lines(uint64_t most);

 protected:
  void flip(unsigned variable) { model_[(variable - 1) / 64] ^= uint64_t(1) << (variable - 1) % 64; }
  void flip(const std::vector<int>& variables) {
    for (int variable : variables) flip(variable);
  }

  Pulse pulse_;

 private:
  // The text of the true variables in one byte of the model.
  struct Spelling {
    std::array<char, 32> text;
    uint8_t size;
  };

  virtual bool find_next() = 0;
  char* spell(char* out) const;

  int n_;
  std::vector<uint64_t> model_;
  std::vector<Spelling> spellings_;
  std::vector<char> text_;
  bool ended_ = false;
};

}  // namespace sigma3
