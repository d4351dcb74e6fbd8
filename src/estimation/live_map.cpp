#include "estimation/live_map.hpp"

#include <algorithm>

namespace vecgame::detail {
namespace {

// In car widths.
constexpr double kSpacing = 0.25;
/// An echo is of the map's wall within this, and within this many radians.
constexpr double kMapError = 0.12, kMapErrorPerMetre = 0.02;
/// A wall that has moved by less is avoided, and not remarked on.
constexpr double kWorthTelling = 0.3;
/// Car lengths. Beyond, the error hides most of what could be learnt.
constexpr double kFarthestMark = 12;
constexpr int kMostEvidence = 12, kSeenThrough = 3;
constexpr std::size_t kMostMovedWalls = 32;

}  // namespace

LiveMap::LiveMap(const Car& car) : car_(car) {
  marks_.reserve(kCapacity);
  moved_.reserve(kMostMovedWalls);
}

void LiveMap::clear() {
  scan_ = 0;
  marks_.clear();
  moved_.clear();
}

double LiveMap::error_at(double range) const {
  return kMapError * car_.width + kMapErrorPerMetre * range;
}

/// No echo is no evidence: a black wall gives none, and nor does one that a beam passes over.
void LiveMap::clear_seen_through(const WallFit& walls) {
  constexpr double kPerRadian = kBearings / (2 * std::numbers::pi);
  const auto bin_of = [](Point at) {
    return static_cast<std::size_t>(std::atan2(at.y, at.x) * kPerRadian + 1.5 * kBearings);
  };
  const Placement to_lidar = walls.fitted().inverse();
  bool binned = false;
  for (Mark& mark : marks_) {
    const Point at = to_lidar(mark.depth > 0 ? mark.at : mark.mapped);
    const double range = norm(at), error = error_at(range);
    if (range > kFarthestMark * car_.length || range < car_.width / 2) continue;
    if (!std::exchange(binned, true)) {
      nearest_.fill(INFINITY);
      for (const Echo& echo : walls.sweep().echoes()) {
        float& nearest = nearest_[bin_of(echo.at) % kBearings];
        nearest = std::min(nearest, static_cast<float>(norm(echo.at)));
      }
    }
    // Beams to each side count too, or one that glanced along a wall would clear it.
    const auto aside = static_cast<std::size_t>(0.6 * error / range * kPerRadian + 1);
    std::array<float, 2> nearest = {INFINITY, INFINITY};
    for (std::size_t k = 0, middle = bin_of(at); k <= aside; ++k) {
      nearest = {std::min(nearest[0], nearest_[(middle + k) % kBearings]),
                 std::min(nearest[1], nearest_[(middle - k) % kBearings])};
    }
    const double first = std::ranges::min(nearest);
    // A wall that had moved in is gone when beams pass it. One that had moved out is back when they
    // stop where the map has it.
    const bool refuted =
        mark.depth > 0 ? first > range + error : std::ranges::max(nearest) < range + error / 2;
    if (refuted && std::isfinite(nearest[0] + nearest[1])) mark.evidence -= kSeenThrough;
  }
  std::erase_if(marks_, [](const Mark& mark) { return mark.evidence <= 0; });
}

void LiveMap::take(Mark seen) {
  const double spacing = kSpacing * car_.width;
  Mark* same = nullptr;
  for (Mark& mark : marks_) {
    const Point apart = between(mark.at, seen.at);
    const double squared = dot(apart, apart) / (spacing * spacing);
    if (squared < 1 && mark.depth * seen.depth > 0) same = &mark;
    // A slow lidar's echoes are far apart, and seldom fall on one spot twice.
    if (squared < 4 && mark.scan != scan_) seen.evidence = 2;
  }
  if (same) {
    if (std::exchange(same->scan, scan_) == scan_) return;
    same->evidence = std::min(same->evidence + 1, kMostEvidence);
    if (seen.error > 1.2 * same->error) return;
    same->error = std::min(seen.error, same->error);
    // It keeps its place along the wall, or marks would bunch up.
    const double deeper = std::clamp((seen.depth / same->depth - 1) / 2, -0.5, 0.5);
    same->at = moved(same->at, between(same->mapped, same->at), deeper);
    same->depth *= 1 + deeper;
  } else if (marks_.size() < (seen.depth > 0 ? kCapacity : kCapacity / 2)) {
    marks_.push_back(seen);
  } else if (seen.depth > 0) {
    *std::ranges::min_element(marks_, {}, &Mark::scan) = seen;
  }
}

void LiveMap::update(const WallFit& walls) {
  ++scan_;
  clear_seen_through(walls);
  const Placement& lidar = walls.fitted();
  Point last = lidar.at;
  for (const Echo& echo : walls.sweep().echoes()) {
    const Point at = lidar(echo.at);
    if (echo.of_thing || echo.range > kFarthestMark * car_.length ||
        distance(at, last) < kSpacing * car_.width / 2)
      continue;
    last = at;
    const auto [depth, inwards] = walls.field().at(at);
    const double error = error_at(echo.range), range = norm(echo.at);
    const Point way = moved({}, between(lidar.at, at), 1 / range);
    if ((std::abs(depth) < error && dot(inwards, way) < 0) || depth > car_.length) continue;
    const double free = walls.field().range(lidar.at, way, range);
    const Point met = moved(lidar.at, way, free);
    const double beyond = (range - free) * -dot(way, walls.field().at(met).inwards);
    if (depth > error && free > range - error) {
      take({at, moved(at, inwards, -depth / std::max(norm(inwards), 0.5)), depth, error, 1, scan_});
    } else if (walls.mapped() && beyond > error &&
               range - free < std::min(2 * beyond, car_.length)) {
      take({at, met, -beyond, error, 1, scan_});
    }
  }
  list_moved_walls();
}

void LiveMap::list_moved_walls() {
  moved_.clear();
  for (const Mark& mark : marks_) {
    if (!mark.settled() || std::abs(mark.depth) < kWorthTelling * car_.width) continue;
    const Point at = mark.depth > 0 ? mark.at : mark.mapped;
    const MovedWall here = {at.x, at.y, mark.depth};
    const auto same = std::ranges::find_if(moved_, [&](const MovedWall& each) {
      return each.depth * here.depth > 0 && distance(position(each), at) < 3 * car_.length;
    });
    if (same == moved_.end() && moved_.size() < kMostMovedWalls)
      moved_.push_back(here);
    else if (same != moved_.end() && std::abs(here.depth) > std::abs(same->depth))
      *same = here;
  }
}

void LiveMap::add_walls_near(Point at, double reach, std::vector<Point>& walls) const {
  for (const Mark& mark : marks_) {
    if (mark.evidence >= 2 && mark.depth > 0 && distance(at, mark.at) < reach)
      walls.push_back(mark.at);
  }
}

void LiveMap::recognise(WallFit& walls) const {
  for (Echo& echo : marks_.empty() ? std::span<Echo>() : walls.sweep().echoes()) {
    const Point at = walls.given()(echo.at);
    const double reach = kSpacing * car_.width + error_at(echo.range) / 2;
    echo.of_moved_wall = std::abs(walls.field().at(at).distance) > kMapError * car_.width &&
                         std::ranges::any_of(marks_, [&](const Mark& mark) {
                           const Point apart = between(mark.at, at);
                           return mark.settled() && dot(apart, apart) < reach * reach;
                         });
  }
}

Walls corrected(Walls walls, std::span<const LiveMap::Mark> marks, const Car& car) {
  const Placement to_cells = Placement{walls.origin, unit(walls.yaw)}.inverse();
  // Paints the band from the map's wall to a mark: wall on the way in, and floor on the way out.
  const auto paint = [&](const LiveMap::Mark& mark) {
    const Point from = moved({}, to_cells(mark.mapped), 1 / walls.cell),
                to = moved({}, to_cells(mark.at), 1 / walls.cell);
    const double length = distance(from, to), radius = kSpacing * car.width / walls.cell + 0.5;
    const Point way = moved({}, between(from, to), 1 / length);
    const auto reach = static_cast<int>(length + 2 * radius + 1);
    for (int y = static_cast<int>(to.y) - reach; y <= to.y + reach; ++y) {
      for (int x = static_cast<int>(to.x) - reach; x <= to.x + reach; ++x) {
        const Point cell = between(from, {1.0 * x, 1.0 * y});
        const double along = dot(way, cell);
        const bool inside = x > 0 && y > 0 && x < walls.width - 1 && y < walls.height - 1;
        if (!inside || std::abs(cross(way, cell)) > radius || along < -1) continue;
        std::uint8_t& free = walls.free[static_cast<std::size_t>(y) * walls.width + x];
        if (along < length) free = mark.depth < 0;
        // A thin wall that has moved out must still be there.
        else if (mark.depth < 0 && along < length + 2)
          free = 0;
      }
    }
  };
  for (const bool inwards : {false, true}) {
    for (const LiveMap::Mark& mark : marks) {
      if (mark.settled() && (mark.depth > 0) == inwards) paint(mark);
    }
  }
  return walls;
}

}  // namespace vecgame::detail
