#pragma once

#include <set>

#include "review/drive.hpp"

namespace vecgame::detail {

struct IdentifiedFigure {
  /// One that is `kAtBound` could go no further, and one that is `kUsed` is at least this.
  enum Source { kFitted, kGiven, kUntold, kAtBound, kUsed };

  std::string key;  ///< As in a scenario.
  double value = 0;
  double error = NAN;  ///< One standard deviation, if it was fitted.
  Source source = kUntold;
  std::string_view advice;  ///< What to drive, or to measure, to find it out.
  std::string_view unit;
};

/// How well the commands predict a quantity, in the stretches that were kept out of the fit.
struct FitCheck {
  std::string_view name, unit;
  std::vector<double> measured, fitted, guessed;  ///< NaN parts one stretch from the next.
  double fitted_miss = NAN, guessed_miss = NAN;   ///< The root of the mean square.
};

struct Identification {
  Car car;
  Chassis chassis;
  std::vector<IdentifiedFigure> figures;
  /// The delay and the lag together, which a log tells far better than either.
  IdentifiedFigure response;
  std::vector<FitCheck> checks;
  double fitted_seconds = 0, checked_seconds = 0;
  double most_sideways = 0;  ///< Acceleration.
  Notes notes;
};

/// Fits a chassis to the drives, starting from a guess. The figures whose keys are `given` stay,
/// and so does any part of the guess that predicts better than its fit.
/// Throws InputError, with the reason, if they show too little.
Identification identify(std::span<const Drive> drives, const Car& car, const Chassis& guess,
                        const std::set<std::string>& given);

}  // namespace vecgame::detail
