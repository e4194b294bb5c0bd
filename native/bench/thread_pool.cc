#include "thread_pool.h"

#include <system_error>

namespace bench {

ThreadPool::ThreadPool(unsigned count) {
  try {
    while (threads_.size() < count) threads_.emplace_back([this] { Serve(); });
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

void ThreadPool::Job::Work() {
  for (size_t index = next++; index < count; index = next++) task(index);
}

void ThreadPool::Run(size_t count, const Task& task) {
  Job job{task, count};
  std::unique_lock lock(mutex_);
  if (job_ == nullptr) job_ = &job;
  lock.unlock();
  posted_.notify_all();

  job.Work();

  lock.lock();
  if (job_ == &job) job_ = nullptr;
  lock.unlock();
  // A helper has one task left at most, which takes less time than going to sleep would.
  while (job.helpers > 0) std::this_thread::yield();
}

void ThreadPool::Serve() {
  std::unique_lock lock(mutex_);
  while (true) {
    posted_.wait(lock, [this] { return stopping_ || (job_ != nullptr && job_->next < job_->count); });
    if (stopping_) return;
    Job& job = *job_;
    ++job.helpers;
    lock.unlock();
    job.Work();
    --job.helpers;
    lock.lock();
  }
}

}  // namespace bench
