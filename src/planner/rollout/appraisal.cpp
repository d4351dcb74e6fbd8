#include "planner/rollout/appraisal.hpp"

namespace vecgame::detail::planning {
namespace {

// Progress that is lost beyond the horizon, in shares of it.
/// For not being on the racing line, which brings the car back to it when nothing else matters.
constexpr double kOffLineLoss = 0.01;
/// The same for a user's line on an empty road, which is driven even where another is quicker.
constexpr double kOffGivenLineLoss = 0.3;
/// For leaving the last call's lane, so that the car does not dither between equal ones.
constexpr double kLaneChangeLoss = 0.005;
/// For ending at rest, and in proportion for ending below the racing speed.
constexpr double kSlowExitLoss = 0.3;

}  // namespace

Measures appraise(const Setup& setup, const Candidates& own, std::size_t row,
                  std::size_t last_action, bool alone) {
  const Waypoint end = own.end(row);
  const Cell cell = setup.road.cell(end.s);
  const std::size_t lane = row / setup.settings.speeds;
  const double racing = value_at(setup.lanes.racing_speeds, cell);
  const double limit = value_at(setup.lanes.own[lane].speeds, cell);
  const double off_line =
      alone && !setup.settings.race_line.empty() ? kOffGivenLineLoss : kOffLineLoss;
  const double loss =
      kSlowExitLoss * std::max(racing - end.speed, 0.0) / (racing + setup.car.top_speed / 10) +
      off_line * (lane != 0) + kLaneChangeLoss * (lane != last_action / setup.settings.speeds);
  return {.progress = racing_time(setup.road, setup.lanes, end.s) - loss * setup.horizon.duration(),
          .edge_gap = own.margin(row),
          .overrun = (end.speed * end.speed - limit * limit) / (2 * setup.envelope.grip)};
}

}  // namespace vecgame::detail::planning
