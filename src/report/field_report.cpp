#include "report/field_report.hpp"

#include <fmt/format.h>

#include "report/solve_report.hpp"
#include "report/solve_words.hpp"

namespace vecgame::detail {

std::string opponent_words(const NamedField& field, std::size_t opponent) {
  return "opponent " + action_words({field.opponents}, static_cast<Index>(opponent));
}

std::vector<std::string> field_warnings(const NamedField& field, const FieldResult& result) {
  const FieldSlice slice = named_slice_of(field, result, 0);
  std::vector<std::string> warnings = slice.game.notes;
  std::ranges::copy(solve_warnings(slice.game, slice.result), std::back_inserter(warnings));
  return warnings;
}

std::string field_report(const NamedField& field, const FieldResult& result) {
  const FieldSlice slice = named_slice_of(field, result, 0);
  std::vector<std::vector<std::string>> columns;
  for (std::size_t k = 0; k < field.duels.size(); ++k) {
    columns.push_back({opponent_words(field, k),
                       "column " + action_words(field.duels[k].opponent, result.columns[k])});
  }
  const std::string opening = fmt::format(
      "Ego plays row {}, by the {} method, against:\n\n{}\n{}",
      action_words(slice.game.ego, result.row), name_of(result.method),
      aligned_table(columns, "ll"),
      wrapped_paragraph(
          "Below, \"the opponent\" is all of them, and its \"column\" is all of these."));
  return solve_report(slice.game, slice.result, opening);
}

}  // namespace vecgame::detail
