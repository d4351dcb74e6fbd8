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
  void observe_fit(double time, const ScanFit& fit);
  /// The acceleration is the one that a car with this chassis would make of the command.
  bool observe_control(double time, Control sent, bool reverse = false);

  /// Readings from over a second after `time` are discarded: they are on another clock.
  OwnFilter at(double time);
  void clear();

  const OwnModel model;

 private:
  void add(const Reading& reading);
  std::size_t count_until(double time) const;
  const OwnFilter& after(std::size_t count);
  void forget(std::size_t count);

  std::vector<Reading> readings_;
  std::vector<OwnFilter> filters_;  ///< Entry `k` has taken the first `k` readings.
  double forgotten_until_ = 0;
};

}  // namespace vecgame::detail
