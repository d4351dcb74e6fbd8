#include "cli/commands.hpp"

namespace vecgame::detail {

void add_analyze_command(Arguments /*program*/) {}

}  // namespace vecgame::detail
