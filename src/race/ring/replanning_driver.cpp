#include "race/ring/ring_driver.hpp"

namespace vecgame::detail {
namespace {

/// Plays for progress, with limits that keep its path on the track and clear of the defender.
/// It is not told the defender's action: it reads that from how the defender has just moved.
class ReplanningDriver final : public RingDriver {
 public:
  ReplanningDriver(const RingSetup& setup, const RingRule& rule, PerCar<FanLibrary>& fans)
      : RingDriver(setup, kAttacker, rule, setup.replan.steps, fans),
        setup_(setup),
        libraries_(fans),
        score_progress_(make_ring_objective("progress", setup)),
        defender_paths_(setup.horizon),
        ego_{{{view_of(progress_[kAttacker])},
              {view_of(track_), 1, 0},
              {view_of(clearance_), 1, 0}}},
        opponent_{{{view_of(change_)}}} {
    for (std::size_t k = 0; k < setup.replan.weights.size(); ++k) {
      ego_[k].weight = setup.replan.weights[k];
    }
  }

 private:
  Game pose_game(const RingSighting& sighting, int step) override {
    lay_out_scene(sighting, libraries_, scene_);
    score_progress_(scene_, progress_);
    score_track();
    score_clearance();
    score_change(sighting.states[kDefender], step);
    return {ego_, opponent_};
  }

  NamedGame name_game(const Game& game) const override {
    return name_ring_game(game, {"progress", "track", "clearance"}, {"change of action"});
  }

  /// How far each path goes beyond an edge.
  void score_track() {
    const CarOptions& car = scene_[kAttacker];
    for (int i = 0; i < kRingActions; ++i) {
      const SquaredRange radii = distances_from(car.fan->paths[i], car.ring_centre);
      track_.row(i).setConstant(std::max({0.0, setup_.inner_radius - std::sqrt(radii.least),
                                          std::sqrt(radii.most) - setup_.outer_radius}));
    }
  }

  /// How far the cars come inside the safe distance, at equal times. Over the first steps this
  /// counts every action of the defender, which may change its mind at any moment.
  void score_clearance() {
    place_path(scene_[kAttacker].frame.to_local(scene_[kDefender].frame),
               scene_[kDefender].fan->paths.all(), defender_paths_.x.data(),
               defender_paths_.y.data());
    const double safe = setup_.collision_distance + setup_.replan.margin;
    const int guarded = std::min(setup_.replan.guard_steps, setup_.horizon);
    for (int i = 0; i < kRingActions; ++i) {
      const Path own = scene_[kAttacker].fan->paths[i];
      double near_term = safe * safe;
      for (int j = 0; j < kRingActions && guarded > 0; ++j) {
        near_term =
            std::min(near_term, least_squared_gap(own.part(0, guarded), defender_paths_[j]));
      }
      for (int j = 0; j < kRingActions; ++j) {
        const double least = std::min(near_term, least_squared_gap(own, defender_paths_[j]));
        clearance_(i, j) = least < safe * safe ? safe - std::sqrt(least) : 0;
      }
    }
  }

  /// Models the defender as a player that would rather carry on as it is.
  void score_change(const CarState& defender, int step) {
    const double gain = step == 0 ? 0 : defender.speed - last_defender_speed_;
    last_defender_speed_ = defender.speed;
    const auto sign = [](double value) { return (value > 0) - (value < 0); };
    for (int j = 0; j < kRingActions; ++j) {
      const Control control = libraries_[kDefender].dynamics().control(j);
      change_.col(j).setConstant(std::abs(sign(control.acceleration) - sign(gain)) +
                                 std::abs(sign(control.steering) - sign(defender.steering)));
    }
  }

  const RingSetup& setup_;
  PerCar<FanLibrary>& libraries_;
  RingObjective score_progress_;
  RingScene scene_;
  PathSet defender_paths_;
  double last_defender_speed_ = 0;
  PerCar<RingMatrix> progress_;
  RingMatrix track_, clearance_, change_;
  std::array<Objective, 3> ego_;
  std::array<Objective, 1> opponent_;
};

}  // namespace

std::unique_ptr<Driver> make_replanning_driver(const RingSetup& setup, const RingRule& rule,
                                               PerCar<FanLibrary>& fans) {
  return std::make_unique<ReplanningDriver>(setup, rule, fans);
}

}  // namespace vecgame::detail
