#pragma once

#include <cstddef>

#include "incident/incident.hpp"
#include "race/simulator.hpp"
#include "report/page_scenery.hpp"

namespace vecgame::detail {

/// A run that only its own account tells of: the scenery, and a replay of one car. There must be a
/// snapshot.
PageJson account_run_json(const Account& account, std::span<const Incident> incidents,
                          const Track& track, std::span<const Zone> zones, double duration);

/// A race's figures in the order of `kFigureColumns`.
PageJson figures_json(const Figures& figures);

/// One race, or two on one track side by side, as web/race/player.js reads them.
PageJson abreast_json(std::span<const Scenario> scenarios, std::span<const RaceId> ids);

/// A recorded race, in about `budget` bytes at most.
PageJson replay_json(const Scenario& scenario, const Figures& figures, const Recording& recording,
                     std::size_t budget);

/// The same for a race that is yet to be run. Its games are never all in memory at once.
PageJson replay_json(const Scenario& scenario, const RaceId& id, std::size_t budget);

}  // namespace vecgame::detail
