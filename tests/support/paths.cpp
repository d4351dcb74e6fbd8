#include "support/paths.hpp"

namespace vecgame::test {

std::filesystem::path source_dir() { return VECGAME_SOURCE_DIR; }

}  // namespace vecgame::test
