// Times our two optimisers in a hall. With any argument, prints their problems for optimiser.py.

#include <fmt/format.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "app/race_request.hpp"
#include "planner/keep_outs.hpp"
#include "planner/line/line_optimiser.hpp"
#include "planner/line/tyre_line.hpp"
#include "planner/manoeuvres.hpp"
#include "planner/optimiser/prices.hpp"
#include "timing.hpp"

namespace vecgame::detail::planning {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Limits, grip, shift, drive, brake, lock, understeer,
                                   power_understeer, lock_rate, jerk, rear, drift, disc_arm,
                                   reaction)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Post, x, y, cos, sin, course, curvature, speed, left, left_rise,
                                   right, right_rise, grip, lock, rate, brake, cap)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Wake, speed, its_stop, per_braking, most)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(KeepOut, s, offset, half_length, half_width, tilt, standoff,
                                   wake)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Node, x, y, course, speed, curvature, s)
}  // namespace vecgame::detail::planning

namespace {

using namespace vecgame;
using namespace vecgame::detail;
using namespace vecgame::detail::planning;
using bench::median_seconds;
using nlohmann::json;

/// The lanes of a first call, which has no earlier path to start from, behind a slower car.
json candidates_at(const Setup& setup, double s) {
  const Station &own = setup.frame.at(s), &other = setup.frame.at(s + 2.5);
  const auto heading = [](const Station& at) { return std::atan2(at.along.y, at.along.x); };
  const Opponent rival{0, other.at.x, other.at.y, heading(other), 0.6 * other.speed};
  const Scene scene{0, {own.at.x, own.at.y, heading(own), 0.6 * own.speed}, {&rival, 1}};
  Window window(setup);
  Traffic traffic(setup);
  window.open(scene);
  traffic.update(scene, window);
  mark_keep_outs(setup, traffic.things(), window);
  Manoeuvres aimed(setup, 1);
  const float cap = window.speed(setup.car.top_speed);
  aimed.optimise(window, traffic.things(), {&cap, 1}, 0);

  const Problem& problem = window.problem;
  std::vector<Manoeuvre> guesses, solved;
  guesses.reserve(setup.settings.lanes);
  for (int lane = 0; lane < setup.settings.lanes; ++lane) guesses.push_back(aimed(lane));
  optimise(problem, guesses, 0);
  const double seconds = median_seconds([&] { optimise(problem, solved = guesses, 16); });
  json out = {{"limits", problem.limits},
              {"steps", problem.steps},
              {"step", problem.step},
              {"posts", problem.posts},
              {"post_step", problem.post_step},
              {"cap", cap},
              {"progress_price", problem.progress_price},
              {"thing", problem.things.at(0)},
              {"seconds", seconds / setup.settings.lanes}};
  for (const Manoeuvre& m : solved) {
    out["lanes"].push_back({{"side", m.side[0]},
                            {"behind", m.behind[0]},
                            {"aims", m.target == 0},
                            {"pull", m.pull},
                            {"held_to", m.held_to},
                            {"cost", m.cost},
                            {"solved", m.path},
                            {"guess", guesses[&m - solved.data()].path}});
  }
  return out;
}

double lap_of(const Loop& line) {
  double lap = 0;
  for (std::ptrdiff_t i = 0; i < line.pieces(); ++i)
    lap += 2 * line.piece(i) / (line[i].speed + line[i + 1].speed);
  return lap;
}

json knots_of(const Loop& line, const std::vector<Gate>& gates) {
  json knots;
  for (std::ptrdiff_t i = 0; i < line.size(); ++i) {
    const Point at = line.at(i), along = line.along(i);
    knots.push_back({at.x, at.y, -along.y, along.x, line.curvature(i), line[i].speed,
                     gates[i].right, gates[i].left});
  }
  return knots;
}

/// The lap on the tyre model, from the line of steady turns.
json tyre_line(const Setup& setup) {
  const Envelope& e = setup.envelope;
  const Chassis chassis = setup.settings.chassis.value();
  Loop steady;
  const Layout layout = lay_out(setup.track, e, std::nullopt, {});
  for (const Station& each : layout.frame.stations())
    steady.knots.push_back({each.at, each.speed, e.car.top_speed});
  steady = steady.resampled(0.28 * e.car.length);
  const Corridor corridor(setup.track, e);
  Loop line;
  const double seconds =
      median_seconds([&] { optimise_on_tyres(line = steady, corridor, 0, e, chassis); });
  return {{"seconds", seconds},
          {"lap", lap_of(line)},
          {"knots", knots_of(steady, corridor.gates(steady, 0))},
          {"grip", e.car.grip},
          {"share", e.axle_share},
          {"drive", e.drive},
          {"brake", e.brake},
          {"lock", e.lock},
          {"disc_arm", e.disc_arm},
          {"top_speed", e.car.top_speed},
          {"length", e.car.length},
          {"front", e.car.front_axle},
          {"rear", e.car.rear_axle},
          {"max_steering", e.car.max_steering},
          {"steering_rate", e.car.steering_rate},
          {"height", chassis.height},
          {"turning", chassis.inertia / chassis.mass},
          {"lag", chassis.steering_lag},
          {"stiffness", {chassis.front_stiffness, chassis.rear_stiffness}}};
}

/// A lap that is cut open, since FATROP takes no loops. It starts from a rough line.
json race_line(const Setup& setup) {
  const Envelope& e = setup.envelope;
  Loop rough;
  for (const TrackPoint& point : setup.track.points())
    rough.knots.push_back({position(point), 0, e.car.top_speed});
  const Corridor corridor(setup.track, e);
  for (int round = 0; round < 2; ++round) {
    rough = rough.resampled(e.car.length / 3);
    optimise_line(rough, corridor.gates(rough, 0), e, 0.064, 0.064);
  }
  rough = rough.resampled(e.car.length / 3);
  const std::vector<Gate> gates = corridor.gates(rough, 0);
  rough.closed = false;
  rough.find_speeds(e, false);
  Loop line;
  const double seconds =
      median_seconds([&] { optimise_line(line = rough, gates, e, 0.016, 0.00025); });
  line.find_speeds(e, false);
  json out = {{"seconds", seconds},       {"lap", lap_of(line)},
              {"grip", e.grip},           {"shift", e.shift},
              {"drive", e.drive},         {"brake", e.brake},
              {"lock", e.lock},           {"understeer", e.understeer},
              {"lock_rate", e.lock_rate}, {"jerk", e.jerk},
              {"drift", e.drift},         {"rear", e.car.rear_axle},
              {"disc_arm", e.disc_arm},   {"top_speed", e.car.top_speed}};
  out["knots"] = knots_of(rough, gates);
  return out;
}

}  // namespace

int main(int argc, char** /*argv*/) try {
  const Batch batch = plan_races({.scenario = "hall"});
  const auto& hall = std::get<CircuitSetup>(batch.scenario.setup);
  const Setup setup(*hall.track, hall.car,
                    {.period = 0.05, .chassis = chassis_of(hall, kAttacker)});
  json out = {{"line", race_line(setup)}, {"tyre_line", tyre_line(setup)}};
  out["prices"] = {{"grip", kGripPrice},
                   {"lock", kLockPrice},
                   {"wall", kWallPrice},
                   {"thing", kThingPrice},
                   {"follow", kFollowPrice},
                   {"pedal", kPedalPrice},
                   {"steer", kSteerPrice},
                   {"end_offset", kEndOffsetPrice},
                   {"end_angle", kEndAnglePrice},
                   {"end_bend", kEndBendPrice},
                   {"end_fast", kEndFastPrice},
                   {"end_slow", kEndSlowPrice},
                   {"passing", kPassPrice},
                   {"lead", kPassLead},
                   {"early", kEarlyProgress},
                   {"room", kRoom},
                   {"room_share", kRoomShare},
                   {"onset", kOnset},
                   {"knee", kKnee},
                   {"corner", kCorner},
                   {"reach", kThingReach}};
  constexpr int kScenes = 20;
  for (int k = 0; k < kScenes; ++k)
    out["scenes"].push_back(candidates_at(setup, k * setup.frame.length() / kScenes));
  if (argc > 1) return fmt::print("{}\n", out.dump()), 0;
  fmt::print("From cold, a candidate takes {:.0f} us, and a race line {:.1f} ms\n",
             1e6 * out["scenes"][0]["seconds"].get<double>(),
             1e3 * out["line"]["seconds"].get<double>());
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
