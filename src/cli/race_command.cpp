#include "cli/commands.hpp"

namespace vecgame::detail {

void add_race_command(Arguments /*program*/) {}

}  // namespace vecgame::detail
