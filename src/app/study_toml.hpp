#pragma once

// The parts of a study file. Every error names the file and the line.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/toml_file.hpp"
#include "study/study.hpp"

namespace vecgame::detail {

[[noreturn]] void refuse_at(const toml::node& node, std::string_view cause);
void refuse_unknown_keys(const toml::table& table, const std::vector<std::string_view>& known);

std::optional<std::string> text_key(const toml::table& table, std::string_view key);
std::optional<std::int64_t> whole_key(const toml::table& table, std::string_view key,
                                      std::int64_t least);
/// 0 if there is none. A seed too large for TOML's numbers is given in quotes.
std::uint64_t seed_key(const toml::table& table);

/// Throws InputError for a key that only a study's groups may set.
void refuse_driver_key(std::string_view key);

/// Whether setting `later` undoes `earlier`, as "attacker.weights" does "attacker.weights.0".
bool overrides(std::string_view later, std::string_view earlier);

/// A path as the working directory sees it, when a file in `folder` gave it.
std::string path_from(const std::filesystem::path& folder, const std::string& path);

/// Reads what changes a scenario, and tries each value on the scenario as it then is.
class StudyParts {
 public:
  /// Both arguments must outlive this. `folder` is the study file's.
  StudyParts(const toml::table& file, const std::filesystem::path& folder)
      : file_(&file), folder_(&folder) {}

  /// `[set]`, which it applies.
  std::vector<Change> fixed_changes(Scenario& scenario) const;

  /// `attackers` and `defenders`, or `pairings`.
  std::vector<Group> groups(const Scenario& scenario) const;

  /// `[grid]`, then `[sample]`.
  std::vector<Axis> axes(const Scenario& scenario) const;

 private:
  SettingValue assigned(Scenario& scenario, const std::string& key, const toml::node& node) const;
  Entrant entrant(const toml::node& node, Role role, Scenario scenario) const;
  std::vector<Entrant> entrants(Role role, const Scenario& scenario) const;
  std::vector<Group> pairings(const toml::node& node, const Scenario& scenario) const;
  Axis axis(const std::string& key, const toml::node& node, bool sampled, Scenario scenario) const;

  const toml::table* file_;
  const std::filesystem::path* folder_;
};

}  // namespace vecgame::detail
