#pragma once

#include <bitset>
#include <vector>

#include "race/circuit/road_surface.hpp"
#include "race/venue.hpp"

namespace vecgame::detail {

/// Judges a race on a track from the cars' poses alone. docs/tracks.md has the rules.
class CircuitReferee final : public Referee {
 public:
  CircuitReferee(const Track& track, const std::vector<Car>& cars,
                 std::vector<Roadblock> obstacles = {});

  void start(const Start& start, std::vector<Event>* events) override;
  void watch(int step, std::span<const Motion> motion) override;
  bool over() const override;
  Figures figures() const override;
  Closeness closeness() const override;
  std::vector<Standing> standings() const override;

 private:
  struct Runner {
    CarState pose, last_pose;
    double s = 0;         ///< Of the nearest place, which can leap across the inside of a fold.
    double progress = 0;  ///< Follows `s`, but never leaps.
    double first_progress = 0;
    bool off_track = false;
    Standing standing;
    std::vector<bool> touching;       ///< For each car, and then each obstacle.
    std::bitset<kMostCars> pass_due;  ///< It has been behind that car since it last passed it.
  };

  void follow(Role role, const CarState& to, int step);
  void judge_contacts(int step);
  void judge_contact(Event contact, std::size_t slot, bool touching);
  void measure_margin();
  void judge_order(int step);
  void note(const Event& event) const;
  double lead(Role car, Role over) const {
    return runners_[car].progress - runners_[over].progress;
  }
  bool clear_ahead(Role car, Role of) const;
  int place(Role role) const;
  double laps(Role role) const;

  Track track_;
  std::vector<Car> cars_;
  std::span<const Role> roles_;
  std::vector<Roadblock> obstacles_;
  RoadSurface surface_;
  double finish_;

  int steps_ = 0, steps_ahead_ = 0, contacts_ = 0;
  std::vector<Runner> runners_;
  Closeness closeness_;
  std::vector<Event>* events_ = nullptr;
};

}  // namespace vecgame::detail
