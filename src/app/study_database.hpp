#pragma once

// As much of SQLite as the store needs.

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace vecgame::detail {

/// A failed read or write. A file that SQLite finds damaged gives InputError instead.
class DatabaseError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Database {
 public:
  /// While another program has the file locked, `waiting` is called again and again with the
  /// seconds so far. It may throw to give up.
  Database(std::string path, std::function<void(double)> waiting);
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  void execute(const std::string& sql);
  bool in_transaction() const;

 private:
  friend class Statement;
  struct Closer {
    void operator()(sqlite3* handle) const;
  };

  static int on_busy(void* database, int tries);
  void check(int code);

  std::string path_;
  std::function<void(double)> waiting_;
  std::exception_ptr gave_up_;
  std::unique_ptr<sqlite3, Closer> handle_;
};

/// Parameters and columns both count from 0. A parameter keeps its value until it is bound again.
class Statement {
 public:
  Statement(Database& database, const std::string& sql);

  void bind(int parameter, std::int64_t whole);
  void bind(int parameter, double number);
  /// The text is not copied: it must last while the statement is run with it.
  void bind(int parameter, std::string_view text);

  /// Whether there is another row. After the last, the statement can be run again.
  bool step();

  std::int64_t whole(int column) const;
  double number(int column) const;
  std::string text(int column) const;

 private:
  struct Finaliser {
    void operator()(sqlite3_stmt* handle) const;
  };

  Database* database_;
  std::unique_ptr<sqlite3_stmt, Finaliser> handle_;
};

/// A column's name, quoted for SQL.
std::string sql_name(std::string_view name);

}  // namespace vecgame::detail
