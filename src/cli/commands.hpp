#pragma once

#include "cli/arguments.hpp"

namespace vecgame::detail {

void add_solve_command(Arguments program);
void add_analyze_command(Arguments program);
void add_race_command(Arguments program);
void add_scenario_command(Arguments program);
void add_reproduce_command(Arguments program);
void add_track_command(Arguments program);
void add_line_command(Arguments program);
void add_review_command(Arguments program);
void add_identify_command(Arguments program);
void add_replay_command(Arguments program);
void add_study_command(Arguments program);
void add_search_command(Arguments program);

/// The whole `vecgame` command. Returns the exit code.
int run_vecgame(int argc, const char* const* argv);

}  // namespace vecgame::detail
