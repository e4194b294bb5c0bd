// Advice to Linux about memory and files. Elsewhere, and where it is refused, nothing happens.
#pragma once
#if defined(__linux__)
#include <fcntl.h>
#include <sys/mman.h>
#endif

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

// Takes the page faults of some bytes that are about to be written. Other threads may be writing them already, so each
// page gets an atomic write that changes nothing. MADV_POPULATE_WRITE would keep those threads from mapping memory.
inline void preparePages(Bytes bytes) {
  constexpr size_t kSmallPage = 4096;
  for (size_t at = 0; at < bytes.size; at += kSmallPage) {
    __atomic_fetch_or(static_cast<volatile uint8_t*>(bytes.data + at), 0, __ATOMIC_RELAXED);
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
