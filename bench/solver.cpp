// Times the solver: on games from races, and on large games against the time to read them.
//
//   bench_solver                     prints the figures
//   bench_solver METHOD GAMES        prints race games and their time, for solver_qp.py
#include "vecgame/game/solver.hpp"

#include <benchmark/benchmark.h>
#include <fmt/ranges.h>
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <random>
#include <string>

#include "app/race_request.hpp"
#include "game/kernels.hpp"
#include "timing.hpp"

namespace {

using namespace vecgame;
using namespace vecgame::detail;

using namespace vecgame::bench;

constexpr std::size_t kCellsTimedTogether = 810;

void copy_costs(const NamedGame& from, NamedGame& to) {
  for (const auto player : {&NamedGame::ego, &NamedGame::opponent}) {
    for (std::size_t k = 0; k < (from.*player).objectives.size(); ++k) {
      (to.*player).objectives[k].costs = (from.*player).objectives[k].costs;
    }
  }
}

/// The attacker's decisions in order: on the paper's ring, or on a circuit with the opponent near.
std::vector<NamedGame> race_games(Method method, std::size_t count) {
  const Batch batch = plan_races({.scenario = method == Method::kPaper ? "paper" : "circuit",
                                  .attacker = std::string(name_of(method))});
  Simulator simulator(batch.scenario);
  std::vector<NamedGame> games;
  for (std::int64_t race = 0; games.size() < count; ++race) {
    Recording recording;
    simulator.race({1, race}, &recording);
    for (const DecisionRecord& decision : recording.decisions) {
      if (decision.car == kAttacker && decision.opponent_paths.size() > 1)
        games.push_back({decision.game.ego, decision.game.opponent});
    }
  }
  games.resize(count);
  return games;
}

/// Seconds for `decide` on one game. In a control loop a game has just been scored, so its matrices
/// are in cache: here a few at a time are copied into place, untimed. The order changes from round
/// to round, so that the processor cannot learn the branches.
template <class Decide>
double seconds_per_game(const std::vector<NamedGame>& games, Decide decide) {
  const auto cells = static_cast<std::size_t>(games[0].ego.objectives[0].costs.size());
  std::vector<NamedGame> fresh(std::max<std::size_t>(kCellsTimedTogether / cells, 1), games[0]);
  const std::vector<GameView> views(fresh.begin(), fresh.end());
  std::vector<std::size_t> order(games.size());
  std::iota(order.begin(), order.end(), 0);
  std::mt19937 random(1);

  std::vector<double> rounds;
  for (const auto start = Clock::now(); seconds_since(start) < 0.3;) {
    std::shuffle(order.begin(), order.end(), random);
    double seconds = 0;
    for (std::size_t first = 0; first < games.size(); first += fresh.size()) {
      const std::size_t count = std::min(fresh.size(), games.size() - first);
      for (std::size_t i = 0; i < count; ++i) copy_costs(games[order[first + i]], fresh[i]);
      const auto timed = Clock::now();
      for (std::size_t i = 0; i < count; ++i) benchmark::DoNotOptimize(decide(views[i]));
      seconds += seconds_since(timed);
    }
    rounds.push_back(seconds / static_cast<double>(games.size()));
  }
  return median(rounds);
}

double seconds_to_choose(const std::vector<NamedGame>& games, Method method) {
  Solver solver({method});
  return seconds_per_game(games, [&](const Game& game) { return solver.choose(game).row; });
}

std::string player_json(const NamedPlayer& player) {
  std::vector<std::string> objectives;
  for (const NamedObjective& each : player.objectives) {
    const std::span costs(each.costs.data(), each.costs.size());
    objectives.push_back(
        fmt::format(R"({{"weight":{},"costs":[{}]}})", each.weight, fmt::join(costs, ",")));
  }
  return fmt::format("[{}]", fmt::join(objectives, ","));
}

void export_games(Method method, std::size_t count) {
  const std::vector<NamedGame> games = race_games(method, count);
  fmt::print("{}\n", seconds_to_choose(games, method));
  for (const NamedGame& game : games) {
    const Result result = solve(GameView(game), {method});
    fmt::print(R"({{"rows":{},"column":{},"moderate":[{}],"norm":{},"ego":{},"opponent":{}}})"
               "\n",
               game.ego.objectives[0].costs.rows(), result.column, fmt::join(result.moderate, ","),
               result.adjusted ? fmt::to_string(result.adjustment_norm) : "null",
               player_json(game.ego), player_json(game.opponent));
  }
}

void report_race_games() {
  const std::vector<NamedGame> games = race_games(Method::kPaper, 400);
  fmt::print("One 9 x 9 decision, over {} games from the paper's race\n", games.size());
  for (const Method method :
       {Method::kScalar, Method::kPaper, Method::kCertified, Method::kJoint}) {
    const double full =
        seconds_per_game(games, [&](const Game& game) { return solve(game, {method}).row; });
    fmt::print("  {:<10} choose {:7.0f} ns   solve {:7.0f} ns\n", name_of(method),
               1e9 * seconds_to_choose(games, method), 1e9 * full);
  }
}

enum class Feasible { kByChance, kAllModerate, kAllRows };

/// Uniform costs: two objectives for ego, and C2 for the opponent. No layout has fewer bytes to
/// read for the same work, so none makes the ratio harder to meet.
NamedGame large_game(Index size, Feasible feasible) {
  Random random(1);
  const auto uniform = [&] {
    return Matrix(Matrix::NullaryExpr(size, size, [&] { return random.uniform(); }));
  };
  NamedGame game{{{}, {{"", uniform()}, {"", uniform()}}}, {{}, {{"", uniform()}}}};
  if (feasible != Feasible::kByChance) game.opponent.objectives[0].costs.col(0).setZero();
  if (feasible == Feasible::kAllRows) {
    game.ego.objectives[1].costs.col(0) = 1 - game.ego.objectives[0].costs.col(0).array();
  }
  return game;
}

double seconds_to_read(const NamedGame& game) {
  return median_seconds([&] {
    for (const NamedPlayer* player : {&game.ego, &game.opponent}) {
      for (const NamedObjective& each : player->objectives) {
        benchmark::DoNotOptimize(kernels::magnitude(each.costs.data(), each.costs.size()));
      }
    }
  });
}

void report_large_game(const char* name, Feasible feasible) {
  const NamedGame game = large_game(1000, feasible);
  const Result result = solve(GameView(game), {Method::kPaper});
  const auto targets = std::count_if(result.candidates.begin(), result.candidates.end(),
                                     [](const Candidate& each) { return each.feasible; });
  const double read = seconds_to_read(game);
  const GameView view(game);
  Solver solver;
  const double choose = median_seconds([&] { solver.choose(view); });
  fmt::print("  {:<34} {:3} feasible  {:6.2f} ms  read {:4.2f} ms  {:5.1f}x\n", name, targets,
             1e3 * choose, 1e3 * read, choose / read);
}

void report_outlooks(const char* name, const std::vector<NamedGame>& games) {
  const auto seconds = [&](Index expect, bool believes) {
    std::vector<NamedGame> changed = games;
    for (NamedGame& game : changed) {
      const Index columns = game.ego.objectives[0].costs.cols();
      game.outlook = {expect,
                      std::vector(believes ? columns : 0, 1 / static_cast<double>(columns))};
    }
    return seconds_to_choose(changed, Method::kCertified);
  };
  const double plain = seconds(kSecurityColumn, false);
  fmt::print("  {:<34} a belief {:.2f}x   best replies {:.2f}x   both {:.2f}x\n", name,
             seconds(kSecurityColumn, true) / plain, seconds(kBestReply, false) / plain,
             seconds(kBestReply, true) / plain);
}

/// Two columns, and outcomes that all sum to the same, so that every row is Pareto optimal.
NamedGame tall_game(Index rows, int objectives) {
  Random random(1);
  NamedGame game;
  Matrix rest = Matrix::Ones(rows, 2);
  for (int k = 1; k < objectives; ++k) {
    game.ego.objectives.push_back(
        {"", Matrix::NullaryExpr(rows, 2, [&] { return random.uniform(); })});
    rest -= game.ego.objectives.back().costs;
  }
  game.ego.objectives.push_back({"", rest});
  game.opponent.objectives = {game.ego.objectives[0]};
  return game;
}

void report_tall_games() {
  fmt::print("From 3,000 to 30,000 rows that are all Pareto optimal\n");
  for (const int objectives : {2, 3, 4}) {
    const NamedGame small = tall_game(3'000, objectives), large = tall_game(30'000, objectives);
    const auto growth = [&](const auto& work) {
      const double first = median_seconds([&] { work(GameView(small)); }),
                   second = median_seconds([&] { work(GameView(large)); });
      return fmt::format("{:7.1f} ms {:5.1f}x", 1e3 * second, second / first);
    };
    Solver solver;
    fmt::print("  {} objectives   choose {}   solve {}\n", objectives,
               growth([&](const Game& game) { solver.choose(game); }),
               growth([](const Game& game) { solve(game); }));
  }
}

std::size_t heap_in_use() {
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

void report_memory() {
  fmt::print("Memory beyond the matrices\n");
  for (const Index size : {250, 500, 1000, 2000}) {
    const NamedGame game = large_game(size, Feasible::kAllModerate);
    const GameView view(game);
    const std::size_t before = heap_in_use();
    Solver solver;
    solver.choose(view);
    const std::size_t used = heap_in_use() - before;
    fmt::print("  {0:>4} x {0:<4} {1:4} kB, {2} bytes for each row and column\n", size, used / 1000,
               used / (2 * size));
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 3) {
    export_games(method_named(argv[1]).value(), std::stoul(argv[2]));
    return 0;
  }
  report_race_games();
  fmt::print("One 1000 x 1000 certified decision, against reading its matrices once\n");
  report_large_game("random", Feasible::kByChance);
  report_large_game("random, moderate rows all feasible", Feasible::kAllModerate);
  report_large_game("every row moderate and feasible", Feasible::kAllRows);
  fmt::print("A certified decision with an outlook, against one without\n");
  report_outlooks("a circuit's games", race_games(Method::kCertified, 400));
  report_outlooks("the ring's 9 x 9 games", race_games(Method::kPaper, 400));
  report_outlooks("100 x 100, random", {large_game(100, Feasible::kByChance)});
  report_outlooks("1000 x 1000, random", {large_game(1000, Feasible::kByChance)});
  report_outlooks("1000 x 1000, moderate all feasible", {large_game(1000, Feasible::kAllModerate)});
  report_tall_games();
  report_memory();
}
