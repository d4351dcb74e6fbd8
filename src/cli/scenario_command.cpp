#include <fmt/ranges.h>

#include <memory>

#include "app/scenario_file.hpp"
#include "cli/commands.hpp"

namespace vecgame::detail {
namespace {

struct ScenarioArguments {
  std::optional<std::string> name;
  bool json = false;
};

// A TOML string is a JSON string too.
std::string scenario_members(const BuiltInScenario& scenario) {
  return fmt::format(R"("name": {}, "summary": {})", to_toml(std::string(scenario.name)),
                     to_toml(std::string(scenario.summary)));
}

void print_scenario(const BuiltInScenario& scenario, bool json) {
  if (!json) return fmt::print("{}", scenario.toml);
  fmt::print("{{{}, \"toml\": {}}}\n", scenario_members(scenario),
             to_toml(std::string(scenario.toml)));
}

void list_scenarios(bool json) {
  std::vector<std::string> lines;
  for (const BuiltInScenario& scenario : built_in_scenarios()) {
    lines.push_back(json ? '{' + scenario_members(scenario) + '}'
                         : fmt::format("{:<17}{}", scenario.name, scenario.summary));
  }
  if (json) return fmt::print("{{\"scenarios\": [{}]}}\n", fmt::join(lines, ", "));
  fmt::print("{}\n\n`vecgame scenario NAME > mine.toml` gives you one to edit.\n",
             fmt::join(lines, "\n"));
}

}  // namespace

void add_scenario_command(Arguments program) {
  const auto arguments = std::make_shared<ScenarioArguments>();
  Arguments scenario = program.subcommand("scenario", "List the built-in scenarios, or print one");
  scenario.option("NAME", "NAME", arguments->name, "The scenario to print as TOML");
  scenario.flag("--json", arguments->json, "Print JSON");
  scenario.action([arguments] {
    if (!arguments->name) return list_scenarios(arguments->json);
    print_scenario(built_in_scenario(*arguments->name), arguments->json);
  });
}

}  // namespace vecgame::detail
