// Advice to Linux about memory and files, given on another thread. Elsewhere, and where it is refused, nothing happens.
#pragma once
#include <node_api.h>
#if defined(__linux__)
#include <fcntl.h>
#include <sys/mman.h>
#endif

#include <functional>

#include "frames.h"

namespace columns {

// Runs a task in Node's thread pool, keeps `owner` alive meanwhile, and gives a promise of its end.
inline napi_value RunInBackground(napi_env env, napi_value owner, std::function<void()> task) {
  struct Job {
    std::function<void()> task;
    napi_ref owner = nullptr;
    napi_deferred done = nullptr;
    napi_async_work work = nullptr;
  };
  const napi_async_execute_callback execute = [](napi_env, void* data) { static_cast<Job*>(data)->task(); };
  const napi_async_complete_callback finish = [](napi_env env, napi_status, void* data) {
    const Job* job = static_cast<Job*>(data);
    napi_value nothing;
    if (job->done != nullptr && napi_get_undefined(env, &nothing) == napi_ok) napi_resolve_deferred(env, job->done, nothing);
    if (job->owner != nullptr) napi_delete_reference(env, job->owner);
    if (job->work != nullptr) napi_delete_async_work(env, job->work);
    delete job;
  };
  Job* job = new Job{std::move(task)};
  napi_value name, promise = nullptr;
  const bool isQueued = napi_create_promise(env, &job->done, &promise) == napi_ok &&
                        napi_create_string_utf8(env, "columns", NAPI_AUTO_LENGTH, &name) == napi_ok &&
                        (owner == nullptr || napi_create_reference(env, owner, 1, &job->owner) == napi_ok) &&
                        napi_create_async_work(env, nullptr, name, execute, finish, job, &job->work) == napi_ok &&
                        napi_queue_async_work(env, job->work) == napi_ok;
  if (!isQueued) finish(env, napi_cancelled, job);
  return promise;
}

#if defined(__linux__)
// Filling hundreds of fresh megabytes is largely page faults, and gathering from them largely TLB misses. This asks
// for large pages, and takes the faults ahead of the writer. No byte is changed.
inline void PreparePages(Bytes bytes, size_t start, size_t end) {
  constexpr uintptr_t kPage = 2 << 20;
  // MADV_POPULATE_WRITE, which older headers lack and older kernels refuse.
  constexpr int kPopulate = 23;
  const uintptr_t address = reinterpret_cast<uintptr_t>(bytes.data), last = (address + bytes.size) / kPage * kPage;
  const auto align = [=](size_t offset) { return std::min((address + offset + kPage - 1) / kPage * kPage, last); };
  if (align(start) >= align(end)) return;
  madvise(reinterpret_cast<void*>(align(0)), last - align(0), MADV_HUGEPAGE);
  for (uintptr_t page = align(start); page < align(end); page += kPage) {
    madvise(reinterpret_cast<void*>(page), kPage, kPopulate);
  }
}

inline void DiscardRange(int descriptor, int64_t position, int64_t length) {
  [[maybe_unused]] const int result = fallocate(descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, position, length);
}
#else
inline void PreparePages(Bytes, size_t, size_t) {}
inline void DiscardRange(int, int64_t, int64_t) {}
#endif

}  // namespace columns
