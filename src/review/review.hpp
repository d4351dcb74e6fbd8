#pragma once

#include "incident/incident.hpp"
#include "review/drive.hpp"

namespace vecgame::detail {

/// The car at one moment of a lap.
struct LapMoment {
  double time = 0;
  Point at;
  double s = 0;  ///< From the finish line.
  double speed = 0;
  double error = 0;  ///< To the left of the pilot's plan, or else of the reference.
  double grip = 0;   ///< The share of the car's that is used.
  double lost = 0;   ///< Seconds behind the reference, since the lap's first moment.
};

struct Lap {
  std::vector<LapMoment> moments;
  int number = 0;  ///< From 1; 0 for a piece that does not run from the line to the line,
                   ///< or along most of an open road.
  double time = 0;
  std::vector<double> sectors;
};

/// A part of the lap, over all the whole laps.
struct TimeLoss {
  double from = 0, to = 0, seconds = 0;
};

struct StatusSpell {
  PilotStatus status;
  double time = 0, duration = 0, s = NAN;
};

struct SensorFeed {
  std::string name;
  std::size_t readings = 0;
  double rate = NAN, longest_gap = NAN;
  double usual_age = NAN, high_age = NAN;  ///< The median, and the 99th percentile.
};

struct TimedDecision {
  double time = 0, s = NAN;
  Reason reason;
};

struct PlacedIncident : Incident {
  double s = NAN;
};

struct Review {
  std::string name;
  double duration = 0;
  bool against_line = true;  ///< If not, the reference is the best lap.
  bool against_plan = true;  ///< What the tracking error is measured from.
  double reference_time = NAN;
  Account account;
  std::vector<PlacedIncident> incidents;
  std::vector<Lap> laps;
  std::vector<TimeLoss> losses;
  double usual_error = NAN, high_error = NAN, most_error = NAN;
  double usual_grip = NAN, high_grip = NAN;
  std::vector<StatusSpell> statuses;
  std::vector<SensorFeed> sensors;
  std::vector<TimedDecision> decisions;
  Notes notes;
};

/// Without a `line`, the best lap stands in for it, and the track's edges are taken for no more
/// than a guess.
Review review(Drive drive, const Track& track, const Car& car, const RaceLine& line, int sectors);

/// A road along the drive's own first lap, for a log that comes with no track.
Track road_of_drive(const Drive& drive, const Car& car);

/// The share of a drive that runs along a track: less that which runs against it, and leaving out
/// what is off the road. NaN if the car never moves.
double share_along(const Drive& drive, const Track& track);

}  // namespace vecgame::detail
