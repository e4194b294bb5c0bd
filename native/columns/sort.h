// A stable radix sort of frames by key, from the most significant bits down. Its twin is sortFrames in frames.ts.
#pragma once
#include <algorithm>
#include <utility>
#include <vector>

#include "frames.h"

namespace columns {

// Eight bytes of a key travel with the frame's offset, so that the frame itself is seldom read.
struct Entry {
  uint64_t word;
  uint32_t offset;
  uint32_t keySize;
};
constexpr size_t kScratchPerFrame = 2 * sizeof(Entry);

class FrameSorter {
 public:
  FrameSorter(Bytes frames, size_t count, uint8_t* scratch)
      : frames_(frames.data), size_(frames.size), count_(count), entries_(reinterpret_cast<Entry*>(scratch)) {}

  void sortInto(Bytes out) {
    for (size_t index = 0, offset = 0; index < count_; index++) {
      const Frame frame{frames_ + offset};
      prefetch(offset + 1024);
      entries_[index] = {frame.keyWord(0), static_cast<uint32_t>(offset), static_cast<uint32_t>(frame.keySize())};
      offset += frame.size();
    }
    for (Pending pending{{0, count_, 0, false}}; !pending.empty();) {
      const Range range = pending.back();
      pending.pop_back();
      split(range, pending);
    }
    for (size_t index = 0, written = 0; index < count_; index++) {
      if (index + kAhead < count_) {
        for (const size_t part : {0, 64, 96}) prefetch(entries_[index + kAhead].offset + part);
      }
      Frame{frames_ + entries_[index].offset}.copyTo(out, written, true);
    }
  }

 private:
  // Entries whose keys agree before `depth`. Each split moves them between the two halves of the scratch space.
  struct Range {
    size_t start, size, depth;
    bool isInSpare;
  };
  static constexpr size_t kFew = 24;
  // How many frames ahead the memory is asked for.
  static constexpr size_t kAhead = 16;
  // A list in place of recursion, as a key may be megabytes long.
  using Pending = std::vector<Range>;

  void prefetch(size_t offset) const { COLUMNS_PREFETCH(frames_ + std::min(offset, size_)); }

  Entry* locate(size_t start, bool isInSpare) const { return entries_ + start + (isInSpare ? count_ : 0); }

  void split(Range range, Pending& pending) {
    Entry* from = locate(range.start, range.isInSpare);
    if (range.size <= kFew) return insertHome(range);
    uint64_t differing = 0;
    for (size_t index = 1; index < range.size; index++) differing |= from[index].word ^ from[0].word;
    if (differing == 0) return deepen(range, pending);

    int top = 64;
    while ((differing >> (top - 1)) == 0) top--;
    const int bits = range.size > 4096 ? 11 : range.size > 256 ? 8 : 6, shift = std::max(top - bits, 0);
    const size_t mask = (size_t{1} << bits) - 1;
    uint32_t next[1 << 11];
    std::fill_n(next, mask + 1, 0);
    for (size_t index = 0; index < range.size; index++) next[from[index].word >> shift & mask]++;
    for (uint32_t bucket = 0, start = 0; bucket <= mask; bucket++) start += std::exchange(next[bucket], start);
    Entry* to = locate(range.start, !range.isInSpare);
    for (size_t index = 0; index < range.size; index++) to[next[from[index].word >> shift & mask]++] = from[index];
    for (size_t bucket = 0, start = 0; bucket <= mask; start = next[bucket++]) {
      const Range part{range.start + start, next[bucket] - start, range.depth, !range.isInSpare};
      if (part.size > kFew) pending.push_back(part);
      else if (part.size > 0) insertHome(part);
    }
  }

  // The words are all equal: either the keys end there and are equal, or the next eight bytes decide.
  void deepen(Range range, Pending& pending) {
    Entry* entries = locate(range.start, range.isInSpare);
    range.depth += 8;
    if (entries[0].keySize <= range.depth) {
      if (range.isInSpare) std::copy_n(entries, range.size, locate(range.start, false));
      return;
    }
    for (size_t index = 0; index < range.size; index++) {
      if (index + kAhead < range.size) prefetch(entries[index + kAhead].offset + range.depth);
      entries[index].word = Frame{frames_ + entries[index].offset}.keyWord(range.depth);
    }
    pending.push_back(range);
  }

  // An insertion sort that ends in the first half, wherever it starts.
  void insertHome(Range range) {
    const Entry* from = locate(range.start, range.isInSpare);
    Entry* home = locate(range.start, false);
    const size_t rest = range.depth + 8;
    const auto precedes = [&](const Entry& a, const Entry& b) {
      if (a.word != b.word) return a.word < b.word;
      return a.keySize > rest && Frame{frames_ + a.offset}.compareKey(Frame{frames_ + b.offset}, rest) < 0;
    };
    for (size_t index = 0; index < range.size; index++) {
      const Entry entry = from[index];
      size_t place = index;
      for (; place > 0 && precedes(entry, home[place - 1]); place--) home[place] = home[place - 1];
      home[place] = entry;
    }
  }

  const uint8_t* const frames_;
  const size_t size_, count_;
  Entry* const entries_;
};

}  // namespace columns
