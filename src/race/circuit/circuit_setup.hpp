#pragma once

#include <memory>
#include <optional>
#include <string>

#include "race/setting.hpp"
#include "race/venue.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

struct Scenario;

/// A race on a road read from a centre line.
struct CircuitSetup {
  std::string track_name;      ///< The key "track": a built-in name or a file.
  std::optional<Track> track;  ///< `load_scenario_track` (io/scenario_file.hpp) fills it in.
  Car car;
  double pace = 0.8;
};

void add_settings(CircuitSetup& setup, Settings& settings);
std::unique_ptr<Venue> make_venue(const Scenario& scenario, const CircuitSetup& setup);

}  // namespace vecgame::detail
