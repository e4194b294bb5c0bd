// Packs, gathers and merges frames. Its twin, src/lib/columns/order/frames.ts, explains the format.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "scan.h"
#include "span.h"

#if defined(__GNUC__)
#define COLUMNS_PREFETCH(address) __builtin_prefetch(address)
#else
#define COLUMNS_PREFETCH(address)
#endif

namespace columns {

constexpr size_t kFrameHeader = 8;

inline uint32_t loadLength(const uint8_t* at) {
  return at[0] | at[1] << 8 | at[2] << 16 | static_cast<uint32_t>(at[3]) << 24;
}

inline void storeLength(uint8_t* at, size_t length) {
  for (int index = 0; index < 4; index++) at[index] = static_cast<uint8_t>(length >> 8 * index);
}

struct Frame {
  const uint8_t* start;
  size_t keySize() const { return loadLength(start); }
  size_t recordSize() const { return loadLength(start + 4); }
  size_t size() const { return kFrameHeader + keySize() + recordSize(); }
  const uint8_t* key() const { return start + kFrameHeader; }

  // Eight bytes of the key from `depth` on, as a number that compares as they do. Zeros follow the key's end.
  uint64_t keyWord(size_t depth) const {
    const size_t left = keySize() > depth ? keySize() - depth : 0;
    if (left == 0) return 0;
    const uint8_t* at = key() + depth;
    uint64_t word = 0;
#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    if (left + recordSize() >= 8) {
      std::memcpy(&word, at, 8);
      return __builtin_bswap64(word) & (left >= 8 ? ~0ull : ~(~0ull >> 8 * left));
    }
#endif
    for (size_t index = 0; index < 8; index++) word = word << 8 | (index < left ? at[index] : 0);
    return word;
  }

  // No key is the start of another, so the shorter one's bytes decide.
  int compareKey(Frame other, size_t depth) const {
    const size_t shared = std::min(keySize(), other.keySize());
    return shared > depth ? std::memcmp(key() + depth, other.key() + depth, shared - depth) : 0;
  }

  // Appends the frame, or only its record, unless there is no room for it.
  bool copyTo(Bytes out, size_t& written, bool keepKey) const {
    const size_t skipped = keepKey ? 0 : kFrameHeader + keySize(), length = size() - skipped;
    if (length > out.size - written) return false;
    std::memcpy(out.data + written, start + skipped, length);
    written += length;
    return true;
  }
};

inline size_t packFrames(const uint8_t* bytes, const int32_t* records, const uint8_t* keys, const int32_t* keyStarts,
                         size_t from, size_t to, uint8_t* out) {
  size_t written = 0;
  for (size_t index = from; index < to; index++) {
    const size_t start = records[index * kRecordFields], recordSize = records[(index + 1) * kRecordFields] - start;
    const size_t keySize = keyStarts[index + 1] - keyStarts[index];
    storeLength(out + written, keySize);
    storeLength(out + written + 4, recordSize);
    std::memcpy(out + written + kFrameHeader, keys + keyStarts[index], keySize);
    std::memcpy(out + written + kFrameHeader + keySize, bytes + start, recordSize);
    written += kFrameHeader + keySize + recordSize;
  }
  return written;
}

inline size_t gatherFrames(Bytes frames, Span<uint32_t> order, uint32_t& cursor, Bytes out, bool keepKeys) {
  constexpr size_t kAhead = 16;
  size_t written = 0, index = cursor;
  for (; index < order.size; index++) {
    if (index + kAhead < order.size) {
      const size_t ahead = order.data[index + kAhead];
      COLUMNS_PREFETCH(frames.data + ahead);
      COLUMNS_PREFETCH(frames.data + std::min(ahead + 64, frames.size));
      COLUMNS_PREFETCH(frames.data + std::min(ahead + 96, frames.size));
    }
    if (!Frame{frames.data + order.data[index]}.copyTo(out, written, keepKeys)) break;
  }
  cursor = static_cast<uint32_t>(index);
  return written;
}

// A tournament of losers: a frame costs one comparison for each level, most of them between two numbers.
inline size_t mergeFrames(const std::vector<Bytes>& blocks, uint32_t* cursors, Bytes out, bool keepKeys) {
  const size_t count = blocks.size();
  std::vector<uint64_t> words(count);
  std::vector<size_t> losers(count), winners(2 * count);
  const auto frameOf = [&](size_t run) { return Frame{blocks[run].data + cursors[run]}; };
  const auto precedes = [&](size_t a, size_t b) {
    if (words[a] != words[b]) return words[a] < words[b];
    const int order = frameOf(a).compareKey(frameOf(b), 8);
    return order != 0 ? order < 0 : a < b;
  };
  for (size_t run = 0; run < count; run++) {
    words[run] = frameOf(run).keyWord(0);
    winners[count + run] = run;
  }
  for (size_t node = count - 1; node > 0; node--) {
    const size_t a = winners[2 * node], b = winners[2 * node + 1];
    winners[node] = precedes(a, b) ? a : b;
    losers[node] = a + b - winners[node];
  }

  size_t written = 0;
  for (size_t run = winners[1]; frameOf(run).copyTo(out, written, keepKeys);) {
    cursors[run] += static_cast<uint32_t>(frameOf(run).size());
    if (cursors[run] >= blocks[run].size) break;
    COLUMNS_PREFETCH(blocks[run].data + std::min<size_t>(cursors[run] + 256, blocks[run].size));
    words[run] = frameOf(run).keyWord(0);
    for (size_t node = (count + run) / 2; node > 0; node /= 2) {
      const size_t rival = losers[node], winner = precedes(rival, run) ? rival : run;
      losers[node] = rival + run - winner;
      run = winner;
    }
  }
  return written;
}

}  // namespace columns
