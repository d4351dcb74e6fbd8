#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "study/study.hpp"

namespace vecgame::detail {

// docs/studies.md states the same limits.
inline constexpr std::int64_t kMaxStudyRaces = 1'000'000'000;
inline constexpr std::size_t kMaxStudyGroups = 64;
inline constexpr std::int64_t kMaxSearchBudget = 1'000'000;
inline constexpr std::size_t kMaxListedValues = 1000;

struct BuiltInStudy {
  std::string_view name;
  std::string_view summary;
};

std::vector<BuiltInStudy> built_in_studies();

/// The TOML of a built-in study or a file.
std::string study_definition(const std::string& name_or_path);

/// A study, and what the caller wants in place of its own keys.
struct StudyRequest {
  std::string study;  ///< A built-in name or a TOML file.
  std::optional<std::string> scenario;
  std::optional<std::string> tracks;
  std::optional<std::int64_t> races;
  std::optional<std::uint64_t> seed;
  std::vector<std::string> assignments;  ///< `KEY=VALUE`. A key fixed here is no longer varied.
  std::optional<std::string> goal;       ///< With a budget, it makes the study a search.
  std::int64_t budget = 0;
  std::vector<std::string> outside_drivers;  ///< Attackers too, unless the study names them.
};

/// Reads the study and every file that it names, and tries its settings, so that a mistake shows
/// now and not hours into the run. Throws InputError.
Study read_study(const StudyRequest& request);

}  // namespace vecgame::detail
