// Shows that loading a track takes time in step with its points, and what a look-up costs.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>

#include "io/track_file.hpp"

namespace {

using vecgame::Track;

template <class Work>
double best_seconds(const Work& work) {
  double best = std::numeric_limits<double>::infinity();
  for (int round = 0; round < 3; ++round) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best = std::min(best, taken.count());
  }
  return best;
}

double load_seconds(const Track& shape, int count) {
  std::vector<vecgame::TrackPoint> points;
  points.reserve(count);
  for (int i = 0; i < count; ++i) {
    const auto road = shape.at(shape.length() * i / count);
    points.push_back({road.x, road.y, road.right, road.left});
  }
  return best_seconds([&] { benchmark::DoNotOptimize(Track(points).length()); });
}

/// For each call, along a lap at 2 m from the centre line.
template <class Call>
double call_nanoseconds(const Track& track, const Call& call) {
  constexpr int kCalls = 100'000;
  std::vector<vecgame::Point> lap;
  lap.reserve(kCalls);
  const double step = track.length() / kCalls;
  for (int i = 0; i < kCalls; ++i) {
    const auto road = track.at(step * i);
    lap.push_back({road.x - 2 * std::sin(road.heading), road.y + 2 * std::cos(road.heading)});
  }
  const auto drive_lap = [&] {
    for (int i = 0; i < kCalls; ++i) benchmark::DoNotOptimize(call(lap[i], step * i - 1));
  };
  return best_seconds(drive_lap) * 1e9 / kCalls;
}

}  // namespace

int main() {
  const Track track = vecgame::detail::read_track("figure-eight").track;
  const double tenth = load_seconds(track, 100'000);
  const double whole = load_seconds(track, 1'000'000);
  fmt::print("Building a track: 100,000 points {:.1f} ms, a million {:.1f} ms\n", 1e3 * tenth,
             1e3 * whole);
  fmt::print("  ratio {:.1f} (linear is 10)\n", whole / tenth);

  using vecgame::Point;
  fmt::print("Look-ups on figure-eight ({} points)\n", track.points().size());
  fmt::print("  at(s)                  {:6.0f} ns\n",
             call_nanoseconds(track, [&](Point, double s) { return track.at(s).heading; }));
  fmt::print("  project(point, near_s) {:6.0f} ns\n",
             call_nanoseconds(track, [&](Point at, double s) { return track.project(at, s).s; }));
  fmt::print("  project(point)         {:6.0f} ns\n",
             call_nanoseconds(track, [&](Point at, double) { return track.project(at).s; }));
}
