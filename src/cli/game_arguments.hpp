#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "game/field_slice.hpp"

namespace vecgame::detail {

/// The arguments with which `solve` and `analyze` are given a game.
class GameArguments {
 public:
  void declare(Arguments& command);

  /// The files that the game comes from.
  std::vector<std::string> paths() const;

  /// A title for reports.
  std::string title() const;

  /// Reads the game, and tells the user on standard error what the readers assumed.
  NamedField read() const;

 private:
  NamedField read_files() const;

  std::optional<std::string> game_, weights_, opponent_weights_, labels_, decimal_, pairs_, axis_;
  std::vector<std::string> costs_, opponent_costs_;
};

/// Reads a list such as "0.7,0.3". `option` is its name in messages.
std::vector<double> number_list(const std::string& option, std::string_view list);

/// Sets a field of each objective from a list such as "2,1". `option` is its name in messages.
void assign_list(const std::string& option, std::string_view list, NamedPlayer& player,
                 double NamedObjective::*field);

}  // namespace vecgame::detail
