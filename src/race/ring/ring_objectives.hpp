#pragma once

#include <Eigen/Core>
#include <functional>
#include <string_view>

#include "race/ring/ring_scene.hpp"

namespace vecgame::detail {

using RingMatrix = Eigen::Matrix<double, kRingActions, kRingActions, Eigen::RowMajor>;

/// Fills in both cars' costs, each indexed [attacker's action][defender's action]. The cars are
/// scored together because the distances between their paths are the same for both.
using RingObjective = std::function<void(const RingScene&, PerCar<RingMatrix>&)>;

/// Throws InputError for an unknown name. The setup must outlive the objective.
RingObjective make_ring_objective(std::string_view name, const RingSetup& setup);

}  // namespace vecgame::detail
