#include "study/thread_crew.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>

#include "planner/line/layout.hpp"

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
      Simulator next = simulator_for(place.group, picks_);
      if (kept.simulator) next.inherit(std::move(*kept.simulator));
      kept.simulator.emplace(std::move(next));
      kept.combination = combination_;
    }
    return kept.simulator->race(study_->race_id(place));
  }

  void race(const Trial& trial, DoneUnit& done) {
    Simulator simulator = simulator_for(trial.group, study_->picks(trial));
    simulator.measure_closeness();
    done.figures = {simulator.race(study_->race_id({0, trial.start}))};
    done.score = score_of(*study_->goal, done.figures[0], simulator.closeness());
  }

 private:
  Simulator simulator_for(int group, const std::vector<std::int64_t>& picks) {
    std::optional<Simulator> made;
    layouts_.lend([&] { made.emplace(study_->simulator_for(group, picks)); });
    return std::move(*made);
  }

  struct Kept {
    std::int64_t combination = -1;
    std::optional<Simulator> simulator;
  };

  const Study* study_;
  std::int64_t combination_ = -1;
  std::vector<std::int64_t> picks_;
  std::vector<Kept> simulators_;
  planning::LayoutShelf layouts_;
};

class ThreadCrew final : public Crew {
 public:
  ThreadCrew(const Study& study, int threads) : pool_(threads) {
    while (std::ssize(racers_) < threads) racers_.emplace_back(&study);
  }

  ~ThreadCrew() override { stopping_ = true; }

  int capacity() const override { return static_cast<int>(racers_.size()) * kUnitsPerThread; }

  void hand_out(WorkUnit unit) override {
    pool_.submit([this, unit](int thread) { run_and_report(unit, racers_[thread]); });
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
  DoneUnit run_unit(WorkUnit unit, Racer& racer) const {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point started = Clock::now();
    DoneUnit done{unit};
    if (unit.trial && !stopping_) racer.race(*unit.trial, done);
    done.figures.reserve(unit.races);
    while (std::ssize(done.figures) < unit.races && done.seconds < kLongestUnitSeconds &&
           !stopping_) {
      done.figures.push_back(racer.race(unit.first + std::ssize(done.figures)));
      done.seconds = std::chrono::duration<double>(Clock::now() - started).count();
    }
    return done;
  }

  void run_and_report(WorkUnit unit, Racer& racer) {
    try {
      DoneUnit done = run_unit(unit, racer);
      const std::lock_guard lock(mutex_);
      done_.push_back(std::move(done));
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      stopping_ = true;
    }
    changed_.notify_all();
  }

  std::deque<Racer> racers_;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<DoneUnit> done_;
  std::exception_ptr failure_;
  ThreadPool pool_;  // Last, so that its threads end before what they use.
};

}  // namespace

std::unique_ptr<Crew> make_thread_crew(const Study& study, int threads) {
  return std::make_unique<ThreadCrew>(study, threads);
}

}  // namespace vecgame::detail
