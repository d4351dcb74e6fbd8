#pragma once

#include <array>
#include <span>

#include "game/outlook.hpp"
#include "game/survey.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {

/// Lists in `work.targets` the moderate rows whose column is a best reply to them.
void find_targets(WeightedSum& opponent, Expected columns, Workspace& work);

/// The least adjustments of one objective under `paper` or `certified`, in closed form.
/// It lives in the workspace, so only the newest Adjuster may be used.
class Adjuster {
 public:
  Adjuster(CostView adjusted, WeightedSum& opponent, std::span<const double> belief,
           const SolverSettings& settings, Workspace& work);

  /// Sets every target's norm. With `contenders_only`, one that can neither win nor tie may be left
  /// with a lower bound.
  void measure(std::span<Target> targets, bool contenders_only = false);

  /// The lowest row among those tied for the least norm.
  Target least(std::span<const Target> targets) const;

  /// The security row of A + E.
  Index security_row(const Target& target);

  /// Fills in the adjustment and the potential.
  void form_matrices(const Target& target, Result& result);

 private:
  /// Row offsets, u_i - u_r, of one projected target.
  struct Offsets {
    const double* bounds;
    Index target_row;
    double level;

    double operator[](Index row) const {
      return row == target_row ? 0 : std::max(bounds[row * kBatch], level);
    }
  };

  void aim(std::span<const Target> batch);
  void fill(std::span<Target> batch, const double* row_means, Index rows);
  void project(std::span<Target> batch);
  void rank_rows();
  double project_by_rank(std::span<Target> batch, double cutoff);
  Offsets offsets(Target target);

  CostView adjusted_;
  WeightedSum& opponent_;
  Workspace& work_;
  bool certified_;
  Survey survey_;
  Projections batch_;
  std::array<double, kBatch> target_costs_{};
  std::array<const double*, kBatch> target_rows_{};
  Index projected_ = 0;  ///< How many lanes of `batch_` hold whole projections.
};

}  // namespace vecgame::detail
