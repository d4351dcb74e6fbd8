#pragma once

// A decision against several opponents, for people.

#include "game/field_slice.hpp"

namespace vecgame::detail {

std::string field_report(const NamedField& field, const FieldResult& result);
std::vector<std::string> field_warnings(const NamedField& field, const FieldResult& result);

/// "opponent 2", or "opponent 2 (the leader)".
std::string opponent_words(const NamedField& field, std::size_t opponent);

}  // namespace vecgame::detail
