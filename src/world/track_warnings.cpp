#include "world/track_warnings.hpp"

#include <cmath>
#include <numbers>
#include <string>

#include "world/crossings.hpp"
#include "world/number_text.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// Lists the first few warnings of one kind, and counts the rest.
class WarningList {
 public:
  explicit WarningList(std::vector<TrackWarning>& warnings) : warnings_(warnings) {}

  template <class Message>
  void add(Point where, const Message& message) {
    if (++count_ <= kListed) warnings_.push_back({message(), where});
  }

  void finish(const char* things) {
    if (count_ <= kListed) return;
    warnings_.push_back({"and " + std::to_string(count_ - kListed) + " more " + things, {}});
  }

 private:
  static constexpr std::size_t kListed = 10;
  std::vector<TrackWarning>& warnings_;
  std::size_t count_ = 0;
};

std::string s_text(double s) { return "s = " + number_text(std::round(s * 10) / 10, 9) + " m"; }

void warn_about_corners(const Polyline& line, std::vector<TrackWarning>& warnings) {
  WarningList list(warnings);
  const auto nodes = line.nodes();
  for (std::size_t i = line.closed() ? 0 : 1; i < line.pieces(); ++i) {
    const Point before = nodes[i == 0 ? line.pieces() - 1 : i - 1].direction;
    if (dot(before, nodes[i].direction) > 0.45) continue;  // Up to a little over 60 degrees.
    list.add(nodes[i].at, [&] {
      const double degrees =
          std::abs(turn_between(before, nodes[i].direction)) * 180 / std::numbers::pi;
      return "the centre line turns by " + number_text(std::round(degrees)) +
             " degrees at one point (" + s_text(nodes[i].s) + ")" +
             (degrees > 150 ? ": are the points out of order?" : "");
    });
  }
  list.finish("sharp corners");
}

/// One warning for each run of knots whose inner edge lies past the bend's centre.
void warn_about_folds(const RoadPoints& road, const Bends& bends,
                      std::vector<TrackWarning>& warnings) {
  const auto point_of = [&](const Bends::Knot& knot) {
    return road.points[knot.node % road.points.size()];
  };
  const auto inside = [&](const Bends::Knot& knot) {
    return knot.curvature > 0 ? point_of(knot).left : point_of(knot).right;
  };
  const auto depth = [&](const Bends::Knot& knot) {
    return std::abs(knot.curvature) * inside(knot);
  };

  WarningList list(warnings);
  const Bends::Knot* deepest = nullptr;
  for (const Bends::Knot& knot : bends.knots()) {
    if (depth(knot) > 1 && &knot != &bends.knots().back()) {
      if (!deepest || depth(knot) > depth(*deepest)) deepest = &knot;
    } else if (deepest) {
      list.add(position(point_of(*deepest)), [&] {
        return "the inner edge folds over at " + s_text(deepest->s) + ": the bend's radius is " +
               number_text(1 / std::abs(deepest->curvature), 3) + " m, and the road reaches " +
               number_text(inside(*deepest), 3) + " m inside it";
      });
      deepest = nullptr;
    }
  }
  list.finish("folds");
}

void warn_about_crossings(const RoadPoints& road, std::vector<TrackWarning>& warnings) {
  WarningList list(warnings);
  const std::vector<Crossing> crossings = find_crossings(road.points, road.closed);
  for (const Crossing& crossing : crossings) {
    list.add(crossing.where, [&] {
      return "the road crosses itself at " + s_text(crossing.first_s) + " and " +
             s_text(crossing.second_s) + ", which is taken for a bridge";
    });
  }
  list.finish(crossings.size() < kMaxCrossings ? "crossings" : "crossings, at least");
}

}  // namespace

void warn_about_shape(const RoadPoints& road, const Polyline& line, const Bends& bends,
                      std::vector<TrackWarning>& warnings) {
  if (bends.noisy()) {
    warnings.push_back({"the line is noisy or kinked, so bends are measured over at least " +
                            number_text(bends.spacing(), 3) + " m",
                        {}});
  }
  warn_about_corners(line, warnings);
  warn_about_folds(road, bends, warnings);
  warn_about_crossings(road, warnings);
}

}  // namespace vecgame::detail
