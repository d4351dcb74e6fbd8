#include "race/circuit/hard_road.hpp"

#include "race/circuit/road_surface.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"
#include "world/distance_field.hpp"

namespace vecgame::detail {
namespace {

// In car lengths, to each side.
constexpr double kMovedWall = 1.2, kPatch = 2.5;

}  // namespace

Track true_track(const Track& track, const Car& car, const Hardships& hardships) {
  if (hardships.wall == 0) return track;
  const TrackSample road = track.at(hardships.place * track.length());
  const Point out = unit(road.heading + std::copysign(std::numbers::pi / 2, road.curvature));
  const auto depth_at = [&](double way) {
    return hardships.wall * std::exp(-std::pow(way / (kMovedWall * car.length), 4));
  };
  if (!track.walls()) {
    std::vector<TrackPoint> points(track.points().begin(), track.points().end());
    for (TrackPoint& point : points) {
      double& width = road.curvature >= 0 ? point.left : point.right;
      width = std::max(width - depth_at(distance(position(point), position(road))), 0.0);
    }
    return Track(std::move(points), track.closed());
  }
  const Walls& mapped = *track.walls();
  const double way = DistanceField(track, 0, 0).range(position(road), out, track.length());
  const Point back = unit(-mapped.yaw), push = turned_by(out, back);
  const Point middle = turned_by(between(mapped.origin, moved(position(road), out, way)), back);
  Walls walls = mapped;
  for (int y = 0; y < walls.height; ++y) {
    for (int x = 0; x < walls.width; ++x) {
      const double cells =
          depth_at(distance({x * walls.cell, y * walls.cell}, middle)) / walls.cell;
      walls.free[static_cast<std::size_t>(y) * walls.width + x] =
          mapped.is_free(static_cast<int>(std::lround(x + cells * push.x)),
                         static_cast<int>(std::lround(y + cells * push.y)));
    }
  }
  return track.with_walls(std::make_shared<const Walls>(std::move(walls)));
}

Track mapped_track(const Track& track, const Hardships& hardships) {
  const double scale = hardships.map_scale;
  if (scale == 1) return track;
  std::vector<TrackPoint> points;
  for (const auto& [x, y, right, left] : track.points())
    points.push_back({scale * x, scale * y, scale * right, scale * left});
  Track scaled(std::move(points), track.closed());
  if (!track.walls()) return scaled;
  Walls walls = *track.walls();
  walls.origin = moved({}, walls.origin, scale);
  walls.cell *= scale;
  return scaled.with_walls(std::make_shared<const Walls>(std::move(walls)));
}

Buffeting::Buffeting(Track track, const Car& car, const Hardships& hardships, double time_step)
    : track_(std::move(track)), car_(car), hardships_(hardships), time_step_(time_step) {}

void Buffeting::start(Point at) {
  s_ = track_.project(at).s;
  servo_ = 0;
  bumped_ = false;
}

double Buffeting::act(double time, DynamicState& state, Control& control) {
  const Hardships& h = hardships_;
  const double scale = time_scale(car_), since = time - h.at;
  if (h.by_hand + std::abs(h.carried) > 0 || h.patch < 1)
    s_ = track_.project(position(state), s_).s;
  if (h.by_hand > 0 && time < h.by_hand + 1) {
    const Point aim = between(position(state), position(track_.at(s_ + 1.2 * car_.length)));
    const double speed = time < h.by_hand ? 0.6 * car_.length / scale : 0;
    control = {3 * (speed - state.speed) / scale,
               steering_for(car_, 2 * cross(unit(state.heading), aim) / dot(aim, aim))};
  }
  if (h.lifted(time)) {
    const TrackSample road =
        track_.at(s_ += h.carried * track_.length() * time_step_ / h.kCarrying);
    state = {road.x, road.y, state.heading + wrapped_angle(road.heading - state.heading)};
  }
  if (since > 0 && since < h.collision) {
    state.speed = state.yaw_rate = 0;
    control.acceleration = 0;
  }
  if (since > 0 && !std::exchange(bumped_, true)) {
    state.speed = std::max(state.speed + h.shunt, 0.0);
    state.yaw_rate += h.swipe;
    state.slip -= h.swipe * 0.4 * car_.length / std::max(state.speed, car_.length / scale);
  }
  control.steering = servo_ =
      std::clamp(servo_, control.steering - h.backlash / 2, control.steering + h.backlash / 2);
  const double charge = std::lerp(1.0, h.battery, std::min(time / (2 * h.at + 1e-9), 1.0));
  if (h.brakes < 1) control.acceleration = std::max(control.acceleration, -h.brakes * car_.grip);
  if (charge < 1)
    control.acceleration = std::min({control.acceleration, charge * car_.drive_limit,
                                     (charge * car_.top_speed - state.speed) / scale});
  const double to_patch = gap_along(track_, s_, h.place * track_.length());
  return since > 0 && std::abs(to_patch) < kPatch * car_.length ? h.patch : 1;
}

}  // namespace vecgame::detail
