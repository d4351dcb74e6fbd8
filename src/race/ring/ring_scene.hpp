#pragma once

#include <array>
#include <vector>

#include "race/ring/fan.hpp"
#include "race/ring/odometer.hpp"
#include "race/ring/path_measures.hpp"

namespace vecgame::detail {

template <class T>
using PerAction = std::array<T, kRingActions>;

/// A car at a decision, with what each of its actions would do.
struct CarOptions {
  CarFrame frame;
  const Fan* fan = nullptr;
  Point ring_centre;  ///< In the car's frame, where its paths are.
  PerAction<Point> ends;
  PerAction<double> end_progress;

  /// The paths in world coordinates, for drawing.
  std::vector<std::vector<Point>> world_paths() const;
};

/// All that the objectives look at. It lasts until either library is next used.
using RingScene = PerCar<CarOptions>;

/// Both cars as a driver has seen them so far.
struct RingSighting {
  PerCar<CarState> states;
  PerCar<Odometer> odometers;

  void see(Role role, const Observation& observation);
  bool same_as(const RingSighting& sighting) const;
};

void lay_out_scene(const RingSighting& sighting, PerCar<FanLibrary>& fans, RingScene& scene);

/// The squared distances from the ring's centre that are on the track.
inline SquaredRange on_track(const RingSetup& setup) {
  return {setup.inner_radius * setup.inner_radius, setup.outer_radius * setup.outer_radius};
}

}  // namespace vecgame::detail
