// The parts of a pilot that are useful alone.

#include "estimation/detector_fields.hpp"
#include "estimation/noise_fields.hpp"
#include "io/track_file.hpp"
#include "python/recipe.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/chassis_fields.hpp"

namespace vecgame::python {
namespace {

Chassis changed_chassis(const Car& car, const SettingChanges& changes) {
  validate(car);
  Chassis chassis = typical_chassis(car);
  change_fields(detail::chassis_fields(chassis), changes, "chassis.");
  return chassis;
}

template <class Part>
void make_lidar_part(Part* self, const detail::TrackFile& file, const Car& car,
                     const SettingChanges& changes) {
  DetectorSettings settings;
  change_fields(detail::detector_fields(settings), changes);
  new (self) Part(file.track, car, settings);
}

}  // namespace

SensorNoise noise_of(const Car& car, const SettingChanges& changes) {
  validate(car);
  SensorNoise noise = typical_noise(car);
  change_fields(detail::noise_fields(noise), changes, "noise.");
  return noise;
}

void bind_parts(nb::module_& module) {
  module.def("changed_chassis", changed_chassis);
  module.def("check_chassis", [](const SettingChanges& given) { changed_chassis({}, given); });
  module.def("advance", [](const Car& car, CarState state, Control control, double time_step) {
    validate(car);
    return advance(car, state, control, time_step);
  });
  module.def("advance_on_tyres", advance_on_tyres);
  nb::class_<Estimator>(module, "Estimator")
      .def(
          "__init__",
          [](Estimator* self, const Car& car, const Chassis& chassis, const SettingChanges& noise) {
            new (self) Estimator(car, chassis, noise_of(car, noise));
          })
      .def("observe_pose", &Estimator::observe_pose)
      .def("observe_motion", &Estimator::observe_motion)
      .def("observe_control", &Estimator::observe_control)
      .def("at", &Estimator::at)
      .def("reset", &Estimator::reset);
  nb::class_<Tracker>(module, "Tracker")
      .def("__init__",
           [](Tracker* self, const Car& car, const SettingChanges& noise) {
             new (self) Tracker(car, noise_of(car, noise));
           })
      .def("observe", &Tracker::observe)
      .def("at", &Tracker::at)
      .def("reset", &Tracker::reset);
  nb::class_<Controller>(module, "Controller")
      .def(nb::init<const Car&, const Chassis&>())
      .def("follow",
           [](Controller& self, const Doubles<2>& table) {
             return self.follow(from_table<Waypoint>(table));
           })
      .def("control", &Controller::control);
  nb::class_<ScanMatcher>(module, "ScanMatcher")
      .def("__init__", make_lidar_part<ScanMatcher>)
      .def("match", &ScanMatcher::match);
  nb::class_<Detector>(module, "Detector")
      .def("__init__", make_lidar_part<Detector>)
      .def("detect", &Detector::detect);
}

}  // namespace vecgame::python
