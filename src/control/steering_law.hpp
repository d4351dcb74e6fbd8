#pragma once

#include <array>

#include "control/reference_path.hpp"

namespace vecgame::detail {

/// The steering that best keeps a car on the path ahead: a linear-quadratic regulator over a tyre
/// model that is linearised anew for each step, with the load that the planned pedal gives it.
class SteeringLaw {
 public:
  SteeringLaw(const Car& car, const Chassis& chassis) : car_(car), chassis_(chassis) {}

  /// Works out the gains from `time` on, for commands that come every `interval` seconds.
  void design(const ReferencePath& path, double time, double interval, const Handling& handling);

  /// Whether the gains still look far enough ahead of `time`.
  bool covers(double time) const { return time < start_ + step_ * (kKept - 1); }

  /// How fast to turn the wheels, which stand at `steering`.
  double steering_rate(const Tracking& tracking, const DynamicState& state, double steering) const;

 private:
  /// The last entry is a constant 1, which carries the feed-forward.
  enum Entry : std::size_t { kOffset, kHeading, kSlip, kYawRate, kSteering, kOne, kEntries };
  using Vector = std::array<double, kEntries>;
  using Square = std::array<Vector, kEntries>;
  static constexpr int kSteps = 24;
  static constexpr int kKept = 6;

  struct Step {
    Square next{};    ///< The state after the step, from the state before it,
    Vector input{};   ///< and from a turn of the wheels during it.
    double slip = 0;  ///< Of a steady turn there.
  };

  Step linearise(const ReferencePath::Sample& from, const ReferencePath::Sample& to,
                 const Handling& handling) const;
  void add_costs(const ReferencePath::Sample& at, double slip_rate, Square& costs) const;

  Car car_;
  Chassis chassis_;
  double start_ = 0;
  double step_ = 0;
  std::array<Vector, kKept> gains_{};
};

}  // namespace vecgame::detail
