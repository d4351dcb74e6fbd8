#include "study/thread_pool.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <string>

namespace vecgame::detail {

namespace {

/// How many cores' worth of time a control group may take, in version 2's file or version 1's.
double quota_in(const std::filesystem::path& group) {
  double time = 0, period = 0;
  if (!(std::ifstream(group / "cpu.max") >> time >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> time;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : INFINITY;
}

/// A group's parents bind it too, and a container may see only the last of them.
double least_quota() {
  double least = INFINITY;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t slash = line.find(":/");
    const bool unified = line.starts_with("0::");
    if (slash == std::string::npos || (!unified && line.find("cpuacct") > slash)) continue;
    std::filesystem::path group = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    least = std::min(least, quota_in(group));
    for (const auto& part : std::filesystem::path(line.substr(slash + 2))) {
      least = std::min(least, quota_in(group /= part));
    }
  }
  return least;
}

}  // namespace

int available_cores() {
  double cores = std::thread::hardware_concurrency();
#ifdef __linux__
  cpu_set_t allowed{};
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::min(cores, std::ceil(least_quota()))));
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::submit(Task task) {
  const std::lock_guard lock(mutex_);
  waiting_.push_back(std::move(task));
  const auto running = static_cast<int>(threads_.size());
  if (running < most_) threads_.emplace_back(&ThreadPool::serve, this, running);
  changed_.notify_one();
}

void ThreadPool::serve(int thread) {
  for (std::unique_lock lock(mutex_);; lock.lock()) {
    changed_.wait(lock, [&] { return stopping_ || !waiting_.empty(); });
    if (stopping_) return;
    const Task task = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    task(thread);
  }
}

}  // namespace vecgame::detail
