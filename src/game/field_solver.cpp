#include <string>
#include <utility>

#include "game/decision.hpp"
#include "game/field_decision.hpp"
#include "game/validate.hpp"
#include "vecgame/error.hpp"

namespace vecgame {

namespace {

/// Says where a two-player game's fault lies in the field's file.
std::string in_field(std::string fault, std::size_t opponent) {
  const std::string index = "[" + std::to_string(opponent) + "]";
  if (fault.starts_with("opponent.")) return fault.insert(8, "s" + index);
  if (fault.starts_with("belief") || fault.starts_with("expect"))
    return "opponents" + index + "." + fault;
  const std::size_t costs = fault.find(".costs");
  return costs == std::string::npos ? fault : fault.insert(costs + 6, index);
}

void check_layout(const FieldGame& game) {
  if (game.duels.empty() || std::ssize(game.duels) > kMaxOpponents) {
    throw InputError("opponents: there must be from 1 to " + std::to_string(kMaxOpponents) +
                     ", not " + std::to_string(game.duels.size()));
  }
  const Game& first = game.duels[0];
  if (first.ego.empty()) validate(first);
  if (!game.combine.empty() && game.combine.size() != first.ego.size()) {
    throw InputError("combine: needs one entry for each of ego's objectives, or none");
  }
  if (game.takes_max(0))
    throw InputError("ego.objectives[0].combine: the objective that is adjusted must be a sum");
  for (std::size_t k = 1; k < game.duels.size(); ++k) {
    const Game& duel = game.duels[k];
    if (duel.ego.size() != first.ego.size()) {
      throw InputError("ego has " + std::to_string(duel.ego.size()) +
                       " objectives against opponents[" + std::to_string(k) + "], and " +
                       std::to_string(first.ego.size()) + " against the first");
    }
    if (duel.rows() != first.rows()) {
      throw InputError("ego.objectives[0].costs[" + std::to_string(k) + "]: it has " +
                       std::to_string(duel.rows()) + " rows against opponents[" +
                       std::to_string(k) + "], and " + std::to_string(first.rows()) +
                       " against the first; the rows are ego's actions");
    }
  }
}

template <class Work>
auto naming_the_opponent(const FieldGame& game, Work work) {
  check_layout(game);
  try {
    return work();
  } catch (const InputError&) {
    validate_field(game);
    throw;
  }
}

}  // namespace

void validate_field(const FieldGame& game) {
  check_layout(game);
  for (std::size_t k = 0; k < game.duels.size(); ++k) {
    try {
      validate(game.duels[k]);
    } catch (const InputError& error) {
      throw InputError(in_field(error.what(), k));
    }
  }
}

struct FieldSolver::Workspace : detail::Workspace {};

FieldSolver::FieldSolver(const SolverSettings& settings) : settings_(settings) {
  detail::validate_settings(settings);
  choice_.columns.reserve(kMaxOpponents);
}

FieldSolver::FieldSolver(FieldSolver&&) noexcept = default;
FieldSolver& FieldSolver::operator=(FieldSolver&&) noexcept = default;
FieldSolver::~FieldSolver() = default;

const FieldChoice& FieldSolver::choose(const FieldGame& game) {
  if (!workspace_) workspace_ = std::make_unique<Workspace>();
  naming_the_opponent(game, [&] {
    if (game.duels.size() > 1) return detail::decide_field(game, settings_, *workspace_, choice_);
    static_cast<Choice&>(choice_) = detail::decide(game.duels[0], settings_, *workspace_);
    choice_.columns.assign(1, choice_.column);
  });
  return choice_;
}

FieldResult solve_field(const FieldGame& game, const SolverSettings& settings) {
  detail::validate_settings(settings);
  FieldResult result;
  naming_the_opponent(game, [&] {
    if (game.duels.size() > 1) return detail::explain_field(game, settings, result);
    static_cast<Result&>(result) = solve(game.duels[0], settings);
    result.columns = {result.column};
    if (!result.adjusted) return;
    result.adjustments.push_back(std::exchange(result.adjustment, {}));
    result.potentials.push_back(std::exchange(result.potential, {}));
  });
  return result;
}

}  // namespace vecgame
