#include <algorithm>

#include "base/names.hpp"
#include "race/circuit/circuit_grid.hpp"
#include "race/circuit/circuit_referee.hpp"
#include "race/circuit/circuit_setup.hpp"
#include "race/circuit/hard_road.hpp"
#include "race/circuit/planner_driver.hpp"
#include "race/circuit/racer.hpp"
#include "race/circuit/scripted_drivers.hpp"
#include "race/circuit/vehicles.hpp"
#include "race/scenario.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail {
namespace {

/// How far ahead false detections can be, for sensors with no limit of range.
constexpr double kPhantomLengths = 15;

void check_choice(std::string_view key, std::string_view value,
                  const std::vector<std::string_view>& known) {
  if (std::ranges::count(known, value) == 0) throw InputError(unknown_name(key, value, known));
}

void check_circuit_driver(Role role, std::string_view kind, const Rules& rules,
                          const Variants& variants) {
  std::vector<std::string_view> known(kMethodNames.begin(), kMethodNames.end());
  std::erase(known, "joint");
  known.insert(known.end(), kScriptedDrivers.begin(), kScriptedDrivers.end());
  for (const auto& [name, rule] : rules) known.emplace_back(name);
  for (const auto& [name, variant] : variants) known.emplace_back(name);
  if (std::find(known.begin(), known.end(), kind) != known.end()) return;
  const std::string key =
      role > kDefender ? "field.drivers: " : std::string(role_name(role)) + ".driver: ";
  if (kind == "joint") {
    throw InputError(key +
                     "joint chooses for both cars at once, so it races only on the ring: on a "
                     "circuit each driver decides alone. Use certified");
  }
  throw InputError(key + unknown_name("driver", kind, known));
}

class CircuitVenue final : public Venue {
 public:
  CircuitVenue(const CircuitSetup& setup, double time_step, Rules rules, Variants variants)
      : setup_(setup),
        rules_(std::move(rules)),
        variants_(std::move(variants)),
        time_step_(time_step),
        cars_(cars_of(setup)),
        true_track_(true_track(track(), setup.car, setup.hardships)),
        obstacles_(obstacles_of(setup, time_step)),
        layout_holder_(setup.grid == "line" ? std::optional(planner_of(setup, kAttacker))
                                            : std::nullopt),
        grid_(track(), cars_,
              setup.standing_start || setup.grid == "abreast" || setup.stranded != "no" ||
                  std::ranges::any_of(roles_of(cars_.size()),
                                      [&](Role role) { return parked(role); }),
              layout_holder_ ? layout_holder_->race_line() : RaceLine()) {
    check_choice("grid", setup.grid, {"centre", "line", "abreast"});
    if (setup.grid == "abreast" && setup.cars != 2)
      throw InputError("grid = \"abreast\" is for two cars");
    check_choice("model", setup.model, {"kinematic", "tyres"});
    check_choice("drive", setup.drive, {"acceleration", "speed"});
    check_choice("stranded", setup.stranded, {"no", "wall", "backwards"});
    check_choice("breakdown.kind", setup.breakdown.kind,
                 {kBreakdownNames.begin(), kBreakdownNames.end()});
    if (setup.hardships != Hardships() &&
        !(setup.model == "tyres" && setup.pilots[kAttacker] && setup.sensors.lidar))
      throw InputError("hardships need tyres, a pilot and a lidar, as the scenario hall has");
    if (setup.sensors.lidar)
      lidar_ = std::make_shared<const Lidar>(true_track_, setup.car, setup.sensors.beams);
    if (!lidar_ && std::ranges::count(setup.localises, true) > 0)
      throw InputError("localise needs sensors.lidar = true");
  }

  Start draw_start(Random& random) const override {
    if (setup_.grid == "abreast") return grid_.draw_abreast(random, setup_.draw, obstacles_);
    return stranded(grid_.draw(random, setup_.draw, obstacles_), random);
  }
  Start place(const Placing& placing) const override { return grid_.place(placing); }

  std::unique_ptr<Vehicle> make_vehicle(Role role, const Driver& driver) override {
    Car car = cars_[role];
    if (driver.brakes_hard()) car.grip = unpaced_car(setup_, role).grip;
    const Chassis chassis = chassis_of(setup_, role);
    if (setup_.model == "tyres" && !driver.scripted())
      return make_tyred_vehicle(track(), car, chassis, time_step_, mishaps_of(role));
    return make_kinematic_vehicle(car, chassis, time_step_,
                                  driver.scripted() ? Mishaps() : mishaps_of(role));
  }

  std::optional<Sensors> make_sensors(Role role, const Driver& driver) override {
    if (driver.scripted() ||
        (setup_.sensors.exact() && setup_.flaws.pose_drift == 0 && !setup_.pilots[seat_of(role)]))
      return std::nullopt;
    return Sensors(setup_.sensors, time_step_, kPhantomLengths * cars_[role].length,
                   mishaps_of(role), setup_.pilots[seat_of(role)] ? lidar_ : nullptr,
                   class_of_rivals(role));
  }

  std::unique_ptr<Referee> make_referee() override {
    return std::make_unique<CircuitReferee>(true_track_, cars_, obstacles_);
  }

  std::unique_ptr<Driver> make_driver(Role role, std::string_view kind) override {
    check_circuit_driver(role, kind, rules_, variants_);
    if (parked(role)) return make_parked_driver();
    const Car opponent = class_of_rivals(role);
    if (auto driver = make_scripted_driver(kind, track(), cars_[role], opponent, time_step_)) {
      return driver;
    }
    PlannerSettings settings = planner_settings(setup_, role);
    if (kind == "racer")
      return make_racer(track(), cars_[role], settings.race_line, pace_of(setup_, role));
    if (kind == "club") return make_club_racer(track(), cars_[role], setup_.club);
    if (kind == "stopper")
      return make_stopper(track(), cars_[role], setup_.club, unpaced_car(setup_, role).grip);
    settings.method = method_named(kind).value_or(Method::kCertified);
    if (const auto rule = rules_.find(kind); rule != rules_.end()) settings.rule = rule->second;
    settings.opponent = opponent;
    PilotSettings pilot(cars_[role]);
    pilot.planner = settings;
    if (role == kAttacker) pilot.record = setup_.record;
    pilot.noise = setup_.sensors.noise;
    pilot.localise = setup_.localises[seat_of(role)];
    pilot.slow_when_blind = setup_.slows_when_blind[seat_of(role)];
    if (const auto variant = variants_.find(kind); variant != variants_.end())
      variant->second.change(pilot);
    if (role == kAttacker) pilot.planner.objectives = variants_.attackers_objectives;
    if (!setup_.pilots[seat_of(role)])
      return make_planner_driver(track(), cars_[role], pilot.planner, time_step_);
    return make_pilot_driver(role == kAttacker ? mapped_track(track(), setup_.hardships) : track(),
                             cars_[role], pilot, lidar_.get(), setup_.drive == "speed");
  }

  Scenery scenery() const override {
    return {road_edge(true_track_, 1),
            road_edge(true_track_, -1),
            track().closed(),
            cars_,
            "m",
            obstacles_,
            true_track_.walls(),
            zone_areas(track(), zones_of(setup_))};
  }

  std::span<const Roadblock> obstacles() const override { return obstacles_; }

 private:
  const Track& track() const { return *setup_.track; }
  bool parked(Role role) const { return pace_of(setup_, role) < kSlowestPace; }

  Mishaps mishaps_of(Role role) const {
    const auto& [kind, at, size] = setup_.breakdown;
    const auto index = std::ranges::find(kBreakdownNames, kind) - kBreakdownNames.begin();
    FlawSetup flaws = setup_.flaws;
    const Chassis chassis = chassis_of(setup_, role);
    flaws.steering_offset += flaws.steering_gain * chassis.steering_offset;
    flaws.steering_gain *= chassis.steering_gain;
    return {flaws, role == kAttacker ? static_cast<Breakdown>(index) : Breakdown::kNone, at, size,
            role == kAttacker ? setup_.hardships : Hardships()};
  }

  /// Turns the attacker round, or turns it aside and rolls it up to the wall.
  Start stranded(Start start, Random& random) const {
    CarState& car = start.cars[kAttacker];
    if (setup_.stranded == "backwards") car.heading += std::numbers::pi;
    if (setup_.stranded != "wall") return start;
    const RoadSurface surface(track());
    Car padded = cars_[kAttacker];
    const double gap = padded.width / 6;
    padded.length += 2 * gap;
    padded.width += 2 * gap;
    const TrackSample road = track().at(start.s[kAttacker]);
    const double side = random.uniform() < 0.5 ? 1 : -1;
    car = {road.x, road.y, road.heading + side * random.uniform(0.7, 1.9)};
    for (int k = 0; k < 10'000; ++k) {
      const CarState next = {car.x + gap / 4 * std::cos(car.heading),
                             car.y + gap / 4 * std::sin(car.heading), car.heading};
      if (!surface.holds(padded, next, track().project(position(next), start.s[kAttacker]))) break;
      car = next;
    }
    return start;
  }

  /// A driver knows the largest and fastest car that it races, but not the pace of any.
  Car class_of_rivals(Role role) const {
    Car rival = unpaced_car(setup_, other(role));
    for (const Role each : roles_of(cars_.size())) {
      if (each == role) continue;
      for (const auto figure : {&Car::length, &Car::width, &Car::top_speed, &Car::grip}) {
        rival.*figure = std::max(rival.*figure, unpaced_car(setup_, each).*figure);
      }
    }
    return rival;
  }

  CircuitSetup setup_;
  Rules rules_;
  Variants variants_;
  double time_step_;
  std::vector<Car> cars_;
  Track true_track_;  ///< Which the lidar and the referee go by. No driver is told it.
  std::vector<Roadblock> obstacles_;
  std::optional<Planner> layout_holder_;  ///< While it lives, like planners share its race line.
  CircuitGrid grid_;
  std::shared_ptr<const Lidar> lidar_;
};

}  // namespace

std::unique_ptr<Venue> make_venue(const Scenario& scenario, const CircuitSetup& setup) {
  if (!setup.track) throw InputError("a circuit race needs a track, and none is loaded");
  CircuitSetup piloted = setup;
  for (const Role role : kRoles) {
    const auto variant = scenario.variants.find(scenario.drivers[role]);
    if (variant != scenario.variants.end() &&
        (variant->second.needs_pilot || setup.model == "tyres"))
      piloted.pilots[role] = true;
  }
  return std::make_unique<CircuitVenue>(piloted, scenario.time_step, scenario.rules,
                                        scenario.variants);
}

}  // namespace vecgame::detail
