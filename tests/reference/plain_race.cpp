#include "reference/plain_race.hpp"

#include "race/circuit/bodies.hpp"
#include "race/ring/path.hpp"
#include "race/ring/ring_game.hpp"
#include "race/ring/ring_referee.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {
namespace {

struct PlainPath {
  std::vector<CarState> states;
  std::vector<double> x, y;
  double end_progress = 0;
  int points_off = 0;
  double stray = 0;  ///< The furthest from the centre line.

  Path view() const { return {x.data(), y.data(), static_cast<int>(x.size())}; }
};

class PlainRace {
 public:
  PlainRace(const Scenario& scenario, const Start& start)
      : scenario_(scenario),
        setup_(std::get<RingSetup>(scenario.setup)),
        methods_{*method_named(scenario.drivers[0]), *method_named(scenario.drivers[1])},
        solvers_{Solver({methods_[0]}), Solver({methods_[1]})},
        cars_{start.cars[0], start.cars[1]},
        start_progress_{start.s[0], start.s[1]},
        progress_(start_progress_),
        costs_(setup_.objectives.size()) {}

  Figures run() {
    int decisions = 0, decisions_led = 0;
    for (bool led = true; decisions * setup_.horizon < scenario_.steps; ++decisions) {
      const bool leads = progress_[kAttacker] > progress_[kDefender];
      figures_.passes += leads && !led;
      decisions_led += led = leads;
      for (const Role role : kRoles) roll_out(role);
      for (std::size_t k = 0; k < costs_.size(); ++k) score(setup_.objectives[k], costs_[k]);
      move({&choose(kAttacker), &choose(kDefender)});
    }
    figures_.collisions = (close_steps_ + setup_.collision_steps - 1) / setup_.collision_steps;
    figures_.attacker_lead_share = static_cast<double>(decisions_led) / decisions;
    figures_.attacker_laps = (progress_[kAttacker] - start_progress_[kAttacker]) / kFullTurn;
    figures_.defender_laps = (progress_[kDefender] - start_progress_[kDefender]) / kFullTurn;
    figures_.adjusted_share = static_cast<double>(adjusted_) / std::max(vector_decisions_, 1);
    figures_.passed = figures_.passes > 0;
    figures_.off_track = figures_.attacker_off_track > 0;
    return figures_;
  }

 private:
  void roll_out(Role role) {
    const RingDynamics dynamics(setup_, role, scenario_.time_step);
    for (int action = 0; action < kRingActions; ++action) {
      PlainPath& path = paths_[role][action];
      path.states.resize(setup_.horizon);
      path.x.resize(setup_.horizon);
      path.y.resize(setup_.horizon);
      path.points_off = 0;
      path.stray = 0;
      const auto keep = [&](int step, const CarState& state) {
        path.states[step] = state;
        path.x[step] = state.x;
        path.y[step] = state.y;
        const double radius = std::sqrt(state.x * state.x + state.y * state.y);
        path.points_off += radius < setup_.inner_radius || radius > setup_.outer_radius;
        path.stray = std::max(path.stray, std::abs(radius - setup_.centre_radius()));
      };
      dynamics.roll_out(cars_[role], dynamics.control(action), setup_.horizon, keep);
      const double angle = std::atan2(path.y.back(), path.x.back());
      path.end_progress = angle + kFullTurn * std::round((progress_[role] - angle) / kFullTurn);
    }
  }

  void score(std::string_view objective, PerCar<RingMatrix>& costs) const {
    for (int i = 0; i < kRingActions; ++i) {
      for (int j = 0; j < kRingActions; ++j) {
        const PerCar<double> pair = score(objective, paths_[kAttacker][i], paths_[kDefender][j]);
        for (const Role role : kRoles) costs[role](i, j) = pair[role];
      }
    }
  }

  PerCar<double> score(std::string_view objective, const PlainPath& p, const PlainPath& q) const {
    const RingCosts& constants = setup_.costs;
    if (objective == "progress") {
      const double lag = constants.progress_scale * (q.end_progress - p.end_progress);
      return {lag, -lag};
    }
    if (objective == "safety") {
      const double gap = std::sqrt(squared_gap({cars_[0].x, cars_[0].y}, {cars_[1].x, cars_[1].y}));
      const Path a = p.view(), b = q.view();
      const bool cross =
          gap < constants.crossing_range && chords_cross(a.front(), a.back(), b.front(), b.back());
      const double end_gap = std::sqrt(squared_gap(a.back(), b.back()));
      const double nearness = constants.nearness * std::exp(-constants.nearness_decay * end_gap);
      return {constants.off_track * p.points_off + constants.crossing * cross + nearness,
              constants.off_track * q.points_off + constants.crossing * cross + nearness};
    }
    if (objective == "bounds") {
      const auto cost = [&](double stray) {
        const double scaled = 2 * stray / constants.bounds_spread;
        return 1 - std::exp(-scaled * scaled);
      };
      return {cost(p.stray), cost(q.stray)};
    }
    const double range = constants.proximity_range;
    double least = range * range;
    for (int i = 0; i < p.view().size; ++i) {
      for (int j = 0; j < q.view().size; ++j)
        least = std::min(least, squared_gap(p.view()[i], q.view()[j]));
    }
    const double gap = std::sqrt(least);
    const double cost = gap < range ? std::exp(-2 * gap / range) : 0;
    return {cost, cost};
  }

  const PlainPath& choose(Role ego) {
    for (const Role payer : kRoles) {
      const std::vector<double>& weights = setup_.entrants[payer].weights;
      views_[payer].clear();
      for (std::size_t k = 0; k < costs_.size(); ++k) {
        // The attacker has chosen by now, so the matrices can be turned round for the defender.
        if (ego == kDefender) costs_[k][payer].transposeInPlace();
        views_[payer].push_back({view_of(costs_[k][payer]), weights.empty() ? 1 : weights[k]});
      }
    }
    const Choice& choice = solvers_[ego].choose({views_[ego], views_[other(ego)]});
    vector_decisions_ += methods_[ego] != Method::kScalar;
    adjusted_ += choice.adjusted;
    return paths_[ego][choice.row];
  }

  void move(const PerCar<const PlainPath*>& chosen) {
    const PlainPath& p = *chosen[kAttacker];
    const PlainPath& q = *chosen[kDefender];
    figures_.attacker_off_track += p.points_off > 0;
    figures_.defender_off_track += q.points_off > 0;
    const double diagonal = std::hypot(setup_.car.length, setup_.car.width);
    for (int step = 0; step < setup_.horizon; ++step) {
      const double gap = std::sqrt(squared_gap(p.view()[step], q.view()[step]));
      close_steps_ += gap < setup_.collision_distance;
      if (figures_.contact || gap >= diagonal) continue;
      figures_.contact = bodies_overlap(ring_bodies(setup_), {p.states[step], q.states[step]});
    }
    cars_ = {p.states.back(), q.states.back()};
    progress_ = {p.end_progress, q.end_progress};
  }

  const Scenario& scenario_;
  const RingSetup& setup_;
  PerCar<Method> methods_;
  PerCar<Solver> solvers_;
  PerCar<CarState> cars_;
  PerCar<double> start_progress_, progress_;
  PerCar<PerAction<PlainPath>> paths_;
  std::vector<PerCar<RingMatrix>> costs_;
  PerCar<std::vector<Objective>> views_;
  Figures figures_;
  int close_steps_ = 0, vector_decisions_ = 0, adjusted_ = 0;
};

}  // namespace

Figures plain_ring_race(const Scenario& scenario, const Start& start) {
  return PlainRace(scenario, start).run();
}

}  // namespace vecgame::detail
