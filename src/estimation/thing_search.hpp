#pragma once

#include "estimation/floor_echoes.hpp"
#include "estimation/live_map.hpp"
#include "vecgame/estimation/detector.hpp"

namespace vecgame::detail {

/// A scan gives at most this many cars, and as many obstacles.
inline constexpr std::size_t kMostSighted = 64;
/// Of the echoes of each, this many are kept.
inline constexpr std::size_t kEchoesKept = 24;

/// The work of a `Detector`: it sorts a scan's echoes into walls, cars and obstacles.
class ThingSearch {
 public:
  ThingSearch(const Track& track, const Car& car, const DetectorSettings& settings);

  /// What earlier scans have shown.
  struct Memory {
    const LiveMap& moved;
    FloorEchoes& floor;
  };
  /// For the scan that `walls` has read.
  Sighting detect(Mounting& mounting, const Memory* memory = nullptr);

  WallFit walls;
  ScanFit fit;

 private:
  double depth_of(const Echo& echo) const;
  bool stands_free(std::size_t first, std::size_t last) const;
  bool on_road(std::size_t k, double margins) const;
  bool well_inside(std::size_t first, std::size_t end) const;
  bool is_floor(std::size_t first, std::size_t end) const;
  void claim(std::size_t first, std::size_t end);
  bool joins(std::size_t k, std::size_t next) const;
  bool is_bulge(std::size_t first, std::size_t end) const;
  std::size_t take_group(std::size_t first);
  std::optional<std::size_t> outline_end(std::size_t k, int step, std::size_t other_end) const;
  std::span<const Point> keep(std::size_t first, std::size_t end, std::vector<Point>& kept) const;
  void take_car(std::size_t first, std::size_t end, bool cut_first, bool cut_last);
  void take_obstacle(std::size_t first, std::size_t end);

  Track track_;
  Car car_;
  double margin_;
  double largest_;  ///< From end to end of what may still be a car.
  const Memory* memory_ = nullptr;
  std::span<Echo> echoes_;
  std::vector<Detection> cars_;
  std::vector<Outline> outlines_;
  std::vector<Obstacle> obstacles_;
  std::vector<Point> of_cars_, of_obstacles_;
};

}  // namespace vecgame::detail
