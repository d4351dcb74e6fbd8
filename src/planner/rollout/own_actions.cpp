#include "planner/rollout/own_actions.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of the grip with which a slower action slows, which leaves the rest for steering.
constexpr double kEasingOff = 0.5;
/// That with which it moves off, so that the wheels have turned before it has gone far.
constexpr double kGentleDrive = 0.2;
/// Slower actions are spread evenly between full pace and this share of it.
constexpr double kSlowestShare = 0.5;
/// With nobody to follow, holding back is this share of the pace.
constexpr double kHoldingPace = 0.9;

constexpr int kFlatOut = 0;
constexpr int kFollow = 1;

double own_pace(int speed, int speeds) {
  if (speed <= kFollow) return 1;
  if (speed == speeds - 1) return 0;
  return 1 - (1 - kSlowestShare) * (speed - 1) / (speeds - 2);
}

/// "left edge", "left 2", "middle" and so on, for lane `lane` of `count` from the left.
std::string side_lane_name(int lane, int count) {
  const int from_right = count - 1 - lane;
  if (lane == from_right) return "middle";
  const int from_edge = std::min(lane, from_right);
  return (lane < from_right ? "left " : "right ") +
         (from_edge == 0 ? "edge" : std::to_string(from_edge + 1));
}

}  // namespace

void list_own_actions(const Setup& setup, const Scene& scene, bool has_leader,
                      std::vector<Action>& actions) {
  const int speeds = setup.settings.speeds;
  const double grip_scale = std::clamp(scene.grip_scale, 0.05, 1.0);
  actions.clear();
  for (std::size_t lane = 0; lane < setup.lanes.own.size(); ++lane) {
    for (int speed = 0; speed < speeds; ++speed) {
      Action action{lane};
      action.scale = std::sqrt(grip_scale);
      action.grip = setup.envelope.grip * grip_scale;
      action.ceiling = action.speed_cap = std::min(scene.speed_limit, setup.car.top_speed);
      action.pace = own_pace(speed, speeds);
      action.drive = setup.envelope.car.drive_limit;
      if (speed > kFollow) {
        action.drive = std::min(action.drive, kGentleDrive * setup.car.grip);
        action.speed_cap = std::max(action.pace * scene.own.speed, setup.envelope.creep());
      }
      action.follows = speed == kFollow && has_leader;
      if (speed == kFollow && !has_leader) action.pace = kHoldingPace;
      if (!action.follows && speed != speeds - 1) action.braking = kEasingOff;
      actions.push_back(action);
    }
  }
}

std::string own_action_name(const Setup& setup, std::size_t action) {
  const int speeds = setup.settings.speeds;
  const int lane = static_cast<int>(action) / speeds;
  const int speed = static_cast<int>(action) % speeds;
  const std::string place =
      lane == 0 ? "racing line" : side_lane_name(lane - 1, setup.settings.lanes - 1);
  if (speed == kFlatOut) return place + ", flat out";
  if (speed == kFollow) return place + ", hold back";
  if (speed == speeds - 1) return place + ", stop";
  return place + ", " + std::to_string(std::lround(100 * own_pace(speed, speeds))) + " %";
}

}  // namespace vecgame::detail::planning
