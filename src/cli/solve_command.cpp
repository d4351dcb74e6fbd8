#include "cli/commands.hpp"

namespace vecgame::detail {

void add_solve_command(Arguments /*program*/) {}

}  // namespace vecgame::detail
