#pragma once

#include "estimation/wall_fit.hpp"
#include "vecgame/estimation/moved_wall.hpp"

namespace vecgame::detail {

/// Where the lidar has seen walls that are not where the map has them. Each is held as marks, which
/// gain evidence when an echo comes from them, and lose it when beams pass through. Scans are still
/// fitted to the map alone, so that the two cannot drift off together.
class LiveMap {
 public:
  struct Mark {
    Point at;
    Point mapped;      ///< The map's wall that it stands for.
    double depth = 0;  ///< As in a `MovedWall`.
    double error = 0;  ///< Of the best view that there has been of it.
    int evidence = 1;
    int scan = 0;  ///< The last one to show it.

    bool settled() const { return evidence >= kSettled; }
  };

  static constexpr std::size_t kCapacity = 2048;

  explicit LiveMap(const Car& car);

  void clear();
  /// For a scan that fits the walls, once its things have been found.
  void update(const WallFit& walls);

  /// Adds those that narrow the road near a place, as soon as two scans have shown them.
  void add_walls_near(Point at, double reach, std::vector<Point>& walls) const;
  /// Flags the echoes that are of settled marks. Only those count, so that a car that runs along a
  /// wall stays a car.
  void recognise(WallFit& walls) const;

  int scans() const { return scan_; }
  std::span<const Mark> marks() const { return marks_; }
  std::span<const MovedWall> moved_walls() const { return moved_; }

 private:
  static constexpr int kSettled = 6;
  static constexpr std::size_t kBearings = 720;

  double error_at(double range) const;
  void clear_seen_through(const WallFit& walls);
  void take(Mark seen);
  void list_moved_walls();

  Car car_;
  int scan_ = 0;
  std::vector<Mark> marks_;
  std::vector<MovedWall> moved_;
  std::array<float, kBearings> nearest_{};  ///< The last scan's echo in each direction.
};

/// A map, with its walls where the settled marks have them.
Walls corrected(Walls walls, std::span<const LiveMap::Mark> marks, const Car& car);

}  // namespace vecgame::detail
