// Times the solver, the planner and the simulator with many cars, each against the case of one.

#include "vecgame/game/field.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdio>

#include "app/race_request.hpp"
#include "timing.hpp"
#include "vecgame/planner/planner.hpp"

namespace {

using namespace vecgame;
using namespace vecgame::detail;
using namespace vecgame::bench;

constexpr int kGames = 50;

/// The planner's shape of game, with random costs and a column that each opponent always likes.
double seconds_to_decide(int opponents) {
  Random random(1);
  const auto uniform = [&] {
    return Matrix(Matrix::NullaryExpr(28, 9, [&] { return random.uniform(); }));
  };
  std::vector<NamedGame> duels;
  for (int k = 0; k < kGames * opponents; ++k) {
    duels.push_back({{{}, {{"", uniform()}, {"", uniform()}, {"", uniform(), 1, 0.99}}},
                     {{}, {{"", uniform()}}}});
    duels.back().opponent.objectives[0].costs.col(0).setZero();
  }
  const std::vector<GameView> views(duels.begin(), duels.end());
  const std::vector<Game> games(views.begin(), views.end());
  const Combine combine[] = {Combine::kSum, Combine::kSum, Combine::kMax};
  FieldSolver solver;
  return median_seconds([&] {
           for (std::size_t k = 0; k < games.size(); k += opponents) {
             benchmark::DoNotOptimize(
                 &solver.choose({std::span(games).subspan(k, opponents), combine}));
           }
         }) /
         kGames;
}

/// Cars two abreast that keep pace with the own car, from just ahead of it to 50 m on.
double seconds_to_plan(int cars) {
  const Batch batch = plan_races({.scenario = "circuit", .track = "speedway"});
  const auto& setup = std::get<CircuitSetup>(batch.scenario.setup);
  Planner planner(*setup.track, setup.car);
  std::vector<Opponent> others(cars);
  double time = 0;
  return median_seconds([&] {
    time += 0.1;
    for (int k = 0; k < cars; ++k) {
      const int rank = 1 + k / 2;
      const TrackSample at = setup.track->at(25 * time + 12 * rank);
      const double offset = k % 2 == 0 ? 2 : -2;
      others[k] = {k, at.x - offset * std::sin(at.heading), at.y + offset * std::cos(at.heading),
                   at.heading, 25};
    }
    const TrackSample own = setup.track->at(25 * time);
    benchmark::DoNotOptimize(&planner.update({time, {own.x, own.y, own.heading, 25}, others}));
  });
}

double seconds_for_each_car(int cars) {
  const Batch batch = plan_races(
      {.scenario = "mini-grand-prix", .assignments = {fmt::format("cars={}", cars), "steps=3000"}});
  Simulator simulator(batch.scenario);
  return median_seconds([&] { simulator.race({}); }) / cars;
}

void compare(const char* what, int few, int many, double (*seconds)(int)) {
  const double first = seconds(few), second = seconds(many);
  fmt::print("{:<34}{:2}: {:8.1f} us  {:2}: {:8.1f} us {:5.1f}x\n", what, few, 1e6 * first, many,
             1e6 * second, second / first);
}

}  // namespace

int main() try {
  compare("A decision, by opponents", 1, 8, seconds_to_decide);
  compare("A planning call, by cars near", 1, 8, seconds_to_plan);
  compare("A race, for each car, by cars", 2, 20, seconds_for_each_car);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
