// One syncfs for each file system, in place of an fsync for each of many thousand files.
#ifdef __linux__
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <set>

#include "task.h"

namespace folder_sync {
namespace {

class FlushFileSystems : public Task {
 public:
  FlushFileSystems(Napi::Env env, std::string folders) : Task(env), folders_(std::move(folders)) {}

 private:
  void Execute() override {
    std::set<dev_t> flushed;
    for (const char* path : splitPaths(folders_)) {
      const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
      if (folder < 0) {
        if (errno != ENOENT && errno != ENOTDIR) error_ = errno;
        continue;
      }
      struct stat stats;
      if (fstat(folder, &stats) != 0 || (flushed.insert(stats.st_dev).second && syncfs(folder) != 0)) error_ = errno;
      close(folder);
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

}  // namespace folder_sync
#endif
