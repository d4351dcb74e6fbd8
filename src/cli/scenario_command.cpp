#include "cli/commands.hpp"

namespace vecgame::detail {

void add_scenario_command(Arguments /*program*/) {}

}  // namespace vecgame::detail
