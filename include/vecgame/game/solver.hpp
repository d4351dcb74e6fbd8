#pragma once

#include <memory>
#include <optional>

#include "vecgame/game/game.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame {

struct SolverSettings {
  Method method = Method::kCertified;
  /// The absolute margin by which the target must win. By default, 1e-9 of the largest cost.
  std::optional<double> epsilon;
};

/// Throws InputError, naming the place and the cause, unless the game can be solved.
void validate(const Game& game);

/// Validates and solves a game, with the reasons and the certificate.
Result solve(const Game& game, const SolverSettings& settings = {});

/// Makes the same choice as `solve`, for a control loop. It keeps its working memory, so after
/// the first call a game of no greater size allocates nothing. Use one for each thread.
class Solver {
 public:
  explicit Solver(const SolverSettings& settings = {});
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  /// Throws InputError for a game that `validate` refuses. The reference lasts until the next call.
  const Choice& choose(const Game& game);

 private:
  struct Workspace;
  SolverSettings settings_;
  std::unique_ptr<Workspace> workspace_;
  Choice choice_;
};

}  // namespace vecgame
