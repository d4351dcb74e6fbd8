#pragma once

#include <map>
#include <string>
#include <vector>

namespace vecgame {

/// What a pilot has learnt, and of which car and track: lists of numbers, by name. docs/pilot.md
/// has the names, and vecgame/files.hpp saves and loads them.
using Lessons = std::map<std::string, std::vector<double>, std::less<>>;

}  // namespace vecgame
