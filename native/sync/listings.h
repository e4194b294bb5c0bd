// The listings of some folders, packed as walk/addon.ts describes.
#pragma once
#include <dirent.h>

#include <cstdint>
#include <string_view>

#include "task.h"

namespace folder_sync {

class Listings {
 public:
  // Where one folder's listing lies in the packed data.
  struct Position {
    size_t header, text;
  };

  explicit Listings(bool withStats) : withStats_(withStats) {}

  // Reads a folder, and appends its listing or its errno.
  Position add(const char* path);

  int error(Position at) const { return numbers_[at.header]; }
  // The names in byte order, each with whether it is a folder.
  std::vector<std::pair<std::string_view, bool>> entries(Position at) const;
  bool hasSubfolders(Position at) const { return error(at) == 0 && numbers_[at.header + 3] > 0; }
  size_t countEntries(Position at) const;

  // Hands the data over to JavaScript, and leaves this object empty.
  Napi::Object release(Napi::Env env);

 private:
  struct Name {
    // Its first eight bytes as a big-endian number, which settles most comparisons.
    uint64_t key;
    // Where it starts in the buffer that holds the folder's names, each ended by a NUL.
    size_t offset;
    unsigned char type;
  };

  int readNames(DIR* folder);
  void addListing(int folder);

  bool withStats_;
  // The folder being read.
  std::vector<Name> names_;
  std::string buffer_;
  // The packed data.
  std::string text_;
  std::vector<double> numbers_;
};

}  // namespace folder_sync
