#include "planner/reasoning.hpp"

namespace vecgame::detail::planning {
namespace {

/// In the order in which the limits hold.
Fault fault_of(const Setup& setup, const Risk& risk, const RaceGame& game, std::size_t row) {
  const Measures& found = risk.measures()[row];
  const double margin = setup.settings.margin * setup.car.width,
               clearance = setup.settings.clearance * setup.car.width;
  if (found.contact > 0) return {Fault::kHits, found.contact};
  if (found.edge_gap < 0) return {Fault::kOffRoad, -found.edge_gap};
  if (found.overrun > 0) return {Fault::kGrip, found.overrun};
  if (found.near_term > 0) return {Fault::kSwerve, found.near_term};
  if (found.way_out > 0) return {Fault::kNoWayOut, found.way_out};
  if (found.edge_gap < margin) return {Fault::kNearWall, found.edge_gap, margin};
  if (risk.banned(row)) return {Fault::kBanned};
  if (risk.nearest(row) < clearance) return {Fault::kNearThing, risk.nearest(row), clearance};
  return game.users_fault(row);
}

}  // namespace

Reason reason_for(const Setup& setup, const Candidates& own, const Risk& risk,
                  const RaceGame& game) {
  const std::size_t chosen = own.chosen();
  const auto progress = [&](std::size_t row) { return risk.measures()[row].progress; };
  Reason reason{.chosen = own.move(chosen), .own = fault_of(setup, risk, game, chosen)};
  const bool passes = reason.chosen.kind == Move::kPass;
  std::optional<std::size_t> other;
  for (std::size_t row = 0; row < own.size(); ++row) {
    const Move move = own.move(row);
    // A driver who passes could have stayed behind, and one who stays behind could have passed.
    const bool alternative = passes ? move.kind == Move::kFollow : move.kind == Move::kPass;
    const bool quicker = move.kind != Move::kWait && progress(row) > progress(chosen) &&
                         (reason.chosen.pace != Move::kFlatOut || reason.chosen.kind > Move::kPass);
    if (own.flat_out(row) && move != reason.chosen && (alternative || quicker) &&
        (!other || progress(row) > progress(*other)))
      other = row;
  }
  if (!other) return reason;
  reason.refused = own.move(*other);
  reason.refuseds = fault_of(setup, risk, game, *other);
  reason.gain = progress(*other) - progress(chosen);
  return reason;
}

}  // namespace vecgame::detail::planning
