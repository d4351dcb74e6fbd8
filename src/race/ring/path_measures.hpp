#pragma once

#include "race/ring/path.hpp"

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

double longest_step(Path path);

/// The least squared distance between any point of `a` and any point of `b`, or `enough` if that
/// is less. Neither path has a step longer than `step`.
double least_squared_distance(Path a, Path b, double step, double enough);

/// As `polar_angle`, with the same bits under every C library.
double exact_polar_angle(Point point);

}  // namespace vecgame::detail
