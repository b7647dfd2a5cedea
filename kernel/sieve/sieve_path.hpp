// The vector loops of the sieve, as each instruction set offers them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sigma3 {

// Points are held bit-sliced in blocks: one plane of kBlockWords words for each literal.
// Plane v is variable v of the subcube; with negations, plane `variables + v` is its complement.
constexpr size_t kBlockWords = 64;

enum class Op : uint8_t { kOne, kBoth, kAnyOf2, kAnyOf3, kTwoOf3, kTwoOf4, kAny, kAtLeast, kEndCnf, kEnd };

// A gate within one subcube. `first` lists the lowest four planes in `planes`.
struct Instruction {
  uint64_t planes;
  uint8_t first[4];
  Op op;
  uint8_t need;
};

struct Layout {
  size_t variables, planes;
};

struct SievePath {
  const char* name;

  // Clears in `alive` the points that a CNF of the program accepts, and counts those left.
  // Pre: both arrays are aligned to 64 bytes and padded to whole blocks, `alive` with zeros.
  uint64_t (*strike)(const uint64_t* points, Layout layout, uint64_t* alive, size_t words, const Instruction* program);

  // Copies the live points to `out`, in order. Pre: `out` has a block to spare.
  void (*repack)(const uint64_t* points, Layout layout, const uint64_t* alive, size_t words, uint64_t* out);
};

extern const SievePath kPortablePath, kAvx2Path, kAvx512Path;

}  // namespace sigma3
