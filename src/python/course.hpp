#pragma once

#include "race/scenario.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::python {

/// What a driver may know of a scenario, in the same terms on the ring as on a circuit.
struct Course {
  Track track;
  std::vector<Car> cars;
  std::vector<int> decision_steps;  ///< From one decision of a built-in driver to the next.
  double start_scale = 1;           ///< From `Start::s` to a distance along `track`.
};

Course course_of(const detail::Scenario& scenario);

}  // namespace vecgame::python
