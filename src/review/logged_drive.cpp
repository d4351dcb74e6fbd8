#include <fmt/format.h>

#include "estimation/sweep.hpp"
#include "incident/witness.hpp"
#include "io/log_reader.hpp"
#include "io/toml_file.hpp"
#include "review/drive.hpp"

namespace vecgame::detail {
namespace {

/// Seconds. A reading whose stamp is further from the next command is on another clock.
constexpr double kOldestReading = 2;

/// A log with no word of the guard has each plan drawn to within a tenth of the car's width of the
/// car, and its error measured from there. This adds up how far they were drawn.
class DrawnPlans {
 public:
  double whole_error(double logged) {
    errors_ = {logged, errors_[0], errors_[1]};
    ++since_plan_;
    return drawn_ + logged;
  }

  /// The last command made a plan.
  void replanned(const Car& car) {
    const double undrawn =
        errors_[1] + (std::exchange(since_plan_, 0) > 1 ? errors_[1] - errors_[2] : 0);
    drawn_ = std::abs(errors_[0]) > 0.09 * car.width ? drawn_ + undrawn - errors_[0] : 0;
  }

 private:
  std::array<double, 3> errors_{};  ///< The latest first.
  int since_plan_ = 0;
  double drawn_ = 0;
};

/// For a review the log is replayed, since what the pilot made of its readings is not in it.
class LoggedDrive final : ReplayWatcher {
 public:
  LoggedDrive(InputFile file, Motions motions) : reader_(std::move(file)), motions_(motions) {
    drive_.log = reader_.log();
    drive_.name = reader_.log().path.string();
  }

  Drive read() {
    if (motions_ == Motions::kEstimated) {
      const RunLog& log = reader_.log();
      pilot_.emplace(
          at_place(drive_.name, [&] { return Pilot(log.track, log.car, log.settings); }));
      witness_.emplace(log.track, log.car, drive_.account);
      replay_records(reader_, *pilot_, *this);
    } else {
      while (reader_.next()) after_record();
    }
    // A scan that fits the map gives a better pose than a localiser does, and is not late.
    if (motions_ == Motions::kMeasured && 2 * fits_[0].size() > drive_[kPoseX].size())
      std::ranges::move(fits_, drive_.channels.begin());
    drive_.notes = reader_.notes();
    if (parted_at_) {
      drive_.notes.push_back(
          fmt::format("from {:.1f} s on, this program would have driven otherwise, so the plans "
                      "that it draws are its own",
                      *parted_at_));
    }
    return std::move(drive_);
  }

 private:
  struct Reading {
    LogKind kind;
    std::array<double, 5> numbers;
  };

  void after_command(const ReplayedCommand& command) override { replayed_ = command; }

  void after_scan(double stamp, const Scan& scan, Detector& detector) override {
    const double since = stamp + half_sweep(scan) - now_.value_or(NAN);
    if (std::abs(since) < kOldestReading) witness_->see_scan(time_ + since, detector);
  }

  void after_record() override {
    const LogKind kind = reader_.kind();
    const std::span<const double> numbers = reader_.numbers();
    constexpr std::size_t kMostWaiting = 10'000;
    if (kind == LogKind::kCommand) return take_command(reader_.records<LoggedCommand>().front());
    if (kind == LogKind::kDecision) return take_decision(reader_.reason());
    if (kind == LogKind::kMotion && witness_)
      witness_->see_motion(numbers[1], numbers.size() > 2 ? numbers[2] : NAN);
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
    if (motions_ == Motions::kMeasured) return;
    const std::span<const double> more = reader_.numbers().subspan(sizeof logged / sizeof(double));
    const double error =
        more.empty() ? drawn_.whole_error(logged.tracking_error) : logged.tracking_error;
    add(time_, kTrackingError, {error});
    add(time_, kPoseX, {logged.x, logged.y, logged.heading, logged.own_speed, logged.yaw_rate});
    if (!more.empty() && !parted_at_ && !replayed_.same()) parted_at_ = time_;
    witness_->see({.time = time_,
                   .error = error,
                   .command = replayed_.logged,
                   .guarded = !more.empty() && more[0] != 0},
                  *pilot_, replayed_.given.status, !more.empty());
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
    drawn_.replanned(reader_.log().car);
    const auto gist = [](const Reason& each) {
      return std::tuple(each.chosen, each.own.kind, each.refuseds.kind == Fault::kNone);
    };
    if (drive_.decisions.empty() || gist(drive_.decisions.back().second) != gist(reason))
      drive_.decisions.emplace_back(time_, reason);
  }

  LogReader reader_;
  Motions motions_;
  Drive drive_;
  std::optional<Pilot> pilot_;
  std::optional<Witness> witness_;
  ReplayedCommand replayed_;
  DrawnPlans drawn_;
  std::array<Series, 3> fits_;
  std::vector<Reading> waiting_;  ///< For the next command, which says when they came.
  std::optional<double> now_, parted_at_;
  double time_ = 0;
  bool overruled_ = false;
};

}  // namespace

Drive read_logged_drive(InputFile file, Motions motions) {
  return LoggedDrive(std::move(file), motions).read();
}

}  // namespace vecgame::detail
