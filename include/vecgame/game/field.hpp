#pragma once

#include "vecgame/game/solver.hpp"

namespace vecgame {

inline constexpr Index kMaxOpponents = 32;

/// How one of ego's objectives is made from its parts, of which each opponent has one.
enum class Combine { kSum, kMax };

/// Ego picks one row against several opponents, whose costs do not depend on each other's actions.
struct FieldGame {
  /// One for each opponent, with its own costs, ego's parts, `expect` and `belief`. Ego's weights,
  /// limits, `limit_risk` and `keep_worst` are those of the first.
  std::span<const Game> duels;
  /// One for each of ego's objectives, or none to sum them all. The first must be a sum.
  std::span<const Combine> combine;

  bool takes_max(std::size_t objective) const {
    return !combine.empty() && combine[objective] == Combine::kMax;
  }
};

/// `column` is the first opponent's.
struct FieldChoice : Choice {
  std::vector<Index> columns;
};

/// The tables over all players' actions are never formed. Each is the sum of one matrix for each
/// opponent, so `adjustment` and `potential` are empty, and there are no `losses`.
struct FieldResult : Result {
  std::vector<Index> columns;
  std::vector<Matrix> adjustments, potentials;
};

/// Throws InputError, naming the opponent and the objective, unless the game can be solved.
void validate_field(const FieldGame& game);

/// As `solve`, in time that grows with the sum of the opponents' actions. `paper` and `joint` are
/// for one opponent, and throw InputError for more.
FieldResult solve_field(const FieldGame& game, const SolverSettings& settings = {});

/// Makes the same choice, and allocates as little as a `Solver`. Use one for each thread.
class FieldSolver {
 public:
  explicit FieldSolver(const SolverSettings& settings = {});
  FieldSolver(FieldSolver&&) noexcept;
  FieldSolver& operator=(FieldSolver&&) noexcept;
  ~FieldSolver();

  /// The reference lasts until the next call.
  const FieldChoice& choose(const FieldGame& game);

 private:
  struct Workspace;

  SolverSettings settings_;
  std::unique_ptr<Workspace> workspace_;
  FieldChoice choice_;
};

}  // namespace vecgame
