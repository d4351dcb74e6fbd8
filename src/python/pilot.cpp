#include "vecgame/pilot/pilot.hpp"

#include "estimation/detector_fields.hpp"
#include "estimation/noise_fields.hpp"
#include "io/log_reader.hpp"
#include "io/toml_file.hpp"
#include "io/track_file.hpp"
#include "pilot/pilot_fields.hpp"
#include "python/long_calls.hpp"
#include "python/planner.hpp"
#include "vecgame/files.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/chassis_fields.hpp"

namespace vecgame::python {
namespace {

using DetectionFields = std::tuple<double, double, std::optional<double>, std::optional<double>>;

std::vector<Detection> detections_of(const std::vector<DetectionFields>& list) {
  std::vector<Detection> detections;
  detections.reserve(list.size());
  for (const auto& [x, y, heading, speed] : list) detections.push_back({x, y, heading, speed});
  return detections;
}

std::vector<OpponentFields> opponents_of(std::span<const Opponent> cars) {
  std::vector<OpponentFields> list;
  for (const Opponent& c : cars) {
    list.emplace_back(c.id, c.x, c.y, c.heading, c.speed, c.slip, c.acceleration, c.position_error,
                      c.velocity_error, c.oriented, c.unseen);
  }
  return list;
}

nb::object estimate_fields(const std::optional<OwnEstimate>& own) {
  if (!own) return nb::none();
  return nb::make_tuple(fields_of(own->state), fields_of(own->handling), own->position_error,
                        own->pose_time);
}

Car checked_car(const Fields<Car>& car) {
  validate(from_fields<Car>(car));
  return from_fields<Car>(car);
}

SensorNoise noise_of(const Car& car, const SettingChanges& changes) {
  SensorNoise noise = typical_noise(car);
  change_fields(detail::noise_fields(noise), changes, "noise.");
  return noise;
}

using Ranges = nb::ndarray<const float, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

Scan scan_of(const Ranges& ranges, const std::array<double, 5>& fan) {
  return {{ranges.data(), ranges.size()}, fan[0], fan[1], fan[2], fan[3], fan[4]};
}

DetectorSettings detector_settings(const SettingChanges& changes) {
  DetectorSettings settings;
  change_fields(detail::detector_fields(settings), changes);
  return settings;
}

nb::tuple fit_fields(const ScanFit& fit) {
  constexpr std::array kVerdicts = {"fits", "unchecked", "blind", "mismatch", "mirrored"};
  return nb::make_tuple(fit.x, fit.y, fit.heading, kVerdicts[static_cast<int>(fit.verdict)],
                        fit.share, fit.weak_axis, fit.weak_error, fit.strong_error,
                        fit.heading_error);
}

nb::tuple health_fields(const Health& h) {
  return nb::make_tuple(
      name_of(h.mode), h.grip_scale, h.steering_gain, h.steering_offset, h.left_lock, h.right_lock,
      h.drive_gain, h.brake_gain, h.wheel_scale, h.gyro_bias, h.pose_delay, h.scan_share,
      h.uses_poses, h.uses_scans, h.uses_wheels, h.laps, h.lap_time, h.recording, h.lost_records,
      h.braking, h.steering_delay, h.lidar_turn, h.stall, to_table(h.moved_walls), h.at_limit);
}

std::string_view advice_by_name(std::string_view name) {
  for (int k = 0; k < kPilotStatuses; ++k) {
    if (name_of(static_cast<PilotStatus>(k)) == name) return advice_on(static_cast<PilotStatus>(k));
  }
  return "";
}

void bind_detector(nb::module_& module) {
  nb::class_<ScanMatcher>(module, "ScanMatcher")
      .def("__init__",
           [](ScanMatcher* self, const detail::TrackFile& file, const Fields<Car>& car,
              const SettingChanges& changes) {
             new (self) ScanMatcher(file.track, from_fields<Car>(car), detector_settings(changes));
           })
      .def("match", [](ScanMatcher& self, const Ranges& ranges, const std::array<double, 5>& fan,
                       const std::array<double, 5>& own) {
        return fit_fields(self.match(scan_of(ranges, fan), own[0], own[1], own[2], own[3], own[4]));
      });
  nb::class_<Detector>(module, "Detector")
      .def("__init__",
           [](Detector* self, const detail::TrackFile& file, const Fields<Car>& car,
              const SettingChanges& changes) {
             new (self) Detector(file.track, from_fields<Car>(car), detector_settings(changes));
           })
      .def("detect", [](Detector& self, const Ranges& ranges, const std::array<double, 5>& fan,
                        const std::array<double, 5>& own) {
        const Sighting seen =
            self.detect(scan_of(ranges, fan), own[0], own[1], own[2], own[3], own[4]);
        nb::list cars;
        for (const Detection& car : seen.cars) cars.append(nb::make_tuple(car.x, car.y));
        return nb::make_tuple(cars, to_table(seen.obstacles), seen.usable);
      });
}

class PythonPilot {
 public:
  PythonPilot(const detail::TrackFile& file, const Fields<Car>& figures, nb::handle recipe,
              const SettingChanges& noise, const SettingChanges& own, nb::handle record) {
    const Car car = checked_car(figures);
    PilotSettings settings(car);
    critics_.configure(recipe, settings.planner);
    settings.noise = noise_of(car, noise);
    change_fields(detail::pilot_fields(settings), own);
    settings.record = argument_of(record);
    period_ = settings.planner.period;
    without_gil([&] { pilot_.emplace(file.track, car, settings); });
  }

  double period() const { return period_; }

  Pilot& idle() {
    critics_.check_idle();
    return *pilot_;
  }

  nb::tuple command(double now, nb::handle score) {
    const Command command = critics_.with(score, [&] { return pilot_->command(now); });
    return nb::make_tuple(command.speed, command.acceleration, command.steering,
                          name_of(command.status));
  }

  /// A row for each command, of its time and then the logged and the given one; and the notes.
  nb::tuple replay(nb::handle name, nb::handle score) {
    detail::LogReader reader(detail::InputFile(argument_of(name), detail::kMaxLogBytes));
    std::vector<std::array<double, 9>> rows;
    for (const auto& [time, a, b] :
         critics_.with(score, [&] { return replay_records(reader, *pilot_); })) {
      rows.push_back({time, a.speed, a.acceleration, a.steering, 1.0 * static_cast<int>(a.status),
                      b.speed, b.acceleration, b.steering, 1.0 * static_cast<int>(b.status)});
    }
    nb::list statuses;
    for (int k = 0; k < kPilotStatuses; ++k) statuses.append(name_of(static_cast<PilotStatus>(k)));
    return nb::make_tuple(to_table<std::array<double, 9>>(rows), statuses, to_strs(reader.notes()));
  }

  nb::tuple belief() {
    const Belief& belief = idle().belief();
    return nb::make_tuple(estimate_fields(belief.own), opponents_of(belief.others),
                          plan_fields(belief.plan), belief.tracking_error, belief.replanned,
                          to_table(belief.obstacles));
  }

 private:
  PythonCritics critics_;
  std::optional<Pilot> pilot_;
  double period_ = 0;
};

void bind_chassis(nb::module_& module) {
  module.def("chassis_figures", [](const Fields<Car>& car, const SettingChanges& changes) {
    Chassis chassis = typical_chassis(checked_car(car));
    change_fields(detail::chassis_fields(chassis), changes, "chassis.");
    return fields_of(chassis);
  });
  module.def("advance_on_tyres", [](const Fields<Car>& car, const Fields<Chassis>& chassis,
                                    const Fields<DynamicState>& state,
                                    const Fields<Control>& control, double time_step) {
    return fields_of(advance_on_tyres(from_fields<Car>(car), from_fields<Chassis>(chassis),
                                      from_fields<DynamicState>(state),
                                      from_fields<Control>(control), time_step));
  });
}

void bind_parts(nb::module_& module) {
  nb::class_<Estimator>(module, "Estimator")
      .def("__init__",
           [](Estimator* self, const Fields<Car>& car, const Fields<Chassis>& chassis,
              const SettingChanges& noise) {
             new (self) Estimator(checked_car(car), from_fields<Chassis>(chassis),
                                  noise_of(checked_car(car), noise));
           })
      .def("observe_pose", &Estimator::observe_pose)
      .def("observe_motion", &Estimator::observe_motion)
      .def("observe_control",
           [](Estimator& self, double time, const Fields<Control>& sent) {
             return self.observe_control(time, from_fields<Control>(sent));
           })
      .def("at", [](Estimator& self, double time) { return estimate_fields(self.at(time)); })
      .def("reset", &Estimator::reset);
  nb::class_<Tracker>(module, "Tracker")
      .def("__init__",
           [](Tracker* self, const Fields<Car>& car, const SettingChanges& noise) {
             new (self) Tracker(checked_car(car), noise_of(checked_car(car), noise));
           })
      .def("observe",
           [](Tracker& self, double time, const std::vector<DetectionFields>& list) {
             return self.observe(time, detections_of(list));
           })
      .def("at", [](Tracker& self, double time) { return opponents_of(self.at(time)); })
      .def("reset", &Tracker::reset);
  nb::class_<Controller>(module, "Controller")
      .def("__init__",
           [](Controller* self, const Fields<Car>& car, const Fields<Chassis>& chassis) {
             new (self) Controller(from_fields<Car>(car), from_fields<Chassis>(chassis));
           })
      .def("follow",
           [](Controller& self, const Doubles<2>& table) {
             return self.follow(from_table<Waypoint>(table));
           })
      .def("control", [](Controller& self, const Fields<DynamicState>& state, double interval,
                         const Fields<Handling>& handling) {
        return fields_of(self.control(from_fields<DynamicState>(state), interval,
                                      from_fields<Handling>(handling)));
      });
}

}  // namespace

void bind_pilot(nb::module_& module) {
  bind_chassis(module);
  bind_parts(module);
  bind_detector(module);
  module.def("advice_on", advice_by_name);
  using Self = PythonPilot;
  nb::class_<Self>(module, "Pilot")
      .def(nb::init<const detail::TrackFile&, const Fields<Car>&, nb::handle, const SettingChanges&,
                    const SettingChanges&, nb::handle>())
      .def_prop_ro("period", &Self::period)
      .def(
          "observe_pose",
          [](Self& self, double time, double x, double y, double heading,
             std::optional<double> speed) { self.idle().observe_pose(time, x, y, heading, speed); })
      .def("observe_motion",
           [](Self& self, double time, double speed, std::optional<double> yaw_rate) {
             self.idle().observe_motion(time, speed, yaw_rate);
           })
      .def("observe_others",
           [](Self& self, double time, const std::vector<DetectionFields>& list) {
             self.idle().observe_others(time, detections_of(list));
           })
      .def("observe_obstacles",
           [](Self& self, double time, const std::vector<Fields<Obstacle>>& list) {
             self.idle().observe_obstacles(time, obstacles_of(list));
           })
      .def("set_obstacles",
           [](Self& self, const std::vector<Fields<Obstacle>>& list) {
             self.idle().set_obstacles(obstacles_of(list));
           })
      .def("observe_scan",
           [](Self& self, double time, const Ranges& ranges, const std::array<double, 5>& fan,
              Detector& detector) {
             self.idle().observe_scan(time, scan_of(ranges, fan), detector);
           })
      .def("observe_command",
           [](Self& self, double time, double speed, double steering) {
             self.idle().observe_command(time, speed, steering);
           })
      .def("command", &Self::command)
      .def("set_speed_limit", [](Self& self, double limit) { self.idle().set_speed_limit(limit); })
      .def("set_pace", [](Self& self, double pace) { self.idle().set_pace(pace); })
      .def("set_zones",
           [](Self& self, nb::handle zones) { self.idle().set_zones(zones_from(zones)); })
      .def_prop_rw(
          "clearance", [](Self& self) { return self.idle().planner().settings().clearance; },
          [](Self& self, double clearance) { self.idle().set_clearance(clearance); })
      .def_prop_rw(
          "defend", [](Self& self) { return self.idle().planner().settings().defend; },
          [](Self& self, bool defend) { self.idle().set_defend(defend); })
      .def("save_lessons",
           [](Self& self, nb::handle path) {
             save_lessons(argument_of(path), self.idle().lessons());
           })
      .def("load_lessons",
           [](Self& self, nb::handle path) {
             const Lessons lessons = load_lessons(argument_of(path));
             detail::at_place(argument_of(path), [&] { self.idle().recall(lessons); });
           })
      .def("stop_recording", [](Self& self) { return to_str(self.idle().stop_recording()); })
      .def("replay", &Self::replay)
      .def("reset", [](Self& self) { self.idle().reset(); })
      .def("health", [](Self& self) { return health_fields(self.idle().health()); })
      .def("belief", &Self::belief)
      .def("explain", [](Self& self) { return explanation_fields(self.idle().planner()); })
      .def("race_line",
           [](Self& self) { return to_table<RacePoint>(self.idle().planner().race_line()); })
      .def("line_notes", [](Self& self) { return line_notes_of(self.idle().planner()); });
}

}  // namespace vecgame::python
