#pragma once

// From the own body to what stands still. Each gap is exact only up to `enough`.

#include <span>

#include "vecgame/world/obstacle.hpp"
#include "world/body_gap.hpp"
#include "world/room_to_walls.hpp"

namespace vecgame::detail::safety {

/// The body is filled with discs, so that no corner of a wall can slip between two of its points.
inline double gap_to_walls(const RoomToWalls& room, const Body& own, double s, double enough) {
  const auto from_disc = [&](double ahead, double aside, double radius) {
    return room(moved(position(own), turned_by({ahead, aside}, facing_of(own)), 1), s) - radius;
  };
  const double length = own.half_length, width = own.half_width;
  double least = from_disc(0, 0, width);
  if (least + width - norm({length, width}) > enough) return enough;
  for (const double end : {-1, 1}) {
    for (const double share : {0.5, 1.0})
      least = std::min(least, from_disc(end * share * std::max(length - width, 0.0), 0, width));
    for (const double side : {-1, 1}) {
      for (const double radius : {0.0, width / 2})
        least =
            std::min(least, from_disc(end * (length - radius), side * (width - radius), radius));
    }
  }
  return std::min(least, enough);
}

inline double gap_to_things(std::span<const Obstacle> boxes, std::span<const Point> echoes,
                            const Body& own, double enough) {
  double least = enough;
  for (const Obstacle& box : boxes) {
    const double reach = (box.length + box.width) / 2 + own.half_length + own.half_width + enough;
    if (std::abs(box.x - own.x) < reach && std::abs(box.y - own.y) < reach)
      least = std::min(least, body_gap(own, body_at(position(box), unit(box.heading), box)));
  }
  for (const Point echo : echoes) {
    const Point away = between(position(own), echo);
    least = std::min(least, std::max(std::abs(dot(facing_of(own), away)) - own.half_length,
                                     std::abs(cross(facing_of(own), away)) - own.half_width));
  }
  return least;
}

}  // namespace vecgame::detail::safety
