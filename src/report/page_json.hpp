#pragma once

#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <string_view>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

using PageJson = nlohmann::json;

/// Bytes that are not UTF-8, as in some file names, become the replacement character.
std::string page_text(const PageJson& json);

/// A user's name, cut so that no number of long ones can swell a page.
std::string page_label(std::string_view name);

/// Lines of equally many points, thinned alike to a number that a browser draws quickly.
std::string packed_lines(std::initializer_list<std::span<const Point>> lines);

}  // namespace vecgame::detail
