#include "study/thread_crew.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>

namespace vecgame::detail {
namespace {

/// One under way, and two in reserve for while the director is writing to disk.
constexpr int kUnitsPerThread = 3;

/// Bounds the work that a crash can lose where a study's races suddenly become slower.
constexpr double kLongestUnitSeconds = 0.25;

/// Runs any races of a study, and keeps each group's simulator until the settings change.
class Racer {
 public:
  explicit Racer(const Study* study) : study_(study), simulators_(study->groups.size()) {}

  Figures race(std::int64_t number) {
    const RacePlace place = study_->place_of(number);
    if (place.combination != combination_) {
      combination_ = place.combination;
      picks_ = study_->picks(combination_);
    }
    Kept& kept = simulators_[place.group];
    if (kept.combination != combination_) {
      Simulator next = study_->simulator_for(place.group, picks_);
      if (kept.simulator) next.inherit(std::move(*kept.simulator));
      kept.simulator.emplace(std::move(next));
      kept.combination = combination_;
    }
    return kept.simulator->race(study_->race_id(place));
  }

 private:
  struct Kept {
    std::int64_t combination = -1;
    std::optional<Simulator> simulator;
  };

  const Study* study_;
  std::int64_t combination_ = -1;
  std::vector<std::int64_t> picks_;
  std::vector<Kept> simulators_;
};

class ThreadCrew final : public Crew {
 public:
  // oneTBB counts the calling thread against its limit, but here that thread only directs.
  ThreadCrew(const Study& study, int threads)
      : threads_(threads),
        limit_(tbb::global_control::max_allowed_parallelism,
               std::max(threads + 1, available_cores())),
        arena_(threads, 0),
        racers_(&study) {}

  ~ThreadCrew() override {
    stopping_ = true;
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return tasks_ == 0; });
  }

  int capacity() const override { return threads_ * kUnitsPerThread; }

  void hand_out(WorkUnit unit) override {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(unit);
    // The task takes the oldest unit and not its own, because tasks may start in any order.
    arena_.enqueue([this] { run_oldest_unit(); });
    ++tasks_;
  }

  std::optional<DoneUnit> collect(std::chrono::milliseconds patience) override {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, patience, [&] { return !done_.empty() || failure_; });
    if (failure_) std::rethrow_exception(failure_);
    if (done_.empty()) return std::nullopt;
    DoneUnit done = std::move(done_.front());
    done_.pop_front();
    return done;
  }

 private:
  DoneUnit run_unit(WorkUnit unit) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point started = Clock::now();
    Racer& racer = racers_.local();
    DoneUnit done{unit};
    done.figures.reserve(unit.races);
    while (std::ssize(done.figures) < unit.races && done.seconds < kLongestUnitSeconds &&
           !stopping_) {
      done.figures.push_back(racer.race(unit.first + std::ssize(done.figures)));
      done.seconds = std::chrono::duration<double>(Clock::now() - started).count();
    }
    return done;
  }

  void run_oldest_unit() {
    std::unique_lock lock(mutex_);
    const WorkUnit unit = waiting_.front();
    waiting_.pop_front();
    lock.unlock();
    try {
      DoneUnit done = run_unit(unit);
      lock.lock();
      done_.push_back(std::move(done));
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      if (!failure_) failure_ = std::current_exception();
      stopping_ = true;
    }
    --tasks_;
    changed_.notify_all();  // Under the lock, or the destructor could finish first.
  }

  int threads_;
  tbb::global_control limit_;
  tbb::task_arena arena_;
  tbb::enumerable_thread_specific<Racer> racers_;
  std::atomic<bool> stopping_ = false;

  std::mutex mutex_;
  std::condition_variable changed_;
  int tasks_ = 0;
  std::deque<WorkUnit> waiting_;
  std::deque<DoneUnit> done_;
  std::exception_ptr failure_;
};

}  // namespace

int available_cores() { return tbb::info::default_concurrency(); }

std::unique_ptr<Crew> make_thread_crew(const Study& study, int threads) {
  return std::make_unique<ThreadCrew>(study, threads);
}

}  // namespace vecgame::detail
