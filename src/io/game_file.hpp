#pragma once

#include <string>
#include <vector>

#include "game/field_slice.hpp"
#include "io/games/cost_table.hpp"
#include "io/text_file.hpp"

namespace vecgame::detail {

// Each function gives a game that `validate` accepts, or throws InputError with the file, the
// place and the cause. The content decides a file's format, not its name.

/// A JSON or Gambit .nfg file.
NamedField read_game(InputFile file);

/// Throws InputError, naming who asks, if the game has several opponents.
NamedGame only_duel(NamedField field, std::string_view asker);

/// A file of matrices: text, .npy or .npz. `array` picks one array from an archive.
struct CostFile {
  InputFile file;
  std::optional<std::string> array;
};

/// "game.npz:safety" is a path and an array's name, unless there is a file of that name.
std::pair<std::string, std::optional<std::string>> split_array_name(const std::string& path);

CostFile open_cost_file(const std::string& path);

/// Each matrix is one objective, named after its file or array.
NamedGame read_cost_files(std::vector<CostFile> ego, std::vector<CostFile> opponent,
                          const MatrixOptions& options, Notes& notes);

}  // namespace vecgame::detail
