#pragma once

#include <limits>
#include <memory>
#include <string_view>
#include <vector>

#include "race/driver.hpp"
#include "race/motion.hpp"
#include "race/referee.hpp"
#include "race/zone_area.hpp"

namespace vecgame::detail {

/// A start given by the user: where each car stands, in the units of `Start::s`, and how far to
/// the left of the centre line.
struct Placing {
  PerCar<double> s{};
  PerCar<double> offset{};
};

/// Fixes the two numbers from 0 to 1 behind a seeded start. One that is below 0 is left to the
/// seed.
struct Draw {
  double place = -1;  ///< Where on the lap.
  double gap = -1;    ///< How far apart.

  static double either(double given, Random& random) {
    const double drawn = random.uniform();
    return given < 0 ? drawn : given;
  }
};

/// An obstacle of a scenario.
struct Roadblock {
  Obstacle box;
  double s = 0;
  int last_step = std::numeric_limits<int>::max();
};

/// The road and the bodies, for drawing.
struct Scenery {
  std::vector<Point> left_edge, right_edge;
  bool closed = true;
  std::vector<Car> cars;
  std::string_view length_unit;
  std::vector<Roadblock> obstacles;
  std::shared_ptr<const Walls> walls;  ///< If there are any, they are drawn in place of the edges.
  std::vector<ZoneArea> zones;
};

/// All that differs between one kind of race and another. The simulator knows only this.
/// A venue and its pieces belong to one thread, and the pieces must not outlive the venue.
class Venue {
 public:
  virtual ~Venue() = default;

  virtual Start draw_start(Random& random) const = 0;
  virtual Start place(const Placing& placing) const = 0;

  virtual std::unique_ptr<Vehicle> make_vehicle(Role role, const Driver& driver) = 0;
  /// Nothing for a driver that is told the exact states.
  virtual std::optional<Sensors> make_sensors(Role /*role*/, const Driver& /*driver*/) {
    return {};
  }
  virtual std::unique_ptr<Referee> make_referee() = 0;

  /// Throws InputError for a kind of driver that cannot race here.
  virtual std::unique_ptr<Driver> make_driver(Role role, std::string_view kind) = 0;

  virtual Scenery scenery() const = 0;
  virtual std::span<const Roadblock> obstacles() const { return {}; }

  /// Takes over what a retired venue has worked out, where that holds here too. Only saves time.
  virtual void inherit(Venue& /*retired*/) {}
};

}  // namespace vecgame::detail
