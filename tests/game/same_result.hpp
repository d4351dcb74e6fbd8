#pragma once

#include <gtest/gtest.h>

#include "vecgame/game/result.hpp"

// A tolerance of 0 asks for the very same numbers.
namespace vecgame::test {

inline void expect_same_choice(const Choice& got, const Choice& wanted, double tolerance = 0) {
  EXPECT_EQ(got.row, wanted.row);
  EXPECT_EQ(got.column, wanted.column);
  EXPECT_EQ(got.adjusted, wanted.adjusted);
  EXPECT_EQ(got.limits_met, wanted.limits_met);
  EXPECT_EQ(got.target_row, wanted.target_row);
  EXPECT_NEAR(got.adjustment_norm, wanted.adjustment_norm, tolerance);
}

inline void expect_same_matrix(const Matrix& got, const Matrix& wanted, double tolerance) {
  ASSERT_EQ(got.size(), wanted.size());
  for (Index cell = 0; cell < got.size(); ++cell) {
    ASSERT_NEAR(got.data()[cell], wanted.data()[cell], tolerance) << "cell " << cell;
  }
}

inline void expect_same_result(const Result& got, const Result& wanted, double tolerance = 0) {
  expect_same_choice(got, wanted, tolerance);
  EXPECT_EQ(got.admissible, wanted.admissible);
  EXPECT_EQ(got.pareto, wanted.pareto);
  EXPECT_EQ(got.worst, wanted.worst);
  EXPECT_EQ(got.moderate, wanted.moderate);
  expect_same_matrix(got.adjustment, wanted.adjustment, tolerance);
  expect_same_matrix(got.opponent_adjustment, wanted.opponent_adjustment, tolerance);
  expect_same_matrix(got.potential, wanted.potential, tolerance);

  ASSERT_EQ(got.candidates.size(), wanted.candidates.size());
  for (std::size_t i = 0; i < got.candidates.size(); ++i) {
    EXPECT_EQ(got.candidates[i].row, wanted.candidates[i].row);
    EXPECT_EQ(got.candidates[i].column, wanted.candidates[i].column);
    EXPECT_EQ(got.candidates[i].feasible, wanted.candidates[i].feasible);
    EXPECT_NEAR(got.candidates[i].norm, wanted.candidates[i].norm, tolerance);
  }
  ASSERT_EQ(got.losses.size(), wanted.losses.size());
  for (std::size_t k = 0; k < got.losses.size(); ++k) {
    EXPECT_EQ(got.losses[k].loss, wanted.losses[k].loss);
    EXPECT_NEAR(got.losses[k].bound, wanted.losses[k].bound, tolerance);
  }
}

}  // namespace vecgame::test
