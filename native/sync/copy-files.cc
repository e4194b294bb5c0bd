// Copies a batch of files, each to a temporary name that is then renamed. The caller removes what a failure leaves.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "flush.h"
#include "task.h"

namespace folder_sync {
namespace {

// In the order of COPY_OUTCOMES in apply/copier.ts.
enum Outcome { kCopied, kGrown, kUnreadable, kUnwritable, kChanging, kCancelled };

constexpr off_t kBufferSize = 1 << 18;
constexpr off_t kKernelChunkSize = 1 << 23;
// The smallest hole that common file systems can store.
constexpr ssize_t kBlockSize = 4096;

struct Copy {
  const char* source;
  const char* temporary;
  // Empty when the caller will rename.
  const char* target;
  int output = -1;
  Outcome outcome = kCopied;
  int error = 0;
  // The errno with which the mode or the time was refused.
  int refusal = 0;
  struct stat stats = {};

  bool isWritten() const { return outcome == kCopied || outcome == kGrown; }
  bool isSparse() const { return stats.st_blocks * 512 + kBlockSize <= stats.st_size; }

  // Records the first failure, and returns false.
  bool fail(Outcome why) {
    if (isWritten()) {
      outcome = why;
      error = errno;
    }
    return false;
  }
};

bool isSameVersion(const struct stat& a, const struct stat& b) {
  return a.st_size == b.st_size && a.st_mtim.tv_sec == b.st_mtim.tv_sec && a.st_mtim.tv_nsec == b.st_mtim.tv_nsec &&
         a.st_ctim.tv_sec == b.st_ctim.tv_sec && a.st_ctim.tv_nsec == b.st_ctim.tv_nsec;
}

// A set-user-ID bit on a copy that has another owner would hand out that owner's rights.
mode_t chooseMode(const Copy& copy) {
  const mode_t mode = copy.stats.st_mode & 07777;
  struct stat made;
  const bool isSafe = (mode & 06000) == 0 || (fstat(copy.output, &made) == 0 && made.st_uid == copy.stats.st_uid &&
                                              made.st_gid == copy.stats.st_gid);
  return isSafe ? mode : mode & 01777;
}

// The length of the hole at an offset. It is 0 where there is data, or where the file system cannot say.
off_t measureHole(int input, off_t offset, off_t size) {
  const off_t data = lseek(input, offset, SEEK_DATA);
  if (data < 0) return errno == ENXIO ? size - offset : 0;
  return std::min(data, size) - offset;
}

ssize_t copyInKernel([[maybe_unused]] int input, [[maybe_unused]] int output, [[maybe_unused]] off_t offset,
                     [[maybe_unused]] off_t left) {
#ifdef __linux__
  loff_t from = offset, to = offset;
  return copy_file_range(input, &from, output, &to, std::min(left, kKernelChunkSize), 0);
#else
  return 0;
#endif
}

bool writeFully(int output, const char* bytes, ssize_t count, off_t offset) {
  for (ssize_t done = 0; done < count;) {
    const ssize_t written = pwrite(output, bytes + done, count - done, offset + done);
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) done += written;
  }
  return true;
}

// Writes all but the blocks of zeros, which become holes.
bool writeSparsely(int output, const char* bytes, ssize_t count, off_t offset) {
  static const char kZeros[kBlockSize] = {};
  ssize_t start = 0;
  for (ssize_t at = 0; at < count; at += kBlockSize) {
    const ssize_t length = std::min(kBlockSize, count - at);
    if (std::memcmp(bytes + at, kZeros, length) != 0) continue;
    if (!writeFully(output, bytes + start, at - start, offset + start)) return false;
    start = at + length;
  }
  return writeFully(output, bytes + start, count - start, offset + start);
}

// Returns the count of bytes copied, which is 0 after a failure.
ssize_t copyThroughBuffer(Copy& copy, int input, off_t offset, off_t left) {
  static thread_local std::vector<char> buffer(kBufferSize);
  ssize_t count;
  do count = pread(input, buffer.data(), std::min(left, kBufferSize), offset);
  while (count < 0 && errno == EINTR);
  if (count <= 0) return copy.fail(count == 0 ? kChanging : kUnreadable);
  const auto writeBytes = copy.isSparse() ? writeSparsely : writeFully;
  return writeBytes(copy.output, buffer.data(), count, offset) ? count : copy.fail(kUnwritable);
}

void flushCopy(Copy& copy) {
  if (copy.isWritten() && !flushFile(copy.output)) copy.fail(kUnwritable);
}

void closeCopy(Copy& copy) {
  // A network file system may report a failed write only here.
  if (copy.output >= 0 && close(copy.output) != 0) copy.fail(kUnwritable);
}

void renameCopy(Copy& copy) {
  if (copy.outcome != kCopied || *copy.target == '\0') return;
  if (std::rename(copy.temporary, copy.target) != 0) copy.fail(kUnwritable);
}

class CopyFiles : public Task {
 public:
  CopyFiles(Napi::Env env, const Napi::CallbackInfo& info)
      : Task(env),
        paths_(readBytes(info[0])),
        flushesEach_(info[1].As<Napi::Boolean>().Value()),
        control_(info[2].As<Napi::BigInt64Array>()),
        drive_(readBytes(info[3])) {}

 private:
  void Execute() override {
    const std::vector<const char*> paths = splitPaths(paths_);
    for (size_t at = 0; at + 2 < paths.size(); at += 3) copies_.push_back({paths[at], paths[at + 1], paths[at + 2]});
    if (!drive_.empty()) copyAndFlushDrive();
    else if (flushesEach_) copyAndFlushEach();
    else copyWithoutFlush();
  }

  void copyWithoutFlush() {
    for (Copy& copy : copies_) {
      stage(copy);
      closeCopy(copy);
      renameCopy(copy);
    }
  }

  void copyAndFlushEach() {
    for (Copy& copy : copies_) stage(copy);
    // Flushing only once all are written lets a journal commit the whole batch at once.
    for (Copy& copy : copies_) flushCopy(copy);
    for (Copy& copy : copies_) {
      closeCopy(copy);
      renameCopy(copy);
    }
  }

  void copyAndFlushDrive() {
    const FileSystem drive(drive_.c_str());
    for (Copy& copy : copies_) {
      // Another drive may be mounted inside this one.
      if (stage(copy) && !drive.holds(copy.output)) flushCopy(copy);
      closeCopy(copy);
    }
    const int error = drive.error() == 0 ? drive.flush() : 0;
    for (Copy& copy : copies_) {
      errno = error;
      if (error != 0) copy.fail(kUnwritable);
      renameCopy(copy);
    }
  }

  Napi::Value makeResult(Napi::Env env) override {
    std::vector<double> numbers;
    for (const Copy& copy : copies_) {
      numbers.insert(numbers.end(), {double(copy.outcome), double(copy.error), double(copy.refusal),
                                     double(copy.stats.st_size), toMilliseconds(copy.stats.st_mtim)});
    }
    return makeNumbers(env, numbers);
  }

  // Writes the temporary file, with the source's mode and times.
  bool stage(Copy& copy) {
    if (control_.isCancelled()) return copy.fail(kCancelled);
    // The file may have become a link or a FIFO since the scan.
    const int input = open(copy.source, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (input < 0) return copy.fail(kUnreadable);
    const bool isWritten = writeTemporary(copy, input);
    close(input);
    if (!isWritten) return false;
    const timespec times[] = {copy.stats.st_atim, copy.stats.st_mtim};
    if (fchmod(copy.output, chooseMode(copy)) != 0) copy.refusal = errno;
    if (futimens(copy.output, times) != 0) copy.refusal = errno;
    return true;
  }

  bool writeTemporary(Copy& copy, int input) {
    if (fstat(input, &copy.stats) != 0) return copy.fail(kUnreadable);
    if (!S_ISREG(copy.stats.st_mode)) return copy.fail(kChanging);
    copy.output = open(copy.temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, (copy.stats.st_mode & 0777) | S_IWUSR);
    if (copy.output < 0) return copy.fail(kUnwritable);
    if (!copyContent(copy, input)) return false;
    struct stat after;
    if (fstat(input, &after) != 0) return copy.fail(kUnreadable);
    if (after.st_size > copy.stats.st_size) copy.outcome = kGrown;
    else if (!isSameVersion(copy.stats, after)) return copy.fail(kChanging);
    return true;
  }

  bool copyContent(Copy& copy, int input) {
    const off_t size = copy.stats.st_size;
    // A hole at the end is never written, so the size is set first.
    if (copy.isSparse() && ftruncate(copy.output, size) != 0) return copy.fail(kUnwritable);
    bool mayUseKernel = size > kBufferSize && !copy.isSparse();
    for (off_t done = 0; done < size;) {
      if (control_.isCancelled()) return copy.fail(kCancelled);
      off_t count = copy.isSparse() ? measureHole(input, done, size) : 0;
      if (mayUseKernel) count = copyInKernel(input, copy.output, done, size - done);
      if (count <= 0) {
        // This also follows a real error in the kernel's copy, since only separate calls tell which side is at fault.
        mayUseKernel = false;
        count = copyThroughBuffer(copy, input, done, size - done);
        if (count <= 0) return false;
      }
#ifdef __linux__
      if (flushesEach_) sync_file_range(copy.output, done, count, SYNC_FILE_RANGE_WRITE);
#endif
      done += count;
      control_.addProgress(count);
    }
    return true;
  }

  const std::string paths_;
  const bool flushesEach_;
  const Control control_;
  const std::string drive_;
  std::vector<Copy> copies_;
};

}  // namespace

Napi::Value copyFiles(const Napi::CallbackInfo& info) { return Task::start<CopyFiles>(info.Env(), info); }

}  // namespace folder_sync
