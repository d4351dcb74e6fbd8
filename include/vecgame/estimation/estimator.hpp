#pragma once

#include <memory>
#include <optional>

#include "vecgame/estimation/noise.hpp"
#include "vecgame/world/chassis.hpp"

namespace vecgame {

struct OwnEstimate {
  DynamicState state;  ///< The steering is what the commands have made it: no sensor is needed.
  Handling handling;
  double position_error = 0;  ///< One standard deviation.
  double pose_time = 0;       ///< Of the latest pose that was believed.
  bool pose_doubted = false;  ///< A later one was too far from the rest to believe.
  bool disturbed = false;     ///< Something other than its commands moves the car, or holds it.
};

/// The own car's state now, from readings that are late, noisy, repeated or out of order. It runs a
/// Kalman filter on a tyre model, and runs it again from the time of each late reading.
/// Times are seconds on one clock. Only the constructor allocates or throws.
class Estimator {
 public:
  /// Throws InputError, naming the figure that cannot be used.
  Estimator(const Car& car, const Chassis& chassis, const SensorNoise& noise);
  Estimator(Estimator&&) noexcept;
  Estimator& operator=(Estimator&&) noexcept;
  ~Estimator();

  /// Each returns false, and ignores the reading, if it is NaN or absurd.
  bool observe_pose(double time, double x, double y, double heading,
                    std::optional<double> speed = {});
  bool observe_motion(double time, double speed, std::optional<double> yaw_rate = {});
  bool observe_control(double time, Control sent);

  /// Nothing before the first pose. Readings from over a second after `time` are discarded: they
  /// are on another clock.
  std::optional<OwnEstimate> at(double time);

  void reset();

 private:
  class History;
  std::unique_ptr<History> history_;
};

}  // namespace vecgame
