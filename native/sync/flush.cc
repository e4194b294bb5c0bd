// One syncfs for each file system, in place of an fsync for each of many thousand files.
#ifdef __linux__
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <set>

#include "task.h"

namespace {

class FlushFileSystems : public Task {
 public:
  explicit FlushFileSystems(std::string folders) : folders_(std::move(folders)) {}

  void run() override {
    std::set<dev_t> flushed;
    for (const char* path : splitPaths(folders_)) {
      const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
      if (folder < 0) {
        if (errno != ENOENT) error_ = errno;
        continue;
      }
      struct stat stats;
      if (fstat(folder, &stats) != 0 || (flushed.insert(stats.st_dev).second && syncfs(folder) != 0)) error_ = errno;
      close(folder);
    }
  }

  napi_value answer(napi_env env) override { return makeNumber(env, error_); }

 private:
  const std::string folders_;
  int error_ = 0;
};

}  // namespace

napi_value flushFileSystems(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value folders;
  napi_get_cb_info(env, info, &count, &folders, nullptr, nullptr);
  return Task::start(env, std::make_unique<FlushFileSystems>(readBytes(env, folders)));
}
#endif
