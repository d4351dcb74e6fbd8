#pragma once

#include "pilot/log_spool.hpp"

namespace vecgame::detail {

/// Turns all that a pilot is told, and all that it answers, into records. It does nothing if the
/// settings name no log. Only the constructor allocates, and only `stop` waits.
class Recorder {
 public:
  Recorder(const Track& track, const Car& car, const PilotSettings& settings);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  /// A fault that `stop` has not handed over goes to standard error.
  ~Recorder();

  /// These numbers, and then `last` if there is one.
  void note(LogKind kind, std::initializer_list<double> numbers, std::optional<double> last = {});
  void note_others(double time, std::span<const Detection> detections);
  void note_obstacles(LogKind kind, double time, std::span<const Obstacle> boxes);
  void note_scan(double time, const Scan& scan, const Detector& detector);
  void note_zones(std::span<const Zone> zones, LogKind closing);
  void note_lessons(const Lessons& lessons);
  void note_command(double now, const Command& command, const Belief& belief, double grip_scale);
  void note_decision(const Planner& planner);

  /// Says what is missing from the log, if anything.
  std::string stop();
  bool sound() const { return spool_ && spool_->error() == 0 && !spool_->orphaned(); }
  int lost() const { return lost_; }

 private:
  void note_making(const Track& track, PilotRecipe recipe);
  bool begin(LogKind kind, std::size_t numbers, std::size_t bytes);
  /// `tail` holds either more numbers, or bytes.
  template <class Item = char>
  bool put(LogKind kind, std::span<const double> numbers, std::span<const Item> tail = {});

  std::string path_;
  std::unique_ptr<LogSpool> spool_;
  DetectorFigures detector_{};
  unsigned scans_ = 0;
  int lost_ = 0, lost_noted_ = 0;
};

}  // namespace vecgame::detail
