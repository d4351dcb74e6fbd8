#include "io/game_file.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "io/games/align_tables.hpp"
#include "io/games/json_game.hpp"
#include "io/games/nfg_file.hpp"
#include "io/games/numpy_file.hpp"
#include "io/games/payoff_pairs.hpp"
#include "vecgame/error.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {
namespace {

std::string_view opening_of(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()), 4);
}

void check_names(const NamedPlayer& player, std::string_view who, Index actions) {
  if (!player.actions.empty() && std::ssize(player.actions) != actions) {
    throw InputError(fmt::format("{}.actions: there are {} labels, but the matrices have {} {}",
                                 who, player.actions.size(), actions,
                                 who == "ego" ? "rows" : "columns"));
  }
  const auto check_length = [](const std::string& name) {
    if (name.size() <= kMaxLabelBytes) return;
    throw InputError(fmt::format("the name {} is too long; the limit is {} bytes", excerpt(name),
                                 kMaxLabelBytes));
  };
  for (const std::string& action : player.actions) check_length(action);
  for (const NamedObjective& objective : player.objectives) check_length(objective.name);
}

NamedGame checked_game(NamedGame game, const std::string& source) {
  try {
    validate(GameView(game));
    check_names(game.ego, "ego", game.ego.objectives[0].costs.rows());
    check_names(game.opponent, "opponent", game.ego.objectives[0].costs.cols());
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source, error.what()));
  }
  return game;
}

/// Reads the matrices of a game's files, one file after another.
struct CostTables {
  const MatrixOptions& options;
  Notes& notes;
  CostBudget budget;
  std::vector<CostTable> tables;
  bool second_player = false;

  /// Returns how many matrices the player has.
  std::size_t add_player(std::vector<CostFile>& files) {
    const std::size_t before = tables.size();
    for (CostFile& each : files) {
      add_file(each.file, each.array);
      if (tables.size() - before > kMaxFileObjectives) {
        throw InputError(fmt::format("{}: too many objectives; the limit is {}", each.file.name(),
                                     kMaxFileObjectives));
      }
    }
    return tables.size() - before;
  }

  void add_file(InputFile& file, const std::optional<std::string>& only) {
    const std::string stem = std::filesystem::path(file.name()).stem().string();
    if (is_zip(file.head())) {
      std::vector<NpzArray> arrays = read_npz(file, only, budget, options.objectives_last == true);
      for (NpzArray& array : arrays) {
        const bool unnamed = array.name == "arr_0" && arrays.size() == 1;
        add_stack(array.header, array.matrices, fmt::format("{}:{}", file.name(), array.name),
                  unnamed ? stem : array.name);
      }
    } else if (only) {
      throw InputError(fmt::format("{}: this is not an .npz archive, so it has no array {}",
                                   file.name(), excerpt(*only)));
    } else if (is_npy(file.head())) {
      const ReadBytes read = [&](std::span<char> buffer) { return file.read(buffer); };
      const NpyHeader header =
          read_npy_header(read, file.size(), file.name(), &budget, options.objectives_last == true);
      std::vector<Matrix> matrices = read_npy_data(read, header, file.name());
      add_stack(header, matrices, file.name(), stem);
    } else {
      add_text(read_text(file), file.name());
      tables.back().name = stem;
    }
  }

  void add_text(std::string text, const std::string& source) {
    if (opening_of(text) == "NFG " || opening_of(text).starts_with('{')) {
      throw InputError(
          fmt::format("{}: this is a whole game, not one matrix; give it without --costs", source));
    }
    if (options.pair_sign) text = one_of_each_pair(text, source, second_player);
    refuse_pairs(text, source);
    tables.push_back(parse_cost_table(std::move(text), source, options, budget, notes));
    if (options.pair_sign)
      tables.back().costs = tables.back().costs.array() * *options.pair_sign + 0.0;
  }

  void add_stack(const NpyHeader& header, std::vector<Matrix>& matrices, const std::string& source,
                 const std::string& name) {
    if (header.stacked && !options.objectives_last) {
      notes.push_back(fmt::format(
          "{0}: the shape ({1}, {2}, {3}) was read as {1} objectives of {2} rows and {3} columns; "
          "if the objectives come last, pass --objectives-axis last",
          source, header.matrices, header.rows, header.columns));
    }
    for (std::size_t k = 0; k < matrices.size(); ++k) {
      const std::string layer = matrices.size() > 1 ? fmt::format("[{}]", k) : "";
      tables.push_back({source + layer, name + layer, std::move(matrices[k])});
    }
  }
};

/// An archive of a whole game, given to both players, would make them one and the same.
void refuse_shared_archive(std::span<const CostTable> ego, std::span<const CostTable> opponent) {
  if (ego.size() < 2 || opponent.size() != ego.size()) return;
  for (std::size_t k = 0; k < ego.size(); ++k) {
    if (ego[k].source != opponent[k].source || !ego[k].source.ends_with(':' + ego[k].name)) return;
  }
  throw InputError(
      fmt::format("both players were given all the same arrays; name each player's own, as in {}",
                  ego[0].source));
}

}  // namespace

NamedField read_game(InputFile file) {
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", file.name(), cause));
  };
  constexpr std::string_view kMatrixAdvice =
      "matrices go after `solve --costs` and `--opponent-costs`";
  if (is_zip(file.head()) && file.head().find(".npy") != std::string_view::npos) {
    throw refusal(fmt::format("this is a NumPy archive; {}", kMatrixAdvice));
  }
  const std::string text = read_text(file);
  const std::string_view opening = opening_of(text);
  const std::string ending = std::filesystem::path(file.name()).extension().string();
  if (opening.empty()) throw refusal("the file is empty");
  if (opening == "EFG ") throw refusal("this is a game tree; export it from Gambit as .nfg");
  const bool nfg = opening.starts_with("NFG") || (ending == ".nfg" && opening[0] != '{');
  if (!nfg && ending != ".json" && opening.find_first_of("{/") != 0) {
    throw refusal(fmt::format("this is neither a JSON nor an .nfg game; {}", kMatrixAdvice));
  }
  NamedField field{.listed = false};
  if (nfg) field.duels.push_back(parse_nfg(text, file.name()));
  if (!nfg) field = parse_json_game(text, file.name());
  try {
    if (field.listed) validate_field(FieldView(field));
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
  for (std::size_t k = 0; k < field.duels.size(); ++k) {
    field.duels[k] =
        checked_game(std::move(field.duels[k]),
                     field.listed ? fmt::format("{}: opponents[{}]", file.name(), k) : file.name());
  }
  return field;
}

NamedGame only_duel(NamedField field, std::string_view asker) {
  if (field.duels.size() == 1) return std::move(field.duels[0]);
  throw InputError(fmt::format("{} is for two players, and this game has {} opponents", asker,
                               field.duels.size()));
}

std::pair<std::string, std::optional<std::string>> split_array_name(const std::string& path) {
  const std::size_t ending = path.rfind(".npz:");
  std::error_code error;
  if (ending == std::string::npos || std::filesystem::exists(path, error))
    return {path, std::nullopt};
  return {path.substr(0, ending + 4), path.substr(ending + 5)};
}

CostFile open_cost_file(const std::string& path) {
  auto [file, array] = split_array_name(path);
  return {InputFile(file, kMaxGameBytes), std::move(array)};
}

NamedGame read_cost_files(std::vector<CostFile> ego, std::vector<CostFile> opponent,
                          const MatrixOptions& options, Notes& notes) {
  if (ego.empty() || opponent.empty())
    throw InputError("--costs and --opponent-costs are needed together");
  CostTables read{options, notes};
  const std::size_t ego_count = read.add_player(ego);
  read.second_player = true;
  read.add_player(opponent);
  const std::span<CostTable> tables = read.tables;
  if (ego.size() == 1) refuse_shared_archive(tables.first(ego_count), tables.subspan(ego_count));
  align_tables(tables, notes);

  NamedGame game{{std::move(tables[0].rows.labels), {}}, {std::move(tables[0].columns.labels), {}}};
  std::string sources;
  for (std::size_t k = 0; k < tables.size(); ++k) {
    NamedPlayer& player = k < ego_count ? game.ego : game.opponent;
    player.objectives.push_back({std::move(tables[k].name), std::move(tables[k].costs)});
    sources += fmt::format("{}{}",
                           k == 0           ? ""
                           : k == ego_count ? " against "
                                            : ", ",
                           tables[k].source);
  }
  return checked_game(std::move(game), sources);
}

}  // namespace vecgame::detail
