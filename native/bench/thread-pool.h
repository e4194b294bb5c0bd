#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace bench {

// Threads that sleep between jobs. The caller works too, so a job never waits for a thread to wake.
class ThreadPool {
 public:
  using Task = std::function<void(size_t)>;

  // Starts that many threads, or as many as the system allows.
  explicit ThreadPool(unsigned count);
  ~ThreadPool();

  // Calls task(0) to task(count - 1), in any order. While the pool serves another caller, this one works alone.
  void run(size_t count, const Task& task);

 private:
  struct Job {
    const Task& task;
    const size_t count;
    std::atomic<size_t> next{0};
    std::atomic<unsigned> workers{0};

    void work();
  };

  void serve();

  std::mutex mutex_;
  std::condition_variable posted_;
  Job* job_ = nullptr;
  bool stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace bench
