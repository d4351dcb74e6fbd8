#include "planner/rollout/candidates.hpp"

#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail::planning {

void Candidates::lay_out(const RolloutState& start, std::span<const Action> actions,
                         const Frame& frame) {
  const Waypoint first{
      .x = start.at.x,
      .y = start.at.y,
      .heading = start.bearing - setup_.envelope.body_slip(start.slip, start.speed),
      .speed = start.speed,
      .curvature = start.slip / setup_.car.rear_axle,
      .s = start.place.s,
      .offset = offset_from(setup_.lanes.centre.line, setup_.road.cell(start.place.s),
                            start.place.across)};
  drive_actions(setup_, start, actions, frame,
                begin(actions.size(), first, frame.origin, frame.origin_s), summaries_);
}

Control Candidates::control(std::size_t i) const {
  const Car& car = setup_.envelope.car;
  // A float can round a limit upwards.
  return {std::clamp(summaries_[i].acceleration, -car.grip, car.drive_limit),
          steering_for(car, summaries_[i].slip / car.rear_axle)};
}

}  // namespace vecgame::detail::planning
