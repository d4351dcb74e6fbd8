#pragma once

#include "planner/rollout/candidates.hpp"

namespace vecgame::detail::planning {

/// The measures of an own candidate that need no other car. `last_action` is the one being
/// followed.
Measures appraise(const Setup& setup, const Candidates& own, std::size_t row,
                  std::size_t last_action, bool alone);

}  // namespace vecgame::detail::planning
