// Lists one folder in byte order. Each stat is relative to the open folder, so the kernel need not walk the path again.
#include <dirent.h>
#include <fcntl.h>

#include <cerrno>

#include "task.h"

namespace folder_sync {
namespace {

struct Name {
  std::string bytes;
  unsigned char type;
};

// The numbers that a listing holds for each name, in their order.
struct Stats {
  double mode, size, mtime, ctime, links, inode, birth;
};

// On failure, the mode is 0 and the size is the errno.
Stats readStats(int folder, const char* name) {
#ifdef STATX_BTIME
  struct statx full;
  if (statx(folder, name, AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT, STATX_BASIC_STATS | STATX_BTIME, &full) == 0) {
    return {double(full.stx_mode),
            double(full.stx_size),
            toMilliseconds(full.stx_mtime),
            toMilliseconds(full.stx_ctime),
            double(full.stx_nlink),
            double(full.stx_ino),
            (full.stx_mask & STATX_BTIME) != 0 ? toMilliseconds(full.stx_btime) : 0};
  }
  // Old kernels, some containers and some network file systems refuse statx itself.
  if (errno != ENOSYS && errno != EPERM && errno != EINVAL && errno != EOPNOTSUPP) return {0, double(errno), 0, 0, 0, 0, 0};
#endif
  struct stat basic;
  if (fstatat(folder, name, &basic, AT_SYMLINK_NOFOLLOW) != 0) return {0, double(errno), 0, 0, 0, 0, 0};
#ifdef __APPLE__
  const double birth = toMilliseconds(basic.st_birthtimespec);
#else
  const double birth = 0;
#endif
  return {double(basic.st_mode),
          double(basic.st_size),
          toMilliseconds(basic.st_mtim),
          toMilliseconds(basic.st_ctim),
          double(basic.st_nlink),
          double(basic.st_ino),
          birth};
}

class ReadFolder : public Task {
 public:
  ReadFolder(Napi::Env env, std::string path, bool withStats)
      : Task(env), path_(std::move(path)), withStats_(withStats) {}

 private:
  void Execute() override {
    DIR* folder = opendir(path_.c_str());
    if (folder == nullptr) {
      error_ = errno;
      return;
    }
    std::vector<Name> names = readNames(folder);
    std::sort(names.begin(), names.end(), [](const Name& a, const Name& b) { return a.bytes < b.bytes; });
    numbers_.reserve(names.size() * (withStats_ ? sizeof(Stats) / sizeof(double) : 1));
    for (const Name& name : names) {
      if (!names_.empty()) names_ += '/';
      names_ += name.bytes;
      if (S_ISDIR(addNumbers(dirfd(folder), name))) subfolders_.push_back(&name - names.data());
    }
    closedir(folder);
  }

  Napi::Value makeResult(Napi::Env env) override {
    if (error_ != 0) return Napi::Number::New(env, error_);
    Napi::Object listing = Napi::Object::New(env);
    listing.Set("names", makeBytes(env, names_));
    listing.Set("numbers", makeNumbers(env, numbers_));
    listing.Set("subfolders", makeNumbers(env, subfolders_));
    return listing;
  }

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
    // A partial listing must be an error, because a sync would delete the copies of the missing names.
    error_ = errno;
    return names;
  }

  // Appends the numbers for a name, and returns its mode.
  mode_t addNumbers(int folder, const Name& name) {
    if (!withStats_ && name.type != DT_UNKNOWN) {
      numbers_.push_back(DTTOIF(name.type));
      return DTTOIF(name.type);
    }
    const Stats stats = readStats(folder, name.bytes.c_str());
    numbers_.push_back(stats.mode);
    if (withStats_) {
      numbers_.insert(numbers_.end(), {stats.size, stats.mtime, stats.ctime, stats.links, stats.inode, stats.birth});
    }
    return static_cast<mode_t>(stats.mode);
  }

  const std::string path_;
  const bool withStats_;
  int error_ = 0;
  std::string names_;
  std::vector<double> numbers_;
  std::vector<double> subfolders_;
};

}  // namespace

Napi::Value readFolder(const Napi::CallbackInfo& info) {
  return Task::start<ReadFolder>(info.Env(), readBytes(info[0]), info[1].As<Napi::Boolean>().Value());
}

}  // namespace folder_sync
