#include "cli/commands.hpp"

namespace vecgame::detail {

int run_vecgame(int argc, const char* const* argv) {
  return run_program(argc, argv, [](Arguments program) {
    add_solve_command(program);
    add_analyze_command(program);
    add_race_command(program);
    add_scenario_command(program);
    add_reproduce_command(program);
    add_track_command(program);
    add_line_command(program);
    add_review_command(program);
    add_identify_command(program);
    add_replay_command(program);
    add_study_command(program);
    add_search_command(program);
  });
}

}  // namespace vecgame::detail
