// Packs and merges frames. Its twin, src/lib/columns/order/frames.ts, explains the format.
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

// Most records are short, and a call of memcpy for each costs more than its bytes do. These blocks may overlap.
inline void copyBytes(uint8_t* to, const uint8_t* from, size_t size) {
  constexpr size_t kBlock = 32;
  if (size >= kBlock && size <= 4 * kBlock) {
    const size_t last = size - kBlock;
    for (const size_t at : {size_t{0}, std::min(kBlock, last), std::min(2 * kBlock, last), last}) std::memcpy(to + at, from + at, kBlock);
  } else {
    std::memcpy(to, from, size);
  }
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
    uint64_t word = 0;
#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    if (depth + 8 <= keySize() + recordSize()) {
      std::memcpy(&word, key() + depth, 8);
      // The shift is made in halves, since one of 64 bits is not defined.
      const size_t half = 4 * std::min<size_t>(left, 8);
      return __builtin_bswap64(word) & ~(~0ull >> half >> half);
    }
#endif
    for (size_t index = 0; index < 8; index++) word = word << 8 | (index < left ? key()[depth + index] : 0);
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
    copyBytes(out.data + written, start + skipped, length);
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
    copyBytes(out + written + kFrameHeader + keySize, bytes + start, recordSize);
    written += kFrameHeader + keySize + recordSize;
  }
  return written;
}

// A run's next frame as a 128-bit number: 14 bytes of its key, a bit that says whether more follow, and the run.
struct MergeHead {
  static constexpr size_t kKeyBytes = 14, kMostRuns = 1 << 15;
  static constexpr uint64_t kIsLong = kMostRuns, kKeyMask = ~uint64_t{0xffff};
  uint64_t high, low;

  static MergeHead of(Frame frame, size_t run) {
    return {frame.keyWord(0), (frame.keyWord(8) & kKeyMask) | (frame.keySize() > kKeyBytes ? kIsLong : 0) | run};
  }
  size_t run() const { return low % kMostRuns; }

  // Whether only the rest of the two keys can tell their order.
  bool isTiedWith(MergeHead other) const { return ((high ^ other.high) | ((low ^ other.low) & kKeyMask) | (~low & kIsLong)) == 0; }
};

// A tournament of losers: a frame costs one comparison for each level. Its outcome cannot be predicted, so it is
// computed and applied without a branch.
inline size_t mergeFrames(const std::vector<Bytes>& blocks, uint32_t* cursors, Bytes out, bool keepKeys) {
  const size_t count = blocks.size();
  const auto frameOf = [&](size_t run) { return Frame{blocks[run].data + cursors[run]}; };
  const auto play = [&](MergeHead& winner, MergeHead& loser) {
    const MergeHead a = winner, b = loser;
    bool isUpset = (b.high < a.high) | ((b.high == a.high) & (b.low < a.low));
    if (a.isTiedWith(b)) {
      const int order = frameOf(b.run()).compareKey(frameOf(a.run()), MergeHead::kKeyBytes);
      if (order != 0) isUpset = order < 0;
    }
    const uint64_t mask = 0 - static_cast<uint64_t>(isUpset), high = (a.high ^ b.high) & mask, low = (a.low ^ b.low) & mask;
    winner = {a.high ^ high, a.low ^ low};
    loser = {b.high ^ high, b.low ^ low};
  };
  std::vector<MergeHead> losers(count), winners(2 * count);
  for (size_t run = 0; run < count; run++) winners[count + run] = MergeHead::of(frameOf(run), run);
  for (size_t node = count - 1; node > 0; node--) play(winners[node] = winners[2 * node], losers[node] = winners[2 * node + 1]);

  size_t written = 0;
  for (MergeHead head = winners[1];;) {
    const size_t run = head.run();
    const Frame frame = frameOf(run);
    const size_t next = cursors[run] + frame.size();
    if (!frame.copyTo(out, written, keepKeys)) break;
    cursors[run] = static_cast<uint32_t>(next);
    if (next >= blocks[run].size) break;
    for (const size_t ahead : {256, 320}) COLUMNS_PREFETCH(blocks[run].data + std::min(next + ahead, blocks[run].size));
    head = MergeHead::of({blocks[run].data + next}, run);
    for (size_t node = (count + run) / 2; node > 0; node /= 2) play(head, losers[node]);
  }
  return written;
}

}  // namespace columns
