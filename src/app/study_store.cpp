#include "app/study_store.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "io/text_file.hpp"
#include "vecgame/error.hpp"
#include "vecgame/version.hpp"

namespace vecgame::detail {
namespace {

constexpr std::chrono::milliseconds kLongestSaveInterval(1000);
constexpr std::int64_t kMostUnsavedRaces = 100'000;

std::int64_t query_whole(Database& database, const std::string& sql) {
  Statement query(database, sql);
  return query.step() ? query.whole(0) : 0;
}

std::string races_table_sql(StudyRows& rows) {
  constexpr std::array kTypes = {"INTEGER", "REAL", "TEXT"};  // In the order of StudyCell's.
  const std::vector<StudyCell>& cells = rows.row(0, {});
  std::string sql = "CREATE TABLE races (\n  race INTEGER PRIMARY KEY";
  for (std::size_t column = 1; column < cells.size(); ++column) {
    sql += fmt::format(",\n  {} {} NOT NULL", sql_name(rows.columns()[column]),
                       kTypes[cells[column].index()]);
  }
  return sql + "\n)";
}

/// The first line in which two plans differ, from each, around the place where they part.
std::string plan_difference(std::string_view stored, std::string_view wanted) {
  constexpr std::size_t kShown = 70;
  const std::size_t parting =
      std::mismatch(stored.begin(), stored.end(), wanted.begin(), wanted.end()).first -
      stored.begin();
  const std::size_t line = stored.substr(0, parting).rfind('\n') + 1;
  const std::size_t from = parting - line > kShown ? parting - kShown / 2 : line;
  const auto shown = [&](std::string_view plan) {
    const std::string_view rest = plan.substr(from, plan.find('\n', from) - from);
    if (rest.empty()) return std::string("nothing");
    return fmt::format("`{}{}{}`", from > line ? "..." : "", rest.substr(0, 2 * kShown),
                       rest.size() > 2 * kShown ? "..." : "");
  };
  return fmt::format("it has {} where this one has {}", shown(stored), shown(wanted));
}

}  // namespace

StudyStore::StudyStore(const std::string& path, const Study& study,
                       std::function<void(double)> waiting)
    : path_(path), study_(&study), rows_(study), claim_(path), database_(path, std::move(waiting)) {
  // SQLite's default rollback journal, because its write-ahead log is unsafe on a network file
  // system. Without spilling, the file is touched, and closed to readers, only during a save.
  const bool in_wal_mode = claim_.in_wal_mode();
  if (in_wal_mode && !claim_.writable())
    refuse("it is read-only and in WAL mode, in which it cannot be read; copy it first");
  // Only so can such a log be read without shared memory.
  if (in_wal_mode) database_.execute("PRAGMA locking_mode = EXCLUSIVE");
  database_.execute("PRAGMA synchronous = FULL; PRAGMA cache_spill = OFF");
  if (query_whole(database_, "PRAGMA application_id") == 0) create_tables();
  check_same_study();
  if (in_wal_mode)
    database_.execute(
        "PRAGMA journal_mode = DELETE; PRAGMA locking_mode = NORMAL; PRAGMA user_version");
  if (saved_ < study.races() && !claim_.writable()) {
    refuse(fmt::format("it is read-only, and has only {} of {} races", saved_, study.races()));
  }
  appended_ = saved_;
  const std::vector<std::string_view> marks(rows_.columns().size(), "?");
  // OR FAIL spares SQLite from preparing to undo each row by itself.
  insert_.emplace(database_,
                  fmt::format("INSERT OR FAIL INTO races VALUES ({})", fmt::join(marks, ",")));
}

void StudyStore::refuse(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}. It was left as it is; name another file", path_, cause));
}

void StudyStore::create_tables() {
  database_.execute(fmt::format(R"(BEGIN IMMEDIATE;
PRAGMA application_id = {};
PRAGMA user_version = {};
CREATE TABLE study (
  name TEXT NOT NULL,
  program_version TEXT NOT NULL,
  races INTEGER NOT NULL,
  definition TEXT NOT NULL,
  plan TEXT NOT NULL
);
{})",
                                kStoreApplicationId, kStoreSchemaVersion, races_table_sql(rows_)));
  const std::string plan = valid_text(study_->plan()), name = valid_text(study_->name);
  Statement insert(database_, "INSERT INTO study VALUES (?, ?, ?, ?, ?)");
  insert.bind(0, name);
  insert.bind(1, kVersion);
  insert.bind(2, study_->races());
  insert.bind(3, study_->definition);
  insert.bind(4, plan);
  insert.step();
  if (!study_->code_digest.empty()) {
    database_.execute("CREATE TABLE digests (code TEXT NOT NULL, program TEXT NOT NULL)");
    Statement note(database_, "INSERT INTO digests VALUES (?, ?)");
    note.bind(0, study_->code_digest);
    note.bind(1, study_->program_digest);
    note.step();
  }
  database_.execute("COMMIT");
}

std::pair<std::string, std::string> StudyStore::digests() {
  if (query_whole(database_, "SELECT count(*) FROM sqlite_master WHERE name = 'digests'") == 0)
    return {};
  Statement stored(database_, "SELECT code, program FROM digests");
  if (!stored.step()) return {};
  return {std::string(stored.text(0)), std::string(stored.text(1))};
}

void StudyStore::check_same_study() {
  const std::int64_t schema = query_whole(database_, "PRAGMA user_version");
  if (schema != kStoreSchemaVersion) {
    refuse(fmt::format("its schema is version {}, and this vecgame knows version {}", schema,
                       kStoreSchemaVersion));
  }
  Statement stored(database_, "SELECT program_version, plan FROM study");
  if (!stored.step()) refuse("its record of the study was deleted");
  if (const std::string plan = study_->plan(stored.text(1));
      stored.text(1) != plan && stored.text(1) != valid_text(plan)) {
    refuse("it holds a different study: " + plan_difference(stored.text(1), plan));
  }
  saved_ = query_whole(database_, "SELECT min(max(race), 1e18) + 1 FROM races");
  if (saved_ < 0 || saved_ > study_->races()) refuse("it has races that the study does not");
  program_version_ = stored.text(0);
}

void StudyStore::append(std::span<const Figures> races, double score) {
  if (!races.empty() && !database_.in_transaction()) database_.execute("BEGIN IMMEDIATE");
  for (const Figures& figures : races) {
    int parameter = 0;
    for (const StudyCell& cell : rows_.row(appended_, figures, score)) {
      std::visit([&](auto value) { insert_->bind(parameter++, value); }, cell);
    }
    insert_->step();
    ++appended_;
  }
  if (appended_ - saved_ >= kMostUnsavedRaces ||
      std::chrono::steady_clock::now() - last_saved_ >= save_interval_) {
    save();
  }
}

void StudyStore::save() {
  // After a failed write there is no transaction: SQLite has gone back to the last save.
  if (!database_.in_transaction()) return;
  database_.execute("COMMIT");
  saved_ = appended_;
  save_interval_ = std::min(2 * save_interval_, kLongestSaveInterval);
  last_saved_ = std::chrono::steady_clock::now();
}

void StudyStore::check_whole() {
  const std::int64_t rows = query_whole(database_, "SELECT count(*) FROM races");
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) refuse("it was moved or deleted while the study ran");
  if (rows != saved_) {
    refuse(fmt::format("{} races were saved in it, but it holds {}", saved_, rows));
  }
}

std::vector<double> StudyStore::scores() {
  std::vector<double> all;
  for (Statement row(database_, "SELECT score FROM races ORDER BY race"); row.step();)
    all.push_back(row.number(0));
  return all;
}

void StudyStore::read(const std::function<void(std::int64_t, const Figures&)>& take) {
  Statement row(database_,
                "SELECT race, passes, collisions, attacker_off_track, defender_off_track, "
                "attacker_lead_share, attacker_laps, defender_laps, adjusted_share, passed, "
                "off_track, contact FROM races ORDER BY race");
  static_assert(kFigureColumns.size() == 12, "a new figure needs a new version of the schema");
  const auto count = [&](int column) { return static_cast<int>(row.whole(column)); };
  for (std::int64_t race = 0; race < saved_; ++race) {
    if (!row.step() || row.whole(0) != race)
      refuse(fmt::format("race {} was deleted from it", race));
    take(race, {count(1), count(2), count(3), count(4), row.number(5), row.number(6), row.number(7),
                row.number(8), count(9) != 0, count(10) != 0, count(11) != 0});
  }
}

}  // namespace vecgame::detail
