#pragma once

#include "planner/detours.hpp"
#include "planner/optimiser/problem.hpp"
#include "planner/zoning.hpp"

namespace vecgame::detail::planning {

/// The share of the guard's braking that plans count on, so that it seldom has to act.
inline constexpr double kInHand = 0.96;

/// The stretch of road that one call plans on, in the optimiser's units.
class Window {
 public:
  explicit Window(const Setup& setup);

  /// Finds the own car, and lays the road out from it. Returns false for a state that is absurd.
  /// `error` is one deviation of the car from its plans. `cramped` is the guard's word on the last.
  bool open(const Scene& scene, double error = 0, bool cramped = false);

  /// `track_s` says where along the track the car is, if that is known.
  void reset(std::optional<double> track_s);

  float length(double metres) const { return static_cast<float>(metres / setup_.car.length); }
  float speed(double rate) const { return length(rate * setup_.time_unit); }
  float along(double s) const { return length(s - first_s_); }
  double s_of(float along) const { return first_s_ + along * setup_.car.length; }
  Point local(Point at) const { return moved({}, between(own_at_, at), 1 / setup_.car.length); }
  Point world(float x, float y) const { return moved(own_at_, {x, y}, setup_.car.length); }
  const Post& post(float s) const;

  /// When a flying lap is there, in seconds.
  double time_at(float s) const { return setup_.frame.time_at(s_of(s)); }

  double duration() const { return setup_.optimised.step * setup_.optimised.steps; }

  /// How far the car may be from its plan, in metres.
  double stray() const { return stray_; }
  /// The share of the usual grip that the road just ahead is known to have.
  double grip_scale() const { return grip_scale_; }

  /// The race line's speed at a station, with the grip that a manoeuvre may take.
  double manoeuvre_speed(const Station& station) const;

  /// The guard's, made stricter by what has been found of the car.
  const Assumptions& assumed() const { return assumed_; }

  Place own() const { return own_; }
  const CarState& state() const { return state_; }
  /// The last call's start in this call's terms, and the time since then. Nothing if the car has
  /// not driven from there to here.
  struct Shift {
    float x, y, s, course, time;
  };
  const std::optional<Shift>& shift() const { return shift_; }

  Problem problem;
  Zoning zoning;
  Detours detours;

 private:
  bool locate(const CarState& seen, bool continued);
  double shown_grip(const Scene& scene, double track_s) const;
  void lay_posts(const Scene& scene);
  void narrow_gates(std::span<const Point> walls);
  void bend_line();
  void cap_for_sight(float last_clear);

  const Setup& setup_;
  Assumptions assumed_;
  std::optional<double> near_s_, time_;
  Place own_;
  CarState state_;
  Point own_at_;
  double first_s_ = 0, stray_ = 0, added_room_ = 0, grip_scale_ = 1;
  std::optional<Shift> shift_;
};

/// Beyond these a state is a fault in the caller's sensors or units.
bool plausible(double x, double y, double heading, double speed, const Car& car);

}  // namespace vecgame::detail::planning
