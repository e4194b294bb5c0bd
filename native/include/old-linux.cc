// What recent compilers and headers call, and glibc 2.28 or GLIBCXX 3.4.25 lacks. Each definition is hidden, so it
// serves only the addon that it is linked into. test/lib/bench/portability.test.ts names any symbol that is still too
// new. Avoid std::exception_ptr, std::filesystem and <sstream> in an addon: their newer symbols have no replacement.
#include "old-linux.h"

#if defined(FIRST_GLIBC)

#include <new>

#pragma GCC visibility push(hidden)
extern "C" {

#if __GLIBC_PREREQ(2, 32)
// std::shared_ptr skips its atomic operations while this is set. Node always has several threads.
char __libc_single_threaded = 0;
#endif

#if __GLIBC_PREREQ(2, 33)
// Before glibc 2.33, the stat functions were inline calls of these, which take the version of `struct stat` first.
#pragma GCC visibility push(default)
int __xstat64(int version, const char* path, void* stats);
int __lxstat64(int version, const char* path, void* stats);
int __fxstat64(int version, int file, void* stats);
int __fxstatat64(int version, int folder, const char* path, void* stats, int flags);
#pragma GCC visibility pop

USE_VERSION(__xstat64, FIRST_GLIBC);
USE_VERSION(__lxstat64, FIRST_GLIBC);
USE_VERSION(__fxstat64, FIRST_GLIBC);
#if defined(__x86_64__)
USE_VERSION(__fxstatat64, "GLIBC_2.4");
constexpr int kStatVersion = 1;
#else
USE_VERSION(__fxstatat64, FIRST_GLIBC);
constexpr int kStatVersion = 0;
#endif

// node-gyp defines _FILE_OFFSET_BITS=64, so a call of `stat` is a call of `stat64`.
int stat64(const char* path, void* stats) { return __xstat64(kStatVersion, path, stats); }
int lstat64(const char* path, void* stats) { return __lxstat64(kStatVersion, path, stats); }
int fstat64(int file, void* stats) { return __fxstat64(kStatVersion, file, stats); }
int fstatat64(int folder, const char* path, void* stats, int flags) {
  return __fxstatat64(kStatVersion, folder, path, stats, flags);
}
#endif

#if defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE >= 11
// std::__throw_bad_array_new_length, which std::allocator calls.
[[noreturn]] void _ZSt28__throw_bad_array_new_lengthv() { throw std::bad_array_new_length(); }
#endif

}  // extern "C"
#pragma GCC visibility pop

#endif
