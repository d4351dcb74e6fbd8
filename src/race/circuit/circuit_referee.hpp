#pragma once

#include <vector>

#include "race/circuit/road_surface.hpp"
#include "race/referee.hpp"

namespace vecgame::detail {

/// Judges a race on a track from the cars' poses alone. docs/tracks.md has the rules.
class CircuitReferee final : public Referee {
 public:
  CircuitReferee(const Track& track, const PerCar<Car>& cars);

  void start(const Start& start, std::vector<Event>* events) override;
  void watch(int step, const PerCar<Motion>& motion) override;
  bool over() const override;
  Figures figures() const override;

 private:
  struct Runner {
    CarState pose;
    double s = 0;         ///< Of the nearest place, which can leap across the inside of a fold.
    double progress = 0;  ///< Follows `s`, but never leaps.
    double first_progress = 0;
    bool off_track = false;
    int excursions = 0;
  };

  void follow(Role role, const CarState& to, int step);
  void judge_contact(const PerCar<CarState>& from, int step);
  void judge_lead(int step);
  void note(Event::Kind kind, int step, Role role) const;
  double lead() const { return runners_[kAttacker].progress - runners_[kDefender].progress; }
  bool clear_ahead() const;

  Track track_;
  PerCar<Car> cars_;
  RoadSurface surface_;
  double finish_;

  struct Tally {
    int steps = 0;
    int steps_ahead = 0;
    int passes = 0;
    int contacts = 0;
    bool touching = false;
    bool pass_due = false;  ///< The attacker has been behind since its last pass.
  } tally_;
  PerCar<Runner> runners_;
  std::vector<Event>* events_ = nullptr;
};

}  // namespace vecgame::detail
