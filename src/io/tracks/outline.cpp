#include <fmt/format.h>

#include <algorithm>

#include "io/tracks/earth.hpp"
#include "io/tracks/reading.hpp"
#include "world/plane.hpp"
#include "world/track_points.hpp"

namespace vecgame::detail {
namespace {

using Line = std::vector<Point>;

double length_of(const Line& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += distance(line[i - 1], line[i]);
  return length;
}

/// Finds the lap among lines in metres that join end to end, in any order and direction.
class PieceSearch {
 public:
  struct Link {
    std::size_t piece;
    bool reversed;
  };
  struct Route {
    std::vector<Link> links;
    double length = 0, turning = 0;
  };

  explicit PieceSearch(std::span<const Line> pieces) : pieces_(pieces), used_(pieces.size()) {
    std::vector<double> steps;
    for (const Line& line : pieces) {
      lengths_.push_back(length_of(line));
      double& turning = turnings_.emplace_back();
      for (std::size_t i = 1; i < line.size(); ++i) {
        steps.push_back(distance(line[i - 1], line[i]));
        if (i > 1)
          turning += turn(between(line[i - 2], line[i - 1]), between(line[i - 1], line[i]));
      }
    }
    std::ranges::sort(steps);
    reach_ = std::max(1.5 * steps[steps.size() / 2], 0.5);
    for (const bool reversed : {false, true}) {
      for (std::size_t first = 0; first < pieces.size(); ++first) extend({}, {first, reversed});
    }
  }

  /// A pit lane makes a second loop of about the same length, but with more bends.
  Route best() const {
    double longest = 0;
    for (const Route& loop : loops_) longest = std::max(longest, loop.length);
    if (longest < chain_.length / 2) return chain_;
    const Route* best = nullptr;
    for (const Route& loop : loops_) {
      if (loop.length >= 0.85 * longest && (!best || loop.turning < best->turning - 1e-6))
        best = &loop;
    }
    return best ? *best : chain_;
  }

  bool is_loop(std::size_t piece) const {
    return distance(pieces_[piece].front(), pieces_[piece].back()) <= reach_;
  }

 private:
  static constexpr int kMostTries = 2'000'000, kMostLoops = 2000;

  static double turn(Point before, Point after) {
    return std::abs(std::atan2(cross(before, after), dot(before, after)));
  }

  /// The point that is `k` from the start of a link, or below 0 from its end.
  Point point(Link link, int k) const {
    const Line& line = pieces_[link.piece];
    const std::size_t i = k < 0 ? line.size() + k : k;
    return line[link.reversed ? line.size() - 1 - i : i];
  }

  /// The turn from one link to the next, if they join.
  std::optional<double> joint(Link from, Link to) const {
    const double angle =
        turn(between(point(from, -2), point(from, -1)), between(point(to, 0), point(to, 1)));
    return distance(point(from, -1), point(to, 0)) <= reach_ && angle < 2.5 ? std::optional(angle)
                                                                            : std::nullopt;
  }

  void extend(Route route, Link link) {
    route.links.push_back(link);
    route.length += lengths_[link.piece];
    route.turning += turnings_[link.piece];
    if (route.length > chain_.length * (1 + 1e-9)) chain_ = route;
    if (const auto closing = joint(link, route.links[0]); closing && loops_.size() < kMostLoops)
      loops_.emplace_back(route).turning += *closing;
    used_[link.piece] = true;
    for (std::size_t next = 0; next < pieces_.size() && ++tries_ < kMostTries; ++next) {
      for (const bool reversed : {false, true}) {
        const auto angle = used_[next] ? std::nullopt : joint(link, {next, reversed});
        if (angle) extend({route.links, route.length, route.turning + *angle}, {next, reversed});
      }
    }
    used_[link.piece] = false;
  }

  std::span<const Line> pieces_;
  std::vector<double> lengths_, turnings_;
  std::vector<bool> used_;
  double reach_ = 0;
  int tries_ = 0;
  Route chain_;
  std::vector<Route> loops_;
};

/// Two loops that run side by side, as the outline of a surface and of its hole do.
std::optional<Reading> surface_of(std::span<const Line> lines, const PieceSearch& search) {
  double longest = 0;
  for (const Line& line : lines) longest = std::max(longest, length_of(line));
  std::vector<Line> rims;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    if (search.is_loop(k) && length_of(lines[k]) > longest / 2) rims.push_back(lines[k]);
  }
  if (rims.size() != 2) return std::nullopt;
  try {
    Reading reading = road_between(rims[0], rims[1], "", true);
    if (median_width(reading.points) > longest / 10) return std::nullopt;
    reading.notes.emplace_back(
        "its two loops were read as the road's edges, in metres east and north of the first point");
    return reading;
  } catch (const InputError&) {
    return std::nullopt;  // They cross, so they are two lines along one road.
  }
}

}  // namespace

Reading road_of_outline(std::vector<Line> lines) {
  constexpr std::size_t kMostPieces = 500;
  Reading reading{.widths = Reading::Widths::kUnknowable, .geographic = true};
  const std::size_t given = lines.size();
  const auto shortness = [](const Line& line) { return -std::ssize(line); };
  if (given > kMostPieces)
    std::ranges::stable_sort(lines, {}, shortness), lines.resize(kMostPieces);
  if (std::ranges::min(lines, {}, shortness).size() > 1)
    std::erase_if(lines, [](const Line& line) { return line.size() < 2; });
  PieceSearch::Route route = {{{0, false}}};
  if (lines.size() > 1 && lines[0].size() > 1) {
    std::vector<Line> flat = lines;
    for (Line& line : flat) {
      for (Point& at : line) at = flattened(at, lines[0][0]);
    }
    const PieceSearch search(flat);
    if (std::optional<Reading> surface = surface_of(flat, search)) return std::move(*surface);
    if (PieceSearch::Route found = search.best(); !found.links.empty()) route = std::move(found);
  }
  for (const auto& [piece, reversed] : route.links) {
    if (reversed) std::ranges::reverse(lines[piece]);
    for (const Point& at : lines[piece]) reading.points.push_back({at.x, at.y});
  }
  if (given > 1) {
    reading.notes.push_back(
        route.links.size() > 1
            ? fmt::format("{} of its {} lines join end to end, and were read as one",
                          route.links.size(), given)
            : fmt::format("of its {} lines, the longest lap or road was taken", given));
  }
  return reading;
}

}  // namespace vecgame::detail
