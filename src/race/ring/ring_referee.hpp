#pragma once

#include "race/referee.hpp"
#include "race/ring/odometer.hpp"
#include "race/ring/path.hpp"
#include "race/ring/ring_setup.hpp"

namespace vecgame::detail {

PerCar<Car> ring_bodies(const RingSetup& setup);

/// Counts as the paper does: the lead and trips off the track once a horizon, whenever the drivers
/// decide, and collisions and contact after every step.
class RingReferee final : public Referee {
 public:
  explicit RingReferee(const RingSetup& setup) : setup_(setup), bodies_(ring_bodies(setup)) {}

  void start(const Start& start, std::vector<Event>* events) override;
  void watch(int step, std::span<const Motion> motion) override;
  Figures figures() const override;
  Closeness closeness() const override { return tally_.closeness; }

 private:
  struct Tally {
    PerCar<Odometer> odometers;
    PerCar<double> start_progress{};
    PerCar<bool> off_in_horizon{};
    PerCar<int> horizons_off{};
    /// As the authors log them: the angle when the horizon began, and the sum of its changes.
    PerCar<double> angle{}, logged_angle{};
    int horizons = 0;
    int horizons_led = 0;
    bool leading = false;
    int passes = 0;
    int close_steps = 0;
    int last_contact_step = -1;
    Closeness closeness;
  };

  void begin_horizon(int step);
  void watch_edges(int step, Role role, Path path);
  void watch_bodies(int step, std::span<const Motion> motion);
  void note(Event::Kind kind, int step, Role role = kAttacker);

  const RingSetup& setup_;
  PerCar<Car> bodies_;
  Tally tally_;
  std::vector<Event>* events_ = nullptr;
};

}  // namespace vecgame::detail
