#pragma once

#include <algorithm>
#include <span>

#include "game/kernels.hpp"
#include "vecgame/game/game.hpp"

namespace vecgame::detail {

/// A band holds this many cells, or one row if that is longer, and so stays in the fastest cache.
inline constexpr Index kBandCells = 1024;

/// A player's weighted costs, C1 or C2, worked out a band of rows at a time so that the matrix is
/// never formed. A small game is a single band, which is worked out once.
class WeightedSum {
 public:
  WeightedSum(std::span<const Objective> objectives, double* room)
      : objectives_(objectives),
        room_(room),
        rows_(objectives.front().costs.rows()),
        columns_(objectives.front().costs.columns()),
        single_band_(rows_ * columns_ <= kBandCells) {
    if (single_band_) weigh(0, rows_);
  }

  Index rows() const { return rows_; }
  Index columns() const { return columns_; }

  /// The sum of the absolute costs read so far.
  double magnitude() const { return magnitude_; }

  /// Lasts until the next call of `row` or `for_each_band`.
  Band row(Index index) {
    return single_band_ ? Band{room_ + index * columns_, index, 1, columns_} : weigh(index, 1);
  }

  /// A row that outlasts later calls, because it is copied to `room` if need be.
  const double* lasting_row(Index index, double* room) {
    const double* costs = row(index).costs;
    return single_band_ ? costs : std::copy_n(costs, columns_, room) - columns_;
  }

  template <class Visit>
  void for_each_band(Visit visit) {
    if (single_band_) return visit(Band{room_, 0, rows_, columns_});
    const Index height = std::max<Index>(kBandCells / columns_, 1);
    for (Index first = 0; first < rows_; first += height) {
      visit(weigh(first, std::min(height, rows_ - first)));
    }
  }

 private:
  Band weigh(Index first_row, Index rows) {
    bool add = false;
    for (const Objective& objective : objectives_) {
      const double* costs = objective.costs.data() + first_row * columns_;
      magnitude_ += kernels::weigh(costs, rows * columns_, objective.weight, add, room_);
      add = true;
    }
    return {room_, first_row, rows, columns_};
  }

  std::span<const Objective> objectives_;
  double* room_;
  Index rows_;
  Index columns_;
  bool single_band_;
  double magnitude_ = 0;
};

}  // namespace vecgame::detail
