// What the addon's functions share: each runs on Node's thread pool and answers with a promise.
#pragma once
#include <node_api.h>
#include <sys/stat.h>

#include <cstring>
#include <memory>
#include <string>
#include <vector>

class Task {
 public:
  virtual ~Task() = default;
  // Runs on a thread of the pool, where JavaScript values are out of reach.
  virtual void run() = 0;
  virtual napi_value answer(napi_env env) = 0;

  static napi_value start(napi_env env, std::unique_ptr<Task> owned) {
    Task* task = owned.release();
    napi_value promise, name;
    napi_create_promise(env, &task->deferred_, &promise);
    napi_create_string_latin1(env, "mytool:sync", NAPI_AUTO_LENGTH, &name);
    napi_create_async_work(env, nullptr, name, execute, complete, task, &task->work_);
    napi_queue_async_work(env, task->work_);
    return promise;
  }

 private:
  static void execute(napi_env, void* task) { static_cast<Task*>(task)->run(); }

  static void complete(napi_env env, napi_status, void* data) {
    std::unique_ptr<Task> task(static_cast<Task*>(data));
    napi_resolve_deferred(env, task->deferred_, task->answer(env));
    napi_delete_async_work(env, task->work_);
  }

  napi_deferred deferred_ = nullptr;
  napi_async_work work_ = nullptr;
};

// A path crosses the boundary as a Latin-1 string, one character a byte, since a name need not be UTF-8.
inline std::string readBytes(napi_env env, napi_value value) {
  size_t length = 0;
  napi_get_value_string_latin1(env, value, nullptr, 0, &length);
  std::string bytes(length, '\0');
  napi_get_value_string_latin1(env, value, bytes.data(), length + 1, nullptr);
  return bytes;
}

// Splits paths that each end in a NUL. The results point into `paths`.
inline std::vector<const char*> splitPaths(const std::string& paths) {
  std::vector<const char*> starts;
  for (size_t at = 0; at < paths.size(); at += std::strlen(&paths[at]) + 1) starts.push_back(&paths[at]);
  return starts;
}

inline napi_value makeNumber(napi_env env, double number) {
  napi_value value;
  napi_create_double(env, number, &value);
  return value;
}

inline napi_value makeNumbers(napi_env env, const std::vector<double>& numbers) {
  void* data = nullptr;
  napi_value buffer, array;
  if (napi_create_arraybuffer(env, numbers.size() * sizeof(double), &data, &buffer) != napi_ok) return nullptr;
  if (!numbers.empty()) std::memcpy(data, numbers.data(), numbers.size() * sizeof(double));
  napi_create_typedarray(env, napi_float64_array, numbers.size(), buffer, 0, &array);
  return array;
}

#ifdef __APPLE__
#define st_atim st_atimespec
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

// Rounds exactly as Node's mtimeMs does, so that times read either way can be compared. The volatile forbids a fused
// multiply-add.
inline double toMilliseconds(const timespec& time) {
  volatile double whole = static_cast<double>(time.tv_sec) * 1e3;
  return whole + static_cast<double>(time.tv_nsec) / 1e6;
}

napi_value readFolder(napi_env env, napi_callback_info info);
napi_value copyFiles(napi_env env, napi_callback_info info);
napi_value flushFileSystems(napi_env env, napi_callback_info info);
