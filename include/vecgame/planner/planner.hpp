#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "vecgame/game/result.hpp"
#include "vecgame/planner/settings.hpp"
#include "vecgame/planner/trajectory.hpp"
#include "vecgame/world/car.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame {

class Planner;
namespace detail {
struct Reason;
Reason reason_of(const Planner& planner);
bool line_is_on_tyres(const Planner& planner);
Trajectory held_stop(const Planner& planner);
}  // namespace detail

enum class PlanStatus {
  kOk,            ///< The plan meets every limit.
  kOverLimit,     ///< No candidate does, or the guard brakes in its place.
  kInvalidState,  ///< A state is NaN or absurd. The control brakes.
  kInvalidCost,   ///< A user's objective or rule gave what cannot be used. The control brakes.
};

/// "ok", "over_limit", "invalid_state" or "invalid_cost".
std::string_view name_of(PlanStatus status);

/// What to do now. Whatever the status, the control is finite and within the car's limits.
struct Plan {
  PlanStatus status = PlanStatus::kInvalidState;
  Control control;        ///< To hold until the next call.
  Trajectory trajectory;  ///< Empty if the own state is invalid.
  Choice choice;          ///< The game's result. Its row is -1 if no game was played.
  bool guarded = false;   ///< The trajectory is the guard's stop, and not the game's choice.
  Breach breach = Breach::kNone;  ///< If there is one, no stop is clear, and the plan harms least.
};

/// The game behind a plan, with names for people. Its views last until the planner's next call.
struct PlanExplanation {
  struct Player {
    std::vector<std::string> actions;
    Trajectories candidates;  ///< One for each action.
    std::vector<std::string> objective_names;
    std::vector<Objective> objectives;
  };
  Player own,
      opponent;        ///< In traffic: against the most pressing car, with the others as expected.
  Result result;       ///< With the Pareto sets, the adjustment and the certificate.
  std::string remark;  ///< Anything that the game does not show.
  std::shared_ptr<const void> memory;  ///< Holds the costs of a game against several cars.
  std::string move;                    ///< What it does, as in "follow" or "pass left".
  std::string summary;                 ///< That, what it turned down, and why, in one sentence.
  Game game;  ///< The players' objectives again, with the belief and the rest.
};

/// Races one car against others. Each call lays out the cars' candidate trajectories,
/// scores every pair on separate objectives, solves that game and follows the winner, if
/// the guard finds a way to rest after it.
/// Only the constructor, `explain`, `set_zones` and `race_line` allocate. Use one for each car and
/// thread.
class Planner {
 public:
  /// Throws InputError, naming the setting, for a car or settings that cannot be used.
  Planner(const Track& track, const Car& car, const PlannerSettings& settings = {});
  Planner(Planner&&) noexcept;
  Planner& operator=(Planner&&) noexcept;
  ~Planner();

  /// Call it about once a period. The plan and its trajectory last until the next call.
  const Plan& update(const Scene& scene);

  /// The same for one opponent whose state is exact, called once a period. The opponent's steering
  /// is not read, because no sensor gives it.
  const Plan& plan(const CarState& own, const CarState& opponent);

  /// The same with no opponent in sight.
  const Plan& plan(const CarState& own);

  /// Forgets both cars' past, as before a new race.
  void reset();

  /// The same, and says where along the track the cars are. Otherwise the planner finds them by
  /// position and heading.
  void reset(double own_s, double opponent_s);

  /// In place of the settings' zones. They take effect over a few seconds, and outlast `reset`.
  /// Throws InputError, and changes nothing, for one that cannot be used.
  void set_zones(std::span<const Zone> zones);

  /// In place of those settings, from the next call on. A clearance is held to its range, and one
  /// that is NaN changes nothing.
  void set_clearance(double clearance);
  void set_defend(bool defend);
  const PlannerSettings& settings() const;

  /// Whether the last call had more than 16 cars or 32 obstacles within reach, and so left out the
  /// least threatening.
  bool crowded() const;

  /// The last call's game. It has no actions if none was played.
  PlanExplanation explain() const;

  /// The line that it drives when nobody is in the way, with the speeds of a flying lap. It bends
  /// round the moved walls that it has been given.
  RaceLine race_line() const;
  /// The seconds that such a lap takes.
  double lap_time() const;
  /// Each place where a line of yours had to be changed, or where no line can be driven.
  std::span<const TrackWarning> line_notes() const;

 private:
  friend detail::Reason detail::reason_of(const Planner& planner);
  friend bool detail::line_is_on_tyres(const Planner& planner);
  friend Trajectory detail::held_stop(const Planner& planner);
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace vecgame
