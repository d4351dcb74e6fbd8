#include "cli/commands.hpp"

namespace vecgame::detail {

void add_track_command(Arguments /*program*/) {}

}  // namespace vecgame::detail
