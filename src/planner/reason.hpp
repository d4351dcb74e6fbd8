#pragma once

#include <string>
#include <string_view>

namespace vecgame::detail {

/// A candidate, as a driver would name it. Logs hold these numbers, so new kinds go at the end.
struct Move {
  enum Kind { kNone, kLine, kFollow, kWait, kPass, kKeep, kCover, kKinds };
  enum Pace { kFlatOut, kEased, kStops, kPaces };

  Kind kind = kNone;
  int side = 0;  ///< 1 for the left, and -1 for the right.
  Pace pace = kFlatOut;

  bool operator==(const Move&) const = default;
};

/// What is wrong with a candidate.
struct Fault {
  enum Kind {
    kNone,
    kHits,
    kOffRoad,
    kGrip,
    kSwerve,
    kNoWayOut,
    kNearWall,
    kBanned,
    kNearThing,
    kUsers,
    kKinds
  };

  Kind kind = kNone;
  double amount = 0, limit = 0;  ///< In metres, but for a user's objective.
  std::string_view objective;    ///< That one's name.
};

/// Why a plan was chosen.
struct Reason {
  Move chosen, refused;
  Fault own, refuseds;
  double gain = 0;  ///< Seconds by which the move that was refused is the quicker.
};

/// "pass left" or "follow", whatever the pace.
std::string move_name(const Move& move);

/// One plain sentence.
std::string sentence_for(const Reason& reason);

}  // namespace vecgame::detail
