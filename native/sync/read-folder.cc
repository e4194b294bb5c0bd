// Lists one folder in byte order. Each stat is relative to the open folder, which spares the kernel a walk of the path.
#include <dirent.h>
#include <fcntl.h>

#include <algorithm>
#include <cerrno>

#include "task.h"

namespace {

struct Name {
  std::string bytes;
  unsigned char type;
};

class ReadFolder : public Task {
 public:
  ReadFolder(std::string path, bool withStats) : path_(std::move(path)), withStats_(withStats) {}

  void run() override {
    DIR* folder = opendir(path_.c_str());
    if (folder == nullptr) {
      error_ = errno;
      return;
    }
    std::vector<Name> names = readNames(folder);
    std::sort(names.begin(), names.end(), [](const Name& a, const Name& b) { return a.bytes < b.bytes; });
    numbers_.reserve(names.size() * (withStats_ ? 5 : 1));
    for (const Name& name : names) {
      if (!names_.empty()) names_ += '/';
      names_ += name.bytes;
      if (S_ISDIR(describe(dirfd(folder), name))) subfolders_.push_back(&name - names.data());
    }
    closedir(folder);
  }

  napi_value answer(napi_env env) override {
    if (error_ != 0) return makeNumber(env, error_);
    napi_value listing, names;
    napi_create_object(env, &listing);
    napi_create_string_latin1(env, names_.data(), names_.size(), &names);
    napi_set_named_property(env, listing, "names", names);
    napi_set_named_property(env, listing, "numbers", makeNumbers(env, numbers_));
    napi_set_named_property(env, listing, "subfolders", makeNumbers(env, subfolders_));
    return listing;
  }

 private:
  std::vector<Name> readNames(DIR* folder) {
    std::vector<Name> names;
    for (;;) {
      errno = 0;
      const dirent* entry = readdir(folder);
      if (entry == nullptr) break;
      if (std::strcmp(entry->d_name, ".") != 0 && std::strcmp(entry->d_name, "..") != 0) {
        names.push_back({entry->d_name, entry->d_type});
      }
    }
    // A listing cut short must not pass for a whole one: what is missing from it would be deleted.
    error_ = errno;
    return names;
  }

  // Adds the numbers for a name, and gives its mode.
  mode_t describe(int folder, const Name& name) {
    if (!withStats_ && name.type != DT_UNKNOWN) {
      numbers_.push_back(DTTOIF(name.type));
      return DTTOIF(name.type);
    }
    struct stat stats = {};
    if (fstatat(folder, name.bytes.c_str(), &stats, AT_SYMLINK_NOFOLLOW) != 0) {
      const int error = errno;
      stats = {};
      stats.st_size = error;
    }
    numbers_.push_back(stats.st_mode);
    if (!withStats_) return stats.st_mode;
    numbers_.insert(numbers_.end(), {static_cast<double>(stats.st_size), toMilliseconds(stats.st_mtim),
                                     toMilliseconds(stats.st_ctim), static_cast<double>(stats.st_nlink)});
    return stats.st_mode;
  }

  const std::string path_;
  const bool withStats_;
  int error_ = 0;
  std::string names_;
  std::vector<double> numbers_;
  std::vector<double> subfolders_;
};

}  // namespace

napi_value readFolder(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value arguments[2];
  napi_get_cb_info(env, info, &count, arguments, nullptr, nullptr);
  bool withStats = false;
  napi_get_value_bool(env, arguments[1], &withStats);
  return Task::start(env, std::make_unique<ReadFolder>(readBytes(env, arguments[0]), withStats));
}
