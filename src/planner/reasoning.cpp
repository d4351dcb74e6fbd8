#include "planner/reasoning.hpp"

namespace vecgame::detail::planning {

Reason reason_for(const Candidates& own, const Risk& risk, const RaceGame& game) {
  const auto fault_of = [&](std::size_t row) {
    return risk.fault(row).kind != Fault::kNone ? risk.fault(row) : game.users_fault(row);
  };
  const std::size_t chosen = own.chosen();
  const auto progress = [&](std::size_t row) { return risk.measures()[row].progress; };
  Reason reason{.chosen = own.move(chosen), .own = fault_of(chosen)};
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
  reason.refuseds = fault_of(*other);
  reason.gain = progress(*other) - progress(chosen);
  return reason;
}

}  // namespace vecgame::detail::planning
