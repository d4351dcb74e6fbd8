#pragma once

#include "pilot/escape.hpp"

namespace vecgame::detail {

/// The one place where the pilot decides whether to race, to stop or to recover.
class Modes {
 public:
  struct Facts {
    double now = 0;
    PilotStatus verdict = PilotStatus::kOk;  ///< The watchdog's.
    double speed_limit = 0;
    double lock = 0;             ///< The steering that the car has on both sides.
    double commanded_speed = 0;  ///< What the commands should have made of the speed.
    bool has_wheels = false;
    std::span<const Point> echoes;
  };

  Modes(const Track& track, const CarLimits& limits, const PlannerSettings& settings);

  void reset();

  /// The belief has the own car, and the last plan.
  void decide(const Facts& facts, const Belief& belief);

  PilotMode mode() const { return mode_; }
  /// Why the car is not racing, or `kOk`.
  PilotStatus status() const { return status_; }
  /// While it recovers.
  Escape::Move move() const { return move_; }

 private:
  bool off_track(Point at) const;
  bool something_ahead(const Belief& belief) const;
  bool recovers(const Facts& facts, const Belief& belief, bool needed);
  void set(PilotMode mode, PilotStatus status) { mode_ = mode, status_ = status; }

  Track track_;
  Car car_;
  double creep_;
  std::optional<Escape> escape_;
  PilotMode mode_ = PilotMode::kStop;
  PilotStatus status_ = PilotStatus::kNoPose;
  Escape::Move move_;
  double s_ = 0;
  double moved_at_ = 0, agreed_at_ = 0, tried_at_ = 0;
  Point agreed_place_;
  bool has_moved_ = false, escaped_ = false;
  std::optional<Point> unanswered_at_;  ///< Where the car seemed to stay while it was driven.
};

}  // namespace vecgame::detail
