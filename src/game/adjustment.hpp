#pragma once

#include <span>

#include "game/survey.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {

/// Lists in `work.targets` the moderate rows in which `column` is the opponent's best reply.
void find_targets(WeightedSum& opponent, Index column, Workspace& work);

/// The least adjustments of one objective under `paper` or `certified`, in closed form.
/// It lives in the workspace, so only the newest Adjuster may be used.
class Adjuster {
 public:
  Adjuster(CostView adjusted, WeightedSum& opponent, const SolverSettings& settings,
           Workspace& work);

  /// Sets every target's norm.
  void measure(std::span<Target> targets);

  /// The same, but targets that can neither win nor tie may be left with a lower bound. Reorders.
  void measure_contenders(std::span<Target> targets);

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

  enum class Leads { kPaper, kDominance, kBelowDominance };

  Leads method_leads() const { return certified_ ? Leads::kDominance : Leads::kPaper; }
  void project_all(std::span<Target> targets, Leads leads);
  void project(std::span<Target> batch, Leads leads);
  void find_dominance_leads(std::span<const Target> batch);
  Offsets offsets(Target target);

  CostView adjusted_;
  WeightedSum& opponent_;
  Workspace& work_;
  bool certified_;
  Survey survey_;
  Projections batch_;
  Index projected_ = 0;  ///< How many lanes of `batch_` hold the method's own projections.
};

}  // namespace vecgame::detail
