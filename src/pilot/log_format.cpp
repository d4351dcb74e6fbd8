#include "pilot/log_format.hpp"

#include "estimation/noise_fields.hpp"
#include "pilot/pilot_fields.hpp"
#include "planner/planner_fields.hpp"
#include "world/car_fields.hpp"
#include "world/chassis_fields.hpp"

namespace vecgame::detail {

std::vector<std::pair<std::string, Field>> PilotRecipe::fields() {
  std::vector<std::pair<std::string, Field>> all;
  const auto add = [&](const char* prefix, const std::vector<Field>& group) {
    for (const Field& field : group) all.emplace_back(prefix, field);
  };
  add("car.", car_fields(car));
  add("opponent.", car_fields(settings.planner.opponent.value()));
  add("chassis.", chassis_fields(settings.planner.chassis.value()));
  add("noise.", noise_fields(settings.noise));
  add("planner.", planner_fields(settings.planner));
  add("", pilot_fields(settings));
  add("", {{"own_code", &own_code, 0, 1000, "critics and rules of the user's"}});
  return all;
}

DetectorFigures figures_of(const Detector& detector) {
  const auto& [x, y, heading, margin, reach, upside_down, walls] = detector.settings();
  DetectorFigures figures = {x, y, heading, margin, reach, 1.0 * upside_down, 1.0 * walls};
  for (std::size_t k = 0; k < kCarFields.size(); ++k)
    figures[7 + k] = detector.other().*kCarFields[k].member;
  return figures;
}

Detector detector_from(const Track& track, const DetectorFigures& f) {
  Car other;
  for (std::size_t k = 0; k < kCarFields.size(); ++k) other.*kCarFields[k].member = f[7 + k];
  return {track, other, {f[0], f[1], f[2], f[3], f[4], f[5] != 0, f[6] != 0}};
}

}  // namespace vecgame::detail
