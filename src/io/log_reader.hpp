#pragma once

#include <cstring>

#include "io/text_file.hpp"
#include "pilot/log_format.hpp"
#include "vecgame/run_log.hpp"

namespace vecgame::detail {

bool is_run_log(std::string_view head);

/// Hands out a run log's records one at a time, as far as they are whole. Faults are InputErrors.
class LogReader {
 public:
  /// Reads what the pilot was made from.
  explicit LogReader(InputFile file);

  const RunLog& log() const { return log_; }

  /// False at the end. A record of a kind that it knows has as many numbers as that kind needs.
  bool next();
  LogKind kind() const { return heading_.kind; }
  std::span<const double> numbers() const { return numbers_; }
  std::string_view bytes() const { return bytes_; }

  /// The numbers from `first` on, as structs of doubles.
  template <class Record>
  std::vector<Record> records(std::size_t first = 0) const {
    std::vector<Record> all((numbers_.size() - first) * sizeof(double) / sizeof(Record));
    if (!all.empty())
      std::memcpy(static_cast<void*>(all.data()), &numbers_[first], all.size() * sizeof(Record));
    return all;
  }

  /// Of a `kCommand`, a `kDecision`, and a `kZones`.
  Command command() const;
  Reason reason() const;
  const std::vector<Zone>& zones() const { return zones_; }

  /// What is missing from the part that has been read.
  Notes notes() const;
  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  bool read_record();
  void check_count() const;
  int code(double number, int least, int end) const;
  RunLog read_making();
  void read_setting(PilotRecipe& recipe) const;
  Track with_walls(const Track& track) const;

  InputFile file_;
  LogHeading heading_{};
  std::vector<double> numbers_;
  std::string bytes_;
  std::vector<Zone> zones_;
  std::uint64_t at_ = 0, next_at_ = 0;
  std::size_t commands_ = 0;
  double lost_ = 0;
  bool damaged_ = false, ended_ = false;
  RunLog log_;
};

/// `replay`, from a reader that has handed out no record yet.
std::vector<ReplayedCommand> replay_records(LogReader& reader, Pilot& pilot,
                                            const std::function<void()>& before_reset = {});

}  // namespace vecgame::detail
