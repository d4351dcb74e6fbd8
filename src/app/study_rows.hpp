#pragma once

// A study's table of races, one row each: the same in the store, in CSV and in Python.

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "study/study.hpp"

namespace vecgame::detail {

/// A list of numbers is text, as in "[117, 303]". Yes and no are 1 and 0.
using StudyCell = std::variant<std::int64_t, double, std::string_view>;

/// Lays out races as rows. Each column keeps to one of the cell's types.
class StudyRows {
 public:
  /// `study` must outlive this.
  explicit StudyRows(const Study& study);

  /// race, attacker, defender, combination, start, the varied settings' keys, the figures, and in a
  /// search the score.
  const std::vector<std::string>& columns() const { return columns_; }

  /// Good until the next call.
  const std::vector<StudyCell>& row(std::int64_t race, const Figures& figures, double score = 0);

 private:
  void move_to(std::int64_t combination);

  const Study* study_;
  std::vector<std::string> columns_;
  std::vector<bool> whole_;  ///< By axis.
  std::int64_t combination_ = -1;
  std::vector<std::string> texts_;  ///< By axis.
  std::vector<StudyCell> cells_;
};

/// The header, and a row, as lines of CSV.
std::string study_csv_line(const std::vector<std::string>& columns);
std::string study_csv_line(const std::vector<StudyCell>& row);

}  // namespace vecgame::detail
