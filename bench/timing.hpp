#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

namespace vecgame::bench {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

template <class Work>
double median_seconds(Work work) {
  std::vector<double> times;
  for (const auto first = Clock::now(); seconds_since(first) < 0.4;) {
    const auto start = Clock::now();
    work();
    times.push_back(seconds_since(start));
  }
  return median(times);
}

}  // namespace vecgame::bench
