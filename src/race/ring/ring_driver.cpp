#include "race/ring/ring_driver.hpp"

namespace vecgame::detail {
namespace {

class HoldingDriver final : public RingDriver {
 public:
  HoldingDriver(const RingSetup& setup, Role role, Method method, PerCar<FanLibrary>& fans,
                RingGame& game)
      : RingDriver(role, method, setup.horizon, fans), setup_(setup), ego_(role), shared_(game) {}

 private:
  Game pose_game(const RingSighting& sighting, int /*step*/) override {
    return shared_.score(sighting, ego_);
  }

  NamedGame name_game(const Game& game) const override {
    return name_ring_game(game, setup_.objectives, setup_.objectives);
  }

  const RingSetup& setup_;
  Role ego_;
  RingGame& shared_;
};

}  // namespace

RingDriver::RingDriver(Role role, Method method, int held_steps, PerCar<FanLibrary>& fans)
    : role_(role), method_(method), held_steps_(held_steps), fans_(fans), solver_({method}) {}

DriverCommand RingDriver::drive(const Observation& observation) {
  sighting_.see(role_, observation);
  game_ = pose_game(sighting_, observation.step);
  const Choice& choice = solver_.choose(game_);
  return {fans_[role_].dynamics().control(static_cast<int>(choice.row)), held_steps_,
          decided_by(method_, choice)};
}

void RingDriver::explain(DecisionRecord& record) {
  RingScene scene;
  lay_out_scene(sighting_, fans_, scene);
  record.game = name_game(game_);
  record.result = solve(game_, {method_});
  record.ego_paths = scene[role_].world_paths();
  record.opponent_paths = scene[other(role_)].world_paths();
}

std::unique_ptr<Driver> make_holding_driver(const RingSetup& setup, Role role, Method method,
                                            PerCar<FanLibrary>& fans, RingGame& game) {
  return std::make_unique<HoldingDriver>(setup, role, method, fans, game);
}

}  // namespace vecgame::detail
