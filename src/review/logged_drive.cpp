#include "io/log_reader.hpp"
#include "review/drive.hpp"

namespace vecgame::detail {
namespace {

/// Seconds. A reading whose stamp is further from the next command is on another clock.
constexpr double kOldestReading = 2;

class LoggedDrive {
 public:
  LoggedDrive(InputFile file, Motions motions) : reader_(std::move(file)), motions_(motions) {
    drive_.log = reader_.log();
    drive_.name = reader_.log().path.string();
  }

  Drive read() {
    while (reader_.next()) take(reader_.kind(), reader_.numbers());
    // A scan that fits the map gives a better pose than a localiser does, and is not late.
    if (motions_ == Motions::kMeasured && 2 * fits_[0].size() > drive_[kPoseX].size())
      std::ranges::move(fits_, drive_.channels.begin());
    drive_.notes = reader_.notes();
    return std::move(drive_);
  }

 private:
  struct Reading {
    LogKind kind;
    std::array<double, 5> numbers;
  };

  void take(LogKind kind, std::span<const double> numbers) {
    constexpr std::size_t kMostWaiting = 10'000;
    if (kind == LogKind::kCommand) return take_command(reader_.records<LoggedCommand>().front());
    if (kind == LogKind::kDecision) return take_decision(reader_.reason());
    if (kind == LogKind::kZones) drive_.log->settings.planner.zones = reader_.zones();
    if (numbers.empty() || waiting_.size() == kMostWaiting) return;
    Reading& reading = waiting_.emplace_back(Reading{kind, {NAN, NAN, NAN, NAN, NAN}});
    std::copy_n(numbers.begin(), std::min<std::size_t>(numbers.size(), 5), reading.numbers.begin());
  }

  void add(double time, Channel first, std::initializer_list<double> values) {
    int channel = first;
    for (const double value : values) drive_.channels[channel++].add(time, value);
  }

  void take_command(const LoggedCommand& logged) {
    constexpr double kLongestPause = 1e5;
    if (!(std::abs(logged.now) < 1e11)) return;
    // Where the clock was set back, as for a new race, the run goes on after a gap.
    const double step = logged.now - now_.value_or(logged.now);
    time_ +=
        step < -kLongestStep || step > kLongestPause ? 2 * kOldestReading : std::max(step, 0.0);
    now_ = logged.now;
    for (const Reading& reading : waiting_) take_reading(reading.kind, reading.numbers);
    waiting_.clear();
    const PilotStatus status = reader_.command().status;
    // Unless the log says what was sent, a car that is told to stand, or that does not go, is in
    // somebody else's hands.
    if (!overruled_ && status != PilotStatus::kHeld && status != PilotStatus::kNotMoving)
      add(time_, kSteeringCommand, {logged.steering, logged.speed, logged.acceleration});
    add(time_, kTrackingError, {logged.tracking_error});
    if (motions_ == Motions::kEstimated)
      add(time_, kPoseX, {logged.x, logged.y, logged.heading, logged.own_speed, logged.yaw_rate});
    if (drive_.statuses.empty() || drive_.statuses.back().second != status)
      drive_.statuses.emplace_back(time_, status);
  }

  void take_reading(LogKind kind, const std::array<double, 5>& n) {
    const char* const sensor = kind == LogKind::kPose        ? "pose"
                               : kind == LogKind::kMotion    ? "wheels"
                               : kind == LogKind::kScan      ? "scan"
                               : kind == LogKind::kOthers    ? "other cars"
                               : kind == LogKind::kObstacles ? "obstacles"
                                                             : nullptr;
    const double age = *now_ - n[0], time = time_ - age;
    if (sensor && std::abs(age) < 1e9) {
      Series& ages = drive_.ages[sensor];
      ages.add(std::max(time_, ages.empty() ? 0 : std::nextafter(ages.times.back(), kNoLimit)),
               age);
    }
    if (!(std::abs(age) < kOldestReading)) return;
    if (kind == LogKind::kSent) {
      overruled_ = true;
      add(time, kSteeringCommand, {n[2], n[1]});
    }
    if (motions_ == Motions::kEstimated) return;
    if (kind == LogKind::kPose) add(time, kPoseX, {n[1], n[2], n[3]});
    if (kind == LogKind::kMotion) add(time, kOwnSpeed, {n[1], n[2]});
    for (std::size_t k = 0; kind == LogKind::kFit && k < fits_.size(); ++k)
      fits_[k].add(time, n[k + 1]);
  }

  void take_decision(const Reason& reason) {
    const auto gist = [](const Reason& each) {
      return std::tuple(each.chosen, each.own.kind, each.refuseds.kind == Fault::kNone);
    };
    if (drive_.decisions.empty() || gist(drive_.decisions.back().second) != gist(reason))
      drive_.decisions.emplace_back(time_, reason);
  }

  LogReader reader_;
  Motions motions_;
  Drive drive_;
  std::array<Series, 3> fits_;
  std::vector<Reading> waiting_;  ///< For the next command, which says when they came.
  std::optional<double> now_;
  double time_ = 0;
  bool overruled_ = false;
};

}  // namespace

Drive read_logged_drive(InputFile file, Motions motions) {
  return LoggedDrive(std::move(file), motions).read();
}

}  // namespace vecgame::detail
