#pragma once

#include <array>
#include <string_view>

namespace vecgame::detail {

/// What a value is to the game. The first group are objects and lists, and the rest stand alone.
enum class JsonPart {
  kGame,
  kPlayer,
  kObjective,
  kActions,
  kObjectives,
  kOpponents,
  kMatrices,
  kBelief,
  kCosts,
  kRow,
  kVersion,
  kAction,
  kName,
  kPlayerName,
  kCombine,
  kWeight,
  kLimit,
  kCost,
  kExpect,
  kChance,
  kLimitRisk,
  kKeepWorst,
};

struct JsonKey {
  JsonPart owner;
  std::string_view name;
  JsonPart value;
  bool required = false;
};

inline constexpr std::array<JsonKey, 18> kGameKeys = {{
    {JsonPart::kGame, "ego", JsonPart::kPlayer, true},
    {JsonPart::kGame, "opponent", JsonPart::kPlayer},
    {JsonPart::kGame, "opponents", JsonPart::kOpponents},
    {JsonPart::kPlayer, "name", JsonPart::kPlayerName},
    {JsonPart::kObjective, "combine", JsonPart::kCombine},
    {JsonPart::kGame, "version", JsonPart::kVersion},
    {JsonPart::kPlayer, "actions", JsonPart::kActions},
    {JsonPart::kPlayer, "objectives", JsonPart::kObjectives, true},
    {JsonPart::kPlayer, "expect", JsonPart::kExpect},
    {JsonPart::kPlayer, "belief", JsonPart::kBelief},
    {JsonPart::kGame, "expect", JsonPart::kExpect},
    {JsonPart::kGame, "belief", JsonPart::kBelief},
    {JsonPart::kGame, "limit_risk", JsonPart::kLimitRisk},
    {JsonPart::kGame, "keep_worst", JsonPart::kKeepWorst},
    {JsonPart::kObjective, "name", JsonPart::kName},
    {JsonPart::kObjective, "weight", JsonPart::kWeight},
    {JsonPart::kObjective, "limit", JsonPart::kLimit},
    {JsonPart::kObjective, "costs", JsonPart::kCosts, true},
}};

inline std::string_view json_form_of(JsonPart part) {
  switch (part) {
    case JsonPart::kGame:
      return R"(an object with the keys "ego" and "opponent")";
    case JsonPart::kPlayer:
      return R"(an object with the key "objectives")";
    case JsonPart::kObjective:
      return R"(an object with the key "costs")";
    case JsonPart::kActions:
      return "a list of labels";
    case JsonPart::kObjectives:
      return "a list of objectives";
    case JsonPart::kOpponents:
      return "a list of opponents";
    case JsonPart::kCosts:
      return "a list of rows, as in [[0, 1], [2, 3]]";
    case JsonPart::kRow:
      return "a row of numbers in brackets, as in [[0, 1], [2, 3]]";
    case JsonPart::kBelief:
      return "a list of probabilities";
    case JsonPart::kExpect:
      return R"("security", "best_reply" or a column)";
    case JsonPart::kKeepWorst:
      return "true or false";
    case JsonPart::kAction:
    case JsonPart::kName:
    case JsonPart::kPlayerName:
    case JsonPart::kCombine:
      return "a text";
    default:
      return "a number";
  }
}

}  // namespace vecgame::detail
