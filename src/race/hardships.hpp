#pragma once

#include "world/fields.hpp"

namespace vecgame::detail {

/// The attacker's lidar, car and hall as teams find them. They combine freely, and the driver is
/// told of none.
struct Hardships {
  double at = 10, place = 0.25;
  double askew = 0, nose_down = 0, sway = 0, dust = 0, reach = 0, marker = 0;
  bool reversed = false;
  double epoch = 0, dropped = 0, late = 0, stall = 0, stall_period = 3;
  double backlash = 0, cogging = 0, brakes = 1, battery = 1;
  double patch = 1, wall = 0, map_scale = 1;
  double shunt = 0, swipe = 0, collision = 0, by_hand = 0, carried = 0;

  /// A carried car is first given this many seconds to stop, is then lifted for as long, and is let
  /// go after as long again.
  static constexpr double kCarrying = 2;

  bool operator==(const Hardships&) const = default;

  bool lifted(double time) const {
    return carried != 0 && time > at + kCarrying && time < at + 2 * kCarrying;
  }
  /// Whether the team has set the speed limit to 0.
  bool held(double time) const {
    return (by_hand > 0 && time < by_hand + 1) ||
           (carried != 0 && time > at && time < at + 3 * kCarrying);
  }
};

inline std::vector<Field> hardship_fields(Hardships& h) {
  return {
      {"at", &h.at, 0, 1e9, "seconds into the race at which the timed ones begin"},
      {"place", &h.place, 0, 1, "share of the lap at which the wall and the patch are"},
      {"askew", &h.askew, -0.5, 0.5, "radians by which the lidar is turned to the left"},
      {"nose_down", &h.nose_down, -0.2, 0.2, "radians by which it is tilted"},
      {"sway", &h.sway, 0, 0.3, "radians by which it pitches and rolls for each g"},
      {"dust", &h.dust, 0, 1, "share of its beams that echo early"},
      {"reach", &h.reach, 0, 1e4, "metres beyond which nothing echoes; 0 for no such limit"},
      {"marker", &h.marker, 0, 100, "size of the box that is all that a car shows; 0 for its body"},
      {"reversed", &h.reversed, 0, 1, "the last range of a scan is measured first"},
      {"epoch", &h.epoch, 0, 1e10, "what the clock reads at the start"},
      {"dropped", &h.dropped, 0, 1, "share of the commands that never reach the car"},
      {"late", &h.late, 0, 2, "seconds that the rest take, beyond what was told"},
      {"stall", &h.stall, 0, 10, "seconds for which the computer stalls"},
      {"stall_period", &h.stall_period, 0.01, 1e9, "seconds from one stall to the next"},
      {"backlash", &h.backlash, 0, 0.5, "radians of play in the steering"},
      {"cogging", &h.cogging, 0, 100, "speed command under which the motor does not run"},
      {"brakes", &h.brakes, 0.01, 1, "share of the braking that the car gives"},
      {"battery", &h.battery, 0.05, 1, "share of the drive that is left at twice `at`"},
      {"patch", &h.patch, 0.1, 1, "share of the grip on five car lengths of the floor"},
      {"wall", &h.wall, -100, 100, "metres by which a wall has moved into the road"},
      {"map_scale", &h.map_scale, 0.8, 1.2, "the map's size over the truth"},
      {"shunt", &h.shunt, -100, 100, "speed that a bump from behind adds"},
      {"swipe", &h.swipe, -20, 20, "radians a second that a bump on the tail adds"},
      {"collision", &h.collision, 0, 1e3, "seconds for which something holds the car"},
      {"by_hand", &h.by_hand, 0, 1e3, "seconds for which it is first driven by hand"},
      {"carried", &h.carried, -1, 1, "share of the lap by which it is carried"}};
}

}  // namespace vecgame::detail
