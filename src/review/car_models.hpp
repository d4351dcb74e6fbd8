#pragma once

// The two models that `identify` fits. Each predicts a stretch from the commands that were sent.

#include <Eigen/Core>

#include "review/stretches.hpp"

namespace vecgame::detail {

/// The steering and the tyres, with the speed as it was. It is `advance_on_tyres` itself.
struct CorneringModel {
  /// From the gain to the height they are logarithms. A stiffness is times the friction, since that
  /// product is what gentle bends show. The rest are no part of a chassis. They are fitted so that
  /// what is not known of them shows in the doubts, and does not bend the others.
  enum Figure {
    kDelay,
    kLag,
    kOffset,
    kGain,
    kFront,
    kRear,
    kFriction,
    kInertia,
    kHeight,
    kPoseArm,
    kHeadingBias,
    kDrag,  ///< The share of the tyres' drag in a bend that the motor must make up for.
    kFrontShape,
    kRearShape,
    kBalance,  ///< The logarithm of the front tyres' peak over the rear ones'.
    kFigures
  };

  static Eigen::VectorXd figures_of(const Chassis& chassis);
  static Chassis chassis_for(const Eigen::VectorXd& figures, Chassis rest);

  struct Prediction {
    std::vector<double> yaw_rates;        ///< One for each moment.
    std::vector<double> sideways_misses;  ///< Of how far the body has slid, once it has settled.
    std::vector<double> slips, scrubs;    ///< As in a `Stretch::Moment`.
  };
  /// A model that spins where the car did not says nothing more of the figures. So its yaw rate is
  /// kept within `leash` of the measured one, in radians in a time scale.
  Prediction predict(const Eigen::VectorXd& figures, const Stretch& stretch, double leash) const;

  Car car;
  Chassis chassis;
};

/// The car's own speed loop.
struct SpeedModel {
  /// The first four are logarithms. The rest take up what else holds a real car back.
  enum Figure { kLag, kBrakingLag, kDrive, kBrake, kDelay, kScale, kScrub, kFigures };

  struct Prediction {
    std::vector<double> speeds;  ///< One for each moment.
    int at_drive_limit = 0, at_braking_limit = 0;
  };
  Prediction predict(const Eigen::VectorXd& figures, const Stretch& stretch) const;

  Car car;
};

}  // namespace vecgame::detail
