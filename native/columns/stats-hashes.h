// 64-bit hashes, and the two ways of counting them. Its twin, src/lib/columns/stats/hashes.ts, explains them.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "span.h"

namespace columns {

struct Hash {
  uint32_t first, second;

  bool isEmpty() const { return (first | second) == 0; }
};

inline uint32_t avalanche(uint32_t word) {
  word = (word ^ word >> 16) * 0x85ebca6b;
  word = (word ^ word >> 13) * 0xc2b2ae35;
  return word ^ word >> 16;
}

inline Hash finishHash(uint32_t first, uint32_t second) {
  const uint32_t mixed = avalanche(first ^ avalanche(second)), other = avalanche(second ^ mixed);
  return {mixed, (mixed | other) == 0 ? 1 : other};
}

inline Hash hashPair(double high, int32_t low) {
  // Adding zero turns -0 into 0.
  high += 0.0;
  uint32_t words[2];
  std::memcpy(words, &high, sizeof words);
  const uint32_t spread = avalanche(static_cast<uint32_t>(low));
  return finishHash(words[0] ^ spread, words[1] ^ avalanche(spread));
}

inline Hash hashBytes(const uint8_t* bytes, size_t size) {
  uint32_t first = 0x9747b28c ^ static_cast<uint32_t>(size), second = 0x1b873593;
  for (size_t next = 0; next < size; next += 4) {
    uint32_t word = 0;
    if (size >= 4) {
      const uint8_t* at = bytes + std::min(next, size - 4);
      word = at[0] | at[1] << 8 | at[2] << 16 | static_cast<uint32_t>(at[3]) << 24;
    } else {
      for (size_t at = size; at-- > 0;) word = word << 8 | bytes[at];
    }
    first = (first ^ word) * 0xcc9e2d51;
    first ^= first >> 15;
    second = (second + word) * 0x27d4eb2f;
    second = (second << 13 | second >> 19) + first;
  }
  return finishHash(first, second);
}

// Gives how many hashes are new, or SIZE_MAX if the set is full.
inline size_t addToSet(Span<Hash> slots, Span<Hash> hashes) {
  constexpr size_t kFetchAhead = 16;
  const size_t mask = slots.size - 1;
  size_t count = 0;
  for (size_t index = 0; index < hashes.size; index++) {
#if defined(__GNUC__)
    if (index + kFetchAhead < hashes.size) __builtin_prefetch(slots.data + (hashes.data[index + kFetchAhead].first & mask));
#endif
    const Hash hash = hashes.data[index];
    if (hash.isEmpty()) continue;
    for (size_t step = 0;; step++) {
      if (step > mask) return SIZE_MAX;
      Hash& slot = slots.data[(hash.first + step) & mask];
      if (slot.first == hash.first && slot.second == hash.second) break;
      if (!slot.isEmpty()) continue;
      slot = hash;
      count++;
      break;
    }
  }
  return count;
}

inline void addToSketch(Bytes registers, Span<Hash> hashes) {
  for (size_t index = 0; index < hashes.size; index++) {
    const Hash hash = hashes.data[index];
    uint8_t& rank = registers.data[hash.first & (registers.size - 1)];
    // Most hashes have fewer leading zeros than the register has seen, and then the loop ends at once.
    while (!hash.isEmpty() && rank <= 32 && static_cast<uint64_t>(hash.second) >> (32 - rank) == 0) rank++;
  }
}

}  // namespace columns
