#include "sieve.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "shared/assertion.hpp"
#include "shared/bits.hpp"

namespace sigma3 {
namespace {

constexpr size_t kBatch = 32;         // CNFs that a block meets while it is in the first-level cache.
constexpr double kRepackWaste = 26;   // Repacking pays after this many CNFs' worth of dead points.
constexpr double kRankedShare = 1e-3; // CNFs worth ranking for each meeting of a point and a CNF.
constexpr Instruction kEnd{0, {}, Op::kEnd, 0};

}  // namespace

std::vector<const SievePath*> available_paths() {
  std::vector<const SievePath*> paths;
#if defined(SIGMA3_X86_PATHS)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  if (avx2 && __builtin_cpu_supports("avx512f")) paths.push_back(&kAvx512Path);
  if (avx2) paths.push_back(&kAvx2Path);
#endif
  paths.push_back(&kPortablePath);
  return paths;
}

// One thread's working memory.
class Sieve::Pass {
 public:
  Pass(const Sieve& sieve, Pulse& pulse)
      : sieve_(sieve), subcubes_(sieve.subcubes_), path_(*sieve.path_), layout_(subcubes_.layout()), pulse_(pulse),
        program_(kBatch * subcubes_.longest_program() + 1) {}

  // Returns the number of points of the layer that no CNF accepts.
  uint64_t sift(uint32_t subcube, int weight, const Points& all) {
    std::atomic<float>& meetings = sieve_.meetings_[weight];
    rank(subcube, weight, size_t(kRankedShare * meetings.load(std::memory_order_relaxed) * double(all.count)));
    points_ = all.blocks.data();
    uint64_t held = all.count, left = held;
    set_alive(alive_, held);
    double waste = 0, met = 0;
    for (size_t next = 0; left && next < subcubes_.size();) {
      if (waste >= kRepackWaste && held > 1024) {
        repack(held, left);
        held = left;
        waste = 0;
      }
      Instruction* end = program_.data();
      size_t batch = 0;
      for (; batch < kBatch && next < subcubes_.size(); ++next) {
        Instruction* const start = end;
        end = subcubes_.compile(next < order_.size() ? order_[next] : next, subcube, end);
        batch += end != start;
      }
      *end = kEnd;
      pulse_.add((end - program_.data() + 1) * blocks_for(held));
      const uint64_t before = left;
      left = path_.strike(points_, layout_, alive_.data(), words_for(held), program_.data());
      met += double(batch) * double(before + left) / 2;
      waste += double(batch) * (1 - double(before + left) / 2 / double(held));
    }
    held_ = held;
    if (all.count > 1024) meetings.store(float(met / double(all.count)), std::memory_order_relaxed);
    return left;
  }

  // Appends the first `wanted` inputs that the last `sift` left. Pre: it left that many.
  void list_left(uint32_t subcube, uint64_t wanted, std::vector<uint64_t>& inputs) const {
    for (size_t word = 0; wanted; ++word) {
      SIGMA3_ASSERT(word < words_for(held_));
      const uint64_t* column = points_ + word / kBlockWords * layout_.planes * kBlockWords + word % kBlockWords;
      for (uint64_t left = alive_.data()[word]; left && wanted; left &= left - 1, --wanted) {
        uint64_t& input = inputs.emplace_back(uint64_t(subcube) << layout_.variables);
        for (size_t v = 0; v < layout_.variables; ++v) input |= (column[v * kBlockWords] >> lowest_bit(left) & 1) << v;
      }
    }
  }

 private:
  // Sorts the first `wanted` CNFs, fullest first, by counting. The others keep their places.
  void rank(uint32_t subcube, int weight, size_t wanted) {
    const size_t ranked = std::min(wanted, subcubes_.size());
    order_.resize(ranked);
    if (!ranked) return;
    emptiness_.resize(ranked);
    std::array<uint32_t, Subcubes::kEmptiest + 2> starts{};
    for (size_t cnf = 0; cnf < ranked; ++cnf) ++starts[(emptiness_[cnf] = uint8_t(subcubes_.emptiness(cnf, subcube, weight))) + 1];
    for (size_t i = 1; i < starts.size(); ++i) starts[i] += starts[i - 1];
    for (size_t cnf = 0; cnf < ranked; ++cnf) order_[starts[emptiness_[cnf]]++] = uint32_t(cnf);
    pulse_.add(ranked);
  }

  void repack(uint64_t held, uint64_t left) {
    AlignedWords& target = packed_[points_ == packed_[0].data()];
    target.reserve((blocks_for(left) + 1) * layout_.planes * kBlockWords);
    path_.repack(points_, layout_, alive_.data(), words_for(held), target.data());
    points_ = target.data();
    set_alive(alive_, left);
  }

  const Sieve& sieve_;
  const Subcubes& subcubes_;
  const SievePath& path_;
  const Layout layout_;
  Pulse& pulse_;
  std::vector<Instruction> program_;
  uint64_t held_ = 0;  // The points, live or not, at the end of the last `sift`.
  std::vector<uint32_t> order_;
  std::vector<uint8_t> emptiness_;
  const uint64_t* points_ = nullptr;
  AlignedWords alive_, packed_[2];
};

Sieve::Sieve(int n, int low, const std::vector<Clauses>& cnfs, const std::string& path, int threads)
    : subcubes_(n, low, cnfs, threads), meetings_(n + 1) {
  for (const SievePath* candidate : available_paths())
    if (path == candidate->name) path_ = candidate;
  if (!path_) throw std::invalid_argument("this processor has no path " + path);
  for (auto& meetings : meetings_) meetings = float(cnfs.size());
}

// A layer is the points of one weight in one subcube. `visit` returns whether to go on.
template <class Visit>
void Sieve::for_each_layer(Region region, Visit visit) const {
  const int n = int(meetings_.size()) - 1;
  if (region.end > uint64_t(1) << (n - subcubes_.low())) throw std::invalid_argument("no such subcube");
  for (uint64_t subcube = region.first; subcube < region.end; ++subcube) {
    const int fixed = count_bits(subcube), heaviest = std::min(region.heaviest, fixed + subcubes_.low());
    for (int weight = std::max(region.lightest, fixed); weight <= heaviest; ++weight)
      if (!visit(uint32_t(subcube), weight, subcubes_.points(weight - fixed))) return;
  }
}

Tally Sieve::run(Region region, bool first_only, Pulse& pulse) const {
  Pass pass(*this, pulse);
  Tally tally;
  std::vector<uint64_t> first;
  for_each_layer(region, [&](uint32_t subcube, int weight, const Points& points) {
    pulse.add(64);
    const uint64_t missed = pass.sift(subcube, weight, points);
    if (missed && !tally.missed) pass.list_left(subcube, 1, first);
    tally.missed += missed;
    return !(missed && first_only);
  });
  if (tally.missed) tally.first_missed = first[0];
  return tally;
}

std::vector<uint64_t> Sieve::missed(Region region, Pulse& pulse) const {
  Pass pass(*this, pulse);
  std::vector<uint64_t> inputs;
  for_each_layer(region, [&](uint32_t subcube, int weight, const Points& points) {
    pass.list_left(subcube, pass.sift(subcube, weight, points), inputs);
    return true;
  });
  return inputs;
}

// Each block meets the CNFs in their own order until all its points are accepted twice. If some
// point is accepted only once, a second round finds by which CNF.
Overlap Sieve::overlap(Region region, Pulse& pulse) const {
  const size_t size = subcubes_.size();
  const Layout layout = subcubes_.layout();
  Overlap result{std::vector<uint64_t>(size), std::vector<uint64_t>(size)};
  std::vector<Instruction> programs(subcubes_.gates() + 2 * size);
  std::vector<const Instruction*> program_of(size);
  AlignedWords all, rejected;
  rejected.reserve(kBlockWords);
  for_each_layer(region, [&](uint32_t subcube, int, const Points& points) {
    Instruction* end = programs.data();
    for (size_t cnf = 0; cnf < size; ++cnf) {
      program_of[cnf] = end;
      end = subcubes_.compile(cnf, subcube, end);
      *end++ = kEnd;
    }
    set_alive(all, points.count);
    for (size_t block = 0; block < blocks_for(points.count); ++block) {
      pulse.add(end - programs.data() + 1);
      std::array<uint64_t, kBlockWords> never, seldom;  // Accepted by no CNF, and by at most one.
      std::copy_n(all.data() + block * kBlockWords, kBlockWords, never.begin());
      seldom = never;
      const auto left_of_seldom = [&](size_t cnf) {
        std::copy(seldom.begin(), seldom.end(), rejected.data());
        const uint64_t* planes = points.blocks.data() + block * layout.planes * kBlockWords;
        return path_->strike(planes, layout, rejected.data(), kBlockWords, program_of[cnf]);
      };
      uint64_t any = 1, held = 0;
      for (size_t cnf = 0; cnf < size && any; ++cnf) {
        left_of_seldom(cnf);
        any = 0;
        for (size_t word = 0; word < kBlockWords; ++word) {
          result.gains[cnf] += count_bits(never[word] & ~rejected.data()[word]);
          any |= seldom[word] = never[word] | rejected.data()[word];
          never[word] &= rejected.data()[word];
        }
      }
      for (size_t word = 0; word < kBlockWords; ++word) held += count_bits(seldom[word] &= ~never[word]);
      for (size_t cnf = 0; cnf < size && held; ++cnf) result.alone[cnf] += held - left_of_seldom(cnf);
    }
    return true;
  });
  return result;
}

}  // namespace sigma3
