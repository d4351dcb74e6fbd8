#include "study/batch.hpp"

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>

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
  HeatRunner(const Batch& batch, bool keep_states) : batch_(batch), keep_states_(keep_states) {}

  Heat next_heat(tbb::flow_control& flow) {
    const std::int64_t size = std::min(heat_size_.load(), batch_.races - handed_out_);
    if (size == 0) flow.stop();
    Heat heat = {batch_.first + handed_out_, std::vector<Figures>(size)};
    if (keep_states_) heat.recordings.assign(size, {.with_decisions = false});
    handed_out_ += size;
    return heat;
  }

  Heat run(Heat heat) {
    std::unique_ptr<Simulator>& simulator = simulators_.local();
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
  tbb::enumerable_thread_specific<std::unique_ptr<Simulator>> simulators_;
};

}  // namespace

RaceId Batch::id(std::int64_t number) const {
  if (starts.empty()) return {seed, number};
  return {seed, number, starts.at(number)};
}

void run_batch(const Batch& batch, const BatchOptions& options, const RaceSink& sink) {
  const int threads = options.threads > 0 ? options.threads : tbb::info::default_concurrency();
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism,
                                    std::max(threads, tbb::info::default_concurrency()));
  HeatRunner runner(batch, options.keep_states);
  const auto hand_out = [&](tbb::flow_control& flow) { return runner.next_heat(flow); };
  const auto run = [&](Heat heat) { return runner.run(std::move(heat)); };
  const auto deliver = [&](const Heat& heat) {
    for (std::size_t i = 0; i < heat.figures.size(); ++i) {
      sink(heat.first + static_cast<std::int64_t>(i), heat.figures[i],
           options.keep_states ? &heat.recordings[i] : nullptr);
    }
  };
  tbb::task_arena(threads).execute([&] {
    using tbb::filter_mode;
    tbb::parallel_pipeline(threads * kHeatsInFlightPerThread,
                           tbb::make_filter<void, Heat>(filter_mode::serial_in_order, hand_out) &
                               tbb::make_filter<Heat, Heat>(filter_mode::parallel, run) &
                               tbb::make_filter<Heat, void>(filter_mode::serial_in_order, deliver));
  });
}

}  // namespace vecgame::detail
