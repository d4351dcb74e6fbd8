#pragma once

#include <vector>

#include "race/figures.hpp"
#include "race/motion.hpp"
#include "race/role.hpp"

namespace vecgame::detail {

/// Where the cars stand at step 0.
struct Start {
  PerCar<CarState> cars;
  PerCar<double> s{};  ///< Along the track: metres on a circuit, the polar angle on the ring.
};

/// The moment at which something began, for a replay's timeline.
struct Event {
  enum class Kind { kPass, kContact, kOffTrack, kFallback };
  Kind kind = Kind::kPass;
  int step = 0;
  Role car = kAttacker;
};

/// Judges a race from the cars' motion alone.
class Referee {
 public:
  virtual ~Referee() = default;

  /// Forgets the last race. Events are added to `events`, unless it is null.
  virtual void start(const Start& start, std::vector<Event>* events) = 0;

  /// Sees both cars over the same steps, which begin after `step` earlier ones.
  virtual void watch(int step, const PerCar<Motion>& motion) = 0;

  /// True once the race can go no further, as at the end of an open road.
  virtual bool over() const { return false; }

  /// The figures so far, all but `adjusted_share`.
  virtual Figures figures() const = 0;
};

}  // namespace vecgame::detail
