#include "cli/game_arguments.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/game_file.hpp"
#include "io/table/number_text.hpp"
#include "vecgame/error.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {
namespace {

/// Shown before a refusal too, since what a reader assumed may be its cause.
struct ShownNotes {
  Notes notes;

  ~ShownNotes() {
    for (const std::string& note : notes) {
      std::fprintf(stderr, "vecgame: note: %s\n", printable(note).c_str());
    }
  }
};

void require_choice(std::string_view option, const std::string& value,
                    const std::vector<std::string_view>& choices) {
  if (std::find(choices.begin(), choices.end(), value) != choices.end()) return;
  throw InputError(fmt::format("{}: {}", option, unknown_name("value", value, choices)));
}

MatrixOptions matrix_options(const std::optional<std::string>& labels,
                             const std::optional<std::string>& decimal,
                             const std::optional<std::string>& pairs,
                             const std::optional<std::string>& axis) {
  MatrixOptions options;
  if (pairs) {
    require_choice("--pairs", *pairs, {"payoffs", "costs"});
    options.pair_sign = pairs == "costs" ? 1 : -1;
  }
  if (axis) {
    require_choice("--objectives-axis", *axis, {"first", "last", "0", "2", "-1"});
    options.objectives_last = axis != "first" && axis != "0";
  }
  if (labels) {
    require_choice("--labels", *labels, {"none", "rows", "columns", "both"});
    options.row_labels = labels == "rows" || labels == "both";
    options.column_labels = labels == "columns" || labels == "both";
  }
  if (decimal) {
    require_choice("--decimal", *decimal, {"point", "comma"});
    options.decimal_mark = decimal == "point" ? '.' : ',';
  }
  return options;
}

std::vector<CostFile> open_cost_files(const std::vector<std::string>& paths) {
  if (std::ssize(paths) > kMaxFileObjectives) {
    throw InputError(fmt::format("{} files are too many objectives; the limit is {}", paths.size(),
                                 kMaxFileObjectives));
  }
  std::vector<CostFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(open_cost_file(path));
  return files;
}

std::string_view take_item(std::string_view& list) {
  const std::string_view item = list.substr(0, list.find(','));
  list.remove_prefix(std::min(item.size() + 1, list.size()));
  return trim_blanks(item);
}

double list_item(const std::string& option, std::string_view text, bool is_limit) {
  if (is_limit && text == "none") return kNoLimit;
  const std::optional<double> number = parse_number(text, '.');
  if (!number || !std::isfinite(*number)) {
    throw InputError(fmt::format("{}: {} is not a finite number{}", option, excerpt(text),
                                 is_limit ? " or \"none\"" : ""));
  }
  if (!is_limit && *number < 0) {
    throw InputError(fmt::format("{}: {} is negative; a {} is 0 or more", option, *number,
                                 option == "--belief" ? "probability" : "weight"));
  }
  return *number;
}

}  // namespace

std::vector<double> number_list(const std::string& option, std::string_view list) {
  std::vector<double> numbers(std::count(list.begin(), list.end(), ',') + 1);
  for (double& number : numbers) number = list_item(option, take_item(list), false);
  return numbers;
}

void assign_list(const std::string& option, std::string_view list, NamedPlayer& player,
                 double NamedObjective::*field) {
  const std::size_t count = std::count(list.begin(), list.end(), ',') + 1;
  if (count != player.objectives.size()) {
    throw InputError(
        fmt::format("{}: needs one value for each objective, with commas between: {}, not {}",
                    option, player.objectives.size(), count));
  }
  for (NamedObjective& objective : player.objectives) {
    objective.*field = list_item(option, take_item(list), field == &NamedObjective::limit);
  }
}

void GameArguments::declare(Arguments& command) {
  command.option("GAME", "FILE", game_, "A JSON or Gambit .nfg game; - is standard input");
  command.list("--costs", "FILE", costs_,
               "In place of GAME: ego's objectives, as text, .npy, .npz or FILE.npz:ARRAY");
  command.list("--opponent-costs", "FILE", opponent_costs_,
               "The opponent's objectives; their rows too are ego's actions");
  command.option("--labels", "WHERE", labels_,
                 "Which have numbers as labels in text matrices: none, rows, columns or both");
  command.option("--decimal", "MARK", decimal_,
                 "The decimal mark of text matrices: point or comma");
  command.option("--pairs", "KIND", pairs_,
                 "Each cell has both players' numbers: payoffs or costs");
  command.option("--objectives-axis", "AXIS", axis_, "Of an array with three axes: first or last");
  command.option("--weights", "LIST", weights_,
                 "One weight for each of ego's objectives, as in 2,1");
  command.option("--opponent-weights", "LIST", opponent_weights_, "The same for the opponent");
}

std::vector<std::string> GameArguments::paths() const {
  if (game_) return {*game_};
  std::vector<std::string> all = costs_;
  all.insert(all.end(), opponent_costs_.begin(), opponent_costs_.end());
  for (std::string& path : all) path = split_array_name(path).first;
  return all;
}

std::string GameArguments::title() const {
  if (game_) return game_ == "-" ? "standard input" : *game_;
  return fmt::format("{} against {}", fmt::join(costs_, ", "), fmt::join(opponent_costs_, ", "));
}

NamedField GameArguments::read() const {
  NamedField field = read_files();
  for (NamedGame& game : field.duels) {
    if (weights_) assign_list("--weights", *weights_, game.ego, &NamedObjective::weight);
    if (opponent_weights_) {
      assign_list("--opponent-weights", *opponent_weights_, game.opponent, &NamedObjective::weight);
    }
    if (weights_ || opponent_weights_) validate(GameView(game));
  }
  return field;
}

NamedField GameArguments::read_files() const {
  const bool has_matrices = !costs_.empty() || !opponent_costs_.empty();
  if (game_.has_value() == has_matrices) {
    throw InputError("give either a GAME file, or --costs and --opponent-costs; see --help");
  }
  if (game_ && (labels_ || decimal_ || pairs_ || axis_)) {
    throw InputError("--pairs, --objectives-axis, --labels and --decimal go with --costs");
  }
  const std::vector<std::string> all = paths();
  if (std::count(all.begin(), all.end(), "-") > 1)
    throw InputError("only one file can be standard input");
  ShownNotes shown;
  NamedField field{.listed = false};
  if (game_) {
    field = read_game(InputFile(*game_, kMaxGameBytes));
  } else {
    field.duels.push_back(read_cost_files(open_cost_files(costs_), open_cost_files(opponent_costs_),
                                          matrix_options(labels_, decimal_, pairs_, axis_),
                                          shown.notes));
  }
  field.duels[0].notes = shown.notes;
  return field;
}

}  // namespace vecgame::detail
