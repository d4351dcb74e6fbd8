#include <fmt/format.h>

#include "report/drive_report.hpp"
#include "report/page_frame.hpp"
#include "report/page_json.hpp"
#include "report/solve_words.hpp"
#include "world/chassis_fields.hpp"

namespace vecgame::detail {
namespace {

PageJson fields_json(const std::vector<Field>& fields) {
  PageJson json;
  for (const Field& field : fields) json[field.name] = *std::get<double*>(field.member);
  return json;
}

bool needs_advice(const IdentifiedFigure& figure) {
  return figure.source >= IdentifiedFigure::kUntold;
}

PageJson identified_facts(Identification found) {
  constexpr std::array kSources = {"fitted", "given", "guessed", "at a bound", "at least"};
  PageJson facts = {
      {"chassis", fields_json(chassis_fields(found.chassis))},
      {"car", fields_json(car_fields(found.car))},
      {"delay_plus_lag", {{"value", found.response.value}, {"uncertainty", found.response.error}}},
      {"fitted_seconds", found.fitted_seconds},
      {"checked_seconds", found.checked_seconds},
      {"most_sideways_acceleration", found.most_sideways},
      {"warnings", found.notes}};
  for (const IdentifiedFigure& figure : found.figures) {
    facts["figures"].push_back(
        {{"key", figure.key},
         {"value", figure.value},
         {"unit", figure.unit},
         {"uncertainty", figure.error},
         {"source", kSources[figure.source]},
         {"advice", needs_advice(figure) ? PageJson(figure.advice) : PageJson()}});
  }
  for (const FitCheck& check : found.checks)
    facts["check"][std::string(check.name)] = {
        {"unit", check.unit}, {"fitted", check.fitted_miss}, {"guessed", check.guessed_miss}};
  return facts;
}

}  // namespace

std::string identify_report(const Identification& found) {
  std::vector<std::vector<std::string>> cells = {{"figure", "value", "give or take", "unit"}};
  constexpr std::array kDoubts = {"", "as given", "a guess", "at a bound", "at least"};
  std::string untold;
  const auto add = [&](const IdentifiedFigure& figure) {
    cells.push_back({figure.key, fmt::format("{:.3g}", figure.value),
                     figure.source == IdentifiedFigure::kFitted
                         ? fmt::format("{:.2g}", figure.error)
                         : kDoubts[figure.source],
                     std::string(figure.unit)});
    if (needs_advice(figure)) untold += fmt::format("  {}: {}\n", figure.key, figure.advice);
  };
  for (const IdentifiedFigure& figure : found.figures) {
    add(figure);
    if (figure.key == "chassis.steering_lag") add(found.response);
  }
  std::string text = fmt::format(
      "Fitted to {:.0f} s of driving, with up to {:.1f} m/s^2 in bends. Each doubt is one standard "
      "deviation.\n\n{}\nIn {:.0f} s that the fit did not see, the commands predict, to within "
      "(RMS):\n",
      found.fitted_seconds, found.most_sideways, aligned_table(cells, "lrrl"),
      found.checked_seconds);
  for (const FitCheck& check : found.checks) {
    text += fmt::format("  {}: {:.3f} {}, against {:.3f} before the fit\n", check.name,
                        check.fitted_miss, check.unit, check.guessed_miss);
  }
  if (!untold.empty()) text += "\nThe log cannot tell these. To find out:\n" + untold;
  for (const std::string& note : found.notes)
    text += fmt::format("\nwarning: {}\n", printable(note));
  return text;
}

std::string identify_json(const Identification& found) {
  return page_text(identified_facts(found)) + '\n';
}

std::string identify_page(std::string_view name, const Identification& found) {
  PageJson data = identified_facts(found);
  data["name"] = name;
  for (const FitCheck& check : found.checks)
    data["check"][std::string(check.name)]["curves"] = {check.measured, check.fitted,
                                                        check.guessed};
  return framed_page(name, "web/review/fit.js", page_text(data));
}

}  // namespace vecgame::detail
