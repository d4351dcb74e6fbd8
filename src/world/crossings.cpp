#include "world/crossings.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

struct Box {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Point low{kFar, kFar};
  Point high{-kFar, -kFar};

  Box joined(const Box& other) const {
    return {{std::min(low.x, other.low.x), std::min(low.y, other.low.y)},
            {std::max(high.x, other.high.x), std::max(high.y, other.high.y)}};
  }
  bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
};

struct Station {
  Point at;
  double s = 0;
  double width = 0;
};

/// The centre line, thinned to points a quarter of the road's width apart.
std::vector<Station> stations_of(std::span<const TrackPoint> points, bool closed) {
  std::vector<Station> stations;
  const std::size_t last = closed ? points.size() : points.size() - 1;
  double s = 0;
  for (std::size_t i = 0; i <= last; ++i) {
    const TrackPoint& point = points[i % points.size()];
    if (i > 0) s += distance(position(points[i - 1]), position(point));
    if (i == 0 || i == last ||
        distance(stations.back().at, position(point)) >= stations.back().width / 4) {
      stations.push_back({position(point), s, point.left + point.right});
    }
  }
  return stations;
}

/// Tests a binary tree of boxes round runs of pieces against itself. Box 1 is the root, and box
/// `n` holds `2n` and `2n + 1`.
class CrossingSearch {
 public:
  CrossingSearch(std::span<const TrackPoint> points, bool closed)
      : stations_(stations_of(points, closed)),
        closed_(closed),
        leaves_(std::bit_ceil(stations_.size() - 1)),
        boxes_(2 * leaves_),
        visits_left_(100'000 + 32 * stations_.size()) {
    for (std::size_t i = 0; i + 1 < stations_.size(); ++i) {
      const Point from = stations_[i].at;
      const Point to = stations_[i + 1].at;
      boxes_[leaves_ + i] = Box{from, from}.joined({to, to});
    }
    for (std::size_t n = leaves_ - 1; n > 0; --n)
      boxes_[n] = boxes_[2 * n].joined(boxes_[2 * n + 1]);
  }

  std::vector<Crossing> run() {
    visit(1, 1);
    return std::move(found_);
  }

 private:
  void visit(std::size_t a, std::size_t b) {
    if (visits_left_ == 0 || found_.size() >= kMaxCrossings || !boxes_[a].meets(boxes_[b])) return;
    --visits_left_;
    if (a >= leaves_) {
      if (a + 1 < b) test_pieces(a - leaves_, b - leaves_);
      return;
    }
    visit(2 * a, 2 * b);
    visit(2 * a, 2 * b + 1);
    if (a != b) visit(2 * a + 1, 2 * b);
    visit(2 * a + 1, 2 * b + 1);
  }

  /// Where piece `i` passes through the line of piece `j`, as a share of its length. Touching
  /// counts, so that a crossing at a point which both roads share is not missed.
  std::optional<double> share_to_line(std::size_t i, std::size_t j) const {
    const Point line = between(stations_[j].at, stations_[j + 1].at);
    const double from = cross(line, between(stations_[j].at, stations_[i].at));
    const double to = cross(line, between(stations_[j].at, stations_[i + 1].at));
    const double rounding = 1e-9 * dot(line, line);
    if (std::min(from, to) > rounding || std::max(from, to) < -rounding) return std::nullopt;
    if (std::abs(from - to) <= rounding) return std::nullopt;
    return std::clamp(from / (from - to), 0.0, 1.0);
  }

  void test_pieces(std::size_t i, std::size_t j) {
    const auto first = share_to_line(i, j);
    const auto second = share_to_line(j, i);
    if (!first || !second) return;
    const Station& from = stations_[i];
    const Crossing crossing = {moved(from.at, between(from.at, stations_[i + 1].at), *first),
                               std::lerp(from.s, stations_[i + 1].s, *first),
                               std::lerp(stations_[j].s, stations_[j + 1].s, *second)};
    if (apart(crossing.first_s, crossing.second_s) < 2 * from.width) return;
    const auto same = [&](const Crossing& known) {
      const auto near = [&](double a, double b) { return apart(a, b) < from.width; };
      return (near(known.first_s, crossing.first_s) && near(known.second_s, crossing.second_s)) ||
             (near(known.first_s, crossing.second_s) && near(known.second_s, crossing.first_s));
    };
    if (std::none_of(found_.begin(), found_.end(), same)) found_.push_back(crossing);
  }

  double apart(double a, double b) const {
    const double direct = std::abs(a - b);
    return closed_ ? std::min(direct, stations_.back().s - direct) : direct;
  }

  std::vector<Station> stations_;
  bool closed_;
  std::size_t leaves_;
  std::vector<Box> boxes_;
  std::size_t visits_left_;  ///< Keeps the time linear for a line that lies on itself many times.
  std::vector<Crossing> found_;
};

}  // namespace

std::vector<Crossing> find_crossings(std::span<const TrackPoint> points, bool closed) {
  std::vector<Crossing> crossings = CrossingSearch(points, closed).run();
  std::stable_sort(crossings.begin(), crossings.end(),
                   [](const Crossing& a, const Crossing& b) { return a.first_s < b.first_s; });
  return crossings;
}

}  // namespace vecgame::detail
