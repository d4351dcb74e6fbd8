#include "io/scenario_text.hpp"

#include <algorithm>
#include <filesystem>

#include "base/embedded.hpp"
#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

std::span<const EmbeddedFile> embedded_scenarios();

std::vector<BuiltInScenario> built_in_scenarios() {
  std::vector<BuiltInScenario> scenarios;
  for (const EmbeddedFile& file : embedded_scenarios()) {
    const std::string_view first_line = file.text.substr(0, file.text.find('\n'));
    scenarios.push_back({file.stem(), trim_blanks(first_line.substr(1)), file.text});
  }
  std::ranges::sort(scenarios, {}, &BuiltInScenario::name);
  return scenarios;
}

BuiltInScenario built_in_scenario(std::string_view name) {
  std::vector<std::string_view> names;
  for (const BuiltInScenario& scenario : built_in_scenarios()) {
    if (scenario.name == name) return scenario;
    names.push_back(scenario.name);
  }
  throw InputError(unknown_name("scenario", name, names));
}

std::string scenario_text(const std::string& name_or_path) {
  std::error_code ignored;
  const bool is_name =
      std::ranges::count(built_in_scenarios(), name_or_path, &BuiltInScenario::name) > 0 ||
      (name_or_path.find_first_of("./") == std::string::npos && name_or_path != "-" &&
       !std::filesystem::exists(name_or_path, ignored));
  return is_name ? std::string(built_in_scenario(name_or_path).toml) : read_text(name_or_path);
}

}  // namespace vecgame::detail
