#include "world/track_points.hpp"

#include <algorithm>
#include <numbers>
#include <string>

#include "vecgame/error.hpp"
#include "world/number_text.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr double kMaxCoordinate = 1e9;
constexpr double kSamePoint = 1e-6;  // Of the road's width.

using Points = std::vector<TrackPoint>;

Point chord(const TrackPoint& from, const TrackPoint& to) {
  return between(position(from), position(to));
}

void check_point(const TrackPoint& point, std::size_t index) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError("track point " + std::to_string(index + 1) + ": " + cause);
  };
  for (const double number : {point.x, point.y, point.right, point.left}) {
    if (!(std::abs(number) <= kMaxCoordinate)) {
      refuse(number_text(number) + " is not a usable length: the limit is 1e9 m");
    }
  }
  if (point.right < 0 || point.left < 0) {
    refuse("a width is negative (" + number_text(std::min(point.right, point.left)) + ")");
  }
  if (point.right + point.left < 1e-6) refuse("the road has no width");
}

void drop_repeats(Points& points, double tolerance, std::vector<TrackWarning>& warnings) {
  std::optional<Point> first;
  const auto dropped = std::unique(points.begin(), points.end(), [&](auto& kept, auto& next) {
    const bool same = norm(chord(kept, next)) <= tolerance;
    if (same && !first) first = position(next);
    return same;
  });
  const auto count = points.end() - dropped;
  points.erase(dropped, points.end());
  if (count == 0) return;
  warnings.push_back({count == 1 ? "dropped a repeated point"
                                 : "dropped " + std::to_string(count) + " repeated points",
                      first});
}

/// How many of the last points lie on the first stretch again, as when a logged lap runs on a
/// little past the line. A repeat of the first point is the usual case.
std::size_t overrun(const Points& points, double width) {
  const Point ahead = chord(points[0], points[1]);
  const double scale = norm(ahead);
  const double rounding = std::max(1e-3 * std::min(scale, width), kSamePoint * width);
  if (points.size() > 3 && norm(chord(points[0], points.back())) <= rounding) return 1;

  for (std::size_t kept = points.size(); kept > std::max<std::size_t>(3, points.size() * 3 / 4);
       --kept) {
    const Point last = chord(points[0], points[kept - 1]);
    const Point heading = chord(points[kept - 2], points[kept - 1]);
    const bool same_road = std::abs(cross(ahead, last)) <= scale * width / 2 &&
                           std::abs(turn_between(heading, ahead)) < std::numbers::pi / 4;
    if (!same_road) break;
    if (dot(ahead, last) < -rounding * scale) return points.size() - kept;
  }
  return 0;
}

struct Outline {
  double length = 0;
  double longest_piece = 0;
  double sharpest_turn = 0;
  double gap = 0;           ///< From the last point to the first.
  double closing_turn = 0;  ///< The sharper of the two that a piece across the gap would make.
};

Outline outline_of(const Points& points) {
  const Point closing = chord(points.back(), points[0]);
  Outline outline{.gap = norm(closing)};
  Point before = closing;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point piece = chord(points[i - 1], points[i]);
    double& sharpest = i == 1 ? outline.closing_turn : outline.sharpest_turn;
    sharpest = std::max(sharpest, std::abs(turn_between(before, piece)));
    outline.length += norm(piece);
    outline.longest_piece = std::max(outline.longest_piece, norm(piece));
    before = piece;
  }
  outline.closing_turn = std::max(outline.closing_turn, std::abs(turn_between(before, closing)));
  return outline;
}

/// A loop's missing piece looks like the others: not much longer, and no sharper at its ends.
bool looks_closed(const Outline& outline, double width) {
  const bool short_gap = outline.gap <= 2.5 * outline.longest_piece ||
                         outline.gap <= std::min(width, 0.05 * outline.length);
  return short_gap && outline.gap <= 0.5 * outline.length &&
         outline.closing_turn <= outline.sharpest_turn + std::numbers::pi / 4;
}

bool settle_loop(Points& points, std::optional<bool> asked, double width,
                 std::vector<TrackWarning>& warnings) {
  if (const std::size_t extra = overrun(points, width); extra > 0) {
    if (extra > 1) {
      warnings.push_back(
          {"dropped the last " + std::to_string(extra) + " points, which run on past the start",
           position(points.back())});
    }
    points.resize(points.size() - extra);
    return true;
  }
  const Outline outline = outline_of(points);
  const bool likely = looks_closed(outline, width);
  const std::string gap = "the ends are " + number_text(outline.gap) + " m apart";
  if (asked && !likely) {
    warnings.push_back({gap + ", and were joined by a straight piece", position(points.back())});
  } else if (!likely && outline.gap < 0.1 * outline.length) {
    warnings.push_back({gap + ", so this was taken for an open road", position(points.back())});
  }
  return asked || likely;
}

void require_points(const Points& points, bool closed) {
  if (points.size() >= (closed ? 3U : 2U)) return;
  throw InputError(std::string(closed ? "a closed track needs 3" : "a track needs 2") +
                   " or more distinct points, and this has " + std::to_string(points.size()));
}

}  // namespace

double median_width(std::span<const TrackPoint> points) {
  std::vector<double> widths;
  widths.reserve(points.size());
  for (const TrackPoint& point : points) widths.push_back(point.right + point.left);
  const auto middle = widths.begin() + std::ssize(widths) / 2;
  std::nth_element(widths.begin(), middle, widths.end());
  return *middle;
}

RoadPoints tidy_points(Points points, std::optional<bool> closed,
                       std::vector<TrackWarning>& warnings) {
  for (std::size_t i = 0; i < points.size(); ++i) check_point(points[i], i);
  require_points(points, closed == true);
  const double width = median_width(points);
  drop_repeats(points, kSamePoint * width, warnings);
  require_points(points, closed == true);

  const bool loop = closed != false && settle_loop(points, closed, width, warnings);
  while (loop && points.size() > 1 && norm(chord(points.back(), points[0])) <= kSamePoint * width) {
    points.pop_back();
  }
  require_points(points, loop);
  return {std::move(points), loop, width};
}

}  // namespace vecgame::detail
