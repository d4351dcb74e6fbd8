#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/games/cost_budget.hpp"
#include "io/games/nfg_file.hpp"
#include "io/table/number_text.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// The format's tokens: braces, quoted texts and words. Commas count as space.
class NfgTokens {
 public:
  NfgTokens(std::string_view text, const std::string& source) : text_(text), source_(source) {
    advance();
  }

  bool at_end() const { return token_.empty(); }
  bool at_text() const { return token_.starts_with('"'); }
  std::size_t bytes_left() const { return text_.size() - offset_; }
  std::string place() const {
    return fmt::format("{}: {}", source_, line_and_column(text_, offset_));
  }

  bool take(std::string_view token) {
    if (token_ != token) return false;
    advance();
    return true;
  }

  void require(std::string_view token, std::string_view purpose) {
    if (!take(token)) refuse_token(fmt::format("\"{}\" {}", token, purpose));
  }

  std::string text(std::string_view what) {
    if (!at_text()) refuse_token(fmt::format("{} in quotes", what));
    if (token_.size() < 2 || token_.back() != '"') refuse("the quote is never closed");
    std::string plain;
    for (std::size_t i = 1; i + 1 < token_.size(); ++i) {
      if (token_[i] == '\\' && (token_[i + 1] == '"' || token_[i + 1] == '\\')) ++i;
      plain += token_[i];
    }
    advance();
    return plain;
  }

  std::uint64_t whole_number(std::string_view what, std::uint64_t least, std::uint64_t most) {
    std::uint64_t number = 0;
    const char* const end = token_.data() + token_.size();
    const auto parsed = std::from_chars(token_.data(), end, number);
    if (parsed.ec != std::errc{} || parsed.ptr != end || number < least || number > most) {
      refuse_token(fmt::format("{} from {} to the limit of {}", what, least, most));
    }
    advance();
    return number;
  }

  /// A payoff, which may be a fraction, as a cost.
  double cost() {
    const std::string_view unsigned_token = token_.substr(token_.starts_with('+') ? 1 : 0);
    const std::size_t slash = unsigned_token.find('/');
    const auto above = parse_plain_number(unsigned_token.substr(0, slash));
    const auto below = slash == std::string_view::npos
                           ? 1.0
                           : parse_plain_number(unsigned_token.substr(slash + 1));
    if (!above || !below) refuse_token("a payoff");
    if (*below == 0) refuse(fmt::format("{} divides by zero", excerpt(token_)));
    const double payoff = *above / *below;
    if (!std::isfinite(payoff) || !std::isfinite(*below)) refuse_token("a finite payoff");
    advance();
    return 0 - payoff;  // Not -payoff, which turns 0 into -0.
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", place(), cause));
  }

  [[noreturn]] void refuse_token(std::string_view expected) const {
    refuse(fmt::format("expected {}, not {}", expected,
                       at_end() ? "the end of the file" : excerpt(token_)));
  }

 private:
  static bool is_space(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == ',' || c == '\f';
  }

  void advance() {
    offset_ += token_.size();
    while (offset_ < text_.size() && is_space(text_[offset_])) ++offset_;
    const std::string_view rest = text_.substr(offset_);
    const auto ends_word = [](char c) { return is_space(c) || c == '{' || c == '}' || c == '"'; };
    const std::size_t word = std::find_if(rest.begin(), rest.end(), ends_word) - rest.begin();
    token_ = rest.substr(0, rest.starts_with('"') ? quoted_length(rest, 1, "\"", true)
                                                  : std::max<std::size_t>(word, 1));
  }

  std::string_view text_;
  const std::string& source_;
  std::size_t offset_ = 0;
  std::string_view token_;
};

void read_nfg_heading(NfgTokens& tokens) {
  tokens.require("NFG", "to begin the file");
  tokens.require("1", "as the format's version");
  if (!tokens.take("R") && !tokens.take("D")) tokens.refuse_token("\"R\" or \"D\"");
  tokens.text("the game's title");
  tokens.require("{", "before the players");
  std::size_t players = 0;
  for (; tokens.at_text(); ++players) tokens.text("a player");
  if (players != 2) {
    tokens.refuse(fmt::format(
        "the game has {} player{}, and only games of two players can be read{}", players,
        players == 1 ? "" : "s",
        players > 2 ? R"( from .nfg; for more, write JSON with a list of "opponents")" : ""));
  }
  tokens.require("}", "after the players");
}

/// A player's strategies come as their number or as their labels.
std::uint64_t read_nfg_strategies(NfgTokens& tokens, NamedPlayer& player) {
  if (!tokens.take("{")) return tokens.whole_number("a number of strategies", 1, kMaxFileActions);
  do {
    if (std::ssize(player.actions) == kMaxFileActions) {
      tokens.refuse(fmt::format("too many strategies; the limit is {}", kMaxFileActions));
    }
    player.actions.push_back(tokens.text("a strategy"));
  } while (!tokens.take("}"));
  return player.actions.size();
}

using NfgOutcome = std::array<double, 2>;

std::vector<NfgOutcome> read_nfg_outcomes(NfgTokens& tokens) {
  std::vector<NfgOutcome> outcomes = {{0, 0}};  // Outcome 0 is "none".
  while (!tokens.take("}")) {
    if (std::ssize(outcomes) > kMaxMatrixCosts) {
      tokens.refuse(fmt::format("too many outcomes; the limit is {}", kMaxMatrixCosts));
    }
    tokens.require("{", "to begin an outcome");
    tokens.text("the outcome's name");
    outcomes.push_back({tokens.cost(), tokens.cost()});
    tokens.require("}", "after an outcome's two payoffs");
  }
  return outcomes;
}

/// The first player's strategy changes fastest.
void read_nfg_cells(NfgTokens& tokens, Matrix& ego, Matrix& opponent) {
  const std::vector<NfgOutcome> outcomes =
      tokens.take("{") ? read_nfg_outcomes(tokens) : std::vector<NfgOutcome>{};
  for (Index j = 0; j < ego.cols(); ++j) {
    for (Index i = 0; i < ego.rows(); ++i) {
      const NfgOutcome costs =
          outcomes.empty()
              ? NfgOutcome{tokens.cost(), tokens.cost()}
              : outcomes[tokens.whole_number("an outcome's number", 0, outcomes.size() - 1)];
      ego(i, j) = costs[0];
      opponent(i, j) = costs[1];
    }
  }
}

}  // namespace

NamedGame parse_nfg(std::string_view text, const std::string& source) {
  NfgTokens tokens(text, source);
  read_nfg_heading(tokens);
  NamedGame game;
  tokens.require("{", "before the strategies");
  const std::uint64_t rows = read_nfg_strategies(tokens, game.ego);
  const std::uint64_t columns = read_nfg_strategies(tokens, game.opponent);
  if (const auto cause = CostBudget().objection(rows, columns)) tokens.refuse(*cause);
  tokens.require("}", "after the two players' strategies");
  if (tokens.at_text()) tokens.text("the comment");
  if (tokens.bytes_left() < rows * columns) {
    tokens.refuse(
        fmt::format("the file ends too soon for the payoffs of a {} x {} game", rows, columns));
  }
  for (NamedPlayer* player : {&game.ego, &game.opponent}) {
    player->objectives.push_back({"cost", Matrix(rows, columns)});
  }
  read_nfg_cells(tokens, game.ego.objectives[0].costs, game.opponent.objectives[0].costs);
  if (!tokens.at_end()) {
    tokens.refuse_token(fmt::format("the end of the file after the {} x {} cells", rows, columns));
  }
  return game;
}

}  // namespace vecgame::detail
