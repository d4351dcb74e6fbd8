#include <fmt/format.h>

#include "base/names.hpp"
#include "game/methods.hpp"
#include "race/ring/ring_driver.hpp"
#include "race/ring/ring_referee.hpp"
#include "race/scenario.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr int kRingEdgePoints = 360;

Point from_polar(double radius, double angle) {
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

/// In the authors' code the car that scores last overwrites the other's progress costs.
Role scored_last(const PerCar<std::string>& kinds) {
  return kinds[kDefender] == "paper" && kinds[kAttacker] != "paper" ? kDefender : kAttacker;
}

class RingVehicle final : public Vehicle {
 public:
  explicit RingVehicle(FanLibrary& fans) : fans_(fans) {}

  void advance(Control control, Motion& motion) override {
    for (int action = 0; action < kRingActions && motion.steps == fans_.steps(); ++action) {
      const Control held = fans_.dynamics().control(action);
      if (held.acceleration == control.acceleration && held.steering == control.steering) {
        return follow_fan(action, held.steering, motion);
      }
    }
    fans_.dynamics().roll_out(motion.start, control, motion.steps,
                              [&](int step, const CarState& state) { motion.set(step, state); });
  }

 private:
  /// An action held for a whole horizon has been rolled out already.
  void follow_fan(int action, double steering, Motion& motion) {
    const Fan& fan = fans_.from(motion.start);
    const int steps = motion.steps;
    place_path(CarFrame::of(motion.start), fan.paths[action], motion.x.data(), motion.y.data());
    using Values = Eigen::Map<Eigen::ArrayXd>;
    Values(motion.heading.data(), steps) =
        Eigen::ArrayXd::Map(&fan.heading[action * steps], steps) + motion.start.heading;
    std::copy_n(&fan.speed[action * steps], steps, motion.speed.data());
    Values(motion.steering.data(), steps).setConstant(steering);
  }

  FanLibrary& fans_;
};

class RingVenue final : public Venue {
 public:
  RingVenue(const Scenario& scenario, RingSetup setup)
      : setup_(std::move(setup)),
        kinds_(scenario.drivers),
        rules_(scenario.rules),
        fans_{FanLibrary({setup_, kAttacker, scenario.time_step}, setup_.horizon),
              FanLibrary({setup_, kDefender, scenario.time_step}, setup_.horizon)},
        game_(setup_, fans_, scored_last(kinds_)) {}

  Start draw_start(Random& random) const override {
    const bool both_fixed =
        !setup_.entrants[kAttacker].start.empty() && !setup_.entrants[kDefender].start.empty();
    for (Draw given = setup_.draw;; given = {}) {
      const Point defender = draw_position(kDefender, given.place, random);
      const double behind = 2 + polar_angle(defender) / kFullTurn - given.gap;
      const Point attacker = draw_position(kAttacker, given.gap < 0 ? -1 : behind, random);
      if (both_fixed || squared_gap(attacker, defender) > setup_.start_gap * setup_.start_gap) {
        return start_at({attacker, defender});
      }
    }
  }

  Start place(const Placing& placing) const override {
    const auto position = [&](Role role) {
      return from_polar(setup_.centre_radius() - placing.offset[role], placing.s[role]);
    };
    return start_at({position(kAttacker), position(kDefender)});
  }

  std::unique_ptr<Vehicle> make_vehicle(Role role, const Driver& /*driver*/) override {
    return std::make_unique<RingVehicle>(fans_[role]);
  }

  std::unique_ptr<Referee> make_referee() override { return std::make_unique<RingReferee>(setup_); }

  std::unique_ptr<Driver> make_driver(Role role, std::string_view kind) override {
    const auto own = rules_.find(kind);
    const RingRule rule =
        own == rules_.end() ? RingRule{method_of(role, kind)} : RingRule{.rule = own->second};
    if (role == kAttacker && setup_.replan.steps > 0) {
      return make_replanning_driver(setup_, rule, fans_);
    }
    return make_holding_driver(setup_, role, rule, fans_, game_);
  }

  Scenery scenery() const override {
    const PerCar<Car> bodies = ring_bodies(setup_);
    Scenery scenery = {.cars = {bodies.begin(), bodies.end()}, .length_unit = "units"};
    for (int i = 0; i < kRingEdgePoints; ++i) {
      const double angle = kFullTurn * i / kRingEdgePoints;
      scenery.left_edge.push_back(from_polar(setup_.inner_radius, angle));
      scenery.right_edge.push_back(from_polar(setup_.outer_radius, angle));
    }
    return scenery;
  }

  void inherit(Venue& retired) override {
    auto* ring = dynamic_cast<RingVenue*>(&retired);
    if (!ring) return;
    for (const Role role : kRoles) fans_[role].inherit(ring->fans_[role]);
  }

 private:
  Point draw_position(Role role, double turns, Random& random) const {
    const std::vector<double>& fixed = setup_.entrants[role].start;
    if (!fixed.empty()) return {fixed[0], fixed[1]};
    return from_polar(setup_.centre_radius(), kFullTurn * Draw::either(turns, random));
  }

  Start start_at(const PerCar<Point>& positions) const {
    Start start;
    for (const Role role : kRoles) {
      const double angle = start.s[role] = polar_angle(positions[role]);
      start.cars[role] = {positions[role].x, positions[role].y, angle + kFullTurn / 4,
                          setup_.car.start_speed};
    }
    return start;
  }

  Method method_of(Role role, std::string_view kind) const {
    const std::optional<Method> method = method_named(kind);
    if (!method) {
      throw InputError(fmt::format(
          "{}.driver: {}", role_name(role),
          unknown_name("driver for the ring", kind, {kMethodNames.begin(), kMethodNames.end()})));
    }
    if (method != Method::kJoint) return *method;
    if (setup_.replan.steps > 0) {
      throw InputError("joint needs cars that decide together; set replan.steps to 0");
    }
    if (kinds_[other(role)] != kind) {
      throw InputError(fmt::format("joint is a plan agreed by both cars; make the {} joint too",
                                   role_name(other(role))));
    }
    return *method;
  }

  RingSetup setup_;
  PerCar<std::string> kinds_;
  Rules rules_;
  PerCar<FanLibrary> fans_;
  RingGame game_;
};

}  // namespace

std::unique_ptr<Venue> make_venue(const Scenario& scenario, const RingSetup& setup) {
  check_ring(scenario, setup);
  return std::make_unique<RingVenue>(scenario, setup);
}

}  // namespace vecgame::detail
