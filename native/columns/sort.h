// A stable radix sort of frames by key, from the most significant bits down. Its twin is sortFrames in frames.ts.
#pragma once
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <thread>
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
  FrameSorter(const uint8_t* frames, size_t count, uint8_t* scratch)
      : frames_(frames), count_(count), entries_(reinterpret_cast<Entry*>(scratch)) {}

  // Leaves the frames' offsets, in order, at the start of the scratch space.
  void sort() {
    for (size_t index = 0, offset = 0; index < count_; index++) {
      const Frame frame{frames_ + offset};
      COLUMNS_PREFETCH(frame.start + 1024);
      entries_[index] = {frame.keyWord(0), static_cast<uint32_t>(offset), static_cast<uint32_t>(frame.keySize())};
      offset += frame.size();
    }
    sortRanges();
    for (size_t index = 0; index < count_; index++) {
      const uint32_t offset = entries_[index].offset;
      std::memcpy(reinterpret_cast<uint8_t*>(entries_) + index * sizeof offset, &offset, sizeof offset);
    }
  }

 private:
  // Entries whose keys agree before `depth`. Each split moves them between the two halves of the scratch space.
  struct Range {
    size_t start, size, depth;
    bool isInSpare;
  };
  static constexpr size_t kFew = 24;
  static constexpr size_t kWorthAThread = 1 << 16;
  static constexpr size_t kMostThreads = 8;
  // A list in place of recursion, as a key may be megabytes long.
  using Pending = std::vector<Range>;

  // Ranges never overlap, so once none is too large a share of the work, threads take them in turn.
  void sortRanges() {
    const size_t cores = std::max(std::thread::hardware_concurrency(), 1u);
    const size_t threads = std::min({cores, kMostThreads, count_ / kWorthAThread + 1});
    for (Pending pending{{0, count_, 0, false}}; !pending.empty();) {
      const Range range = pending.back();
      pending.pop_back();
      if (threads > 1 && range.size > count_ / threads) split(range, pending);
      else shared_.push_back(range);
    }
    std::sort(shared_.begin(), shared_.end(), [](const Range& a, const Range& b) { return a.size > b.size; });
    // std::thread would abort the process where no thread can be made. This way the others do its share.
    const auto work = [](void* sorter) -> void* { return static_cast<FrameSorter*>(sorter)->takeRanges(), nullptr; };
    std::vector<pthread_t> helpers;
    for (pthread_t helper; helpers.size() + 1 < threads && pthread_create(&helper, nullptr, work, this) == 0;) {
      helpers.push_back(helper);
    }
    takeRanges();
    for (const pthread_t helper : helpers) pthread_join(helper, nullptr);
  }

  void takeRanges() {
    Pending pending;
    for (size_t index; (index = taken_++) < shared_.size();) {
      for (pending.push_back(shared_[index]); !pending.empty();) {
        const Range range = pending.back();
        pending.pop_back();
        split(range, pending);
      }
    }
  }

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
      if (index + 16 < range.size) COLUMNS_PREFETCH(frames_ + entries[index + 16].offset + range.depth);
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

  const uint8_t* frames_;
  size_t count_;
  Entry* entries_;
  Pending shared_;
  std::atomic<size_t> taken_{0};
};

}  // namespace columns
