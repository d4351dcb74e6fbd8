#pragma once

#include <cstdint>
#include <string>

#include "app/study_run.hpp"
#include "report/page_json.hpp"

namespace vecgame::detail {

/// The rates, the differences, the settings that matter and the worst races, for a person.
std::string study_report(const StudyResult& result);

/// One JSON object, as docs/studies.md describes it, and a newline.
std::string study_json(const StudyResult& result);

/// A whole HTML page that needs no other file and no network.
std::string study_page(const StudyResult& result);

/// The same three for a search.
std::string search_report(const StudyResult& result);
std::string search_json(const StudyResult& result);
std::string search_page(const StudyResult& result);

/// A race's settings, figures and command.
PageJson race_json(const Study& study, const NumberedRace& race);

/// The `vecgame race` command, quoted for a shell, that runs one race of a study again.
std::string replay_command(const Study& study, std::int64_t race);

}  // namespace vecgame::detail
