#include "io/games/payoff_pairs.hpp"

#include <fmt/format.h>

#include <optional>

#include "io/characters.hpp"
#include "io/table/number_text.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

namespace {

struct PayoffPair {
  std::string_view first, second;
  std::size_t from = 0, to = 0;  ///< With its brackets.
  bool bracketed = false;
};

/// The next two numbers with a comma between them, from `start` on.
std::optional<PayoffPair> next_pair(std::string_view text, std::size_t start) {
  constexpr std::string_view kBreaks = " \t\n,;|\"()";
  for (std::size_t comma = text.find(',', start); comma != text.npos;
       comma = text.find(',', comma + 1)) {
    const std::size_t end = text.substr(0, comma).find_last_not_of(' ') + 1;
    const std::size_t from = text.substr(0, end).find_last_of(kBreaks) + 1;
    const std::size_t next = std::min(text.find_first_not_of(' ', comma + 1), text.size());
    const std::size_t to = std::min(text.find_first_of(kBreaks, next), text.size());
    PayoffPair pair{text.substr(from, end - from), text.substr(next, to - next), from, to};
    if (from < start || !parse_number(pair.first, '.') || !parse_number(pair.second, '.')) continue;
    pair.bracketed = text.substr(0, from).ends_with('(') && text.substr(to).starts_with(')');
    if (pair.bracketed) --pair.from, ++pair.to;
    return pair;
  }
  return std::nullopt;
}

}  // namespace

void refuse_pairs(std::string_view text, const std::string& source) {
  text = text.substr(0, 4096);
  constexpr std::string_view kWalls = "\t;|\"";
  for (auto pair = next_pair(text, 0); pair; pair = next_pair(text, pair->to)) {
    const std::size_t line = text.rfind('\n', pair->from) + 1;
    if (text.find_first_of("#%", line) == line || text.find('[') < pair->from) continue;
    const std::size_t before = text.substr(0, pair->from).find_last_not_of(' '),
                      after = text.find_first_not_of(' ', pair->to);
    const char left = before == text.npos ? '\n' : text[before],
               right = after == text.npos ? '\n' : text[after];
    const bool ends_row =
        right == ';' && text.find_first_not_of(' ', after + 1) >= text.find('\n', after);
    const int walls =
        (kWalls.find(left) != text.npos) + (kWalls.find(right) != text.npos && !ends_row);
    const bool spaced = pair->second.data()[-1] == ' ';
    const bool whole_cell = walls == 2 || (walls == 1 && (left == '\n' || right == '\n'));
    const bool beside_another =
        pair->bracketed && (left == ')' || right == '(' || right == ',' || whole_cell);
    // "4, 2  0, 6" has nothing but blanks between its cells.
    const auto next = next_pair(text, pair->to);
    const bool in_a_row = spaced && next && next->from == after && after > pair->to;
    if (!beside_another && !in_a_row && !(spaced && whole_cell)) continue;
    throw InputError(
        fmt::format("{}: {}: {} is not one number; {}", source, line_and_column(text, pair->from),
                    excerpt(text.substr(pair->from, pair->to - pair->from)), kPairsAdvice));
  }
}

std::string one_of_each_pair(std::string_view text, const std::string& source, bool second) {
  std::string picked;
  std::size_t copied = 0;
  for (auto pair = next_pair(text, 0); pair; pair = next_pair(text, copied)) {
    picked.append(text.substr(copied, pair->from - copied))
        .append(second ? pair->second : pair->first);
    copied = pair->to;
  }
  if (copied == 0)
    throw InputError(source + ": --pairs needs cells such as 4, 2, and this has none");
  return picked.append(text.substr(copied));
}

}  // namespace vecgame::detail
