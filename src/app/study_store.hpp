#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "app/study_claim.hpp"
#include "app/study_database.hpp"
#include "app/study_rows.hpp"

namespace vecgame::detail {

/// docs/studies.md has the schema.
inline constexpr int kStoreSchemaVersion = 1;

/// A study's results in one SQLite file. It always holds the study's first so many races, so their
/// count is all that a resumed run needs to know.
class StudyStore {
 public:
  /// Opens the file, or begins it. Throws InputError, leaving the file as it is, if it is not ours,
  /// is being written, or holds another study. `waiting` is as for Database. `study` must outlive
  /// the store.
  StudyStore(const std::string& path, const Study& study, std::function<void(double)> waiting);

  /// How many races would survive a crash.
  std::int64_t saved() const { return saved_; }

  /// Of the vecgame that began the file.
  const std::string& program_version() const { return program_version_; }

  /// Those of the study that began it. They are empty if that had none.
  std::pair<std::string, std::string> digests();
  [[noreturn]] void refuse(std::string_view cause) const;

  /// Adds the next races, if any, and saves at least once a second if it is called that often.
  /// A search's come one at a time, each with its score.
  void append(std::span<const Figures> races, double score = 0);
  void save();
  /// Throws unless the file now holds every race that was saved.
  void check_whole();

  /// Of a search's saved races.
  std::vector<double> scores();

  /// Gives every saved race, in order.
  void read(const std::function<void(std::int64_t, const Figures&)>& take);

 private:
  void create_tables();
  void check_same_study();

  std::string path_;
  const Study* study_;
  StudyRows rows_;
  StoreClaim claim_;
  Database database_;
  std::optional<Statement> insert_;
  std::string program_version_;
  std::int64_t saved_ = 0;
  std::int64_t appended_ = 0;
  std::chrono::milliseconds save_interval_{125};  ///< Short at first, so that trouble shows early.
  std::chrono::steady_clock::time_point last_saved_ = std::chrono::steady_clock::now();
};

}  // namespace vecgame::detail
