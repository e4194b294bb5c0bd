#include "flush.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <set>

#include "task.h"

namespace folder_sync {

bool flushFile(int file) {
#ifdef F_FULLFSYNC
  // On macOS, fsync leaves the data in the drive's own cache.
  if (fcntl(file, F_FULLFSYNC) == 0) return true;
#endif
  return fsync(file) == 0 || errno == EINVAL || errno == ENOTSUP;
}

FileSystem::FileSystem(const char* folder) : folder_(open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  struct stat stats;
  if (folder_ < 0 || fstat(folder_, &stats) != 0) error_ = errno;
  else device_ = stats.st_dev;
}

FileSystem::~FileSystem() {
  if (folder_ >= 0) close(folder_);
}

bool FileSystem::holds(int file) const {
  struct stat stats;
  return error_ == 0 && fstat(file, &stats) == 0 && stats.st_dev == device_;
}

int FileSystem::flush() const {
#ifdef __linux__
  // On FAT, and on ext4 with no journal, syncfs leaves its last writes in the drive's own cache. fsync empties that.
  return syncfs(folder_) == 0 && flushFile(folder_) ? 0 : errno;
#else
  return ENOSYS;
#endif
}

#ifdef __linux__
namespace {

// One flush for each file system, in place of one for each of many thousand files.
class FlushFileSystems : public Task {
 public:
  FlushFileSystems(Napi::Env env, std::string folders) : Task(env), folders_(std::move(folders)) {}

 private:
  void Execute() override {
    std::set<dev_t> flushed;
    for (const char* path : splitPaths(folders_)) {
      const FileSystem system(path);
      int error = system.error();
      if (error == 0 && flushed.insert(system.device()).second) error = system.flush();
      if (error != 0 && error != ENOENT && error != ENOTDIR) error_ = error;
    }
  }

  Napi::Value makeResult(Napi::Env env) override { return Napi::Number::New(env, error_); }

  const std::string folders_;
  int error_ = 0;
};

}  // namespace

Napi::Value flushFileSystems(const Napi::CallbackInfo& info) {
  return Task::start<FlushFileSystems>(info.Env(), readBytes(info[0]));
}
#endif

}  // namespace folder_sync
