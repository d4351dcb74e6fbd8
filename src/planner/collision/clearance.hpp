#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "vecgame/world/car.hpp"

namespace vecgame::detail::planning {

/// One car's candidates, laid out for vector instructions: for each sample and field, a run with
/// one entry a candidate. Positions and `s` are measured from the own car, so floats suffice.
class Poses {
 public:
  enum Field {
    kX,
    kY,
    kCos,  ///< Of the body's heading.
    kSin,
    kS,
    kFields
  };

  /// Runs are padded to a multiple of this, the most floats that the kernel takes at once.
  static constexpr std::size_t kBlock = 8;
  static std::size_t padded(std::size_t count) { return (count + kBlock - 1) / kBlock * kBlock; }

  Poses(std::size_t candidates, std::size_t samples)
      : stride_(padded(candidates)), values_(stride_ * kFields * samples) {}

  float* run(std::size_t sample, Field field) {
    return values_.data() + (sample * kFields + field) * stride_;
  }
  const float* run(std::size_t sample, Field field) const {
    return values_.data() + (sample * kFields + field) * stride_;
  }

  void set(std::size_t sample, std::size_t candidate, Point at, Point body, double s) {
    const double values[] = {at.x, at.y, body.x, body.y, s};
    for (int field = 0; field < kFields; ++field) {
      run(sample, static_cast<Field>(field))[candidate] = static_cast<float>(values[field]);
    }
  }

 private:
  std::size_t stride_;
  std::vector<float> values_;
};

/// How the gap between two bodies is measured along their candidates.
struct ClearanceRule {
  float own_half_length = 0;
  float own_half_width = 0;
  float opponent_half_length = 0;
  float opponent_half_width = 0;
  float other_level = 0;  ///< Cars further apart than this in `s` are on different roads.
  bool swept = true;
  std::size_t near_steps = 0;

  /// For each step, what a gap and what an overlap are multiplied by.
  std::vector<float> gap_scale, overlap_scale;
};

/// The least scaled gap of one own candidate from each of the opponent's: over the near steps,
/// and over all. It is negative if the bodies overlap. Both spans have a padded size.
struct Clearances {
  std::span<float> near, whole;
};

inline constexpr float kFarApart = 1e6F;

/// Bodies are rectangles, and their gap is the widest along any of their four axes. To be swept,
/// an axis must part them in the same sense at both ends of a step, so no pair can pass through
/// each other unseen.
void measure_clearances(const ClearanceRule& rule, const Poses& own, std::size_t row,
                        const Poses& opponent, std::size_t columns, Clearances out);

}  // namespace vecgame::detail::planning
