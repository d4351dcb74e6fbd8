#include "io/games/game_parts.hpp"

#include <fmt/format.h>

#include <charconv>

#include "base/names.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

Index expected_column(const std::string& text, const std::vector<std::string>& labels) {
  if (text == "security") return kSecurityColumn;
  if (text == "best_reply") return kBestReply;
  Index column = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), column);
  if (error == std::errc() && end == text.data() + text.size() && column >= 0) return column;
  if (const auto label = std::ranges::find(labels, text); label != labels.end())
    return label - labels.begin();
  std::vector<std::string_view> known = {"security", "best_reply"};
  known.insert(known.end(), labels.begin(), labels.end());
  throw InputError("expect: " + unknown_name("column", text, known));
}

}  // namespace

void GivenOutlook::apply(NamedGame& duel) const {
  if (expect) duel.outlook.expect = expected_column(*expect, duel.opponent.actions);
  if (!belief.empty()) duel.outlook.belief = belief;
  if (limit_risk) duel.outlook.limit_risk = limit_risk;
  duel.outlook.keep_worst = duel.outlook.keep_worst || keep_worst;
}

NamedField assemble(GameParts parts, const std::string& source) {
  NamedField field{.opponents = std::move(parts.names), .listed = parts.listed};
  for (std::size_t o = 0; o < parts.ego_parts.size(); ++o) {
    auto& [matrices, combine] = parts.ego_parts[o];
    if (matrices.empty()) matrices.push_back(std::move(parts.ego.objectives[o].costs));
    if (matrices.size() != parts.opponents.size()) {
      throw InputError(fmt::format(
          "{}: ego.objectives[{}].costs: needs a list with a matrix for each opponent: {}, not {}",
          source, o, parts.opponents.size(), matrices.size()));
    }
    field.combine.push_back(combine);
  }
  for (std::size_t k = 0; k < parts.opponents.size(); ++k) {
    NamedGame& duel = field.duels.emplace_back(NamedGame{parts.ego, std::move(parts.opponents[k])});
    for (std::size_t o = 0; o < parts.ego_parts.size(); ++o)
      duel.ego.objectives[o].costs = std::move(parts.ego_parts[o].matrices[k]);
    try {
      parts.outlook.apply(duel);
      parts.outlooks[k].apply(duel);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", source, error.what()));
    }
  }
  return field;
}

}  // namespace vecgame::detail
