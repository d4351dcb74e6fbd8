#include <mutex>

#include "io/track_file.hpp"
#include "python/course.hpp"
#include "python/long_calls.hpp"
#include "python/races.hpp"
#include "report/pages.hpp"

namespace vecgame::python {
namespace {

using detail::kRoles;
using detail::PerCar;
using detail::Role;

/// Holds whatever control it was last given, and is asked again when the caller's turn is over.
class RemoteDriver final : public detail::Driver {
 public:
  RemoteDriver(const detail::DriverCommand& command, PerCar<double>& start_s, Role role)
      : command_(command), start_s_(start_s), role_(role) {}

  void start(detail::Random /*random*/, double own_s, double opponent_s) override {
    start_s_[role_] = own_s;
    start_s_[other(role_)] = opponent_s;
  }
  detail::DriverCommand drive(const detail::Observation& /*observation*/) override {
    return command_;
  }

 private:
  const detail::DriverCommand& command_;
  PerCar<double>& start_s_;
  Role role_;
};

/// A race that Python moves on a few steps at a time, with the controls of the cars that it drives.
/// The same controls give the same race, so a replay needs only those.
class SteppedRace {
 public:
  SteppedRace(const Races& races, const PerCar<bool>& remote)
      : batch_(races.batch),
        course_(course_of(batch_.scenario)),
        simulator_(batch_.scenario, remote_drivers(remote)) {}
  SteppedRace(const SteppedRace&) = delete;
  SteppedRace& operator=(const SteppedRace&) = delete;

  const Course& course() const { return course_; }
  const detail::Scenario& scenario() const { return batch_.scenario; }

  void start(std::uint64_t seed, std::int64_t number, bool record) {
    const auto lock = exclusively();
    const auto starts = std::ssize(batch_.starts);
    id_ = batch_.id(starts > 0 ? number % starts : number);
    id_.seed = seed;
    recording_ = {};
    simulator_.start(id_, record ? &recording_ : nullptr);
    for (const Role role : kRoles) follow(role, start_s_[role] * course_.start_scale);
  }

  void advance(const PerCar<Fields<Control>>& controls, int steps) {
    const auto lock = exclusively();
    for (const Role role : kRoles) commands_[role] = {from_fields<Control>(controls[role]), steps};
    without_gil([&] {
      // In pieces, so that no car gets far from where it was last found on the track.
      constexpr int kPiece = 5;
      for (int done = 0; done < steps && !simulator_.over(); done += kPiece) {
        simulator_.advance(std::min(kPiece, steps - done));
        for (const Role role : kRoles) follow(role, places_[role].s);
      }
    });
  }

  /// Runs the rest exactly as `vecgame race` does, if both drivers are built in.
  void finish() {
    const auto lock = exclusively();
    without_gil([&] { simulator_.advance(batch_.scenario.steps); });
  }

  /// The step, whether the race is over, both cars' states, and both cars' places.
  nb::tuple look() {
    const auto lock = exclusively();
    const auto state = [&](Role role) { return fields_of(simulator_.state(role)); };
    return nb::make_tuple(simulator_.step(), simulator_.over(),
                          nb::make_tuple(state(kRoles[0]), state(kRoles[1])),
                          nb::make_tuple(fields_of(places_[0]), fields_of(places_[1])));
  }

  /// What a car's sensors last gave of itself and of the other, if it has sensors.
  std::optional<PerCar<Fields<CarState>>> sensed(int role) {
    const auto lock = exclusively();
    const detail::Observation seen = simulator_.observation(kRoles.at(role));
    if (!seen.sensors) return std::nullopt;
    return PerCar<Fields<CarState>>{fields_of(seen.own), fields_of(seen.opponent)};
  }

  auto figures() {
    const auto lock = exclusively();
    return figure_row(simulator_.figures());
  }

  nb::tuple recorded_states() {
    const auto lock = exclusively();
    return nb::make_tuple(to_table<CarState>(recording_.states[0]),
                          to_table<CarState>(recording_.states[1]));
  }

  nb::str html(const PerCar<std::string>& drivers) {
    const auto lock = exclusively();
    detail::Scenario renamed = batch_.scenario;
    renamed.drivers = drivers;
    return to_str(
        without_gil([&] { return race_page(renamed, id_, simulator_.figures(), recording_); }));
  }

 private:
  PerCar<std::unique_ptr<detail::Driver>> remote_drivers(const PerCar<bool>& remote) {
    PerCar<std::unique_ptr<detail::Driver>> drivers;
    for (const Role role : kRoles) {
      if (!remote[role]) continue;
      drivers[role] = std::make_unique<RemoteDriver>(commands_[role], start_s_, role);
    }
    return drivers;
  }

  void follow(Role role, double near_s) {
    const CarState& state = simulator_.state(role);
    places_[role] = course_.track.project({state.x, state.y}, near_s);
  }

  std::unique_lock<std::mutex> exclusively() {
    std::unique_lock lock(in_use_, std::try_to_lock);
    if (!lock) throw std::runtime_error("another thread is running this race");
    return lock;
  }

  detail::Batch batch_;
  Course course_;
  PerCar<detail::DriverCommand> commands_;
  PerCar<double> start_s_{};
  detail::Simulator simulator_;
  detail::RaceId id_;
  detail::Recording recording_;
  PerCar<TrackPlace> places_;
  std::mutex in_use_;
};

/// The track, both cars, their built-in drivers' periods in steps, the time step and the steps.
nb::tuple describe_course(const SteppedRace& race) {
  const Course& course = race.course();
  return nb::make_tuple(detail::TrackFile{course.track},
                        nb::make_tuple(fields_of(course.cars[0]), fields_of(course.cars[1])),
                        course.decision_steps, race.scenario().time_step, race.scenario().steps);
}

}  // namespace

void bind_stepped_race(nb::module_& module) {
  nb::class_<SteppedRace>(module, "SteppedRace")
      .def(nb::init<const Races&, const PerCar<bool>&>())
      .def("course", describe_course)
      .def("start", &SteppedRace::start)
      .def("advance", &SteppedRace::advance)
      .def("finish", &SteppedRace::finish)
      .def("look", &SteppedRace::look)
      .def("sensed", &SteppedRace::sensed)
      .def("figures", &SteppedRace::figures)
      .def("recorded_states", &SteppedRace::recorded_states)
      .def("html", &SteppedRace::html);
}

}  // namespace vecgame::python
