// Advice to Linux about memory and files. Elsewhere, and where it is refused, nothing happens.
#pragma once
#if defined(__linux__)
#include <fcntl.h>
#include <sys/mman.h>
#endif

#include <algorithm>

#include "span.h"

namespace columns {

#if defined(__linux__)
// Filling hundreds of fresh megabytes is largely page faults, and gathering from them largely TLB misses. This asks
// for large pages, and takes the faults ahead of the writer. No byte is changed.
inline void preparePages(Bytes bytes, size_t start, size_t end) {
  constexpr uintptr_t kPage = 2 << 20;
  // MADV_POPULATE_WRITE, which older headers lack and older kernels refuse.
  constexpr int kPopulate = 23;
  const uintptr_t address = reinterpret_cast<uintptr_t>(bytes.data), last = (address + bytes.size) / kPage * kPage;
  const auto align = [=](size_t offset) { return std::min((address + offset + kPage - 1) / kPage * kPage, last); };
  if (align(start) >= align(end)) return;
  madvise(reinterpret_cast<void*>(align(0)), last - align(0), MADV_HUGEPAGE);
  for (uintptr_t page = align(start); page < align(end); page += kPage) {
    madvise(reinterpret_cast<void*>(page), kPage, kPopulate);
  }
}

inline void discardRange(int descriptor, int64_t position, int64_t length) {
  [[maybe_unused]] const int result = fallocate(descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, position, length);
}
#else
inline void preparePages(Bytes, size_t, size_t) {}
inline void discardRange(int, int64_t, int64_t) {}
#endif

}  // namespace columns
