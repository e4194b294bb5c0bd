#include "thread-pool.h"

#include <system_error>

namespace bench {

ThreadPool::ThreadPool(unsigned count) {
  try {
    while (threads_.size() < count) threads_.emplace_back([this] { serve(); });
  } catch (const std::system_error&) {
    // At the system's limit of threads, a job is slower and gives the same result.
  }
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  posted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::Job::work() {
  for (size_t index = next++; index < count; index = next++) task(index);
}

void ThreadPool::run(size_t count, const Task& task) {
  Job job{task, count};
  std::unique_lock lock(mutex_);
  if (job_ == nullptr) job_ = &job;
  lock.unlock();
  posted_.notify_all();

  job.work();

  lock.lock();
  if (job_ == &job) job_ = nullptr;
  lock.unlock();
  // Each other thread has at most one task left, which ends sooner than this thread could sleep and wake.
  while (job.workers > 0) std::this_thread::yield();
}

void ThreadPool::serve() {
  std::unique_lock lock(mutex_);
  while (true) {
    posted_.wait(lock, [this] { return stopping_ || (job_ != nullptr && job_->next < job_->count); });
    if (stopping_) return;
    Job& job = *job_;
    ++job.workers;
    lock.unlock();
    job.work();
    --job.workers;
    lock.lock();
  }
}

}  // namespace bench
