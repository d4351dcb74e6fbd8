#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

namespace vecgame::detail {

/// One setting, bound to the member that holds it. This is its only declaration: constructors,
/// scenario files and Python all take its name, range and meaning from here.
struct Field {
  const char* name;
  std::variant<bool*, int*, double*> member;
  double least;
  double most;
  const char* meaning;
};

/// Throws InputError, as in "lanes must be from 3 to 32, not 2".
void require_range(const std::string& name, double value, double least, double most);

/// The same for every field, with `prefix` before its name.
void check_fields(std::span<const Field> fields, const std::string& prefix);

}  // namespace vecgame::detail
