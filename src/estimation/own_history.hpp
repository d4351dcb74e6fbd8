#pragma once

#include <vector>

#include "estimation/own_filter.hpp"
#include "vecgame/estimation/scan_matcher.hpp"

namespace vecgame::detail {

/// The recent readings in order of time, and the filter as it stood after each. This is the work of
/// an `Estimator`, with all that the filter has learnt left in sight for the pilot.
class OwnHistory {
 public:
  /// Throws InputError, naming the figure that cannot be used.
  OwnHistory(const Car& car, const Chassis& chassis, const SensorNoise& noise);

  /// A `hint` is only rough, but overrules whatever was believed.
  bool observe_pose(double time, double x, double y, double heading, std::optional<double> speed,
                    bool hint = false);
  bool observe_motion(double time, double speed, std::optional<double> yaw_rate);
  /// `turn` is what was added to the lidar's heading for the fit, if that is the lidar whose
  /// mounting is learnt.
  void observe_fit(double time, const ScanFit& fit, std::optional<double> turn);
  /// The acceleration is the one that a car with this chassis would make of the command. A car that
  /// is `held` has been brought to rest, and is told to stay there. `loop` is the
  /// `Flaws::loop_scale` that the command allowed for, if it was one of speed.
  bool observe_control(double time, Control sent, bool reverse = false, bool held = false,
                       double loop = NAN);

  /// Readings from over a second after `time` are discarded: they are on another clock.
  OwnFilter at(double time);
  /// Starts afresh, with these lessons if there are any.
  void clear(const Lessons* lessons = nullptr);
  /// As far as the readings have been worked through.
  const OwnFilter& latest() const { return filters_.back(); }

  /// From a command until the wheels begin to turn.
  double delay() const { return model.chassis.steering_delay + lateness_; }
  /// Moves that towards what has been learnt, so slowly that commands keep their order.
  void allow_for(double lateness, double elapsed) {
    lateness_ += std::clamp(lateness - lateness_, -elapsed / 4, elapsed / 4);
  }

  const OwnModel model;

 private:
  void add(const Reading& reading);
  std::size_t count_until(double time) const;
  const OwnFilter& after(std::size_t count);
  void forget(std::size_t count);

  std::vector<Reading> readings_;
  std::vector<OwnFilter> filters_;  ///< Entry `k` has taken the first `k` readings.
  double forgotten_until_ = 0, lateness_ = 0;
};

}  // namespace vecgame::detail
