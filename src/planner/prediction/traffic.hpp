#pragma once

#include "planner/prediction/rival.hpp"
#include "planner/window.hpp"
#include "safety/check.hpp"

namespace vecgame::detail::planning {

using Box = BoxOf<float>;

/// A thing at one step of one hypothesis, in the optimiser's units. Its size has the spread in it.
struct Ghost : Box {
  float s, offset, speed;
};

/// A share of the way from one to the other.
template <class Shape>
Shape blend(Shape from, const Shape& to, float share) {
  for (const auto field :
       {&Box::x, &Box::y, &Box::cos, &Box::sin, &Box::half_length, &Box::half_width})
    from.*field += share * (to.*field - from.*field);
  if constexpr (std::is_same_v<Shape, Ghost>) {
    for (const auto field : {&Ghost::s, &Ghost::offset, &Ghost::speed})
      from.*field += share * (to.*field - from.*field);
  }
  return from;
}

/// Where a car may go. The last two are a yield and a block, or a block and a yield.
enum Hypothesis { kExpected, kBrakes, kSpeedsUp, kMovesLeft, kMovesRight, kHypotheses };

/// What an answer comes to, for a candidate that passes on the left or on the right.
inline int hypothesis_of(int answer, bool on_left) {
  return answer < kYields ? answer : (answer == kBlocks) == on_left ? kMovesLeft : kMovesRight;
}

/// A car or an obstacle within reach. An obstacle is a car that stands.
struct Thing {
  using Future = std::array<Ghost, kMostSteps + 1>;

  std::array<Future, kHypotheses> futures;  ///< One that stands has only the first.
  Chances belief = kFirstChances;
  const LapMemory* laps = nullptr;  ///< Of a car.
  bool stands = false;
  bool on_grid = false;  ///< It is level with where the own car started.
  float lead = 0;        ///< Of its centre over the own car's.
  float level = 0;       ///< The lead at which the two draw level, nose to tail.
  double position_error = 0, speed_error = 0;  ///< The tracker's, when it has a good view.

  const Future& future(int hypothesis) const { return futures[stands ? 0 : hypothesis]; }
  /// The one rule of right of way: a car that is wholly behind has to keep clear. One that has
  /// drawn level, or is ahead, has earned its room.
  bool must_yield() const { return !stands && lead < -level; }
};

/// Remembers how each other car drives, by its id, and predicts all that is within reach.
class Traffic {
 public:
  static constexpr std::size_t kCapacity = safety::kMostCars;

  explicit Traffic(const Setup& setup);

  void reset(std::optional<double> track_s);

  /// Returns false, and has no things, if one is absurd.
  bool update(const Scene& scene, const Window& window);
  void ignore() { things_.clear(), reaches_.clear(), cars_ = 0; }

  /// The cars from the most pressing, and then the obstacles.
  std::span<const Thing> things() const { return things_; }
  std::size_t cars() const { return cars_; }
  /// The opponent in a duel. While no car is within reach, one that is not stands in.
  const Thing& opponent(std::size_t car) const { return cars_ > 0 ? things_[car] : bystander_; }
  int hypotheses() const { return cars_ > 0 ? kHypotheses : 1; }
  /// For the guard: of each car that the own one could run into.
  std::span<const safety::Reach> reaches() const { return reaches_; }
  bool crowded() const { return crowded_; }

 private:
  struct Slot {
    Rival rival;
    std::optional<int> id;
    bool listed = false;
    double listed_at = -kNoLimit;
  };

  bool watch(const Scene& scene, Place own);
  Slot& slot_for(int id);
  void add_cars(const Scene& scene, const Window& window);
  bool add_obstacles(const Scene& scene, const Window& window);
  double lead_of(double s, double own_s, bool stands) const;
  double reach(const Window& window) const;

  const Setup& setup_;
  std::vector<Slot> slots_;
  std::vector<const Opponent*> nearest_;
  std::vector<const Obstacle*> nearest_boxes_;
  std::vector<const Rival*> ranked_;
  double own_s_ = 0;               ///< At the last call,
  std::optional<double> start_s_;  ///< and at the first.
  std::optional<double> first_s_;
  std::vector<Thing> things_;
  std::vector<safety::Reach> reaches_;
  Thing bystander_{};
  std::size_t cars_ = 0;
  bool crowded_ = false;
};

}  // namespace vecgame::detail::planning
