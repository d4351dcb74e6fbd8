#pragma once

#include <memory>

#include "race/setting.hpp"
#include "race/venue.hpp"

namespace vecgame::detail {

struct Scenario;

/// The paper's race, on a ring about the origin.
struct RingSetup {
  double inner_radius = 250;
  double outer_radius = 400;
};

void add_settings(RingSetup& setup, Settings& settings);
std::unique_ptr<Venue> make_venue(const Scenario& scenario, const RingSetup& setup);

}  // namespace vecgame::detail
