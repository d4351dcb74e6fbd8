#pragma once

#include <functional>

#include "review/car_models.hpp"
#include "review/identify.hpp"
#include "review/least_squares.hpp"

namespace vecgame::detail {

using Eigen::VectorXd;

/// So many misses in a row hang together.
inline constexpr double kAlike = 6;
/// A figure counts as told when its doubt has shrunk to this share.
inline constexpr double kToldShare = 0.45;
inline constexpr std::string_view kWorse =
    "the fit predicted worse than this guess; drive a longer log, with no crash in it";

/// The size of a usual miss, which a few wild ones do not change.
double usual_size(std::vector<double> misses, double least);

std::vector<double> misses_of(const std::vector<double>& predicted, const Stretch& stretch,
                              double Stretch::Moment::*measured, double usual);

struct SpeedFit {
  std::vector<Unknown> unknowns;
  VectorXd guessed;
  Fitted fit;
  double hardest_braking;
};

/// Fits the cornering model and the speed loop to some stretches of driving, and checks each on the
/// rest.
class Identifier {
 public:
  Identifier(std::span<const Drive> drives, const Car& car, const Chassis& guess,
             const std::set<std::string>& given);

  Identification run();

 private:
  using Predict = std::function<std::vector<double>(const VectorXd&, const Stretch&)>;

  bool is_given(const std::string& key) const { return given_.contains(key); }
  void check_enough();
  /// Adds a figure to the findings. Its error is NaN if the log did not tell it, and `fitted` is if
  /// the fit was not taken.
  void list(IdentifiedFigure figure, const Unknown& unknown, double fitted);
  /// Says whether the fit predicts at least as well as the guess.
  bool check(std::string_view name, std::string_view unit, double Stretch::Moment::*measured,
             const VectorXd& fitted, const VectorXd& guessed, const Predict& predict);

  void note_slips(const VectorXd& figures);
  void fit_cornering();
  void refuse_unexplained(const FitCheck& check) const;
  void list_cornering(const std::vector<Unknown>& unknowns, const Fitted& fit,
                      const std::optional<Chassis>& fitted);
  void list_grip();

  void sharpen_accelerations(const VectorXd& figures);
  SpeedFit fit_speed_loop();
  void list_speed_loop(const SpeedFit& speed);

  const std::set<std::string>& given_;
  CorneringModel cornering_;
  std::vector<Stretch> fitted_, checked_;
  std::string name_;
  Identification found_;
};

}  // namespace vecgame::detail
