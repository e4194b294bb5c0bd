// Lists folders in byte order. Each stat is relative to its open folder, so the kernel need not walk the path again.
#include <dirent.h>
#include <fcntl.h>

#include <cerrno>
#include <cstdint>

#include "task.h"

namespace folder_sync {
namespace {

struct Name {
  // Its first eight bytes as a big-endian number, which settles most comparisons.
  uint64_t key;
  // Where it starts in the buffer that holds the folder's names, each ended by a NUL.
  size_t offset;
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
  const bool isRefused = errno == ENOSYS || errno == EPERM || errno == EINVAL || errno == EOPNOTSUPP;
  if (!isRefused) return {0, double(errno), 0, 0, 0, 0, 0};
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

uint64_t makeKey(const char* name) {
  uint64_t key = 0;
  for (int shift = 56; shift >= 0 && *name != '\0'; shift -= 8) key |= uint64_t(uint8_t(*name++)) << shift;
  return key;
}

// A 64-bit hash of a sequence of values. Each step is the mixing function of SplitMix64.
class Digest {
 public:
  void add(double number) {
    uint64_t bits;
    std::memcpy(&bits, &number, sizeof bits);
    mix(bits);
  }

  void add(const char* name) {
    const size_t length = std::strlen(name);
    for (size_t at = 0; at <= length; at += sizeof(uint64_t)) mix(makeKey(name + at));
  }

  // The 53 bits that a double holds exactly.
  double toNumber() const { return double(state_ >> 11); }

 private:
  void mix(uint64_t value) {
    state_ = (state_ ^ value) + 0x9e3779b97f4a7c15;
    state_ = (state_ ^ (state_ >> 30)) * 0xbf58476d1ce4e5b9;
    state_ = (state_ ^ (state_ >> 27)) * 0x94d049bb133111eb;
    state_ ^= state_ >> 31;
  }

  uint64_t state_ = 0;
};

// The layout of the result is described in walk/addon.ts.
class ReadFolders : public Task {
 public:
  ReadFolders(Napi::Env env, std::string paths, bool withStats)
      : Task(env), paths_(std::move(paths)), withStats_(withStats) {}

 private:
  void Execute() override {
    for (const char* path : splitPaths(paths_)) {
      DIR* folder = opendir(path);
      const int error = folder == nullptr ? errno : readNames(folder);
      if (error == 0) addListing(dirfd(folder));
      else numbers_.push_back(error);
      if (folder != nullptr) closedir(folder);
    }
  }

  Napi::Value makeResult(Napi::Env env) override {
    Napi::Object result = Napi::Object::New(env);
    result.Set("names", makeBytes(env, text_));
    result.Set("numbers", makeNumbers(env, numbers_));
    return result;
  }

  // Fills `names_` in sorted order, and returns an errno. A partial listing must be an error, because a sync would
  // delete the copies of the missing names.
  int readNames(DIR* folder) {
    names_.clear();
    buffer_.clear();
    for (;;) {
      errno = 0;
      const dirent* entry = readdir(folder);
      if (entry == nullptr) break;
      if (std::strcmp(entry->d_name, ".") == 0 || std::strcmp(entry->d_name, "..") == 0) continue;
      names_.push_back({makeKey(entry->d_name), buffer_.size(), entry->d_type});
      buffer_.append(entry->d_name, std::strlen(entry->d_name) + 1);
    }
    if (errno != 0) return errno;
    std::sort(names_.begin(), names_.end(), [this](const Name& a, const Name& b) {
      return a.key != b.key ? a.key < b.key : std::strcmp(&buffer_[a.offset], &buffer_[b.offset]) < 0;
    });
    return 0;
  }

  void addListing(int folder) {
    const size_t header = numbers_.size(), textStart = text_.size();
    numbers_.resize(header + kHeaderSize);
    std::vector<double> subfolders;
    for (size_t index = 0; index < names_.size(); index++) {
      if (index > 0) text_ += '/';
      text_ += &buffer_[names_[index].offset];
      if (S_ISDIR(addNumbers(folder, names_[index]))) subfolders.push_back(index);
    }
    numbers_[header + 1] = text_.size() - textStart;
    numbers_[header + 2] = numbers_.size() - header - kHeaderSize;
    numbers_[header + 3] = subfolders.size();
    if (withStats_ && !hasOddEntry_) {
      fullDigest_.add(fileDigest_.toNumber());
      numbers_[header + 4] = fileDigest_.toNumber();
      numbers_[header + 5] = fullDigest_.toNumber();
    }
    numbers_.insert(numbers_.end(), subfolders.begin(), subfolders.end());
    fileDigest_ = fullDigest_ = Digest();
    hasOddEntry_ = false;
  }

  // Appends the numbers for a name, and returns its mode.
  mode_t addNumbers(int folder, const Name& name) {
    if (!withStats_ && name.type != DT_UNKNOWN) {
      numbers_.push_back(DTTOIF(name.type));
      return DTTOIF(name.type);
    }
    const Stats stats = readStats(folder, &buffer_[name.offset]);
    const mode_t mode = static_cast<mode_t>(stats.mode);
    numbers_.push_back(stats.mode);
    if (!withStats_) return mode;
    numbers_.insert(numbers_.end(), {stats.size, stats.mtime, stats.ctime, stats.links, stats.inode, stats.birth});
    fileDigest_.add(&buffer_[name.offset]);
    fileDigest_.add(double(mode & S_IFMT));
    for (const double number : {stats.mode, stats.size, stats.mtime}) {
      (S_ISDIR(mode) ? fullDigest_ : fileDigest_).add(number);
    }
    for (const double number : {stats.inode, stats.birth}) fullDigest_.add(number);
    hasOddEntry_ |= !S_ISREG(mode) && !S_ISDIR(mode) && !S_ISLNK(mode);
    return mode;
  }

  static constexpr size_t kHeaderSize = 6;

  const std::string paths_;
  const bool withStats_;
  // The folder being read.
  std::vector<Name> names_;
  std::string buffer_;
  Digest fileDigest_, fullDigest_;
  bool hasOddEntry_ = false;
  // The result.
  std::string text_;
  std::vector<double> numbers_;
};

}  // namespace

Napi::Value readFolders(const Napi::CallbackInfo& info) {
  return Task::start<ReadFolders>(info.Env(), readBytes(info[0]), info[1].As<Napi::Boolean>().Value());
}

}  // namespace folder_sync
