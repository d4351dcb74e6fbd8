#pragma once

#include "planner/candidates.hpp"

namespace vecgame::detail::planning {

/// Measures each candidate: its progress, and how near it comes to the walls and to each thing.
/// The optimiser's limits are soft and its shapes rough, so this is what the game goes by.
class Risk {
 public:
  explicit Risk(const Setup& setup);

  void measure(const Window& window, const Candidates& own, const Traffic& traffic);

  std::span<const Measures> measures() const { return measures_; }
  /// In metres, for each hypothesis of that car. The expected one counts the obstacles too.
  const std::array<double, kHypotheses>& gaps(std::size_t car, std::size_t row) const {
    return gaps_[car * measures_.size() + row];
  }
  /// The least gap to where anything that has the right of way is expected.
  double nearest(std::size_t row) const { return nearest_[row]; }
  /// Whether a row breaks any of the planner's own limits.
  bool breaks_limits(std::size_t row) const;

 private:
  void measure_road(const Window& window, const Candidates& own, std::size_t row);
  void measure_things(const Window& window, const Candidates& own, const Traffic& traffic,
                      std::size_t row);
  float least_gap(const Problem& problem, const Path& path, const Thing::Future& future,
                  float until, float excused) const;

  const Setup& setup_;
  float half_width_;
  std::vector<Measures> measures_;
  std::vector<std::array<double, kHypotheses>> gaps_;
  std::vector<double> nearest_;
};

}  // namespace vecgame::detail::planning
