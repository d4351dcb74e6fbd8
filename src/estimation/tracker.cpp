#include "vecgame/estimation/tracker.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

#include "estimation/noise_fields.hpp"
#include "estimation/other_filter.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"

namespace vecgame {
namespace {

/// A detection further than this many deviations from a car is of something else.
constexpr double kGate = 4.5;
/// A car is carried unseen for this many time scales,
constexpr double kLongestGap = 5;
/// but through no more lists that lack it than it has been in, so that a phantom soon goes.
constexpr int kSightingsToCount = 2;
constexpr std::size_t kMostDetections = 256;

bool usable_detection(const Detection& seen, const Car& car) {
  const double size = std::abs(seen.x) + std::abs(seen.y) + std::abs(seen.heading.value_or(0));
  return size < detail::kLargestReading && detail::plausible_speed(seen.speed.value_or(0), car);
}

}  // namespace

class Tracker::Tracks {
 public:
  explicit Tracks(const detail::OtherModel& model)
      : model_(model), longest_gap_(kLongestGap * detail::time_scale(model.car)) {
    tracks_.reserve(kCapacity);
    cars_.reserve(kCapacity);
    detections_.reserve(kMostDetections);
    pairs_.reserve(kCapacity * kMostDetections);
  }

  void clear() {
    tracks_.clear();
    next_id_ = 0;
    begun_ = false;
  }

  bool observe(double time, std::span<const Detection> all) {
    if (!(std::abs(time) < detail::kLargestReading)) return false;
    detections_.clear();
    bool usable = true;
    for (const Detection& seen : all) {
      const bool good = usable_detection(seen, model_.car);
      if (good && detections_.size() < kMostDetections) detections_.push_back({seen});
      usable = usable && good;
    }
    list_pairs(time);
    match_pairs(time);
    std::erase_if(tracks_, [](const Track& track) { return track.misses > track.sightings; });
    for (const Listed& each : detections_) {
      if (!each.taken) begin_track(time, each.seen);
    }
    begun_ = true;
    return usable;
  }

  std::span<const Opponent> at(double time) {
    cars_.clear();
    if (!(std::abs(time) < detail::kLargestReading)) return cars_;
    std::erase_if(tracks_, [&](const Track& track) { return !within_gap(track, time); });
    for (const Track& track : tracks_) {
      if (track.sightings < kSightingsToCount && !track.from_first_list) continue;
      detail::OtherFilter filter = track.filter;
      filter.advance_to(model_, time);
      cars_.emplace_back(filter.opponent()).id = track.id;
    }
    return cars_;
  }

 private:
  struct Track {
    detail::OtherFilter filter;
    detail::OtherFilter expected;  ///< At the time of the list in hand.
    int id = 0;
    bool from_first_list = false;  ///< Nothing had been seen before, so it counts at once.
    int sightings = 1;
    int misses = 0;
    bool matched = false;
  };
  struct Listed {
    Detection seen;
    bool taken = false;
  };
  struct Pair {
    double cost;
    std::size_t track, detection;
    bool operator<(const Pair& other) const {
      return std::tie(cost, track, detection) < std::tie(other.cost, other.track, other.detection);
    }
  };

  bool within_gap(const Track& track, double time) const {
    return std::abs(time - track.filter.time()) <= longest_gap_;
  }

  void list_pairs(double time) {
    pairs_.clear();
    for (std::size_t k = 0; k < tracks_.size(); ++k) {
      Track& track = tracks_[k];
      track.matched = false;
      if (!within_gap(track, time)) continue;
      track.misses += time > track.filter.time();
      track.expected = track.filter;
      track.expected.advance_to(model_, time);
      // A vague track fits anything, and must not take a detection from a sharp one.
      const double vagueness = 4 * std::log(track.expected.opponent().position_error);
      for (std::size_t j = 0; j < detections_.size(); ++j) {
        const double misfit = track.expected.misfit(model_, detections_[j].seen);
        if (misfit < kGate * kGate) pairs_.push_back({misfit + vagueness, k, j});
      }
    }
    std::sort(pairs_.begin(), pairs_.end());
  }

  void match_pairs(double time) {
    for (const Pair& pair : pairs_) {
      Track& track = tracks_[pair.track];
      Listed& sighting = detections_[pair.detection];
      if (track.matched || sighting.taken) continue;
      track.matched = sighting.taken = true;
      if (time <= track.filter.time()) continue;  // A repeat, or older than what is known.
      track.filter = track.expected;
      track.filter.take(model_, sighting.seen);
      track.sightings = std::min(track.sightings + 1, 1000);
      track.misses = 0;
    }
  }

  void begin_track(double time, const Detection& seen) {
    if (tracks_.size() == kCapacity) {
      const auto stalest = std::ranges::min_element(
          tracks_, {}, [](const Track& track) { return track.filter.time(); });
      if (stalest->filter.time() >= time) return;
      tracks_.erase(stalest);
    }
    const detail::OtherFilter filter(model_, time, seen);
    tracks_.push_back({filter, filter, next_id_, !begun_});
    next_id_ = (next_id_ + 1) % 1'000'000'000;
  }

  detail::OtherModel model_;
  double longest_gap_;
  std::vector<Track> tracks_;
  std::vector<Opponent> cars_;
  std::vector<Listed> detections_;
  std::vector<Pair> pairs_;
  int next_id_ = 0;
  bool begun_ = false;
};

Tracker::Tracker(const Car& other, const SensorNoise& noise) {
  validate(other, "opponent");
  tracks_ = std::make_unique<Tracks>(detail::OtherModel{other, detail::usable_noise(noise, other)});
}
Tracker::Tracker(Tracker&&) noexcept = default;
Tracker& Tracker::operator=(Tracker&&) noexcept = default;
Tracker::~Tracker() = default;

bool Tracker::observe(double time, std::span<const Detection> detections) {
  return tracks_->observe(time, detections);
}
std::span<const Opponent> Tracker::at(double time) { return tracks_->at(time); }
void Tracker::reset() { tracks_->clear(); }

}  // namespace vecgame
