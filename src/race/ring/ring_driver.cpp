#include "race/ring/ring_driver.hpp"

#include "game/ask_rule.hpp"
#include "game/decision.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

class HoldingDriver final : public RingDriver {
 public:
  HoldingDriver(const RingSetup& setup, Role role, const RingRule& rule, PerCar<FanLibrary>& fans,
                RingGame& game)
      : RingDriver(setup, role, rule, setup.horizon, fans),
        setup_(setup),
        ego_(role),
        shared_(game) {}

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

RingDriver::RingDriver(const RingSetup& setup, Role role, RingRule rule, int held_steps,
                       PerCar<FanLibrary>& fans)
    : role_(role), rule_(std::move(rule)), held_steps_(held_steps), fans_(fans) {
  work_.worst_of_whole_matrix = setup.as_published && rule_.method == Method::kPaper;
}

DriverCommand RingDriver::drive(const Observation& observation) {
  sighting_.see(role_, observation);
  game_ = pose_game(sighting_, observation.step);
  const Choice choice = rule_.rule ? ask_rule(rule_.rule, name_game(game_), solve(game_))
                                   : detail::decide(game_, {rule_.method}, work_);
  if (choice.row < 0) throw InputError("a rule gave a row that the game does not have");
  played_ = choice.row;
  return {fans_[role_].dynamics().control(static_cast<int>(choice.row)), held_steps_,
          decided_by(rule_.rule ? Method::kScalar : rule_.method, choice)};
}

void RingDriver::explain(DecisionRecord& record) {
  RingScene scene;
  lay_out_scene(sighting_, fans_, scene);
  record.game = name_game(game_);
  record.result = detail::explain(game_, {rule_.method}, work_);
  if (rule_.rule) record.remark = rule_remark(record.game, record.result, played_);
  record.ego_paths = scene[role_].world_paths();
  record.opponent_paths = scene[other(role_)].world_paths();
}

std::unique_ptr<Driver> make_holding_driver(const RingSetup& setup, Role role, const RingRule& rule,
                                            PerCar<FanLibrary>& fans, RingGame& game) {
  return std::make_unique<HoldingDriver>(setup, role, rule, fans, game);
}

}  // namespace vecgame::detail
