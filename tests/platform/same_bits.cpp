// Prints digests of the solver's and the pilot's numbers, to be compared between processors.

#include <bit>
#include <cstdio>

#include "pilot/rig.hpp"
#include "vecgame/game/solver.hpp"

namespace {

using namespace vecgame;

class Digest {
 public:
  void add(double number) {
    state_ = detail::Random(state_, std::bit_cast<std::uint64_t>(number)).next();
  }
  void print(std::string_view name) const {
    std::printf("%s %016llx\n", std::string(name).c_str(), static_cast<unsigned long long>(state_));
  }

 private:
  std::uint64_t state_ = 0;
};

void solve_games(Method method) {
  detail::Random random(1);
  Digest digest;
  for (int trial = 0; trial < 300; ++trial) {
    const Index rows = trial % 3 == 0 ? 9 : 1 + trial % 40,
                columns = trial % 3 == 0 ? 9 : 1 + trial % 23;
    const auto uniform = [&] {
      return Matrix(Matrix::NullaryExpr(rows, columns, [&] { return random.uniform(); }));
    };
    Matrix costs[] = {uniform(), uniform(), uniform()};
    costs[2].col(0).setZero();
    const Objective ego[] = {{costs[0]}, {costs[1]}}, opponent[] = {{costs[2]}};
    const Choice choice = Solver({method}).choose({{ego}, {opponent}});
    digest.add(static_cast<double>(choice.row));
    digest.add(solve({{ego}, {opponent}}, {method}).adjustment_norm);
  }
  digest.print(name_of(method));
}

void pass_a_parked_car() {
  test::Rig rig;
  const CarState parked = test::pose_on(rig.track, 12);
  rig.others = {{parked.x, parked.y}};
  Pilot pilot(rig.track, test::kModelCar, Chassis{});
  Digest digest;
  for (int step = 0; step < 600; ++step) {
    rig.step(pilot);
    digest.add(rig.command.speed);
    digest.add(rig.command.steering);
  }
  digest.print("pilot");
}

}  // namespace

int main() try {
  for (const Method method : {Method::kScalar, Method::kPaper, Method::kCertified, Method::kJoint})
    solve_games(method);
  pass_a_parked_car();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
