#include "cli/commands.hpp"

int main(int argc, char** argv) { return vecgame::detail::run_vecgame(argc, argv); }
