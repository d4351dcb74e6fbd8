#pragma once

#include <vector>

#include "estimation/box_fit.hpp"
#include "estimation/other_filter.hpp"

namespace vecgame::detail {

/// The work of a `Tracker`. Given the road, it carries a hidden car along that. Given a lidar, it
/// knows what could not have been seen, and keeps a thing that stands until its place is seen
/// empty.
class Tracks {
 public:
  Tracks(const Car& other, const SensorNoise& noise, std::optional<Track> road = std::nullopt);

  void clear();

  /// `outlines` and `lidar` go with detections that came from a scan.
  bool observe(double time, std::span<const Detection> all, std::span<const Outline> outlines = {},
               const Detector* lidar = nullptr);

  /// Whether one of the last list is of a car that is surely moving.
  bool moves(std::size_t detection) const { return detections_[detection].moves; }

  std::span<const Opponent> at(double time);

 private:
  struct Entry {
    OtherFilter filter;
    OtherFilter expected;  ///< At the time of the list in hand.
    int id = 0;
    bool from_first_list = false;  ///< Nothing had been seen before, so it counts at once.
    int sightings = 1;
    int misses = 0;  ///< Lists in a row that lacked it, though it was in view.
    bool matched = false;
    bool marked = false;  ///< It shows only a small box, and that is what the filter follows.
    bool faced = false;   ///< It has shown more.
    Point mean;           ///< Of its sightings, while it stands.
    std::optional<Point> found;  ///< Where it came into view, until it has surely left there.
    Point spot;                  ///< Where it has stayed,
    double since = 0;            ///< and since when.
  };
  struct Listed {
    Detection seen;
    const Outline* outline = nullptr;
    bool taken = false, moves = false;
  };
  struct Pair {
    double cost;
    std::size_t entry, detection;
  };

  double lever() const { return kMarkerLever * model_.car.length; }
  Opponent car_of(const Entry& entry, const OtherFilter& filter) const;
  double road_heading(Point at) const;
  bool stands(const Entry& entry) const;
  bool hidden(const Entry& entry, double time) const;
  bool near(Point a, Point b) const;
  bool kept(const Entry& entry, double time) const;
  OtherFilter expected(const Entry& entry, double time) const;
  void list_pairs(double time);
  struct Reading {
    Detection seen;
    double error;
    std::optional<FittedCar::Shows> shows;
  };
  Reading read(const Listed& sighting, const Entry* of) const;
  void take(Entry& entry, const Listed& sighting, double time);
  void begin(double time, const Listed& sighting);

  OtherModel model_;
  std::optional<Track> road_;
  std::vector<Entry> entries_;
  std::vector<Opponent> cars_;
  std::vector<Listed> detections_;
  std::vector<Pair> pairs_;
  std::optional<double> list_time_;
  bool by_lidar_ = false;
};

}  // namespace vecgame::detail
