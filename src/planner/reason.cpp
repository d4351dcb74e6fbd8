#include "planner/reason.hpp"

#include <algorithm>
#include <array>

#include "world/number_text.hpp"

namespace vecgame::detail {
namespace {

struct MoveWords {
  const char *name, *does, *doing;
};

/// Where a move has a side, that follows.
constexpr std::array<MoveWords, Move::kKinds> kMoveWords = {{
    {"brake", "has no plan, and brakes", ""},
    {"racing line", "drives the racing line", "the racing line"},
    {"follow", "stays behind what is ahead", "staying behind"},
    {"wait", "lines up behind what is ahead", "waiting"},
    {"pass", "passes on the", "a pass on the"},
    {"keep", "keeps to the", "keeping to the"},
    {"cover", "covers the inside, on the", "covering the inside, on the"},
}};

std::string side_words(const Move& move) {
  return move.side == 0 ? "" : move.side > 0 ? " left" : " right";
}

std::string metres(double length) { return place_text(length) + " m"; }

std::string fault_words(const Fault& fault) {
  const std::string depth = metres(std::max(fault.amount, 0.01));
  const std::string within = "come within " + metres(std::max(fault.amount, 0.0)),
                    limit = " (the limit is " + metres(fault.limit) + ")";
  switch (fault.kind) {
    case Fault::kHits:
      return "run " + depth + " into where a car or an obstacle is expected";
    case Fault::kOffRoad:
      return "run " + depth + " over the road's edge";
    case Fault::kGrip:
      return "lack the grip, and run " + depth + " wide";
    case Fault::kSwerve:
      return "be " + depth + " too near if the other car swerved or braked now";
    case Fault::kNoWayOut:
      return "be " + depth + " too close to stop, if the other car braked hard";
    case Fault::kNearWall:
      return within + " of the road's edge" + limit;
    case Fault::kBanned:
      return "draw level where passing is banned";
    case Fault::kNearThing:
      return within + " of a car or an obstacle" + limit;
    default:
      return "bring " +
             (fault.objective.empty() ? "an objective of yours" : std::string(fault.objective)) +
             " to " + number_text(fault.amount, 3) + " (the limit is " +
             number_text(fault.limit, 3) + ")";
  }
}

std::string refusal_words(const Reason& reason) {
  const Move &chosen = reason.chosen, &refused = reason.refused;
  if (refused.kind == Move::kNone) {
    return chosen.kind == Move::kLine && chosen.pace == Move::kFlatOut ? ": nothing is in its way"
           : chosen.kind == Move::kFollow || chosen.kind == Move::kWait
               ? ": no pass is within reach yet"
               : "";
  }
  const bool same_way = refused.kind == chosen.kind && refused.side == chosen.side;
  const std::string other =
      ", and turns down " +
      (same_way ? "going flat out" : kMoveWords[refused.kind].doing + side_words(refused));
  const std::string time = place_text(std::abs(reason.gain)) + " s";
  const bool faulty = reason.refuseds.kind != Fault::kNone;
  if (reason.gain < 0.005) {
    return other + (faulty                 ? ", which would " + fault_words(reason.refuseds)
                    : reason.gain > -0.005 ? ", which is no quicker"
                                           : ", which would lose " + time);
  }
  return other + ", which would gain " + time + " but " +
         (faulty ? fault_words(reason.refuseds) : "does worse by the decision rule");
}

}  // namespace

std::string move_name(const Move& move) { return kMoveWords[move.kind].name + side_words(move); }

std::string sentence_for(const Reason& reason) {
  const Move& chosen = reason.chosen;
  const std::string does = kMoveWords[chosen.kind].does + side_words(chosen);
  std::string sentence = chosen.pace == Move::kStops   ? "It brakes towards a stop"
                         : chosen.pace == Move::kEased ? "It eases off as it " + does
                                                       : "It " + does;
  if (reason.own.kind != Fault::kNone) sentence += ", though it may " + fault_words(reason.own);
  return sentence + refusal_words(reason) + ".";
}

}  // namespace vecgame::detail
