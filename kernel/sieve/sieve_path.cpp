// Compiled once for each instruction set. Nothing from the standard library is instantiated here:
// the linker keeps one copy of an inline function, and it must not be one that needs AVX.
#include "sieve_path.hpp"

#if defined(__BMI2__)
#include <immintrin.h>
#endif

#include "shared/assertion.hpp"

#define EACH_LANE _Pragma("GCC unroll 8") for (int i = 0; i < Lanes; ++i)

namespace sigma3 {
namespace {

typedef uint64_t Vector __attribute__((vector_size(SIGMA3_VECTOR_BYTES), may_alias));

constexpr size_t kVectorWords = sizeof(Vector) / 8, kPlaneVectors = kBlockWords / kVectorWords;

// Spelled out, because compilers do not find the single AVX-512 instruction for it.
inline Vector majority(Vector a, Vector b, Vector c) {
#if defined(__AVX512F__)
  return Vector(_mm512_ternarylogic_epi64(__m512i(a), __m512i(b), __m512i(c), 0xe8));
#else
  return (a & b) | (c & (a | b));
#endif
}

inline Vector at_least(const Vector* column, uint64_t planes, int need) {
  Vector reached[64];
  reached[0] = reached[need - 1] = Vector{};
  for (int level = 1; level < need - 1; ++level) reached[level] = Vector{};
  for (; planes; planes &= planes - 1) {
    const Vector literal = column[__builtin_ctzll(planes) * kPlaneVectors];
    for (int level = need - 1; level; --level) reached[level] |= reached[level - 1] & literal;
    reached[0] |= literal;
  }
  return reached[need - 1];
}

// Several vectors go through each instruction together, so that decoding it costs little.
template <int Lanes>
void run(const Vector* block, Vector* alive, const Instruction* next) {
  Vector accepted[Lanes];
  EACH_LANE accepted[i] = ~Vector{};
  for (;; ++next) {
    const auto plane = [&](int operand) { return block + next->first[operand] * kPlaneVectors; };
    const Vector *a = plane(0), *b = plane(1), *c = plane(2), *d = plane(3);
    switch (next->op) {
      case Op::kOne:
        EACH_LANE accepted[i] &= a[i];
        break;
      case Op::kBoth:
        EACH_LANE accepted[i] &= a[i] & b[i];
        break;
      case Op::kAnyOf2:
        EACH_LANE accepted[i] &= a[i] | b[i];
        break;
      case Op::kAnyOf3:
        EACH_LANE accepted[i] &= a[i] | b[i] | c[i];
        break;
      case Op::kTwoOf3:
        EACH_LANE accepted[i] &= majority(a[i], b[i], c[i]);
        break;
      case Op::kTwoOf4:
        EACH_LANE accepted[i] &= majority(a[i] | b[i], c[i], d[i]) | (a[i] & b[i]);
        break;
      case Op::kAny: {
        Vector any[Lanes] = {};
        for (uint64_t planes = next->planes; planes; planes &= planes - 1) {
          const Vector* literal = block + __builtin_ctzll(planes) * kPlaneVectors;
          EACH_LANE any[i] |= literal[i];
        }
        EACH_LANE accepted[i] &= any[i];
        break;
      }
      case Op::kAtLeast:
        EACH_LANE accepted[i] &= at_least(block + i, next->planes, next->need);
        break;
      case Op::kEndCnf:
        EACH_LANE alive[i] &= ~accepted[i], accepted[i] = ~Vector{};
        break;
      case Op::kEnd:
        return;
      default:
        __builtin_unreachable();
    }
  }
}

bool is_aligned(const uint64_t* words) { return reinterpret_cast<uintptr_t>(words) % 64 == 0; }

bool is_padded_with_zeros(const uint64_t* alive, size_t words) {
  for (size_t word = words; word % kBlockWords; ++word)
    if (alive[word]) return false;
  return true;
}

uint64_t strike(const uint64_t* points, Layout layout, uint64_t* alive, size_t words, const Instruction* program) {
  SIGMA3_ASSERT(is_aligned(points) && is_aligned(alive));
  SIGMA3_ASSERT(is_padded_with_zeros(alive, words));
  uint64_t left = 0;
  for (size_t word = 0; word < words;) {
    const uint64_t* column = points + word / kBlockWords * layout.planes * kBlockWords + word % kBlockWords;
    const bool wide = words - word > 2 * kVectorWords;
    (wide ? run<8> : run<2>)(reinterpret_cast<const Vector*>(column), reinterpret_cast<Vector*>(alive + word), program);
    for (size_t end = word + (wide ? 8 : 2) * kVectorWords; word < end; ++word) left += __builtin_popcountll(alive[word]);
  }
  return left;
}

// Moves the bits under a mask to the low end of a word.
class Extractor {
 public:
#if defined(__BMI2__)
  explicit Extractor(uint64_t mask) : mask_(mask) {}
  uint64_t operator()(uint64_t word) const { return _pext_u64(word, mask_); }
#else
  // A bit moves down by the number of gaps below it, one binary digit of that number a round
  // (the parallel-prefix method of Warren, Hacker's Delight, section 7-4).
  explicit Extractor(uint64_t mask) : mask_(mask) {
    uint64_t gaps = ~mask << 1;
    for (int round = 0; round < 6; ++round) {
      uint64_t odd = gaps;
      for (int shift = 1; shift < 64; shift *= 2) odd ^= odd << shift;
      movers_[round] = odd & mask;
      mask = (mask & ~odd) | movers_[round] >> (1 << round);
      gaps &= ~odd;
    }
  }
  uint64_t operator()(uint64_t word) const {
    word &= mask_;
    for (int round = 0; round < 6; ++round) word = (word & ~movers_[round]) | (word & movers_[round]) >> (1 << round);
    return word;
  }

 private:
  uint64_t movers_[6];
#endif

 private:
  uint64_t mask_;
};

void repack(const uint64_t* points, Layout layout, const uint64_t* alive, size_t words, uint64_t* out) {
  const size_t block_words = layout.planes * kBlockWords, variables = layout.variables;
  uint64_t filling[32] = {}, extracted[32] = {};  // One word of each plane.
  size_t written = 0;
  unsigned filled = 0;
  const auto flush = [&] {
    uint64_t* column = out + written / kBlockWords * block_words + written % kBlockWords;
    for (size_t v = 0; v < variables; ++v) column[v * kBlockWords] = filling[v];
    ++written;
  };
  for (size_t word = 0; word < words; ++word) {
    if (!alive[word]) continue;
    const Extractor extract(alive[word]);
    const uint64_t* column = points + word / kBlockWords * block_words + word % kBlockWords;
    const unsigned before = filled;
    filled += __builtin_popcountll(alive[word]);
    if (filled < 64) {
#pragma GCC unroll 4
      for (size_t v = 0; v < variables; ++v) filling[v] |= extract(column[v * kBlockWords]) << before;
      continue;
    }
    uint64_t* target = out + written / kBlockWords * block_words + written % kBlockWords;
#pragma GCC unroll 4
    for (size_t v = 0; v < variables; ++v) {
      extracted[v] = extract(column[v * kBlockWords]);
      target[v * kBlockWords] = filling[v] | extracted[v] << before;
      filling[v] = extracted[v] >> 1 >> (63 - before);
    }
    ++written;
    filled -= 64;
  }
  flush();
  if (layout.planes == variables) return;
  const size_t half = variables * kBlockWords;
  for (size_t block = 0; block * kBlockWords < written; ++block)
    for (size_t word = 0; word < half; ++word) out[block * block_words + half + word] = ~out[block * block_words + word];
}

}  // namespace

const SievePath SIGMA3_PATH = {SIGMA3_PATH_NAME, strike, repack};

}  // namespace sigma3
