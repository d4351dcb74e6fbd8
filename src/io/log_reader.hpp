#pragma once

#include <cstring>

#include "io/log_records.hpp"
#include "vecgame/run_log.hpp"

namespace vecgame::detail {

/// Hands out a run log's sound records one at a time. Faults are InputErrors.
class LogReader {
 public:
  /// Reads what the pilot was made from.
  explicit LogReader(InputFile file);

  const RunLog& log() const { return log_; }

  /// False at the end. A record of a kind that it knows has as many numbers as that kind needs.
  bool next();
  LogKind kind() const { return file_.kind(); }
  std::span<const double> numbers() const { return file_.numbers(); }
  std::string_view bytes() const { return file_.bytes(); }

  /// The numbers from `first` on, as structs of doubles.
  template <class Record>
  std::vector<Record> records(std::size_t first = 0) const {
    std::vector<Record> all((numbers().size() - first) * sizeof(double) / sizeof(Record));
    if (!all.empty())
      std::memcpy(static_cast<void*>(all.data()), &numbers()[first], all.size() * sizeof(Record));
    return all;
  }

  /// Of a `kCommand`, a `kDecision`, and a `kZones`.
  Command command() const;
  Reason reason() const;
  const std::vector<Zone>& zones() const { return zones_; }

  /// What is missing from the part that has been read.
  Notes notes() const;
  bool damaged() const { return file_.damaged(); }
  [[noreturn]] void refuse(std::string_view cause) const { file_.refuse(cause); }

 private:
  void check_count() const;
  int code(double number, int least, int end) const;
  RunLog read_making();
  void read_setting(PilotRecipe& recipe) const;
  Track with_walls(const Track& track) const;

  LogRecords file_;
  std::vector<Zone> zones_;
  std::size_t commands_ = 0;
  double lost_ = 0;
  bool handed_out_ = true;  ///< The record in hand has been.
  RunLog log_;
};

/// Hears what a replay does.
struct ReplayWatcher {
  virtual ~ReplayWatcher() = default;
  virtual void before_reset() {}
  virtual void after_scan(double /*stamp*/, const Scan& /*scan*/, Detector& /*detector*/) {}
  virtual void after_command(const ReplayedCommand& /*command*/) {}
  /// Each record, of whatever kind, once the pilot has been told it.
  virtual void after_record() {}
};

/// `replay`, from a reader that has handed out no record yet.
void replay_records(LogReader& reader, Pilot& pilot, ReplayWatcher& watcher);
std::vector<ReplayedCommand> replay_records(LogReader& reader, Pilot& pilot);

}  // namespace vecgame::detail
