#include "io/tracks/lap_search.hpp"

#include <map>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

// In strides, of which two make the road's width.
constexpr std::size_t kShortestLap = 12;
/// A pit lane or a crossing meets the trail only briefly.
constexpr std::size_t kShortestOverlap = 8, kLongestOverlap = 60;

/// The strides so far, by the square of the ground that each begins in.
class Trail {
 public:
  Trail(std::span<const TrackPoint> points, double width)
      : points_(points), width_(width), strides_(strides_of(points, width / 2)) {}

  std::size_t size() const { return strides_.size(); }

  struct Meeting {
    LapSpan lap;
    double miss;
    std::size_t strides;
  };

  /// Where stride `k` last lay on an earlier one. Call it for each in turn.
  std::optional<Meeting> meet(std::size_t k) {
    constexpr std::size_t kMostInSquare = 32;
    if (k >= kShortestLap) {
      std::vector<std::size_t>& square = squares_[square_of(at(k - kShortestLap))];
      if (square.size() < kMostInSquare) square.push_back(k - kShortestLap);
    }
    std::optional<Meeting> best;
    const auto [x, y] = square_of(at(k));
    for (int near = 0; near < 9; ++near) {
      const auto square = squares_.find({x + near % 3 - 1, y + near / 3 - 1});
      if (square == squares_.end()) continue;
      for (const std::size_t earlier : square->second) {
        const Point along = way(earlier), away = between(at(earlier), at(k));
        const double miss = std::abs(cross(along, away)), ahead = dot(along, away);
        if (dot(along, way(k)) > 0.85 && miss < width_ / 2 && ahead >= 0 &&
            ahead <= distance(at(earlier), at(earlier + 1)) &&
            (!best || k - earlier < best->strides))
          best = {{first_beyond(earlier, ahead), strides_[k] + 1}, miss, k - earlier};
      }
    }
    return best;
  }

 private:
  using Square = std::pair<std::int64_t, std::int64_t>;

  Point at(std::size_t k) const { return position(points_[strides_[k]]); }
  Point way(std::size_t k) const {
    const std::size_t from = std::min(k, size() - 2);
    return moved({}, between(at(from), at(from + 1)), 1 / distance(at(from), at(from + 1)));
  }
  Square square_of(Point point) const {
    return {std::llround(point.x / (2 * width_)), std::llround(point.y / (2 * width_))};
  }
  std::size_t first_beyond(std::size_t k, double ahead) const {
    std::size_t i = strides_[k + 1];
    while (i > strides_[k] + 1 && dot(way(k), between(at(k), position(points_[i - 1]))) > ahead)
      --i;
    return i;
  }

  std::span<const TrackPoint> points_;
  double width_;
  std::vector<std::size_t> strides_;
  std::map<Square, std::vector<std::size_t>> squares_;
};

}  // namespace

std::vector<std::size_t> strides_of(std::span<const TrackPoint> points, double stride) {
  std::vector<std::size_t> kept = {0};
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (distance(position(points[kept.back()]), position(points[i])) > stride) kept.push_back(i);
  }
  return kept;
}

std::optional<LapSpan> find_lap(std::span<const TrackPoint> points, double width) {
  if (points.empty() || !(width > 1e-6)) return std::nullopt;
  Trail trail(points, width);
  std::vector<Trail::Meeting> overlap;
  for (std::size_t k = 0, misses = 0; k < trail.size() && overlap.size() < kLongestOverlap; ++k) {
    if (const auto meeting = trail.meet(k)) {
      overlap.push_back(*meeting);
      misses = 0;
    } else if (++misses > 2) {
      if (overlap.size() >= kShortestOverlap) break;
      overlap.clear();
    }
  }
  if (overlap.size() < kShortestOverlap) return std::nullopt;
  // Where two laps ran too far apart to meet, the second may have met the one before those.
  std::vector<Trail::Meeting> sorted = overlap;
  std::ranges::sort(sorted, {}, &Trail::Meeting::strides);
  std::erase_if(overlap, [lap = sorted[sorted.size() / 8].strides](const Trail::Meeting& each) {
    return 2 * each.strides > 3 * lap;
  });
  // The ends of the overlap may be a pit lane that is joining the road, or leaving it.
  const auto middle = std::span(overlap).subspan(overlap.size() / 4, (overlap.size() + 1) / 2);
  return std::ranges::min(middle, {}, &Trail::Meeting::miss).lap;
}

}  // namespace vecgame::detail
