#include "cli/commands.hpp"

namespace vecgame::detail {

void add_study_command(Arguments /*program*/) {}

}  // namespace vecgame::detail
