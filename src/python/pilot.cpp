#include "io/log_reader.hpp"
#include "io/toml_file.hpp"
#include "io/track_file.hpp"
#include "pilot/pilot_fields.hpp"
#include "python/driver.hpp"
#include "vecgame/files.hpp"

namespace vecgame::python {
namespace {

using HeldPilot = Held<Pilot>;

void make_pilot(HeldPilot* self, const detail::TrackFile& file, const Car& car, nb::handle recipe,
                const SettingChanges& noise, const SettingChanges& own, nb::handle record) {
  const SensorNoise checked = noise_of(car, noise);
  PilotSettings settings(car);
  settings.noise = checked;
  change_fields(detail::pilot_fields(settings), own);
  settings.record = argument_of(record);
  new (self) HeldPilot(file.track, car, settings, settings.planner, recipe);
}

/// A row for each command, of its time and then the logged and the given one; and the notes.
std::pair<Floats, Texts> replay_log(HeldPilot& self, nb::handle name, nb::handle score) {
  detail::LogReader reader(detail::InputFile(argument_of(name), detail::kMaxLogBytes));
  std::vector<std::array<double, 9>> rows;
  for (const auto& [time, a, b] :
       self.with(score, [&](Pilot& pilot) { return replay_records(reader, pilot); })) {
    rows.push_back({time, a.speed, a.acceleration, a.steering, 1.0 * static_cast<int>(a.status),
                    b.speed, b.acceleration, b.steering, 1.0 * static_cast<int>(b.status)});
  }
  return {to_table<std::array<double, 9>>(rows), to_strs(reader.notes())};
}

nb::typed<nb::dict, nb::str, nb::str> advice_by_status() {
  nb::typed<nb::dict, nb::str, nb::str> advice;
  for (int k = 0; k < kPilotStatuses; ++k)
    advice[to_python(static_cast<PilotStatus>(k))] = advice_on(static_cast<PilotStatus>(k));
  return advice;
}

}  // namespace

void bind_pilot(nb::module_& module) {
  module.def("advice_by_status", advice_by_status);
  bind_driver<Pilot>(module, "Pilot")
      .def("__init__", make_pilot)
      .def("observe_pose", when_idle(&Pilot::observe_pose))
      .def("observe_motion", when_idle(&Pilot::observe_motion))
      .def("observe_others", when_idle(&Pilot::observe_others))
      .def("observe_obstacles", when_idle(&Pilot::observe_obstacles))
      .def("observe_scan", when_idle(&Pilot::observe_scan))
      .def("observe_command", when_idle(&Pilot::observe_command))
      .def("set_obstacles", when_idle(&Pilot::set_obstacles))
      .def("set_speed_limit", when_idle(&Pilot::set_speed_limit))
      .def("set_pace", when_idle(&Pilot::set_pace))
      .def("reset", when_idle(&Pilot::reset))
      .def("command",
           [](HeldPilot& self, double now, nb::handle score) {
             return self.with(score, [&](Pilot& pilot) { return pilot.command(now); });
           })
      .def("health", [](HeldPilot& self) { return self.idle().health(); })
      .def("belief", [](HeldPilot& self) { return self.idle().belief(); })
      .def("save_lessons",
           [](HeldPilot& self, nb::handle path) {
             save_lessons(argument_of(path), self.idle().lessons());
           })
      .def("load_lessons",
           [](HeldPilot& self, nb::handle path) {
             const Lessons lessons = load_lessons(argument_of(path));
             detail::at_place(argument_of(path), [&] { self.idle().recall(lessons); });
           })
      .def("stop_recording", [](HeldPilot& self) { return to_str(self.idle().stop_recording()); })
      .def("replay", replay_log);
}

}  // namespace vecgame::python
