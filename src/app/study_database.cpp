#include "app/study_database.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "app/study_locks.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

void Database::Closer::operator()(sqlite3* handle) const { sqlite3_close_v2(handle); }

void Statement::Finaliser::operator()(sqlite3_stmt* handle) const { sqlite3_finalize(handle); }

Database::Database(std::string path, std::function<void(double)> waiting)
    : path_(std::move(path)), waiting_(std::move(waiting)) {
  // An absolute path, so that SQLite cannot take it for ":memory:" or a URI.
  sqlite3* handle = nullptr;
  const int code =
      sqlite3_open_v2(std::filesystem::absolute(path_).c_str(), &handle,
                      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, locking_file_system());
  handle_.reset(handle);
  check(code);
  sqlite3_busy_handler(handle, on_busy, this);
}

int Database::on_busy(void* database, int tries) {
  constexpr int kPauseMilliseconds = 20;
  auto& self = *static_cast<Database*>(database);
  try {
    self.waiting_(tries * kPauseMilliseconds / 1000.0);
  } catch (...) {
    self.gave_up_ = std::current_exception();  // It must not pass through SQLite's C.
    return 0;
  }
  sqlite3_sleep(kPauseMilliseconds);
  return 1;
}

void Database::check(int code) {
  if (code == SQLITE_OK) return;
  if (gave_up_) std::rethrow_exception(std::exchange(gave_up_, nullptr));
  const char* const message = sqlite3_errmsg(handle_.get());
  // Our SQL is fixed, so if it fails, someone has changed the tables.
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) {
    throw InputError(fmt::format("{}: it is damaged or was edited: {}", path_, message));
  }
  int cause = code == SQLITE_FULL ? ENOSPC : 0;
  if (code == SQLITE_IOERR) {
    sqlite3_file_control(handle_.get(), "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
  }
  if (cause == 0 && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN)) {
    cause = sqlite3_system_errno(handle_.get());
  }
  throw DatabaseError(cause == 0 ? fmt::format("{}: {}", path_, message)
                                 : fmt::format("{}: {} ({})", path_, message,
                                               std::generic_category().message(cause)));
}

void Database::execute(const std::string& sql) {
  check(sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

bool Database::in_transaction() const { return sqlite3_get_autocommit(handle_.get()) == 0; }

Statement::Statement(Database& database, const std::string& sql) : database_(&database) {
  sqlite3_stmt* handle = nullptr;
  database.check(sqlite3_prepare_v2(database.handle_.get(), sql.c_str(), -1, &handle, nullptr));
  handle_.reset(handle);
}

void Statement::bind(int parameter, std::int64_t whole) {
  database_->check(sqlite3_bind_int64(handle_.get(), parameter + 1, whole));
}

void Statement::bind(int parameter, double number) {
  database_->check(sqlite3_bind_double(handle_.get(), parameter + 1, number));
}

void Statement::bind(int parameter, std::string_view text) {
  database_->check(sqlite3_bind_text64(handle_.get(), parameter + 1,
                                       text.empty() ? "" : text.data(), text.size(), SQLITE_STATIC,
                                       SQLITE_UTF8));
}

bool Statement::step() {
  if (sqlite3_step(handle_.get()) == SQLITE_ROW) return true;
  database_->check(sqlite3_reset(handle_.get()));
  return false;
}

std::int64_t Statement::whole(int column) const {
  return sqlite3_column_int64(handle_.get(), column);
}

double Statement::number(int column) const { return sqlite3_column_double(handle_.get(), column); }

std::string Statement::text(int column) const {
  const auto* bytes = reinterpret_cast<const char*>(sqlite3_column_text(handle_.get(), column));
  return bytes ? std::string(bytes, sqlite3_column_bytes(handle_.get(), column)) : "";
}

std::string sql_name(std::string_view name) {
  std::string quoted = "\"";
  for (const char letter : name) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace vecgame::detail
