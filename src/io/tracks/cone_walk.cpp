#include "io/tracks/cone_walk.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// A row ends where the next cone is this many times as far away as cones usually are, beyond the
/// way that the other row has gone meanwhile.
constexpr double kLongestConeGap = 3.5;
/// A road gains 1 for each cone that lines it, and loses this for each radian that a row turns.
constexpr double kTurnPrice = 0.7;
/// The pairs of cones that mending may look at: about a second's work.
constexpr double kMostMendingWork = 2e8;

/// A cone of each side, left first, with the road between them.
using ConeGate = std::array<std::size_t, 2>;

struct ConeRoad {
  std::vector<ConeGate> gates;  ///< A loop's last is its first again.
  std::array<std::vector<std::size_t>, 2> rows;
  bool closed = false;
  double score = -INFINITY;
};

/// Steps from triangle to triangle of the cones' Delaunay mesh, through the sides that join a left
/// cone to a right one. Those are the road, however the cones were listed.
class ConeWalk {
 public:
  explicit ConeWalk(std::span<const Cone> cones) : cones_(cones), out_(cones.size()) {
    std::vector<double> gaps, widths;
    for (std::size_t i = 0; i < cones.size(); ++i) {
      double beside = INFINITY, across = INFINITY;
      std::size_t opposite = i;
      for (std::size_t k = 0; k < cones.size(); ++k) {
        const double gap = distance(at(i), at(k));
        if (gap > 0 && side(k) == side(i)) beside = std::min(beside, gap);
        if (gap > 0 && side(k) != side(i) && gap < across) across = gap, opposite = k;
      }
      if (side(i) == 0 && opposite != i) seeds_.push_back({i, opposite});
      gaps.push_back(std::max(beside, across));
      widths.push_back(across);
    }
    std::ranges::stable_sort(
        seeds_, {}, [&](const ConeGate& gate) { return distance(at(gate[0]), at(gate[1])); });
    std::ranges::sort(gaps);
    std::ranges::sort(widths);
    spacing_ = gaps[gaps.size() * 3 / 4];
    width_ = widths[widths.size() / 2];
  }

  /// Leaves out one or two cones at a time, for as long as that makes a better road.
  ConeRows rows() {
    ConeRoad road = best_road();
    while (std::optional<ConeRoad> better = mended(road)) road = std::move(*better);
    ConeRows found{.closed = road.closed};
    found.left = filled_row(road, 0, found.gaps);
    found.right = filled_row(road, 1, found.gaps);
    for (std::size_t i = 0; i < cones_.size(); ++i) {
      if (std::ranges::count(road.rows[side(i)], i) == 0) found.left_out.push_back(at(i));
    }
    return found;
  }

 private:
  Point at(std::size_t cone) const { return cones_[cone].at; }
  std::size_t side(std::size_t cone) const {
    return cones_[cone].side == Cone::Side::kLeft ? 0 : 1;
  }

  /// The cone beyond the gate from which the gate looks widest.
  std::optional<std::size_t> next(const ConeGate& gate, double way) {
    std::optional<std::size_t> best;
    double least = INFINITY;
    work_ += static_cast<double>(cones_.size());
    for (std::size_t i = 0; i < cones_.size(); ++i) {
      const Point left = between(at(i), at(gate[0])), right = between(at(i), at(gate[1]));
      const double area = way * cross(left, right);
      if (out_[i] || area <= 1e-9 * dot(left, left) || dot(left, right) / area >= least) continue;
      least = dot(left, right) / area;
      best = i;
    }
    return best;
  }

  /// A walk that meets its own trail gives just the loop.
  std::vector<ConeGate> walk(ConeGate gate, double way) {
    std::vector<ConeGate> gates = {gate};
    std::array<double, 2> lag{};
    for (std::set<ConeGate> seen; seen.insert(gate).second; gates.push_back(gate)) {
      const std::optional<std::size_t> cone = next(gate, way);
      if (!cone) return gates;
      const double step = distance(at(gate[side(*cone)]), at(*cone));
      if (step > kLongestConeGap * spacing_ + 2 * lag[side(*cone)]) return gates;
      lag[1 - side(*cone)] += step - std::min(step, lag[side(*cone)]) / 2;
      lag[side(*cone)] = 0;
      gate[side(*cone)] = *cone;
    }
    gates.erase(gates.begin(), std::ranges::find(gates, gate));
    return gates;
  }

  /// At the `k`th cone of a row.
  double turn(const ConeRoad& road, const std::vector<std::size_t>& row, std::size_t k) const {
    if (k + 1 == row.size() || (k == 0 && !road.closed)) return 0;
    const Point before = between(at(row[k > 0 ? k - 1 : row.size() - 2]), at(row[k])),
                after = between(at(row[k]), at(row[k + 1]));
    return std::abs(std::atan2(cross(before, after), dot(before, after)));
  }

  ConeRoad road_through(const ConeGate& seed) {
    ConeRoad road{walk(seed, 1)};
    road.closed = road.gates.size() > 3 && road.gates.front() == road.gates.back();
    if (!road.closed) {
      const std::vector<ConeGate> behind = walk(seed, -1);
      if (behind.front() == seed)
        road.gates.insert(road.gates.begin(), behind.rbegin(), behind.rend() - 1);
    }
    road.score = 0;
    for (const std::size_t s : {0, 1}) {
      std::vector<std::size_t>& row = road.rows[s];
      for (const ConeGate& gate : road.gates) {
        if (row.empty() || row.back() != gate[s]) row.push_back(gate[s]);
      }
      const auto count = static_cast<double>(std::set(row.begin(), row.end()).size());
      road.score += road.closed && count > 2 ? 1.25 * count + 3 : count;
      for (std::size_t k = 0; k < row.size(); ++k) road.score -= kTurnPrice * turn(road, row, k);
    }
    return road;
  }

  ConeRoad best_road() {
    ConeRoad best;
    std::vector<bool> met = out_;
    for (const ConeGate& seed : seeds_) {
      if (met[seed[0]] || out_[seed[1]] || (work_ > 2 * kMostMendingWork && !best.gates.empty()))
        continue;
      ConeRoad road = road_through(seed);
      for (const std::size_t cone : road.rows[0]) met[cone] = true;
      if (road.score > best.score + 1e-6) best = std::move(road);
    }
    return best;
  }

  /// Whether a cone stands on a road, or in the other side's row.
  bool is_misplaced(std::size_t cone, const ConeRoad& road) const {
    const std::vector<std::size_t>& row = road.rows[1 - side(cone)];
    for (std::size_t k = 1; k < row.size(); ++k) {
      const Point from = at(row[k - 1]), along = between(from, at(row[k]));
      const double share =
          std::clamp(dot(between(from, at(cone)), along) / dot(along, along), 0.0, 1.0);
      if (distance(at(cone), moved(from, along, share)) < 0.7 * width_) return true;
    }
    return false;
  }

  /// The suspects are the cones at which a row turns sharply, or ends.
  std::optional<ConeRoad> mended(const ConeRoad& road) {
    std::optional<ConeRoad> best;
    std::set<std::size_t> culprits;
    for (const std::vector<std::size_t>& row : road.rows) {
      for (std::size_t k = 0; k < 2 * row.size() && work_ < kMostMendingWork; ++k) {
        const std::size_t first = k / 2, last = std::min((k + 1) / 2, row.size() - 1);
        const bool at_end = !road.closed && (first < 2 || last + 3 > row.size());
        if (!at_end && turn(road, row, first) < 0.7) continue;
        const std::set<std::size_t> suspects = {row[first], row[last]};
        for (const std::size_t cone : suspects) out_[cone] = true;
        ConeRoad tried = best_road();
        for (const std::size_t cone : suspects) out_[cone] = false;
        const auto misplaced = [&](std::size_t cone) { return is_misplaced(cone, tried); };
        const bool grows = tried.gates.size() > road.gates.size() || (tried.closed && !road.closed);
        if (tried.score > (best ? best->score : road.score) + 1e-6 &&
            (grows || std::ranges::all_of(suspects, misplaced)))
          best = std::move(tried), culprits = suspects;
      }
    }
    for (const std::size_t cone : culprits) out_[cone] = true;
    return best;
  }

  /// A straight edge across a long gap would cut the bend that the other row shows.
  std::vector<Point> filled_row(const ConeRoad& road, std::size_t s,
                                std::vector<Point>& gaps) const {
    const std::vector<std::size_t>&row = road.rows[s], &other = road.rows[1 - s];
    std::vector<double> steps = {0};
    for (std::size_t k = 1; k < row.size(); ++k)
      steps.push_back(distance(at(row[k - 1]), at(row[k])));
    std::ranges::sort(steps);
    const double usual = std::min(steps[steps.size() * 3 / 4], spacing_);
    std::vector<Point> filled;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const Point from = at(row[k > 0 ? k - 1 : 0]), along = between(from, at(row[k]));
      const bool lacking = norm(along) > 2.3 * usual;
      if (lacking) gaps.push_back(moved(from, along, 0.5));
      const auto faces_gap = [&](std::size_t cone) {
        return std::ranges::any_of(road.gates, [&](const ConeGate& gate) {
          return gate[1 - s] == cone && (gate[s] == row[k] || gate[s] == row[k - 1]);
        });
      };
      std::map<double, Point> added;
      for (std::size_t i = 0; lacking && i + 1 < other.size(); ++i) {
        if ((i == 0 && !road.closed) || !faces_gap(other[i])) continue;
        const Point way = between(at(other[i > 0 ? i - 1 : other.size() - 2]), at(other[i + 1]));
        const Point beside = moved(at(other[i]), {-way.y, way.x},
                                   (s == 0 ? width_ : -width_) / std::max(norm(way), 1e-9));
        const double share = dot(between(from, beside), along) / dot(along, along);
        if (std::abs(share - 0.5) < 0.5 - usual / (2 * norm(along))) added[share] = beside;
      }
      for (const auto& [share, beside] : added) filled.push_back(beside);
      filled.push_back(at(row[k]));
    }
    return filled;
  }

  std::span<const Cone> cones_;
  std::vector<bool> out_;
  std::vector<ConeGate> seeds_;  ///< From the narrowest.
  double spacing_ = 0, width_ = 0, work_ = 0;
};

}  // namespace

ConeRows rows_of_cones(std::vector<Cone> cones) {
  // In an order of their own, so that the file's cannot matter.
  const auto key = [](const Cone& cone) { return std::tuple(cone.at.x, cone.at.y, cone.side); };
  std::ranges::sort(cones, {}, key);
  const auto same = [&](const Cone& a, const Cone& b) { return key(a) == key(b); };
  cones.erase(std::unique(cones.begin(), cones.end(), same), cones.end());
  return ConeWalk(cones).rows();
}

}  // namespace vecgame::detail
