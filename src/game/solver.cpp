#include "vecgame/game/solver.hpp"

#include "game/decision.hpp"
#include "game/validate.hpp"

namespace vecgame {

struct Solver::Workspace : detail::Workspace {};

Solver::Solver(const SolverSettings& settings) : settings_(settings) {
  detail::validate_settings(settings);
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Choice& Solver::choose(const Game& game) {
  if (!workspace_) workspace_ = std::make_unique<Workspace>();
  return choice_ = detail::decide(game, settings_, *workspace_);
}

Result solve(const Game& game, const SolverSettings& settings) {
  detail::validate_settings(settings);
  // Setting up a workspace takes as long as solving a small game.
  thread_local detail::Workspace workspace;
  return detail::explain(game, settings, workspace);
}

}  // namespace vecgame
