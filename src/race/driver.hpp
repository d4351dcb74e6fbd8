#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "game/methods.hpp"
#include "game/named_game.hpp"
#include "incident/account.hpp"
#include "race/role.hpp"
#include "race/sensors.hpp"
#include "vecgame/game/result.hpp"
#include "vecgame/game/rule.hpp"
#include "vecgame/world/car.hpp"

namespace vecgame::detail {

using Rules = std::map<std::string, Rule, std::less<>>;

/// All that a driver is told: what sensors would give.
struct Observation {
  int step = 0;
  double time = 0;
  CarState own;
  CarState opponent;                 ///< In a field, the nearest car.
  const Sensors* sensors = nullptr;  ///< If there are any, both states are their latest readings.
  Role rival = kDefender;            ///< Which car `opponent` is.
  std::span<const CarState>
      others;  ///< Every other car in the order of their roles, if there are no sensors.
  std::span<const Obstacle> obstacles;
  bool alone = false;  ///< There is no other car, and `opponent` stands far away.
};

/// What a driver did when it was asked for a control.
enum class Decided {
  kNothing,   ///< It follows a script, or an earlier decision.
  kScalar,    ///< It solved a game by a method that never adjusts.
  kAdjusted,  ///< It solved a vector game, and played the adjusted result.
  kFellBack,  ///< It solved a vector game, in which no moderate row was feasible.
};

inline Decided decided_by(Method method, const Choice& choice) {
  if (choice.row < 0) return Decided::kNothing;
  if (!can_adjust(method)) return Decided::kScalar;
  return choice.adjusted ? Decided::kAdjusted : Decided::kFellBack;
}

struct DriverCommand {
  Control control;
  int steps = 1;  ///< For how long to hold the control before the driver is asked again.
  Decided decided = Decided::kNothing;
  std::optional<double> speed;  ///< For the car's own speed loop, in place of the acceleration.
};

/// A decision with all that lay behind it, for replays. Ego is the car that decided.
struct DecisionRecord {
  int step = 0;
  Role car = kAttacker;
  NamedGame game;
  Result result;
  std::vector<std::vector<Point>> ego_paths;       ///< One for each row.
  std::vector<std::vector<Point>> opponent_paths;  ///< One for each column.
  std::string remark;  ///< For people: anything that the game does not show, such as braking.
  std::string move, summary;  ///< As in a `PlanExplanation`, where a planner decided.
};

class Driver {
 public:
  virtual ~Driver() = default;

  /// Forgets the last race. `s` is where each car starts along the track, own car first: at a
  /// crossing, a position alone does not say which road a car is on.
  virtual void start(Random random, double own_s, double opponent_s) = 0;

  virtual DriverCommand drive(const Observation& observation) = 0;

  /// After its last race. Throws std::runtime_error if a log of its own is not whole.
  virtual void finish() {}

  /// Fills in the game, result, paths and remark of the decision that `drive` has just made.
  virtual void explain(DecisionRecord& /*record*/) {}

  /// After `start`: a driver with a pilot keeps an account of the race here, until it next starts.
  virtual void testify(Account& /*account*/) {}

  /// A script is part of the test, not under it: it sees exactly, and its car does as it is told.
  virtual bool scripted() const { return false; }

  /// Whether its car keeps all its grip, whatever its pace.
  virtual bool brakes_hard() const { return false; }
};

}  // namespace vecgame::detail
