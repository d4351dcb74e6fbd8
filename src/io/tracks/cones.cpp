#include <fmt/format.h>

#include <algorithm>

#include "io/tracks/reading.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

namespace {

/// The road ends where the next cone is this many times as far away as cones usually are.
constexpr double kLongestConeGap = 3.5;

/// A cone of each side, with the road between them.
struct ConeGate {
  const Cone* left = nullptr;
  const Cone* right = nullptr;

  bool operator==(const ConeGate&) const = default;
};

/// Steps from triangle to triangle of the cones' Delaunay mesh, through the sides that join a left
/// cone to a right one. Those are the road, however the cones were listed.
class ConeWalk {
 public:
  explicit ConeWalk(std::span<const Cone> cones) : cones_(cones) {
    std::vector<double> gaps;
    double narrowest = INFINITY;
    for (const Cone& cone : cones) {
      double beside = INFINITY, across = INFINITY;
      for (const Cone& other : cones) {
        const double gap = distance(cone.at, other.at);
        if (gap == 0) continue;
        double& least = cone.side == other.side ? beside : across;
        least = std::min(least, gap);
        if (cone.side == Cone::Side::kLeft && other.side != cone.side && gap < narrowest) {
          narrowest = gap;
          first_ = {&cone, &other};
        }
      }
      gaps.push_back(std::max(beside, across));
    }
    std::ranges::sort(gaps);
    reach_ = kLongestConeGap * gaps[gaps.size() * 3 / 4];
  }

  /// Every gate in the order of driving. A loop's last is its first again.
  std::vector<ConeGate> gates() const {
    if (!first_.left) return {};
    std::vector<ConeGate> ahead = walk(1);
    if (ahead.size() > 1 && ahead.back() == first_) return ahead;
    std::vector<ConeGate> all = walk(-1);
    std::ranges::reverse(all);
    all.insert(all.end(), ahead.begin() + 1, ahead.end());
    return all;
  }

 private:
  /// The cone beyond the gate from which the gate looks widest.
  const Cone* next(const ConeGate& gate, double way) const {
    const Cone* best = nullptr;
    double least = INFINITY;
    for (const Cone& cone : cones_) {
      const Point left = between(cone.at, gate.left->at), right = between(cone.at, gate.right->at);
      const double area = way * cross(left, right);
      if (area <= 1e-9 * dot(left, left) || dot(left, right) / area >= least) continue;
      least = dot(left, right) / area;
      best = &cone;
    }
    return best;
  }

  std::vector<ConeGate> walk(double way) const {
    std::vector<ConeGate> gates = {first_};
    while (gates.size() <= 2 * cones_.size() && (gates.size() == 1 || gates.back() != first_)) {
      ConeGate gate = gates.back();
      const Cone* const cone = next(gate, way);
      if (!cone) break;
      const Cone*& replaced = cone->side == Cone::Side::kLeft ? gate.left : gate.right;
      if (distance(replaced->at, cone->at) > reach_) break;
      replaced = cone;
      gates.push_back(gate);
    }
    return gates;
  }

  std::span<const Cone> cones_;
  ConeGate first_;
  double reach_ = 0;
};

/// A cone that the walk meets again, as at the tip of a hairpin's inner row, is listed again.
std::vector<Point> row_of(std::span<const ConeGate> gates, const Cone* ConeGate::*side) {
  std::vector<Point> row;
  for (std::size_t k = 0; k < gates.size(); ++k) {
    if (k == 0 || gates[k].*side != gates[k - 1].*side) row.push_back((gates[k].*side)->at);
  }
  return row;
}

}  // namespace

Reading road_of_cones(std::vector<Cone> cones, const std::string& source) {
  if (cones.size() > kMaxCones) {
    throw InputError(fmt::format("{}: too many cones; the limit is {}", source, kMaxCones));
  }
  std::vector<Cone> sided = cones;
  std::erase_if(sided, [](const Cone& cone) { return cone.side == Cone::Side::kNeither; });
  const auto lefts = std::ranges::count(sided, Cone::Side::kLeft, &Cone::side);
  if (lefts < 2 || std::ssize(sided) - lefts < 2) {
    throw InputError(
        source +
        ": a road needs two cones or more on each side: blue on the left, yellow on the right");
  }
  // In an order of their own, so that the file's cannot matter.
  const auto key = [](const Cone& cone) { return std::tuple(cone.at.x, cone.at.y, cone.side); };
  std::ranges::sort(sided, {}, key);
  const auto same = [&](const Cone& a, const Cone& b) { return key(a) == key(b); };
  sided.erase(std::unique(sided.begin(), sided.end(), same), sided.end());
  const std::vector<ConeGate> gates = ConeWalk(sided).gates();
  const bool closed = gates.size() > 3 && gates.front() == gates.back();
  const std::vector<Point> left = row_of(gates, &ConeGate::left),
                           right = row_of(gates, &ConeGate::right);
  const std::ptrdiff_t unused =
      std::ssize(sided) + (closed ? 2 : 0) - std::ssize(left) - std::ssize(right);
  if (3 * unused > std::ssize(sided)) {
    throw InputError(fmt::format("{}: only {} of its {} cones line one road; check their colours",
                                 source, std::ssize(sided) - unused, sided.size()));
  }
  Reading reading = road_between(left, right, source, closed);
  reading.notes.push_back(
      fmt::format("the road was laid between {} cones, with the blue or left ones on its left{}",
                  sided.size(), closed ? "" : "; they do not close a loop"));
  if (unused > 0)
    reading.notes.push_back(
        fmt::format("{} cones are not beside the road, and were left out", unused));
  reading.backdrop.cones = std::move(cones);
  return reading;
}

}  // namespace vecgame::detail
