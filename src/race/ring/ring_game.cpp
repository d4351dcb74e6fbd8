#include "race/ring/ring_game.hpp"

namespace vecgame::detail {
namespace {

NamedPlayer name_ring_player(std::span<const Objective> objectives,
                             const std::vector<std::string>& names) {
  NamedPlayer player;
  for (int action = 0; action < kRingActions; ++action) {
    player.actions.push_back(ring_action_name(action));
  }
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    const Objective& objective = objectives[k];
    player.objectives.push_back(
        {names[k], objective.costs.matrix(), objective.weight, objective.limit});
  }
  return player;
}

void wrap_as_published(const RingSighting& sighting, Role unwrapped, RingScene& scene) {
  for (const Role role : kRoles) {
    const Odometer& odometer = sighting.odometers[role];
    const bool near_line = role == unwrapped && polar_angle(odometer.position) > 0.9 * kFullTurn;
    for (int action = 0; action < kRingActions; ++action) {
      const double angle = polar_angle(scene[role].ends[action]);
      const bool crosses = near_line && angle < kFullTurn / 8;
      scene[role].end_progress[action] =
          angle + kFullTurn * (odometer.forward_laps + (crosses ? 1 : 0));
    }
  }
}

}  // namespace

NamedGame name_ring_game(const Game& game, const std::vector<std::string>& ego_objectives,
                         const std::vector<std::string>& opponent_objectives) {
  return {name_ring_player(game.ego, ego_objectives),
          name_ring_player(game.opponent, opponent_objectives)};
}

RingGame::RingGame(const RingSetup& setup, PerCar<FanLibrary>& fans, Role unwrapped)
    : fans_(fans),
      unwrapped_(setup.as_published ? std::optional(unwrapped) : std::nullopt),
      scored_(setup.objectives.size()) {
  for (std::size_t k = 0; k < scored_.size(); ++k) {
    scored_[k].objective = make_ring_objective(setup.objectives[k], setup);
    for (const Role payer : kRoles) {
      const RingEntrant& entrant = setup.entrants[payer];
      const double weight = entrant.weights.empty() ? 1 : entrant.weights[k];
      const double limit = entrant.limits.empty() ? kNoLimit : entrant.limits[k];
      views_[payer][payer].push_back({view_of(scored_[k].costs[payer][payer]), weight, limit});
      views_[other(payer)][payer].push_back(
          {view_of(scored_[k].costs[other(payer)][payer]), weight});
    }
  }
}

Game RingGame::score(const RingSighting& sighting, Role ego) {
  if (!last_ || !last_->same_as(sighting)) {
    lay_out_scene(sighting, fans_, scene_);
    if (unwrapped_) wrap_as_published(sighting, *unwrapped_, scene_);
    for (Scored& scored : scored_) {
      scored.objective(scene_, scored.costs[kAttacker]);
      for (const Role payer : kRoles) {
        scored.costs[kDefender][payer] = scored.costs[kAttacker][payer].transpose();
      }
    }
    last_ = sighting;
  }
  return {views_[ego][ego], views_[ego][other(ego)]};
}

}  // namespace vecgame::detail
