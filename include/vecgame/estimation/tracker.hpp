#pragma once

#include <memory>
#include <optional>
#include <span>

#include "vecgame/estimation/noise.hpp"
#include "vecgame/world/opponent.hpp"

namespace vecgame {

/// The centre of something that was seen, in the track's frame. It carries no identity.
struct Detection {
  double x = 0;
  double y = 0;
  std::optional<double> heading;
  std::optional<double> speed;
};

/// Turns detections into cars. It tells them apart, carries each through gaps, and knows how unsure
/// it is. A car counts from its second sighting, so that a lone false detection does not.
/// Times are seconds on one clock. Only the constructor allocates or throws.
class Tracker {
 public:
  static constexpr std::size_t kCapacity = 64;

  /// `other` is the class of car to expect. Throws InputError for a figure that cannot be used.
  Tracker(const Car& other, const SensorNoise& noise);
  Tracker(Tracker&&) noexcept;
  Tracker& operator=(Tracker&&) noexcept;
  ~Tracker();

  /// All that was seen at one time, which may be nothing. Returns false if anything is NaN or
  /// absurd; that detection is ignored.
  bool observe(double time, std::span<const Detection> detections);

  /// The cars as they should be at `time`. They last until the next call.
  std::span<const Opponent> at(double time);

  void reset();

 private:
  class Tracks;
  std::unique_ptr<Tracks> tracks_;
};

}  // namespace vecgame
