#include "io/log_reader.hpp"
#include "vecgame/error.hpp"

namespace vecgame {
namespace detail {
namespace {

class Replayer {
 public:
  Replayer(LogReader& reader, Pilot& pilot, ReplayWatcher& watcher)
      : reader_(reader), pilot_(pilot), watcher_(watcher) {}

  void run() {
    while (reader_.next()) {
      take(reader_.numbers());
      watcher_.after_record();
    }
  }

 private:
  void take(std::span<const double> n) {
    const auto last = [&](std::size_t k) {
      return k < n.size() ? std::optional(n[k]) : std::nullopt;
    };
    switch (reader_.kind()) {
      case LogKind::kPose:
        return pilot_.observe_pose(n[0], n[1], n[2], n[3], last(4));
      case LogKind::kMotion:
        return pilot_.observe_motion(n[0], n[1], last(2));
      case LogKind::kOthers:
        return take_others(n);
      case LogKind::kObstacles:
        return pilot_.observe_obstacles(n[0], reader_.records<Obstacle>(1));
      case LogKind::kDetector:
        return take_detector();
      case LogKind::kScan:
        return take_scan(n);
      case LogKind::kSent:
        overruled_ = true;
        return pilot_.observe_command(n[0], n[1], n[2]);
      case LogKind::kGivenObstacles:
        return pilot_.set_obstacles(reader_.records<Obstacle>(1));
      case LogKind::kSpeedLimit:
        return pilot_.set_speed_limit(n[0]);
      case LogKind::kPace:
        return pilot_.set_pace(n[0]);
      case LogKind::kZones:
        return pilot_.set_zones(reader_.zones());
      case LogKind::kClearance:
        return pilot_.set_clearance(n[0]);
      case LogKind::kDefend:
        return pilot_.set_defend(n[0] != 0);
      case LogKind::kLesson:
        return lessons_[std::string(reader_.bytes())].assign(n.begin(), n.end());
      case LogKind::kRecall:
        return take_lessons();
      case LogKind::kReset:
        watcher_.before_reset();
        overruled_ = parted_ = false;
        return pilot_.reset();
      case LogKind::kCommand:
        return take_command(n[0]);
      default:
        return;
    }
  }

  void take_others(std::span<const double> n) {
    std::vector<Detection> seen;
    for (std::size_t k = 1; k < n.size(); k += 6) {
      const auto given = [&](std::size_t flag) {
        return n[flag] != 0 ? std::optional(n[flag + 1]) : std::nullopt;
      };
      seen.push_back({n[k], n[k + 1], given(k + 2), given(k + 4)});
    }
    pilot_.observe_others(n[0], seen);
  }

  void take_lessons() {
    overruled_ = parted_ = false;
    try {
      pilot_.recall(std::exchange(lessons_, {}));
    } catch (const InputError& error) {
      if (!reader_.damaged()) reader_.refuse(error.what());
    }
  }

  /// A car with two lidars changes between them at every scan.
  void take_detector() {
    constexpr std::size_t kMostDetectors = 8;
    const DetectorFigures figures = reader_.records<DetectorFigures>().front();
    const auto is_it = [&](const Detector& each) { return figures_of(each) == figures; };
    if (const auto known = std::ranges::find_if(detectors_, is_it); known != detectors_.end())
      return std::iter_swap(known, detectors_.end() - 1);
    if (detectors_.size() == kMostDetectors) detectors_.erase(detectors_.begin());
    try {
      detectors_.push_back(detector_from(reader_.log().track, figures));
    } catch (const InputError& error) {
      reader_.refuse(error.what());
    }
  }

  void take_scan(std::span<const double> n) {
    if (detectors_.empty() && reader_.damaged()) return;
    if (detectors_.empty()) reader_.refuse("a scan comes before its detector");
    ranges_.resize(reader_.bytes().size() / sizeof(float));
    if (!ranges_.empty())
      std::memcpy(ranges_.data(), reader_.bytes().data(), ranges_.size() * sizeof(float));
    const Scan scan = {ranges_, n[1], n[2], n[3], n[4], n.size() > 5 ? n[5] : 0};
    pilot_.observe_scan(n[0], scan, detectors_.back());
    watcher_.after_scan(n[0], scan, detectors_.back());
  }

  void take_command(double now) {
    const Command logged = reader_.command();
    const ReplayedCommand command = {now, logged, pilot_.command(now)};
    watcher_.after_command(command);
    parted_ = parted_ || !command.same();
    if (parted_ && !overruled_) pilot_.observe_command(now, logged.speed, logged.steering);
  }

  LogReader& reader_;
  Pilot& pilot_;
  ReplayWatcher& watcher_;
  std::vector<Detector> detectors_;
  Lessons lessons_;
  std::vector<float> ranges_;
  bool parted_ = false, overruled_ = false;
};

}  // namespace

void replay_records(LogReader& reader, Pilot& pilot, ReplayWatcher& watcher) {
  Replayer(reader, pilot, watcher).run();
}

std::vector<ReplayedCommand> replay_records(LogReader& reader, Pilot& pilot) {
  struct : ReplayWatcher {
    void after_command(const ReplayedCommand& command) override { commands.push_back(command); }
    std::vector<ReplayedCommand> commands;
  } list;
  replay_records(reader, pilot, list);
  return std::move(list.commands);
}

}  // namespace detail

bool ReplayedCommand::same() const {
  const auto bits = [](const Command& command) {
    return std::bit_cast<std::array<std::uint64_t, 3>>(
        std::array{command.speed, command.acceleration, command.steering});
  };
  return bits(logged) == bits(given) && logged.status == given.status;
}

RunLog load_run_log(const std::filesystem::path& path) {
  return detail::LogReader(detail::InputFile(path.string(), detail::kMaxLogBytes)).log();
}

std::vector<ReplayedCommand> replay(const RunLog& log, Pilot& pilot,
                                    std::vector<std::string>* notes) {
  detail::LogReader reader(detail::InputFile(log.path.string(), detail::kMaxLogBytes));
  std::vector<ReplayedCommand> commands = replay_records(reader, pilot);
  if (notes) std::ranges::copy(reader.notes(), std::back_inserter(*notes));
  return commands;
}

}  // namespace vecgame
