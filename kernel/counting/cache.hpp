// Results for parts already solved, under a memory cap.
//
// Keys are stored whole and compared whole: a hash collision cannot change a count. There are two
// generations. When the young one is full the old one is dropped, and a result found in the old
// one moves to the young one, so what is in use survives.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

namespace sigma3 {

struct Words {
  const uint64_t* data;
  size_t size;
};

class Cache {
 public:
  // `count` is empty where `weight` is only a lower bound.
  struct Entry {
    int weight;
    Words count;
  };

  explicit Cache(size_t bytes) : generation_bytes_(bytes / 2) {}

  static uint32_t hash(Words key) {
    uint64_t value = 0;
    for (size_t i = 0; i < key.size; ++i) {
      value = (value ^ key.data[i]) * 0x9e3779b97f4a7c15;
      value ^= value >> 32;
    }
    return uint32_t(value * 0xd6e8feb86659fd93 >> 32);
  }

  // Post: `entry` is valid until the next call.
  bool find(Words key, uint32_t hash, Entry& entry) {
    if (young_.find(key, hash, entry)) return true;
    if (!old_.find(key, hash, entry)) return false;
    young_.store(key, hash, entry, generation_bytes_);
    return true;
  }

  void store(Words key, uint32_t hash, Entry entry) {
    if (young_.store(key, hash, entry, generation_bytes_)) return;
    old_ = std::move(young_);
    young_ = Generation();
    young_.store(key, hash, entry, generation_bytes_);
  }

 private:
  // Open addressing over records: key size and count size, weight, key, count.
  class Generation {
   public:
    bool find(Words key, uint32_t hash, Entry& entry) {
      if (slots_.empty()) return false;
      const Slot& slot = slot_of(key, hash);
      if (!slot.place) return false;
      const uint64_t* record = record_at(slot.place);
      entry = {int(record[0] >> 34), {record + 1 + key.size, size_t(record[0] >> kSizeBits & kSizeMask)}};
      return true;
    }

    // Returns false if the entry does not fit.
    bool store(Words key, uint32_t hash, Entry entry, size_t byte_limit) {
      const size_t words = 1 + key.size + entry.count.size;
      if (words > kSizeMask) return true;  // So large a part is not worth its room.
      if (3 * used_slots_ >= 2 * slots_.size() && !grow_slots(byte_limit)) return false;
      if (used_words_ + words > chunk_words_ && !add_chunk(words, byte_limit)) return false;
      uint64_t* record = chunks_.back().get() + used_words_;
      record[0] = key.size | entry.count.size << kSizeBits | uint64_t(entry.weight) << 34;
      std::copy_n(entry.count.data, entry.count.size, std::copy_n(key.data, key.size, record + 1));
      Slot& slot = slot_of(key, hash);
      used_slots_ += !slot.place;
      slot = {hash, uint32_t(chunks_.size() << kSizeBits | used_words_)};
      used_words_ += words;
      return true;
    }

   private:
    static constexpr int kSizeBits = 17;
    static constexpr size_t kSizeMask = (1 << kSizeBits) - 1, kMostChunks = (1 << (32 - kSizeBits)) - 1;

    struct Slot {
      uint32_t hash, place;  // The chunk, counted from 1, and the offset in it.
    };

    const uint64_t* record_at(uint32_t place) const {
      return chunks_[(place >> kSizeBits) - 1].get() + (place & kSizeMask);
    }

    Slot& slot_of(Words key, uint32_t hash) {
      for (size_t at = hash;; ++at) {
        Slot& slot = slots_[at & (slots_.size() - 1)];
        if (!slot.place) return slot;
        if (slot.hash != hash) continue;
        const uint64_t* record = record_at(slot.place);
        if ((record[0] & kSizeMask) == key.size && std::equal(key.data, key.data + key.size, record + 1)) return slot;
      }
    }

    bool grow_slots(size_t byte_limit) {
      const size_t size = std::max<size_t>(64, 2 * slots_.size());
      if (bytes_ + size * sizeof(Slot) > byte_limit) return false;
      bytes_ += (size - slots_.size()) * sizeof(Slot);
      std::vector<Slot> larger(size);
      for (const Slot& slot : slots_) {
        if (!slot.place) continue;
        size_t at = slot.hash;
        while (larger[at & (size - 1)].place) ++at;
        larger[at & (size - 1)] = slot;
      }
      slots_.swap(larger);
      return true;
    }

    bool add_chunk(size_t words, size_t byte_limit) {
      const size_t size = std::min(kSizeMask, std::max({words, bytes_ / 32, size_t(256)}));
      if (bytes_ + 8 * size > byte_limit || chunks_.size() == kMostChunks) return false;
      bytes_ += 8 * size;
      chunks_.emplace_back(new uint64_t[size]);
      chunk_words_ = size;
      used_words_ = 0;
      return true;
    }

    std::vector<Slot> slots_;
    std::vector<std::unique_ptr<uint64_t[]>> chunks_;
    size_t used_slots_ = 0, used_words_ = 0, chunk_words_ = 0, bytes_ = 0;
  };

  size_t generation_bytes_;
  Generation young_, old_;
};

}  // namespace sigma3
