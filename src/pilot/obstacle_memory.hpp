#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "vecgame/world/obstacle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// The obstacles that were given, and those seen lately, each at the mean of its sightings.
class ObstacleMemory {
 public:
  /// Sightings within `gate` of each other are of one thing.
  explicit ObstacleMemory(double gate) : gate_(gate) {
    seen_.reserve(kMostSeen);
    give({});
  }

  void give(std::span<const Obstacle> given) {
    all_.assign(given.begin(), given.end());
    given_ = all_.size();
    all_.reserve(given_ + kMostSeen);
  }

  /// Returns false if one is NaN or absurd.
  bool observe(std::span<const Obstacle> list) {
    for (Seen& each : seen_) ++each.misses;
    bool usable = true;
    for (const Obstacle& box : list) {
      const bool good = box.length >= 0 && box.width >= 0 &&
                        norm(position(box)) + box.length + box.width + std::abs(box.heading) < 1e9;
      if (good) take(box);
      usable = usable && good;
    }
    std::erase_if(seen_, [](const Seen& each) { return each.misses > each.sightings; });
    return usable;
  }

  std::span<const Obstacle> all() {
    all_.resize(given_);
    for (const Seen& each : seen_) all_.push_back(each.box);
    return all_;
  }

  void forget() { seen_.clear(); }

 private:
  static constexpr std::size_t kMostSeen = 256;
  /// The mean is over this many sightings, and a thing is kept through as many lists without it.
  static constexpr int kMostSightings = 10;

  struct Seen {
    Obstacle box;
    int sightings = 1, misses = 0;
  };

  void take(const Obstacle& box) {
    const auto away = [&](const Seen& each) {
      return each.misses == 0 ? INFINITY : distance(position(each.box), position(box));
    };
    const auto same = std::ranges::min_element(seen_, {}, away);
    if (same == seen_.end() || away(*same) > gate_) {
      if (seen_.size() < kMostSeen) seen_.push_back({box});
      return;
    }
    const int sightings = std::min(same->sightings + 1, kMostSightings);
    const Point mean =
        moved(position(same->box), between(position(same->box), position(box)), 1.0 / sightings);
    *same = {{mean.x, mean.y, box.length, box.width, box.heading}, sightings, 0};
  }

  double gate_;
  std::size_t given_ = 0;
  std::vector<Seen> seen_;
  std::vector<Obstacle> all_;
};

}  // namespace vecgame::detail
