#include <fmt/format.h>

#include <array>
#include <charconv>
#include <set>

#include "game/analysis.hpp"
#include "io/games/nfg_file.hpp"
#include "io/text_file.hpp"

namespace vecgame::detail {
namespace {

/// Gambit wants single blanks between words and none around them, and no backslash at the end.
std::string nfg_label(std::string_view name) {
  std::string label;
  for (const char c : printable(name)) {
    if (c != ' ' || !(label.empty() || label.ends_with(' '))) label += c;
  }
  if (label.ends_with(' ')) label.pop_back();
  if (label.ends_with('\\')) label += '_';
  return label;
}

std::string nfg_strategies(const NamedPlayer& player, Index count) {
  std::set<std::string> used;
  std::string list = "{";
  for (Index i = 0; i < count; ++i) {
    std::string label = player.actions.empty() ? "" : nfg_label(player.actions[i]);
    if (label.empty()) label = std::to_string(i);
    while (!used.insert(label).second) label += fmt::format(" ({})", i);
    list += " \"";
    for (const char c : label) list.append(c == '"' || c == '\\' ? 1 : 0, '\\') += c;
    list += '"';
  }
  return list + " }";
}

/// Without an exponent, which not every release of Gambit reads.
void write_nfg_payoff(double cost, char after, OutputFile& file) {
  std::array<char, 400> text;
  char* end = std::to_chars(text.data(), &text.back(), 0 - cost, std::chars_format::fixed).ptr;
  *end++ = after;
  file.write({text.data(), end});
}

Matrix effective_costs(std::span<const Objective> player, const Matrix& adjustment) {
  if (adjustment.size() == 0) return weighted_costs(player);
  return player[0].costs.matrix() + adjustment;
}

}  // namespace

void write_nfg(const NamedGame& game, const Result& result, OutputFile& file) {
  const GameView view(game);
  const Matrix ego = effective_costs(Game(view).ego, result.adjustment);
  const Matrix opponent = effective_costs(Game(view).opponent, result.opponent_adjustment);
  file.write(fmt::format(
      "NFG 1 R \"{} game, method {}\" {{ \"ego\" \"opponent\" }}\n\n{{ {}\n{}\n}}\n"
      "\"Payoffs are negated costs. vecgame plays row {} and column {}, counting from 0.\"\n\n",
      result.adjusted ? "Adjusted" : "Weighted", name_of(result.method),
      nfg_strategies(game.ego, ego.rows()), nfg_strategies(game.opponent, ego.cols()), result.row,
      result.column));
  for (Index j = 0; j < ego.cols(); ++j) {
    for (Index i = 0; i < ego.rows(); ++i) {
      write_nfg_payoff(ego(i, j), ' ', file);
      write_nfg_payoff(opponent(i, j), i + 1 < ego.rows() ? ' ' : '\n', file);
    }
  }
}

}  // namespace vecgame::detail
