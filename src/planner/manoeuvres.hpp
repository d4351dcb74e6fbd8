#pragma once

#include "planner/cover.hpp"
#include "planner/prediction/traffic.hpp"
#include "planner/reason.hpp"

namespace vecgame::detail::planning {

/// The own car's optimised paths. Each *lane* is one way of dealing with the first thing in the
/// way: the first follows it, and the rest pass it on either side, sooner or later. With nothing in
/// the way the first is the race line, and the rest keep to one side. Each starts from its path of
/// the last call, and one that leads nowhere is started afresh.
class Manoeuvres {
 public:
  /// Each lane is optimised at `paces` caps on the speed.
  Manoeuvres(const Setup& setup, std::size_t paces);

  void reset();

  /// `chosen` is the lane that the car has been driving, which is never started afresh.
  void optimise(const Window& window, std::span<const Thing> things, std::span<const float> caps,
                std::size_t chosen);

  const Manoeuvre& operator()(std::size_t lane, std::size_t pace = 0) const {
    return all_[pace * lanes_.size() + lane];
  }

  /// Says that a lane broke a limit.
  void reject(std::size_t lane) { lanes_[lane].failed = true; }

  Move move(std::size_t lane) const;

 private:
  struct Lane {
    bool passes = false;
    bool failed = false;
    int age = 0;
    int tries = 0;
    bool falls_short = false;  ///< It ends behind what it means to pass.
  };

  std::optional<int> first_in_the_way(const Window& window, std::span<const Thing> things) const;
  void aim(const Window& window, std::span<const Thing> things, std::size_t lane,
           Manoeuvre& manoeuvre) const;

  const Setup& setup_;
  Cover cover_;
  std::vector<Lane> lanes_;
  std::vector<Manoeuvre> all_;
  std::optional<int> target_;
  bool begun_ = false;
};

}  // namespace vecgame::detail::planning
