// Copies a batch of files, each to a temporary name that is then renamed. The caller removes what a failure leaves.
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "task.h"

namespace {

// In the order of COPY_OUTCOMES in apply/copy-job.ts.
enum Outcome { kCopied, kUnreadable, kUnwritable, kChanging, kCancelled };

constexpr off_t kBufferSize = 1 << 18;
constexpr off_t kKernelChunkSize = 1 << 23;

struct Copy {
  const char* source;
  const char* temporary;
  // Empty when the caller will rename.
  const char* target;
  int output = -1;
  Outcome outcome = kCopied;
  int error = 0;
  int refusal = 0;
  struct stat stats = {};

  bool fail(Outcome why) {
    if (outcome == kCopied) {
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

class CopyFiles : public Task {
 public:
  CopyFiles(std::string paths, bool flush, int64_t* control, napi_ref keepsControl)
      : paths_(std::move(paths)), flush_(flush), control_(control), keepsControl_(keepsControl) {}

  void run() override {
    const std::vector<const char*> paths = splitPaths(paths_);
    for (size_t at = 0; at + 2 < paths.size(); at += 3) copies_.push_back({paths[at], paths[at + 1], paths[at + 2]});
    for (Copy& copy : copies_) {
      stage(copy);
      if (!flush_) finish(copy);
    }
    if (!flush_) return;
    // Flushing only once all are written lets a journal commit the whole batch at once.
    for (Copy& copy : copies_) {
      if (copy.outcome == kCopied && fsync(copy.output) != 0 && errno != EINVAL && errno != ENOTSUP) {
        copy.fail(kUnwritable);
      }
    }
    for (Copy& copy : copies_) finish(copy);
  }

  napi_value answer(napi_env env) override {
    napi_delete_reference(env, keepsControl_);
    std::vector<double> numbers;
    for (const Copy& copy : copies_) {
      numbers.insert(numbers.end(), {double(copy.outcome), double(copy.error), double(copy.refusal),
                                     double(copy.stats.st_size), toMilliseconds(copy.stats.st_mtim)});
    }
    return makeNumbers(env, numbers);
  }

 private:
  bool isCancelled() const { return __atomic_load_n(&control_[1], __ATOMIC_RELAXED) != 0; }

  bool stage(Copy& copy) {
    if (isCancelled()) return copy.fail(kCancelled);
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
    bool mayUseKernel = copy.stats.st_size > kBufferSize;
    for (off_t done = 0; done < copy.stats.st_size;) {
      if (isCancelled()) return copy.fail(kCancelled);
      const off_t left = copy.stats.st_size - done;
      ssize_t count = mayUseKernel ? copyInKernel(input, copy.output, left) : 0;
      if (count <= 0) {
        // Also after a real error, since only separate calls tell which side is at fault.
        mayUseKernel = false;
        count = copyThroughBuffer(copy, input, left);
        if (count <= 0) return false;
      }
#ifdef __linux__
      if (flush_) sync_file_range(copy.output, done, count, SYNC_FILE_RANGE_WRITE);
#endif
      done += count;
      __atomic_fetch_add(&control_[0], count, __ATOMIC_RELAXED);
    }
    struct stat after;
    if (fstat(input, &after) != 0) return copy.fail(kUnreadable);
    return isSameVersion(copy.stats, after) || copy.fail(kChanging);
  }

  static ssize_t copyInKernel([[maybe_unused]] int input, [[maybe_unused]] int output, [[maybe_unused]] off_t left) {
#ifdef __linux__
    return copy_file_range(input, nullptr, output, nullptr, std::min(left, kKernelChunkSize), 0);
#else
    return 0;
#endif
  }

  // Gives the count of bytes copied, which is 0 after a failure.
  static ssize_t copyThroughBuffer(Copy& copy, int input, off_t left) {
    static thread_local std::vector<char> buffer(kBufferSize);
    ssize_t count;
    do count = read(input, buffer.data(), std::min(left, kBufferSize));
    while (count < 0 && errno == EINTR);
    if (count <= 0) return copy.fail(count == 0 ? kChanging : kUnreadable);
    for (ssize_t done = 0; done < count;) {
      const ssize_t written = write(copy.output, buffer.data() + done, count - done);
      if (written < 0 && errno != EINTR) return copy.fail(kUnwritable);
      if (written > 0) done += written;
    }
    return count;
  }

  static void finish(Copy& copy) {
    // A network file system may report a failed write only here.
    if (copy.output >= 0 && close(copy.output) != 0) copy.fail(kUnwritable);
    if (copy.outcome != kCopied || *copy.target == '\0') return;
    if (std::rename(copy.temporary, copy.target) != 0) copy.fail(kUnwritable);
  }

  const std::string paths_;
  const bool flush_;
  int64_t* const control_;
  const napi_ref keepsControl_;
  std::vector<Copy> copies_;
};

}  // namespace

napi_value copyFiles(napi_env env, napi_callback_info info) {
  size_t count = 3;
  napi_value arguments[3];
  napi_get_cb_info(env, info, &count, arguments, nullptr, nullptr);
  bool flush = false;
  napi_get_value_bool(env, arguments[1], &flush);
  void* control = nullptr;
  napi_get_typedarray_info(env, arguments[2], nullptr, nullptr, &control, nullptr, nullptr);
  napi_ref keepsControl;
  napi_create_reference(env, arguments[2], 1, &keepsControl);
  return Task::start(env, std::make_unique<CopyFiles>(readBytes(env, arguments[0]), flush,
                                                      static_cast<int64_t*>(control), keepsControl));
}
