#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "app/study_file.hpp"
#include "app/study_rows.hpp"
#include "study/crew.hpp"
#include "study/network.hpp"
#include "study/summary.hpp"

namespace vecgame::detail {

struct StudyProgress {
  std::int64_t done = 0;
  std::int64_t resumed = 0;
  std::int64_t total = 0;
};

/// Every function here is optional, and is called on the thread that called `run_study`.
struct StudyOptions {
  std::string out;  ///< The SQLite file to begin or to resume.
  int threads = 0;  ///< 0 for one a core.

  /// Called many times a second throughout. To cancel, throw: what is done is saved, and the
  /// exception comes out of `run_study` as it was.
  std::function<void(const StudyProgress&)> watch;

  /// Takes a warning as soon as there is one. The result's study lists those about its files.
  std::function<void(const std::string&)> warn;

  /// Once the study is complete: the names of the table's columns, then each race's row in order.
  std::function<void(const std::vector<std::string>&)> on_columns;
  std::function<void(const std::vector<StudyCell>&)> on_row;

  Network* network = nullptr;  ///< If this is rank 0 of several. See study/cluster.hpp.
  Crew* crew = nullptr;        ///< In place of threads, as a study with outside drivers needs.
};

/// report/study_report.hpp turns this into text, JSON and a page.
struct StudyResult {
  Study study;
  Summary summary;
  std::int64_t resumed = 0;            ///< Races that the file held already.
  std::vector<NumberedRace> failures;  ///< Of a search,
  std::vector<double> scores;          ///< which has a score for each race.
};

/// Runs whatever of a study or a search, as `read_study` gives it, the file lacks. Throws
/// InputError for a file that it must not write, and std::runtime_error if a write fails; the file
/// can still be resumed. A file that a program with other results began is only reported, with a
/// warning.
StudyResult run_study(Study study, const StudyOptions& options);

}  // namespace vecgame::detail
