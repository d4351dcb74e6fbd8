#pragma once

#include "planner/prediction/intent.hpp"
#include "planner/prediction/lap_memory.hpp"
#include "planner/prediction/line_blend.hpp"
#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// Standard deviations, along the race line and across it.
struct Spread {
  double along = 0, across = 0;
};

/// A car at one moment of its predicted future.
struct Forecast {
  Place place;
  double rate = 0;  ///< Of `s`.
  Spread spread;
};

/// One other car: where it is, how it drives, and so where it will be. Where it has been followed
/// before, it is expected to do the same again. Elsewhere its speed follows the race line's, and
/// its offset the centre line's, as far as each has done so far. Its spread is how wrong such
/// predictions have turned out to be, and starts wide.
class Rival {
 public:
  explicit Rival(const Setup& setup);

  /// Forgets the car, and with `wholly` its laps too.
  void restart(bool wholly);

  /// Whether it was seen lately enough to be followed on from where it was.
  bool knows(double time) const;
  /// `place` is where the car was found on the race line, and `own` where the own car is.
  void observe(const Opponent& seen, Place place, Place own, double time);
  /// Moves a car that is out of sight on by its prediction, but no further than `most_s`.
  void carry(double time, double most_s);

  /// The first is the present, and the rest are `step` apart.
  void predict(double step, std::span<Forecast> future) const;

  bool standing() const;
  const Forecast& now() const { return now_; }
  /// As it was last seen.
  const Opponent& body() const { return body_; }
  const LapMemory& laps() const { return laps_; }
  Chances belief() const { return intent_.belief(); }
  double unseen() const { return *time_ - seen_at_; }
  /// How fast it has been seen to leave its forecasts sideways, on road like this.
  double drift() const;
  /// The errors of this are the tracker's least, of late.
  const Opponent& best_view() const { return best_view_; }

 private:
  /// A forecast, with how far the car then differs from its usual self.
  struct Trace : Forecast {
    double pace = 1;      ///< Its rate over the usual one.
    double drift = 0;     ///< Its slope across the line, beyond the usual.
    double gain = 0;      ///< Its acceleration, while it gets away from rest.
    double familiar = 0;  ///< The time that it has spent where it had been followed.
  };
  struct Usual {
    double rate, offset;
    bool recalled;
    Point velocity;  ///< As a tracker would give it: along the line and across it.
    double unknown =
        0;  ///< The sideways speed by which one car's line differs from another's here.
  };
  struct Check {
    double due = -kNoLimit;
    Trace expected;
    double attacked_on = 0;  ///< 1 if the own car was close on its left then, or -1 on its right.
  };

  Usual usual(Place place, bool may_recall = true) const;
  void advance(Trace& trace, double step) const;
  void learn(Place place, Point velocity, double time);
  void check_predictions(Place own, double time);

  const Setup& setup_;
  LapMemory laps_;
  LineBlend line_;
  double its_speed_ = 0, lines_speed_ = 0;  ///< Fading means, whose ratio is its pace.
  std::array<Spread, 2> errors_;  ///< Over a fixed time: on new road, and on familiar road.
  std::array<Check, 4> checks_;
  Intent intent_;
  Opponent body_, best_view_;
  Trace now_;
  Place seen_place_;
  std::optional<double> time_;
  double seen_at_ = 0, stood_at_ = 0;
};

}  // namespace vecgame::detail::planning
