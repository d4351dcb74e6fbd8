#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "vecgame/game/field.hpp"

namespace vecgame::detail {

/// One JSON object and a newline. Numbers read back exactly, and matrices go out a row at a time.
void write_result_json(std::ostream& out, const Result& result,
                       const std::vector<std::string>& warnings = {});
void write_field_json(std::ostream& out, const FieldResult& result,
                      const std::vector<std::string>& warnings);

}  // namespace vecgame::detail
