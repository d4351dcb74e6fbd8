#pragma once

#include "race/ring/path.hpp"

// Loops over paths, in the widest vector instructions that the processor has. They use neither
// fused multiply-adds nor sums across lanes, so every instruction set gives the same bits.
namespace vecgame::detail {

/// The least and the greatest of some squared distances.
struct SquaredRange {
  double least = 0;
  double most = 0;
};

/// Writes the world positions of a path that is given in `frame`.
void place_path(const CarFrame& frame, Path local, double* x, double* y);

/// How many points lie nearer to `centre` than `allowed.least`, or further than `allowed.most`.
int count_outside(Path path, Point centre, SquaredRange allowed);

SquaredRange distances_from(Path path, Point centre);

/// At how many steps two paths are closer than the square root of `squared_distance`.
int count_closer(Path a, Path b, double squared_distance);

/// The least squared distance between two paths at equal steps.
double least_squared_gap(Path a, Path b);

/// Writes the polar angles, in [0, 2π], of points whose number is a multiple of 8.
void polar_angles(Path points, double* angles);

}  // namespace vecgame::detail
