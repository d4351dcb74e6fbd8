#include <sstream>

#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "report/field_report.hpp"
#include "report/pages.hpp"
#include "report/result_json.hpp"

namespace vecgame::python {

namespace {

/// A name, the costs, a weight and a limit.
using ObjectiveFields = std::tuple<std::string, Doubles<2>, double, double>;
using DuelFields =
    std::tuple<std::vector<ObjectiveFields>, std::vector<ObjectiveFields>, nb::tuple>;

detail::NamedPlayer player_of(const std::vector<ObjectiveFields>& objectives) {
  detail::NamedPlayer player;
  for (const auto& [name, costs, weight, limit] : objectives) {
    player.objectives.push_back({name,
                                 Matrix::Map(costs.data(), static_cast<Index>(costs.shape(0)),
                                             static_cast<Index>(costs.shape(1))),
                                 weight, limit});
  }
  return player;
}

struct SolvedField {
  detail::NamedField field;
  FieldResult result;
};

SolvedField solve_duels(const std::vector<DuelFields>& duels, const std::vector<bool>& takes_max,
                        const std::string& method, std::optional<double> epsilon) {
  SolvedField solved;
  for (const auto& [ego, opponent, outlook] : duels)
    solved.field.duels.push_back({player_of(ego), player_of(opponent), {}, outlook_from(outlook)});
  for (const bool most : takes_max)
    solved.field.combine.push_back(most ? Combine::kMax : Combine::kSum);
  const SolverSettings settings{method_of(method), epsilon};
  solved.result =
      without_gil([&] { return solve_field(detail::FieldView(solved.field), settings); });
  return solved;
}

/// The JSON, the report and the page.
std::array<nb::str, 3> field_texts(const std::vector<DuelFields>& duels,
                                   const std::vector<bool>& takes_max, const std::string& method,
                                   std::optional<double> epsilon, bool with_page) {
  const auto [field, result] = solve_duels(duels, takes_max, method, epsilon);
  std::ostringstream json;
  detail::write_field_json(json, result, detail::field_warnings(field, result));
  return {to_str(json.str()), to_str(detail::field_report(field, result)),
          to_str(with_page ? detail::field_page("game", field, result) : "")};
}

}  // namespace

void bind_field(nb::module_& module) { module.def("solve_field", field_texts); }

}  // namespace vecgame::python
