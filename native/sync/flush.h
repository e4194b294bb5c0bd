// Waiting until what was written is on the disk.
#pragma once
#include <sys/types.h>

namespace folder_sync {

// Returns false, with errno set, after a failure. A drive that cannot flush is not one.
bool flushFile(int file);

// The file system that holds a folder. On Linux, one flush of it does for any number of files.
class FileSystem {
 public:
  // A flush reports the writes that failed after this, so it must come before them.
  explicit FileSystem(const char* folder);
  ~FileSystem();
  FileSystem(const FileSystem&) = delete;
  FileSystem& operator=(const FileSystem&) = delete;

  // The errno, if the folder could not be opened. It then holds no file.
  int error() const { return error_; }
  dev_t device() const { return device_; }
  bool holds(int file) const;
  // Returns an errno.
  int flush() const;

 private:
  int folder_;
  int error_ = 0;
  dev_t device_ = 0;
};

}  // namespace folder_sync
