// Preloaded into Node, this makes the folder DRIVE_ROOT misbehave, for the addon and for node:fs alike.
//   DRIVE_LOG      a file that gets a line for each call, which stays the same for the whole process
//   DRIVE_FAIL_AT  the call that fails with EIO, counted from the last change of DRIVE_RUN
//   DRIVE_KILL_AT  the call at which the process is killed
//   DRIVE_QUIRKS   any of: case (ignores it), fat (times to 2 s), short (times 1 ms short), refuse (modes and times),
//                  full (no room to write), names (refuses a colon), locked (a folder named "locked" cannot be read),
//                  append-once, append-always and rewrite (a file named "busy" changes as it is read),
//                  unflushed (syncfs fails), undeletable (temporary files cannot be deleted)
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <string>

#define REAL(name)                                             \
  reinterpret_cast<decltype(&name)>([] {                       \
    static void* const address = dlsym(RTLD_NEXT, #name);      \
    return address;                                            \
  }())

namespace {

using std::string;

string setting(const char* name) { return getenv(name) ? getenv(name) : ""; }
bool has(const char* quirk) { return setting("DRIVE_QUIRKS").find(quirk) != string::npos; }
bool isOnDrive(const string& path) { return getenv("DRIVE_ROOT") && path.rfind(setting("DRIVE_ROOT"), 0) == 0; }

string pathOf(int file) {
  char path[4096];
  if (!getenv("DRIVE_ROOT")) return "";
  const ssize_t length = REAL(readlink)(("/proc/self/fd/" + std::to_string(file)).c_str(), path, sizeof path);
  return length < 0 ? "" : string(path, length);
}

void append(const string& path, const string& text) {
  const int file = REAL(open64)(path.c_str(), O_WRONLY | O_APPEND | O_CREAT, 0644);
  if (REAL(write)(file, text.data(), text.size()) < 0) abort();
  REAL(close)(file);
}

bool refuse(int error) {
  errno = error;
  return true;
}

// Counts a call, and says whether it fails.
bool fails(const string& call, const string& path) {
  if (!isOnDrive(path)) return false;
  static std::mutex mutex;
  static string run;
  static int calls, edits;
  const std::lock_guard<std::mutex> guard(mutex);
  static int log = -1;
  if (run != setting("DRIVE_RUN")) run = setting("DRIVE_RUN"), calls = edits = 0;
  if (log < 0) log = REAL(open64)(setting("DRIVE_LOG").c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  const string number = std::to_string(++calls), line = call + " " + path + "\n";
  if (REAL(write)(log, line.data(), line.size()) < 0) abort();
  if (number == setting("DRIVE_KILL_AT")) raise(SIGKILL);
  if (number == setting("DRIVE_FAIL_AT")) return refuse(EIO);
  if (has("refuse") && (call.find("chmod") != string::npos || call.find("utimens") != string::npos)) return refuse(EPERM);
  if (has("full") && (call == "write" || call == "pwrite64" || call == "copy_file_range" || call == "mkdir")) return refuse(ENOSPC);
  const bool isBusy = (call == "pread64" || call == "read") && path.size() > 5 && path.substr(path.size() - 5) == "/busy";
  if (isBusy && (has("append-always") || (has("append-once") && edits++ == 0))) append(path, "+");
  if (isBusy && has("rewrite")) truncate(path.c_str(), 0), append(path, string(10 + calls, 'a' + edits++ % 26));
  if (has("names") && (call == "rename" || call == "mkdir") && path.find(':') != string::npos) return refuse(ENOENT);
  if (has("unflushed") && call == "syncfs") return refuse(EIO);
  if (has("undeletable") && call == "unlink" && path.find(".tmp") != string::npos) return refuse(EIO);
  const bool isListing = call == "opendir" || call == "scandir64";
  if (has("locked") && isListing && path.substr(path.rfind('/')) == "/locked") return refuse(EACCES);
  return false;
}

// The path as it is spelled on a drive that ignores case.
string resolveCase(const string& path) {
  if (!has("case") || !isOnDrive(path) || path == setting("DRIVE_ROOT")) return path;
  const string parent = resolveCase(path.substr(0, path.rfind('/')));
  string name = path.substr(path.rfind('/') + 1);
  if (DIR* folder = REAL(opendir)(parent.c_str())) {
    while (const dirent64* entry = REAL(readdir64)(folder)) {
      if (strcasecmp(entry->d_name, name.c_str()) == 0) name = entry->d_name;
    }
    closedir(folder);
  }
  return parent + "/" + name;
}

struct Times {
  timespec both[2];
  Times(const string& path, const timespec* given) : both{given[0], given[1]} {
    timespec& time = both[1];
    if (isOnDrive(path) && has("fat")) time = {time.tv_sec / 2 * 2, 0};
    if (isOnDrive(path) && has("short") && (time.tv_nsec -= 1000000) < 0) time = {time.tv_sec - 1, time.tv_nsec + 1000000000};
  }
};

}  // namespace

#define RESOLVE(path) resolveCase(path).c_str()
#define WRAP(Result, failure, name, parameters, path, arguments) \
  extern "C" Result name parameters { return fails(#name, path) ? failure : REAL(name) arguments; }

using Filter = int (*)(const dirent64*);
using Order = int (*)(const dirent64**, const dirent64**);

WRAP(int, -1, chmod, (const char* p, mode_t mode), p, (RESOLVE(p), mode))
WRAP(int, -1, mkdir, (const char* p, mode_t mode), p, (RESOLVE(p), mode))
WRAP(int, -1, rmdir, (const char* p), p, (RESOLVE(p)))
WRAP(int, -1, unlink, (const char* p), p, (RESOLVE(p)))
WRAP(int, -1, rename, (const char* from, const char* p), p, (RESOLVE(from), RESOLVE(p)))
WRAP(int, -1, link, (const char* from, const char* p), p, (RESOLVE(from), RESOLVE(p)))
WRAP(int, -1, symlink, (const char* text, const char* p), p, (text, RESOLVE(p)))
WRAP(int, -1, statfs64, (const char* p, struct statfs64* out), p, (RESOLVE(p), out))
WRAP(int, -1, scandir64, (const char* p, dirent64*** out, Filter f, Order o), p, (RESOLVE(p), out, f, o))
WRAP(int, -1, utimensat, (int at, const char* p, const timespec t[2], int f), p, (at, RESOLVE(p), Times(p, t).both, f))
WRAP(ssize_t, -1, readlink, (const char* p, char* out, size_t size), p, (RESOLVE(p), out, size))
WRAP(DIR*, nullptr, opendir, (const char* p), p, (RESOLVE(p)))
WRAP(dirent64*, nullptr, readdir64, (DIR * folder), pathOf(dirfd(folder)), (folder))
WRAP(int, -1, fstatat64, (int at, const char* p, struct stat64* out, int f), pathOf(at) + "/" + p, (at, p, out, f))
WRAP(int, -1, statx, (int at, const char* p, int f, unsigned mask, struct statx* out), pathOf(at) + "/" + p,
     (at, p, f, mask, out))
WRAP(int, -1, ftruncate64, (int file, off64_t size), pathOf(file), (file, size))
WRAP(ssize_t, -1, pread64, (int file, void* out, size_t size, off64_t at), pathOf(file), (file, out, size, at))
WRAP(ssize_t, -1, pwrite64, (int file, const void* data, size_t size, off64_t at), pathOf(file), (file, data, size, at))
WRAP(int, -1, fstat64, (int file, struct stat64* out), pathOf(file), (file, out))
WRAP(int, -1, fchmod, (int file, mode_t mode), pathOf(file), (file, mode))
WRAP(int, -1, futimens, (int file, const timespec t[2]), pathOf(file), (file, Times(pathOf(file), t).both))
WRAP(int, -1, fsync, (int file), pathOf(file), (file))
WRAP(int, -1, syncfs, (int file), pathOf(file), (file))
WRAP(ssize_t, -1, read, (int file, void* out, size_t size), pathOf(file), (file, out, size))
WRAP(ssize_t, -1, write, (int file, const void* data, size_t size), pathOf(file), (file, data, size))
WRAP(ssize_t, -1, copy_file_range, (int from, off64_t* a, int to, off64_t* b, size_t size, unsigned f), pathOf(to),
     (from, a, to, b, size, f))

extern "C" int open64(const char* path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int mode = va_arg(rest, int);
  va_end(rest);
  return fails("open", path) ? -1 : REAL(open64)(RESOLVE(path), flags, mode);
}

extern "C" int close(int file) {
  const string path = pathOf(file);
  const int result = REAL(close)(file);
  return fails("close", path) ? -1 : result;
}

// Node makes every kind of stat through this.
extern "C" long syscall(long number, ...) {
  va_list rest;
  va_start(rest, number);
  long words[6];
  for (long& word : words) word = va_arg(rest, long);
  va_end(rest);
  string path;
  if (number == SYS_statx && words[1] != 0) {
    path = reinterpret_cast<const char*>(words[1]);
    if (fails("statx", path.empty() ? pathOf(words[0]) : path)) return -1;
    path = resolveCase(path);
    words[1] = reinterpret_cast<long>(path.c_str());
  }
  static const auto real = REAL(syscall);
  return real(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}
