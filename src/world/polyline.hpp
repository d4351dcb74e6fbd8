#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// Straight pieces end to end, found by distance along them or by nearness to a point.
class Polyline {
 public:
  /// Piece `i` runs from node `i` to node `i + 1`. A loop's last node repeats its first.
  struct Node {
    Point at;
    Point direction;
    double s = 0;
  };

  /// No two points in a row may coincide.
  Polyline(std::span<const TrackPoint> points, bool closed);

  std::span<const Node> nodes() const { return nodes_; }
  std::size_t pieces() const { return nodes_.size() - 1; }
  double length() const { return nodes_.back().s; }
  bool closed() const { return closed_; }

  /// On a loop, the same place in the first lap. Otherwise `s` as it is.
  double within_lap(double s) const;

  /// The piece that holds `s`, or the nearer end piece.
  std::size_t piece_at(double s) const;

  TrackPlace nearest(Point point) const;

  /// Walks each way from `near_s` for as long as the line stays about as near as the best place
  /// so far. `slack` is the size of the wiggles that must not stop the walk.
  TrackPlace nearest(Point point, double near_s, double slack) const;

 private:
  struct Foot {
    std::size_t piece = 0;
    double along = 0;  ///< From the piece's first node.
    double squared_distance = 0;
    double lap_start = 0;
  };

  Foot foot_on(std::size_t piece, Point point, bool extend_ends) const;
  Foot walk(Foot best, Point point, double slack, bool forwards) const;
  TrackPlace place_of(const Foot& foot, Point point) const;

  bool closed_;
  std::vector<Node> nodes_;
  double buckets_per_metre_ = 0;
  std::vector<std::uint32_t> first_piece_;  ///< Of each equal share of the length.
};

}  // namespace vecgame::detail
