// Advice to Linux about memory and files. Elsewhere, and where it is refused, nothing happens.
#pragma once
#if defined(__linux__)
#include <fcntl.h>
#include <sys/mman.h>
#endif

#include <algorithm>
#include <mutex>

#include "span.h"

namespace columns {

#if defined(__linux__)
constexpr uintptr_t kLargePage = 2 << 20;

// Gives advice on the large pages that lie wholly within some bytes.
inline void adviseOnPages(Bytes bytes, int advice) {
  const uintptr_t address = reinterpret_cast<uintptr_t>(bytes.data);
  const uintptr_t start = (address + kLargePage - 1) / kLargePage * kLargePage, end = (address + bytes.size) / kLargePage * kLargePage;
  if (start < end) madvise(reinterpret_cast<void*>(start), end - start, advice);
}

// With small pages, filling hundreds of fresh megabytes is largely page faults.
inline void preferLargePages(Bytes bytes) { adviseOnPages(bytes, MADV_HUGEPAGE); }

// Takes the page faults of some bytes that are about to be written. Threads take turns, since in a virtual machine
// two that fault at once are no faster than one, and keep two cores busy.
inline void preparePages(Bytes bytes) {
  // MADV_POPULATE_WRITE, which older headers lack and older kernels refuse.
  constexpr int kPopulate = 23;
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  if (bytes.size < kLargePage) return;
  // The page that holds the first bytes may be partly another's, and is usually there already.
  const size_t skipped = kLargePage - reinterpret_cast<uintptr_t>(bytes.data) % kLargePage;
  // A page at a time, since no other thread can map memory during a call.
  for (size_t at = skipped; at < bytes.size; at += kLargePage) {
    madvise(bytes.data + at, std::min<size_t>(kLargePage, bytes.size - at), kPopulate);
  }
}

inline void releasePages(Bytes bytes) { adviseOnPages(bytes, MADV_DONTNEED); }

inline void discardRange(int descriptor, int64_t position, int64_t length) {
  [[maybe_unused]] const int result = fallocate(descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, position, length);
}
#else
inline void preferLargePages(Bytes) {}
inline void preparePages(Bytes) {}
inline void releasePages(Bytes) {}
inline void discardRange(int, int64_t, int64_t) {}
#endif

}  // namespace columns
