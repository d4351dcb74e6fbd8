#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace vecgame::detail {

/// The cores that this process may use, within any container's quota.
int available_cores();

/// Runs tasks in the order given. Its threads end with it, and none is kept for later, because a
/// forked child would wait for ever on threads that only its parent has.
class ThreadPool {
 public:
  /// Takes the number of its thread, from 0. It must not throw.
  using Task = std::function<void(int thread)>;

  explicit ThreadPool(int threads) : most_(threads) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  /// Drops the tasks that have not begun, and waits for the others.
  ~ThreadPool();

  void submit(Task task);

 private:
  void serve(int thread);

  int most_;
  bool stopping_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Task> waiting_;
  std::vector<std::thread> threads_;
};

}  // namespace vecgame::detail
