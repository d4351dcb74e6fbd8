#include <mutex>

#include "game/ask_rule.hpp"
#include "io/track_file.hpp"
#include "python/course.hpp"
#include "python/long_calls.hpp"
#include "python/races.hpp"
#include "report/pages.hpp"
#include "report/standings_report.hpp"
#include "study/trial.hpp"
#include "vecgame/error.hpp"

namespace vecgame::python {
namespace {

using detail::Role;

/// Holds whatever control it was last given, and is asked again when the caller's turn is over.
class RemoteDriver final : public detail::Driver {
 public:
  explicit RemoteDriver(const detail::DriverCommand& command) : command_(command) {}

  void start(detail::Random /*random*/, double /*own_s*/, double /*opponent_s*/) override {}

  detail::DriverCommand drive(const detail::Observation& /*observation*/) override {
    return command_;
  }

 private:
  const detail::DriverCommand& command_;
};

/// A race that Python moves on a few steps at a time, with the controls of the cars that it drives.
/// The same controls give the same race, so a replay needs only those.
class SteppedRace {
 public:
  SteppedRace(const Races& races, const std::vector<bool>& remote)
      : batch_(races.batch),
        course_(course_of(batch_.scenario)),
        commands_(course_.cars.size()),
        simulator_(batch_.scenario, remote_drivers(remote)),
        places_(course_.cars.size()) {
    simulator_.measure_closeness();
  }
  SteppedRace(const SteppedRace&) = delete;
  SteppedRace& operator=(const SteppedRace&) = delete;

  detail::Scenery scenery() const { return simulator_.venue().scenery(); }
  const Course& course() const { return course_; }
  const detail::Scenario& scenario() const { return batch_.scenario; }

  void start(std::uint64_t seed, std::int64_t number, bool record) {
    const auto lock = exclusively();
    const auto starts = std::ssize(batch_.starts);
    id_ = batch_.id(starts > 0 ? number % starts : number);
    id_.seed = seed;
    recording_ = {};
    simulator_.start(id_, record ? &recording_ : nullptr);
    for (const Role role : simulator_.roles())
      follow(role, simulator_.start_s(role) * course_.start_scale);
  }

  void advance(const std::vector<Row<Control>>& controls, int steps) {
    const auto lock = exclusively();
    for (const Role role : simulator_.roles())
      commands_[role] = {std::bit_cast<Control>(controls.at(role)), steps};
    without_gil([&] {
      // In pieces, so that no car gets far from where it was last found on the track.
      constexpr int kPiece = 5;
      for (int done = 0; done < steps && !simulator_.over(); done += kPiece) {
        simulator_.advance(std::min(kPiece, steps - done));
        for (const Role role : simulator_.roles()) follow(role, places_[role].s);
      }
    });
  }

  /// Runs the rest exactly as `vecgame race` does, if all drivers are built in.
  void finish() {
    const auto lock = exclusively();
    without_gil([&] { simulator_.advance(batch_.scenario.steps); });
  }

  /// The step, whether the race is over, and every car's state and place.
  auto look() {
    const auto lock = exclusively();
    std::vector<CarState> states;
    for (const Role role : simulator_.roles()) states.push_back(simulator_.state(role));
    return std::tuple(simulator_.step(), simulator_.over(), states, places_);
  }

  /// The nearest other car.
  int rival(int role) {
    const auto lock = exclusively();
    return seen_by(role).rival;
  }

  std::span<const Obstacle> obstacles() {
    const auto lock = exclusively();
    return seen_by(0).obstacles;
  }

  /// What a car's sensors last gave of itself and of the other, if it has sensors.
  std::optional<std::pair<CarState, CarState>> sensed(int role) {
    const auto lock = exclusively();
    const detail::Observation seen = seen_by(role);
    if (!seen.sensors) return std::nullopt;
    return std::pair(seen.own, seen.opponent);
  }

  auto figures() {
    const auto lock = exclusively();
    return figure_row(simulator_.figures());
  }

  double score(int goal) {
    const auto lock = exclusively();
    return score_of(static_cast<detail::Goal>(goal), simulator_.figures(), simulator_.closeness());
  }

  std::string standings() {
    const auto lock = exclusively();
    return standings_json(batch_.scenario, simulator_.standings());
  }

  auto recorded_states() {
    const auto lock = exclusively();
    std::vector<Floats> tables;
    for (const auto& states : recording_.states) tables.push_back(to_table<CarState>(states));
    return tables;
  }

  /// For each decision: the step, the car, its game and method, both cars' paths, and its words.
  nb::list recorded_decisions() {
    const auto lock = exclusively();
    const auto tables = [](const std::vector<std::vector<Point>>& paths) {
      nb::list list;
      for (const std::vector<Point>& path : paths) list.append(to_table<Point>(path));
      return list;
    };
    nb::list decisions;
    for (const detail::DecisionRecord& each : recording_.decisions) {
      if (each.game.ego.objectives.empty()) continue;
      decisions.append(nb::make_tuple(
          each.step, static_cast<int>(each.car), to_python(PosedGame(detail::PosedView(each.game))),
          each.result.row, each.result.column, tables(each.ego_paths), tables(each.opponent_paths),
          each.move, to_str(each.summary), to_str(each.remark)));
    }
    return decisions;
  }

  nb::str html(const std::vector<std::string>& drivers) {
    const auto lock = exclusively();
    const detail::Scenario renamed = with_drivers(batch_.scenario, drivers);
    return to_str(
        without_gil([&] { return race_page(renamed, id_, simulator_.figures(), recording_); }));
  }

 private:
  std::vector<std::unique_ptr<detail::Driver>> remote_drivers(const std::vector<bool>& remote) {
    std::vector<std::unique_ptr<detail::Driver>> drivers(commands_.size());
    for (std::size_t car = 0; car < drivers.size(); ++car) {
      if (remote.at(car)) drivers[car] = std::make_unique<RemoteDriver>(commands_[car]);
    }
    return drivers;
  }

  detail::Observation seen_by(int role) {
    if (role < 0 || role >= std::ssize(places_)) throw InputError("there is no such car");
    return simulator_.observation(Role{role});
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
  std::vector<detail::DriverCommand> commands_;
  detail::Simulator simulator_;
  detail::RaceId id_;
  detail::Recording recording_;
  std::vector<TrackPlace> places_;
  std::mutex in_use_;
};

/// The track, the cars, their built-in drivers' periods in steps, the time step and the steps.
auto describe_course(const SteppedRace& race) {
  const Course& course = race.course();
  return std::tuple(detail::TrackFile{course.track}, course.cars, course.decision_steps,
                    race.scenario().time_step, race.scenario().steps);
}

}  // namespace

void bind_stepped_race(nb::module_& module) {
  nb::class_<SteppedRace>(module, "SteppedRace")
      .def(nb::init<const Races&, const std::vector<bool>&>())
      .def("course", describe_course)
      .def("start", &SteppedRace::start)
      .def("advance", &SteppedRace::advance)
      .def("finish", &SteppedRace::finish)
      .def("look", &SteppedRace::look)
      .def("score", &SteppedRace::score)
      .def("rival", &SteppedRace::rival)
      .def("obstacles", &SteppedRace::obstacles)
      .def("standings", &SteppedRace::standings)
      .def("sensed", &SteppedRace::sensed)
      .def("figures", &SteppedRace::figures)
      .def("outlines", [](const SteppedRace& race) { return outline_tables(race.scenery()); })
      .def_prop_ro("length_unit",
                   [](const SteppedRace& race) { return to_str(race.scenery().length_unit); })
      .def("recorded_states", &SteppedRace::recorded_states)
      .def("recorded_decisions", &SteppedRace::recorded_decisions)
      .def("html", &SteppedRace::html);
}

}  // namespace vecgame::python
