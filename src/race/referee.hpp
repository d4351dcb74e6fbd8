#pragma once

#include <vector>

#include "race/figures.hpp"
#include "race/motion.hpp"
#include "race/role.hpp"

namespace vecgame::detail {

/// Where the cars stand at step 0.
struct Start {
  std::vector<CarState> cars = std::vector<CarState>(2);
  std::vector<double> s = {
      0, 0};  ///< Along the track: metres on a circuit, the polar angle on the ring.
};

/// The moment at which something began, for a replay's timeline.
struct Event {
  enum class Kind { kPass, kContact, kOffTrack, kFallback, kMove };
  Kind kind = Kind::kPass;
  int step = 0;
  Role car = kAttacker;
  int other = kDefender;  ///< Who was passed or touched. Obstacles count down from -1.
  int until = 0;          ///< The last step at which a move was held to.
};

inline std::string party_name(int other) {
  return other < 0 ? "obstacle_" + std::to_string(-1 - other) : std::string(role_name(Role{other}));
}

/// One car's race.
struct Standing {
  int place = 0;  ///< From 1.
  double laps = 0;
  std::vector<int> lap_ends;  ///< The steps at which it was back where it started.
  int passes = 0;
  int off_track = 0;
  std::vector<Event> contacts;
  std::vector<std::array<int, 2>>
      places;  ///< Each step at which the place changed, and the new one. Kept only with events.
};

/// How near the attacker came to each kind of failure, in units of length.
struct Closeness {
  double gap = 1e9;     ///< The least from its body to another.
  double margin = 1e9;  ///< The least from it to an edge.
  double lead = -1e9;   ///< Beyond what a pass needs.
};

/// Judges a race from the cars' motion alone.
class Referee {
 public:
  virtual ~Referee() = default;

  /// Forgets the last race. Events are added to `events`, unless it is null.
  virtual void start(const Start& start, std::vector<Event>* events) = 0;

  /// Sees all the cars over the same steps, which begin after `step` earlier ones.
  virtual void watch(int step, std::span<const Motion> motion) = 0;

  /// True once the race can go no further, as at the end of an open road.
  virtual bool over() const { return false; }

  /// The figures so far, all but `adjusted_share`.
  virtual Figures figures() const = 0;
  /// Only while `measures_closeness`, which takes time.
  virtual Closeness closeness() const = 0;
  /// One for each car, or none where cars are not ranked.
  virtual std::vector<Standing> standings() const { return {}; }

  bool measures_closeness = false;
};

}  // namespace vecgame::detail
