#include "model_stream.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

namespace sigma3 {
namespace {

constexpr int kMostSpelledByTable = 512;  // Eight numbers of three digits fill a Spelling.
constexpr size_t kBatchBytes = 1 << 18;
constexpr uint64_t kBatchSteps = 1 << 20;  // Models that were slow to find are not held back.

char* spell_number(char* out, int number) {
  out = std::to_chars(out, out + 10, number).ptr;
  *out = ' ';
  return out + 1;
}

}  // namespace

ModelStream::ModelStream(int n, const std::vector<int>& flipped, std::function<void()> poll)
    : pulse_(std::move(poll)), n_(n), model_(n / 64 + 1) {
  flip(flipped);
}

char* ModelStream::spell(char* out) const {
  if (spellings_.empty()) {
    for_each_one([&](int variable) { out = spell_number(out, variable); });
    return out;
  }
  for (int byte = 0; 8 * byte < n_; ++byte) {
    const Spelling& spelling = spellings_[256 * byte + (model_[byte / 8] >> 8 * (byte % 8) & 255)];
    std::memcpy(out, spelling.text.data(), spelling.text.size());
    out += spelling.size;
  }
  return out;
}

ModelStream::Lines ModelStream::next_lines(uint64_t most) {
  if (text_.empty()) {
    text_.resize(kBatchBytes + 11 * size_t(n_) + 64);
    for (int entry = 0; n_ <= kMostSpelledByTable && entry < (n_ + 7) / 8 * 256; ++entry) {
      char *const start = text_.data(), *out = start;
      for_each_bit(uint64_t(entry % 256), [&](int index) { out = spell_number(out, entry / 256 * 8 + index + 1); });
      spellings_.push_back({{}, uint8_t(out - start)});
      std::copy(start, out, spellings_.back().text.begin());
    }
  }
  char* out = text_.data();
  uint64_t models = 0;
  const uint64_t last_step = pulse_.steps() + kBatchSteps;
  for (; models < most && out < text_.data() + kBatchBytes && pulse_.steps() < last_step && advance(); ++models) {
    char* const start = out;
    out = spell(out);
    out -= out != start;
    *out++ = '\n';
  }
  return {text_.data(), size_t(out - text_.data()), models};
}

}  // namespace sigma3
