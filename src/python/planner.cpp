#include "io/race_line_file.hpp"
#include "io/track_file.hpp"
#include "python/driver.hpp"

namespace vecgame::python {
namespace {

std::pair<Floats, Texts> read_line(nb::handle path, const std::optional<std::string>& text) {
  detail::Notes notes;
  const std::string name = argument_of(path);
  const RaceLine line =
      text ? detail::parse_race_line(*text, name, notes) : detail::read_race_line(name, notes);
  return {to_table<RacePoint>(line), to_strs(notes)};
}

}  // namespace

std::optional<Explained> explained(const Planner& planner) {
  const PlanExplanation found = planner.explain();
  const PlanExplanation::Player &own = found.own, &its = found.opponent;
  if (own.actions.empty()) return std::nullopt;
  const PosedGame game = {found.game, own.objective_names, its.objective_names, own.actions,
                          its.actions};
  return Explained{to_python(game),
                   candidates_array(own.candidates),
                   candidates_array(its.candidates),
                   found.result.method,
                   to_str(found.remark),
                   to_str(found.move),
                   to_str(found.summary)};
}

void bind_planner(nb::module_& module) {
  module.def("read_race_line", read_line);
  module.def("race_line_csv", [](const Doubles<2>& table) {
    return detail::race_line_csv(from_table<RacePoint>(table));
  });
  using Self = Held<Planner>;
  bind_driver<Planner>(module, "Planner")
      .def("__init__",
           [](Self* self, const detail::TrackFile& file, const Car& car, nb::handle recipe) {
             PlannerSettings settings;
             new (self) Self(file.track, car, settings, settings, recipe);
           })
      .def("plan",
           [](Self& self, CarState own, std::optional<CarState> other, nb::handle score) {
             return self.with(score, [&](Planner& planner) {
               return other ? planner.plan(own, *other) : planner.plan(own);
             });
           })
      .def("update",
           [](Self& self, double time, CarState own, std::span<const Opponent> others,
              std::span<const Obstacle> obstacles, double speed_limit, nb::handle score) {
             const Scene scene = {time, own, others, obstacles, speed_limit};
             return self.with(score, [&](Planner& planner) { return planner.update(scene); });
           })
      .def("crowded", [](Self& self) { return self.idle().crowded(); })
      .def("reset", when_idle<Planner>(nb::overload_cast<>(&Planner::reset)))
      .def("reset", when_idle<Planner>(nb::overload_cast<double, double>(&Planner::reset)));
}

}  // namespace vecgame::python
