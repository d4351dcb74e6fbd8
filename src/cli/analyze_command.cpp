#include <iostream>
#include <memory>

#include "cli/commands.hpp"
#include "cli/game_arguments.hpp"
#include "game/analysis.hpp"
#include "io/game_file.hpp"
#include "report/analysis_report.hpp"

namespace vecgame::detail {
namespace {

struct AnalyzeArguments {
  GameArguments game;
  bool json = false;
};

void run_analyze(const AnalyzeArguments& arguments) {
  const NamedGame game = only_duel(arguments.game.read(), "analyze");
  const GameView view(game);
  const Matrix ego = weighted_costs(Game(view).ego);
  const Matrix opponent = weighted_costs(Game(view).opponent);
  const Analysis analysis = analyze(view, ego, opponent);
  if (arguments.json) {
    write_analysis_json(std::cout, ego, analysis);
  } else {
    std::cout << analysis_report(game, ego, opponent, analysis);
  }
}

}  // namespace

void add_analyze_command(Arguments program) {
  Arguments command = program.subcommand("analyze",
                                         "Find the pure, mixed and Pareto-Nash equilibria, "
                                         "security strategies and potential of a game");
  const auto arguments = std::make_shared<AnalyzeArguments>();
  arguments->game.declare(command);
  command.flag("--json", arguments->json, "Print one JSON object");
  command.action([arguments] { run_analyze(*arguments); });
}

}  // namespace vecgame::detail
