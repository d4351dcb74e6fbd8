#pragma once

#include <algorithm>
#include <vector>

#include "vecgame/estimation/detector.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// Things that a lidar has seen stand still. A tracker forgets what a wall hides, but a box is
/// still there on the next lap. So each is kept until its place is seen to be empty.
class StandingThings {
 public:
  static constexpr std::size_t kCapacity = 24;

  explicit StandingThings(const Car& other)
      : gate_(0.6 * other.length), settling_(1.5 * time_scale(other)), error_(other.width / 4) {
    spots_.reserve(kCapacity);
  }

  void reset() { spots_.clear(); }

  void observe(double time, std::span<const Detection> seen, const Detector& detector) {
    for (Spot& spot : spots_) spot.misses += !spot.id || detector.in_view(spot.at);
    for (const Detection& each : seen) {
      const Point at = position(each);
      const auto away = [&](const Spot& spot) { return distance(spot.first, at); };
      const auto spot = std::ranges::min_element(spots_, {}, away);
      if (spot != spots_.end() && away(*spot) < gate_) {
        spot->at = moved(spot->at, between(spot->at, at), 0.25);
        spot->watched = time - spot->since;
        spot->misses = 0;
      } else if (spots_.size() < kCapacity) {
        spots_.push_back({at, at, time});
      }
    }
    std::erase_if(spots_, [](const Spot& spot) { return spot.misses > kMostMisses; });
  }

  /// Puts each in the place of its track, or adds it if it has none.
  void add_to(std::vector<Opponent>& tracks) {
    for (Spot& spot : spots_) {
      if (spot.watched < settling_) continue;
      const auto own = std::ranges::find_if(tracks, [&](const Opponent& track) {
        return spot.misses == 0 && distance(position(track), spot.at) < gate_;
      });
      if (own != tracks.end()) spot.id = own->id;
      if (!spot.id) continue;
      const auto same = std::ranges::find(tracks, *spot.id, &Opponent::id);
      // A track that is sure of another place has seen the thing drive off.
      if (same != tracks.end() && same != own && same->position_error < 2 * error_) continue;
      (same == tracks.end() ? tracks.emplace_back() : *same) = {.id = *spot.id,
                                                                .x = spot.at.x,
                                                                .y = spot.at.y,
                                                                .position_error = error_,
                                                                .oriented = false};
    }
  }

 private:
  static constexpr int kMostMisses = 4;

  struct Spot {
    Point first, at;
    double since = 0, watched = 0;
    int misses = 0;
    std::optional<int> id;  ///< Its track's, once it is known to stand.
  };

  double gate_, settling_, error_;
  std::vector<Spot> spots_;
};

}  // namespace vecgame::detail
