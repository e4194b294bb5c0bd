// Reads some folders, or a whole tree.
#include <atomic>
#include <deque>
#include <system_error>
#include <thread>

#include "listings.h"

namespace folder_sync {
namespace {

constexpr size_t kMostFoldersInABatch = 16;
constexpr size_t kUsualNameLength = 32;

class ReadFolders : public Task {
 public:
  ReadFolders(Napi::Env env, std::string paths, bool withStats)
      : Task(env), paths_(std::move(paths)), listings_(withStats) {}

 private:
  void Execute() override {
    for (const char* path : splitPaths(paths_)) listings_.add(path);
  }

  Napi::Value makeResult(Napi::Env env) override { return listings_.release(env); }

  const std::string paths_;
  Listings listings_;
};

// Reads a tree level by level, on several threads. JavaScript is not asked about any folder, so it is free meanwhile.
class TreeTask : public Task {
 protected:
  struct Folder {
    // From the root, with a final slash. The root's own is empty.
    std::string path;
    Listings* listings = nullptr;
    Listings::Position position = {};
    // Its subfolders follow each other from this index on, in the order of their names.
    size_t firstSubfolder = 0;
  };

  // The arguments are the root with a final slash, the count of threads, and the control array.
  TreeTask(const Napi::CallbackInfo& info, bool withStats)
      : Task(info.Env()),
        root_(readBytes(info[0])),
        threads_(std::max(1u, info[1].As<Napi::Number>().Uint32Value())),
        control_(info[2].As<Napi::BigInt64Array>()),
        withStats_(withStats) {}

  virtual bool isEntered([[maybe_unused]] std::string_view name) const { return true; }

  void Execute() override { readAll(); }

  // Returns false after it has failed the task.
  bool readAll() {
    folders_.push_back({});
    for (size_t start = 0, end; start < folders_.size(); start = end) {
      end = folders_.size();
      if (!readLevel(start, end)) {
        SetError("The folders could not be read to the end.");
        return false;
      }
      for (size_t index = start; index < end; index++) {
        Folder& folder = folders_[index];
        folder.firstSubfolder = folders_.size();
        if (!folder.listings->hasSubfolders(folder.position)) continue;
        for (const auto& [name, isFolder] : folder.listings->entries(folder.position)) {
          if (isFolder && isEntered(name)) folders_.push_back({folder.path + std::string(name) + '/'});
        }
      }
    }
    return true;
  }

  const std::string root_;
  // Adding to a deque moves none of its items.
  std::deque<Folder> folders_;
  std::deque<Listings> batches_;

 private:
  // Returns false if it was cancelled, or ran out of memory.
  bool readLevel(size_t start, size_t end) {
    const size_t size = std::clamp<size_t>((end - start) / (2 * threads_), 1, kMostFoldersInABatch);
    for (size_t index = start; index < end; index++) {
      if ((index - start) % size == 0) batches_.emplace_back(withStats_);
      folders_[index].listings = &batches_.back();
    }
    std::atomic<size_t> next(start);
    std::atomic<bool> hasFailed(false);
    const auto work = [&] {
      try {
        for (size_t first; (first = next.fetch_add(size)) < end && !control_.isCancelled();) {
          for (size_t index = first; index < std::min(first + size, end); index++) read(folders_[index]);
        }
      } catch (const std::bad_alloc&) {
        hasFailed = true;
      }
    };
    std::vector<std::thread> helpers;
    try {
      while (helpers.size() + 1 < std::min(threads_, end - start)) helpers.emplace_back(work);
    } catch (const std::system_error&) {
      // The system allows no more threads, so those that it gave do all the work.
    }
    work();
    for (std::thread& helper : helpers) helper.join();
    return !hasFailed && !control_.isCancelled();
  }

  void read(Folder& folder) {
    // Without the final slash, as other calls name it.
    const std::string path = root_ + folder.path;
    folder.position = folder.listings->add(path.substr(0, std::max<size_t>(1, path.size() - 1)).c_str());
    control_.addProgress(folder.listings->countEntries(folder.position));
  }

  const size_t threads_;
  Control control_;
  const bool withStats_;
};

class ReadTree : public TreeTask {
 public:
  ReadTree(Napi::Env, const Napi::CallbackInfo& info) : TreeTask(info, true), skipped_(readBytes(info[3])) {}

 private:
  bool isEntered(std::string_view name) const override {
    const auto isPrefix = [name](std::string_view prefix) { return name.substr(0, prefix.size()) == prefix; };
    return std::none_of(prefixes_.begin(), prefixes_.end(), isPrefix);
  }

  Napi::Value makeResult(Napi::Env env) override {
    Napi::Array result = Napi::Array::New(env);
    std::string paths;
    for (size_t index = 0; index < folders_.size(); index++) {
      const Folder& folder = folders_[index];
      paths.append(folder.path, 0, folder.path.size() - 1) += '\0';
      if (index + 1 < folders_.size() && folders_[index + 1].listings == folder.listings) continue;
      Napi::Object batch = folder.listings->release(env);
      batch.Set("paths", makeBytes(env, paths));
      result.Set(result.Length(), batch);
      paths.clear();
    }
    return result;
  }

  const std::string skipped_;
  const std::vector<const char*> prefixes_ = splitPaths(skipped_);
};

class ListTree : public TreeTask {
 public:
  ListTree(Napi::Env, const Napi::CallbackInfo& info) : TreeTask(info, false) {}

 private:
  void Execute() override {
    if (!readAll()) return;
    // Reserved memory costs nothing until it is written, and growing a string would copy it.
    size_t size = 0;
    for (const Folder& folder : folders_) {
      size += folder.listings->countEntries(folder.position) * (root_.size() + folder.path.size() + kUsualNameLength);
    }
    lines_.reserve(size);
    addLines(folders_[0]);
  }

  // Each subfolder's content goes where it sorts, which is not always next to it: `a`, `a.txt`, `a/b`.
  void addLines(const Folder& folder) {
    if (const int error = folder.listings->error(folder.position)) {
      unreadable_.append(folder.path, 0, folder.path.size() - 1) += '\0';
      errors_.push_back(error);
    }
    const std::string prefix = root_ + folder.path;
    std::vector<const Folder*> waiting;
    size_t nextSubfolder = folder.firstSubfolder;
    for (const auto& [name, isFolder] : folder.listings->entries(folder.position)) {
      while (!waiting.empty() && std::string_view(waiting.back()->path).substr(folder.path.size()) < name) {
        addLines(*waiting.back());
        waiting.pop_back();
      }
      const size_t start = lines_.size();
      lines_.append(prefix).append(name);
      if (lines_.find('\n', start) != std::string::npos) std::replace(lines_.begin() + start, lines_.end(), '\n', '\0');
      lines_ += '\n';
      types_ += isFolder ? 'd' : 'f';
      if (isFolder) waiting.push_back(&folders_[nextSubfolder++]);
    }
    for (; !waiting.empty(); waiting.pop_back()) addLines(*waiting.back());
  }

  Napi::Value makeResult(Napi::Env env) override {
    Napi::Object result = Napi::Object::New(env);
    result.Set("lines", handOver(env, std::move(lines_)));
    result.Set("types", makeBytes(env, types_));
    result.Set("unreadable", makeBytes(env, unreadable_));
    result.Set("errors", makeNumbers(env, errors_));
    return result;
  }

  std::string lines_, types_, unreadable_;
  std::vector<double> errors_;
};

}  // namespace

Napi::Value readFolders(const Napi::CallbackInfo& info) {
  return Task::start<ReadFolders>(info.Env(), readBytes(info[0]), info[1].As<Napi::Boolean>().Value());
}

Napi::Value readTree(const Napi::CallbackInfo& info) { return Task::start<ReadTree>(info.Env(), info); }

Napi::Value listTree(const Napi::CallbackInfo& info) { return Task::start<ListTree>(info.Env(), info); }

}  // namespace folder_sync
