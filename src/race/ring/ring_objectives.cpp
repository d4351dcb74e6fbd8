#include "race/ring/ring_objectives.hpp"

#include "base/names.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// exp() of anything lower is 0 even as a subnormal number.
constexpr double kExpUnderflow = -746;

template <class Cost>
void fill_pairs(RingMatrix& costs, Cost cost) {
  for (int i = 0; i < kRingActions; ++i) {
    for (int j = 0; j < kRingActions; ++j) costs(i, j) = cost(i, j);
  }
}

/// Fills in a cost that depends only on a car's own path.
template <class Cost>
void fill_own(const RingScene& scene, PerCar<RingMatrix>& costs, Cost cost) {
  for (int action = 0; action < kRingActions; ++action) {
    const auto of = [&](Role role) {
      return cost(scene[role].fan->paths[action], scene[role].ring_centre);
    };
    costs[kAttacker].row(action).setConstant(of(kAttacker));
    costs[kDefender].col(action).setConstant(of(kDefender));
  }
}

template <class Cost>
void add_to_both(PerCar<RingMatrix>& costs, Cost cost) {
  RingMatrix shared;
  fill_pairs(shared, cost);
  for (RingMatrix& matrix : costs) matrix += shared;
}

double centre_gap(const RingScene& scene) {
  return std::sqrt(squared_gap(scene[kAttacker].frame.origin, scene[kDefender].frame.origin));
}

/// No point of one car's paths is nearer than this to a point of the other's.
double least_possible_gap(const RingScene& scene) {
  const double reach = scene[kAttacker].fan->reach + scene[kDefender].fan->reach;
  return (centre_gap(scene) - reach) * (1 - 1e-9);
}

struct ProgressObjective {
  const RingSetup& setup;

  void operator()(const RingScene& scene, PerCar<RingMatrix>& costs) const {
    fill_pairs(costs[kAttacker], [&, scale = setup.costs.progress_scale](int i, int j) {
      return scale * (scene[kDefender].end_progress[j] - scene[kAttacker].end_progress[i]);
    });
    costs[kDefender] = -costs[kAttacker];
  }
};

struct SafetyObjective {
  const RingSetup& setup;

  void operator()(const RingScene& scene, PerCar<RingMatrix>& costs) const {
    fill_own(scene, costs, [&](Path path, Point centre) {
      return setup.costs.off_track * count_outside(path, centre, on_track(setup));
    });
    if (centre_gap(scene) < setup.costs.crossing_range) add_crossing(scene, costs);
    if (-setup.costs.nearness_decay * least_possible_gap(scene) > kExpUnderflow) {
      add_nearness(scene, costs);
    }
  }

  void add_crossing(const RingScene& scene, PerCar<RingMatrix>& costs) const {
    // No action has taken effect after one step, so a car's paths all begin at one point.
    const auto first = [&](Role role) {
      return scene[role].frame.to_world(scene[role].fan->paths[0].front());
    };
    add_to_both(costs, [&, p = first(kAttacker), q = first(kDefender)](int i, int j) {
      const bool cross = chords_cross(p, scene[kAttacker].ends[i], q, scene[kDefender].ends[j]);
      return cross ? setup.costs.crossing : 0;
    });
  }

  // Tiny as this term is, it orders the rows, down to its subnormal values.
  void add_nearness(const RingScene& scene, PerCar<RingMatrix>& costs) const {
    const double decay = setup.costs.nearness_decay;
    const double squared_range = std::pow(kExpUnderflow / decay, 2);
    add_to_both(costs, [&](int i, int j) {
      const double squared = squared_gap(scene[kAttacker].ends[i], scene[kDefender].ends[j]);
      if (squared > squared_range) return 0.0;
      return setup.costs.nearness * std::exp(-decay * std::sqrt(squared));
    });
  }
};

struct BoundsObjective {
  const RingSetup& setup;

  void operator()(const RingScene& scene, PerCar<RingMatrix>& costs) const {
    fill_own(scene, costs, [&](Path path, Point centre) {
      // The cost grows with the distance from the centre line, so only the extremes matter.
      const SquaredRange radii = distances_from(path, centre);
      const double stray = std::max(setup.centre_radius() - std::sqrt(radii.least),
                                    std::sqrt(radii.most) - setup.centre_radius());
      const double scaled = 2 * stray / setup.costs.bounds_spread;
      return 1 - std::exp(-scaled * scaled);
    });
  }
};

struct ProximityObjective {
  const RingSetup& setup;
  PathSet moved{setup.horizon};

  void operator()(const RingScene& scene, PerCar<RingMatrix>& costs) {
    const double range = setup.costs.proximity_range;
    for (RingMatrix& matrix : costs) matrix.setZero();
    if (least_possible_gap(scene) >= range) return;
    const Fan &own = *scene[kAttacker].fan, &its = *scene[kDefender].fan;
    place_path(scene[kAttacker].frame.to_local(scene[kDefender].frame), its.paths.all(),
               moved.x.data(), moved.y.data());
    add_to_both(costs, [&, step = std::max(own.step, its.step)](int i, int j) {
      const double squared = least_squared_distance(own.paths[i], moved[j], step, range * range);
      return squared < range * range ? std::exp(-2 * std::sqrt(squared) / range) : 0;
    });
  }
};

}  // namespace

RingObjective make_ring_objective(std::string_view name, const RingSetup& setup) {
  if (name == "progress") return ProgressObjective{setup};
  if (name == "safety") return SafetyObjective{setup};
  if (name == "bounds") return BoundsObjective{setup};
  if (name == "proximity") return ProximityObjective{setup};
  throw InputError("objectives: " +
                   unknown_name("objective", name, {"progress", "safety", "bounds", "proximity"}));
}

}  // namespace vecgame::detail
