#pragma once

#include <map>
#include <utility>
#include <vector>

#include "race/ring/path.hpp"
#include "race/ring/ring_dynamics.hpp"

namespace vecgame::detail {

/// The paths of all nine actions, one after another.
struct PathSet {
  explicit PathSet(int length) : steps(length), x(kRingActions * length), y(x.size()) {}

  Path operator[](int action) const { return all().part(action * steps, steps); }
  Path all() const { return {x.data(), y.data(), kRingActions * steps}; }

  int steps;
  std::vector<double> x, y;
};

/// Where each action takes a car, in the frame of the car as it starts. All nine come from the
/// same code, so actions with the same motion have the same bits, and so the same costs.
struct Fan {
  Fan(const RingDynamics& dynamics, double start_speed, double start_steering, int steps);

  PathSet paths;
  std::vector<double> heading, speed;  ///< Laid out as the paths are.
  double reach = 0;                    ///< No point lies further from the start,
  double step = 0;                     ///< or from the one before it.
};

/// A fan depends only on the speed and steering that it starts from, and cars that hold one of
/// nine actions meet few such pairs. So each fan is rolled out once and then only moved into place.
class FanLibrary {
 public:
  FanLibrary(const RingDynamics& dynamics, int steps) : dynamics_(dynamics), steps_(steps) {}

  /// The reference lasts until the next call.
  const Fan& from(const CarState& state);

  /// Takes the other's fans, if they are those of the same car.
  void inherit(FanLibrary& other) {
    if (dynamics_ == other.dynamics_ && steps_ == other.steps_) fans_.swap(other.fans_);
  }

  const RingDynamics& dynamics() const { return dynamics_; }
  int steps() const { return steps_; }

 private:
  RingDynamics dynamics_;
  int steps_;
  std::map<std::pair<double, double>, Fan> fans_;
};

}  // namespace vecgame::detail
