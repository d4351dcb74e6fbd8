#include <fmt/format.h>

#include <iostream>
#include <memory>

#include "base/names.hpp"
#include "cli/commands.hpp"
#include "cli/game_arguments.hpp"
#include "game/methods.hpp"
#include "io/game_file.hpp"
#include "io/games/game_parts.hpp"
#include "io/games/nfg_file.hpp"
#include "io/output_file.hpp"
#include "report/field_report.hpp"
#include "report/pages.hpp"
#include "report/result_json.hpp"
#include "report/solve_report.hpp"
#include "vecgame/error.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {
namespace {

struct SolveArguments {
  GameArguments game;
  std::optional<std::string> method, limits, html, nfg;
  std::optional<double> epsilon;
  GivenOutlook outlook;
  std::vector<std::string> beliefs;
  bool json = false;
};

SolverSettings solver_settings(const SolveArguments& arguments) {
  const std::string name = arguments.method.value_or("certified");
  const std::optional<Method> method = method_named(name);
  if (!method) {
    throw InputError(fmt::format(
        "--method: {}", unknown_name("method", name, {kMethodNames.begin(), kMethodNames.end()})));
  }
  return {*method, arguments.epsilon};
}

void apply_outlook(const SolveArguments& arguments, NamedField& field) {
  const std::vector<std::string>& beliefs = arguments.beliefs;
  if (!beliefs.empty() && beliefs.size() != field.duels.size()) {
    throw InputError(fmt::format("--belief: give it once for each opponent: {}, not {}",
                                 field.duels.size(), beliefs.size()));
  }
  GivenOutlook given = arguments.outlook;
  for (std::size_t k = 0; k < field.duels.size(); ++k) {
    if (!beliefs.empty()) given.belief = number_list("--belief", beliefs[k]);
    given.apply(field.duels[k]);
  }
}

void report_field(const SolveArguments& arguments, const NamedField& field,
                  const FieldResult& result, std::optional<OutputFile>& html) {
  if (html) {
    html->write(field_page(arguments.game.title(), field, result));
    html->commit();
  }
  if (arguments.json) return write_field_json(std::cout, result, field_warnings(field, result));
  std::cout << field_report(field, result);
}

void run_solve(const SolveArguments& arguments) {
  const SolverSettings settings = solver_settings(arguments);
  check_outputs({arguments.html, arguments.nfg}, arguments.game.paths());
  std::optional<OutputFile> html = open_output(arguments.html);
  std::optional<OutputFile> nfg = open_output(arguments.nfg);
  NamedField field = arguments.game.read();
  if (arguments.limits)
    assign_list("--limits", *arguments.limits, field.duels[0].ego, &NamedObjective::limit);
  apply_outlook(arguments, field);
  if (field.listed && !nfg)
    return report_field(arguments, field, solve_field(FieldView(field), settings), html);
  const NamedGame game = only_duel(std::move(field), "--nfg");
  const Result result = solve(GameView(game), settings);

  if (html) html->write(game_page(arguments.game.title(), game, result));
  if (nfg) write_nfg(game, result, *nfg);
  if (html) html->commit();
  if (nfg) nfg->commit();
  if (arguments.json) {
    std::vector<std::string> warnings = game.notes;
    std::ranges::copy(solve_warnings(game, result), std::back_inserter(warnings));
    write_result_json(std::cout, result, warnings);
  } else {
    std::cout << solve_report(game, result);
  }
}

}  // namespace

void add_solve_command(Arguments program) {
  Arguments command = program.subcommand("solve", "Choose an action in a game, and explain why");
  const auto arguments = std::make_shared<SolveArguments>();
  arguments->game.declare(command);
  command.option("--limits", "LIST", arguments->limits,
                 "The most that ego accepts of each objective, as in none,3.5");
  command.option("--method", "METHOD", arguments->method,
                 "certified (the default), paper, scalar, joint, constraint, reply or chebyshev");
  command.option(
      "--epsilon", "NUMBER", arguments->epsilon,
      "The absolute margin by which the target wins; by default 1e-9 of the largest cost");
  command.option("--expect", "COLUMN", arguments->outlook.expect,
                 "Where each row is judged: security (the default), best_reply, or a column");
  command.repeated("--belief", "LIST", arguments->beliefs,
                   "The columns' probabilities, as in 0.7,0.3; once for each opponent");
  command.option("--limit-risk", "P", arguments->outlook.limit_risk,
                 "Each limit must hold in all columns but some of this total probability");
  command.flag("--keep-worst", arguments->outlook.keep_worst,
               "Let a row be played that is the worst for some objective");
  command.flag("--json", arguments->json, "Print one JSON object");
  command.option("--html", "FILE", arguments->html, "Write a page that shows the decision");
  command.option("--nfg", "FILE", arguments->nfg, "Write the adjusted game for Gambit");
  command.action([arguments] { run_solve(*arguments); });
}

}  // namespace vecgame::detail
