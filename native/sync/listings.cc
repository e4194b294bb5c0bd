// Lists folders in byte order. Each stat is relative to its open folder, so the kernel need not walk the path again.
#include "listings.h"

#include <fcntl.h>

#include <cerrno>

namespace folder_sync {
namespace {

// A listing starts with its errno, the lengths of its three parts and its two digests.
constexpr size_t kHeaderSize = 6;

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

constexpr size_t kNumbersWithStats = sizeof(Stats) / sizeof(double);

}  // namespace

Listings::Position Listings::add(const char* path) {
  const Position position = {numbers_.size(), text_.size()};
  DIR* folder = opendir(path);
  const int error = folder == nullptr ? errno : readNames(folder);
  if (error == 0) addListing(dirfd(folder));
  else numbers_.push_back(error);
  if (folder != nullptr) closedir(folder);
  return position;
}

// Fills `names_` in sorted order, and returns an errno. A partial listing must be an error, because a sync would delete
// the copies of the missing names.
int Listings::readNames(DIR* folder) {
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

void Listings::addListing(int folder) {
  const size_t header = numbers_.size(), textStart = text_.size();
  numbers_.resize(header + kHeaderSize);
  std::vector<double> subfolders;
  Digest fileDigest, fullDigest;
  bool hasDigests = withStats_;
  for (size_t index = 0; index < names_.size(); index++) {
    const char* name = &buffer_[names_[index].offset];
    if (index > 0) text_ += '/';
    text_ += name;
    const bool needsStats = withStats_ || names_[index].type == DT_UNKNOWN;
    const Stats stats =
        needsStats ? readStats(folder, name) : Stats{double(DTTOIF(names_[index].type)), 0, 0, 0, 0, 0, 0};
    const mode_t mode = static_cast<mode_t>(stats.mode);
    if (S_ISDIR(mode)) subfolders.push_back(index);
    numbers_.push_back(stats.mode);
    if (!withStats_) continue;
    numbers_.insert(numbers_.end(), {stats.size, stats.mtime, stats.ctime, stats.links, stats.inode, stats.birth});
    hasDigests &= S_ISREG(mode) || S_ISDIR(mode) || S_ISLNK(mode);
    fileDigest.add(name);
    fileDigest.add(double(mode & S_IFMT));
    for (const double number : {stats.mode, stats.size, stats.mtime}) {
      (S_ISDIR(mode) ? fullDigest : fileDigest).add(number);
    }
    for (const double number : {stats.inode, stats.birth}) fullDigest.add(number);
  }
  numbers_[header + 1] = text_.size() - textStart;
  numbers_[header + 2] = numbers_.size() - header - kHeaderSize;
  numbers_[header + 3] = subfolders.size();
  if (hasDigests) {
    fullDigest.add(fileDigest.toNumber());
    numbers_[header + 4] = fileDigest.toNumber();
    numbers_[header + 5] = fullDigest.toNumber();
  }
  numbers_.insert(numbers_.end(), subfolders.begin(), subfolders.end());
}

size_t Listings::countEntries(Position at) const {
  return error(at) != 0 ? 0 : size_t(numbers_[at.header + 2]) / (withStats_ ? kNumbersWithStats : 1);
}

std::vector<std::pair<std::string_view, bool>> Listings::entries(Position at) const {
  std::vector<std::pair<std::string_view, bool>> entries(countEntries(at));
  if (entries.empty()) return entries;
  std::string_view text = std::string_view(text_).substr(at.text, size_t(numbers_[at.header + 1]));
  for (size_t index = 0; index < entries.size(); index++) {
    const size_t length = std::min(text.find('/'), text.size());
    const double mode = numbers_[at.header + kHeaderSize + index * (withStats_ ? kNumbersWithStats : 1)];
    entries[index] = {text.substr(0, length), S_ISDIR(static_cast<mode_t>(mode))};
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return entries;
}

Napi::Object Listings::release(Napi::Env env) {
  Napi::Object result = Napi::Object::New(env);
  result.Set("names", makeBytes(env, text_));
  const size_t count = numbers_.size();
  const Napi::Buffer<char> bytes = handOver(env, std::move(numbers_));
  result.Set("numbers", Napi::Float64Array::New(env, count, bytes.ArrayBuffer(), bytes.ByteOffset()));
  *this = Listings(withStats_);
  return result;
}

}  // namespace folder_sync
