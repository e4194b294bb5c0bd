// Memory that the addon fills and then hands to JavaScript without a copy.
#pragma once
#include <napi.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>

namespace folder_sync {

// A large block asks for huge pages. In a virtual machine, the page faults of a large tree's listings can otherwise take
// a quarter as long as reading the tree does.
class Block {
 public:
  static constexpr size_t kHugePageSize = 2 << 20;
  // From this size on, clearing a whole huge page is quicker than faulting small ones in.
  static constexpr size_t kLargeSize = 256 << 10;

  // The capacity may be rounded up.
  explicit Block(size_t capacity = 0) : capacity_(std::max<size_t>(capacity, 1)) {
    const bool isLarge = capacity_ >= kLargeSize;
    if (isLarge) capacity_ = (capacity_ + kHugePageSize - 1) / kHugePageSize * kHugePageSize;
    void* bytes;
    if (posix_memalign(&bytes, isLarge ? kHugePageSize : sizeof(double), capacity_) != 0) throw std::bad_alloc();
    bytes_.reset(static_cast<char*>(bytes));
#ifdef MADV_HUGEPAGE
    // This is only advice, so a refusal changes nothing.
    if (isLarge) madvise(bytes, capacity_, MADV_HUGEPAGE);
#endif
  }

  size_t room() const { return capacity_ - size_; }

  // Returns the next bytes, for which there must be room.
  char* take(size_t count) {
    size_ += count;
    return bytes_.get() + size_ - count;
  }

  // Returns a Buffer of the bytes taken, which then owns them.
  Napi::Buffer<char> release(Napi::Env env) {
    return Napi::Buffer<char>::NewOrCopy(env, bytes_.release(), size_, [](Napi::Env, char* bytes) { std::free(bytes); });
  }

 private:
  struct Free {
    void operator()(char* bytes) const { std::free(bytes); }
  };

  std::unique_ptr<char, Free> bytes_;
  size_t capacity_;
  size_t size_ = 0;
};

}  // namespace folder_sync
