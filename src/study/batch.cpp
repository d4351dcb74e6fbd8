#include "study/batch.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>

#include "study/thread_pool.hpp"

namespace vecgame::detail {
namespace {

/// Long enough to hide the hand-over between threads, and short enough to share the work evenly.
constexpr double kHeatSeconds = 0.002;
constexpr std::int64_t kLargestHeat = 256;
constexpr std::size_t kHeatsInFlightPerThread = 4;

/// Consecutive races that one thread runs.
struct Heat {
  std::int64_t first = 0;
  std::vector<Figures> figures;
  std::vector<Recording> recordings;
};

class HeatRunner {
 public:
  HeatRunner(const Batch& batch, bool keep_states, int threads)
      : batch_(batch), keep_states_(keep_states), simulators_(threads) {}

  bool all_handed_out() const { return handed_out_ == batch_.races; }

  Heat next_heat() {
    const std::int64_t size = std::min(heat_size_.load(), batch_.races - handed_out_);
    Heat heat = {batch_.first + handed_out_, std::vector<Figures>(size)};
    if (keep_states_) heat.recordings.assign(size, {.with_decisions = false});
    handed_out_ += size;
    return heat;
  }

  Heat run(Heat heat, int thread) {
    std::unique_ptr<Simulator>& simulator = simulators_[thread];
    if (!simulator) simulator = std::make_unique<Simulator>(batch_.scenario);
    const auto started = std::chrono::steady_clock::now();
    const auto size = static_cast<std::int64_t>(heat.figures.size());
    for (std::int64_t i = 0; i < size; ++i) {
      heat.figures[i] =
          simulator->race(batch_.id(heat.first + i), keep_states_ ? &heat.recordings[i] : nullptr);
    }
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
    heat_size_ = std::clamp<std::int64_t>(took.count() < kHeatSeconds ? size * 2 : size / 2, 1,
                                          kLargestHeat);
    return heat;
  }

 private:
  const Batch& batch_;
  bool keep_states_;
  std::int64_t handed_out_ = 0;
  std::atomic<std::int64_t> heat_size_ = 1;
  std::vector<std::unique_ptr<Simulator>> simulators_;
};

}  // namespace

RaceId Batch::id(std::int64_t number) const {
  if (starts.empty()) return {seed, number};
  return {seed, number, starts.at(number)};
}

void run_batch(const Batch& batch, const BatchOptions& options, const RaceSink& sink) {
  const int threads = options.threads > 0 ? options.threads : available_cores();
  HeatRunner runner(batch, options.keep_states, threads);
  ThreadPool pool(threads);
  std::deque<std::future<Heat>> in_flight;
  while (!runner.all_handed_out() || !in_flight.empty()) {
    while (!runner.all_handed_out() && in_flight.size() < threads * kHeatsInFlightPerThread) {
      const auto task = std::make_shared<std::packaged_task<Heat(int)>>(
          [&runner, heat = runner.next_heat()](int thread) mutable {
            return runner.run(std::move(heat), thread);
          });
      in_flight.push_back(task->get_future());
      pool.submit([task](int thread) { (*task)(thread); });
    }
    const Heat heat = in_flight.front().get();
    in_flight.pop_front();
    for (std::size_t i = 0; i < heat.figures.size(); ++i) {
      sink(heat.first + static_cast<std::int64_t>(i), heat.figures[i],
           options.keep_states ? &heat.recordings[i] : nullptr);
    }
  }
}

}  // namespace vecgame::detail
