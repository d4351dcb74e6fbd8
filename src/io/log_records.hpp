#pragma once

#include "io/text_file.hpp"
#include "pilot/log_format.hpp"

namespace vecgame::detail {

bool is_run_log(std::string_view head);

/// Cuts a run log into records. Past one that is damaged, it goes on from the next that is sound.
class LogRecords {
 public:
  /// Throws InputError for a file that is no log, or is of a later version.
  explicit LogRecords(InputFile file);

  /// False at the end.
  bool next();
  LogKind kind() const { return kind_; }
  const std::vector<double>& numbers() const { return numbers_; }
  const std::string& bytes() const { return bytes_; }

  const std::string& name() const { return file_.name(); }
  bool damaged() const { return damaged_places_ > 0; }
  /// What is missing from the part that has been read.
  Notes notes() const;
  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  /// The next `count` bytes, or as many as there are. They last until the next call.
  std::string_view peek(std::size_t count);
  /// The size of the record that begins here, or 0 if no sound one does.
  std::size_t read_record();
  void pass(std::size_t count) { at_ += count, window_at_ += count; }

  InputFile file_;
  std::string window_;
  std::size_t window_at_ = 0;
  std::uint64_t at_ = 0, record_at_ = 0, checked_in_vain_ = 0;
  LogKind kind_{};
  std::vector<double> numbers_;
  std::string bytes_;
  std::uint64_t damaged_places_ = 0, damaged_bytes_ = 0, first_damage_ = 0;
  bool closed_ = false, followed_ = false;
};

}  // namespace vecgame::detail
