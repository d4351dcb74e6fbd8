#include "planner/waypoints.hpp"

#include "planner/paths.hpp"

namespace vecgame::detail::planning {

void Waypoints::place_on_track(Waypoint& point, const Window& window, float s) const {
  const TrackPlace place =
      setup_.track.project(position(point), setup_.frame.track_s(window.s_of(s)));
  point.s = place.s;
  point.offset = place.offset;
}

Trajectory Waypoints::write(std::size_t slot, const Window& window, const Path& path) {
  const std::span<Waypoint> points = slot_at(slot);
  const double size = setup_.car.length;
  const auto heading = [&](const Node& node, double speed) {
    return node.course - node.curvature / size * setup_.envelope.slip_arm(speed);
  };
  const double turns = window.state().heading - heading(path[0], window.state().speed);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double time = static_cast<double>(k) * horizon_.step;
    const Node node =
        node_at(path, window.problem, static_cast<float>(time / setup_.optimised.step));
    const Point at = window.world(node.x, node.y);
    const double fastest = std::max(setup_.car.top_speed, window.state().speed);
    const double speed =
        k == 0 ? window.state().speed : std::min(node.speed * size / setup_.time_unit, fastest);
    points[k] = {time, at.x, at.y, turns + heading(node, speed), speed, node.curvature / size};
    place_on_track(points[k], window, node.s);
  }
  return points;
}

void Waypoints::write(std::size_t slot, const Window& window, const Thing::Future& future) {
  const std::span<Waypoint> points = slot_at(slot);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double time = static_cast<double>(k) * horizon_.step;
    const double steps = std::min(time / setup_.optimised.step, 1.0 * window.problem.steps);
    const int i = std::min(static_cast<int>(steps), window.problem.steps - 1);
    const Ghost &from = future[i], &to = future[i + 1];
    const Ghost it = blend(from, to, static_cast<float>(steps - i));
    const Point at = window.world(it.x, it.y);
    const double before = k == 0 ? 0 : points[k - 1].heading;
    const double way = std::hypot(to.x - from.x, to.y - from.y) * setup_.car.length;
    points[k] = {time,
                 at.x,
                 at.y,
                 before + wrapped_angle(std::atan2(it.sin, it.cos) - before),
                 it.speed * setup_.car.length / setup_.time_unit,
                 turn_between({from.cos, from.sin}, {to.cos, to.sin}) /
                     std::max(way, setup_.car.length / 20)};
    place_on_track(points[k], window, it.s);
  }
}

}  // namespace vecgame::detail::planning
