// The C++ side of python.py: Solver::choose on random games that lie one after another in memory.
//
//   bench_python                         prints the time for 9 x 9 games
//   bench_python SIZE GAMES FILE         saves the costs as doubles, and prints the seconds for
//   each
//                                        game and the sum of the rows played
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <random>
#include <string>
#include <vector>

#include "vecgame/game/solver.hpp"

namespace {

using namespace vecgame;

/// All of ego's matrices, two for each game, and then the opponent's, one for each.
std::vector<double> random_costs(Index size, Index games) {
  std::vector<double> costs(3 * games * size * size);
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> uniform;
  for (double& cost : costs) cost = uniform(random);
  return costs;
}

Index sum_of_rows(const std::vector<double>& costs, Index size, Index games) {
  const auto matrix = [&](Index i) { return CostView(&costs[i * size * size], size, size); };
  Solver solver;
  Index sum = 0;
  for (Index i = 0; i < games; ++i) {
    const Objective ego[] = {{matrix(2 * i)}, {matrix(2 * i + 1)}};
    const Objective opponent[] = {{matrix(2 * games + i)}};
    sum += solver.choose({ego, opponent}).row;
  }
  return sum;
}

}  // namespace

int main(int argc, char** argv) {
  using Clock = std::chrono::steady_clock;
  const bool for_script = argc == 4;
  const Index size = for_script ? std::stol(argv[1]) : 9;
  const Index games = for_script ? std::stol(argv[2]) : 1000;
  const std::vector<double> costs = random_costs(size, games);

  Index rows = 0;
  std::chrono::duration<double> best = std::chrono::hours(1);
  for (const auto first = Clock::now(); Clock::now() - first < std::chrono::milliseconds(30);) {
    const auto start = Clock::now();
    rows = sum_of_rows(costs, size, games);
    best = std::min<decltype(best)>(best, Clock::now() - start);
  }
  const double seconds = best.count() / static_cast<double>(games);
  if (!for_script) {
    fmt::print("C++ alone: {:.0f} ns for each random 9 x 9 game\n", 1e9 * seconds);
    return 0;
  }
  std::ofstream file(argv[3], std::ios::binary);
  file.write(reinterpret_cast<const char*>(costs.data()),
             std::ssize(costs) * Index{sizeof(double)});
  fmt::print("{} {}\n", seconds, rows);
  return file.flush() ? 0 : 1;
}
