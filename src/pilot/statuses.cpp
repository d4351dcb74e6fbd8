#include <array>

#include "vecgame/pilot/pilot.hpp"

namespace vecgame {
namespace {

struct StatusWords {
  std::string_view name, advice;
};

constexpr std::array<StatusWords, kPilotStatuses> kStatusWords = {{
    {"ok", "The car is racing."},
    {"over_limit", "No plan keeps every gap, or the guard is braking so as to keep a way to stop."},
    {"crowded", "Too many cars or obstacles are near, and it minds only the most threatening."},
    {"no_pose",
     "No pose has come. Check that the localiser runs, and that its stamps are on the pilot's "
     "clock."},
    {"stale_pose", "Poses have stopped coming. Check the localiser, and its stamps."},
    {"stale_detections",
     "Scans or detections have stopped coming, or the scans show none of the walls. Check the "
     "lidar's cable and window, and that its ranges are in metres. On a road with no walls, "
     "set the detector's walls to false."},
    {"invalid_input",
     "A reading is NaN or absurd, or the pose has jumped. Check the sensors' units, and the "
     "localiser."},
    {"off_track",
     "The pose is far from the road. Check that the localiser uses the same map, and give it a "
     "new starting pose."},
    {"invalid_cost", "An objective of yours failed, or gave a cost that is not finite."},
    {"held", "The speed limit is 0."},
    {"frozen_pose", "The pose stayed at one spot while the car went on. Restart the localiser."},
    {"scan_mismatch",
     "The scan does not fit the map at this pose. Check the pose, the lidar's place and "
     "heading on the car, and whether the walls have been moved."},
    {"scan_mirrored",
     "The scan fits the map only with its left and right swapped. If the lidar is mounted "
     "upside down, set the detector's upside_down."},
    {"lost",
     "No one place on the map fits the scan. It searches the whole road while the car stands. If "
     "this lasts, give it a pose."},
    {"blocked",
     "Something stands in the way, with no room to pass. The car goes on when that has gone."},
    {"stuck",
     "The car cannot go on forwards from here. Put it back on the road, or give the chassis a "
     "reverse_speed."},
    {"recovering", "The car is shunting at walking pace to where it can drive on."},
    {"not_moving",
     "The car is told to drive, and does not. Check the dead man's switch, the motor's power, "
     "and that nothing holds it."},
    {"late_plan",
     "No stop is clear, because the last command was too long ago. Check the computer's load, "
     "or raise guard.reaction."},
    {"weak_brakes",
     "No stop is clear, because the car slowed less than it should. Check the brakes, or lower "
     "guard.own_braking."},
    {"off_plan",
     "No stop is clear, because the car left its plan. Check the floor's grip, the steering "
     "and the pose."},
    {"rival_braked",
     "No stop is clear, because another car slowed harder than guard.other_braking."},
    {"rival_swerved",
     "No stop is clear, because another car moved over faster than guard.other_drift."},
    {"sudden_obstacle",
     "No stop is clear, because something turned up on road that was taken to be free."},
    {"locating",
     "Several places on the map fit the scan. The car creeps on until they differ. Give it a pose "
     "to spare it that."},
}};

}  // namespace

std::string_view name_of(PilotStatus status) { return kStatusWords[static_cast<int>(status)].name; }
std::string_view advice_on(PilotStatus status) {
  return kStatusWords[static_cast<int>(status)].advice;
}

std::string_view name_of(PilotMode mode) {
  return mode == PilotMode::kRace ? "race" : mode == PilotMode::kStop ? "stop" : "recover";
}

}  // namespace vecgame
