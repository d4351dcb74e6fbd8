#include "report/replay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "report/page_account.hpp"
#include "report/page_frame.hpp"
#include "report/page_numbers.hpp"
#include "report/replay_decisions.hpp"
#include "world/odometer.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kMostStatesShown = 20'000;
constexpr Index kMostViewsShown = 1000, kMostRivalsViews = 300;
constexpr Index kMostEventsOfAKind = 500;
constexpr std::array kEventNames = {"pass", "contact", "off-track", "fallback", "move"};

std::vector<DecisionLog> decision_logs(const Scenery& scenery) {
  return {scenery.cars.size(), DecisionLog(scenery.cars[kAttacker].width / 25)};
}

/// Every `stride`th state, and the last. On a track they include the distance along it.
std::string packed_states(const std::vector<std::vector<CarState>>& cars, std::size_t stride,
                          const Track* track) {
  NumberWriter numbers;
  for (const std::vector<CarState>& states : cars) {
    for (const auto field : {&CarState::x, &CarState::y, &CarState::heading, &CarState::speed}) {
      std::vector<double> values;
      for (std::size_t step = 0; step + 1 < states.size() + stride; step += stride) {
        values.push_back(states[std::min(step, states.size() - 1)].*field);
      }
      numbers.series(values, 1e-3);
    }
    std::vector<double> along;
    std::optional<TrackOdometer> followed;
    if (track) followed.emplace(*track);
    for (std::size_t step = 0; followed && step + 1 < states.size() + stride; step += stride) {
      const Point at = position(states[std::min(step, states.size() - 1)]);
      followed->follow(at);
      along.push_back(followed->place().s);
    }
    numbers.series(along, 1e-2);
  }
  return packed(numbers.bytes());
}

/// Each kind is thinned by itself, so that a flood of fallbacks hides no contact.
PageJson events_json(const std::vector<Event>& events) {
  PageJson list = PageJson::array();
  for (std::size_t kind = 0; kind < kEventNames.size(); ++kind) {
    std::vector<Event> alike;
    std::ranges::copy_if(events, std::back_inserter(alike),
                         [&](const Event& e) { return static_cast<std::size_t>(e.kind) == kind; });
    for (const Index k : spread_indices(std::ssize(alike), kMostEventsOfAKind)) {
      list.push_back({{"kind", kEventNames[kind]},
                      {"step", alike[k].step},
                      {"car", alike[k].car},
                      {"other", alike[k].other},
                      {"until", alike[k].until}});
    }
  }
  return list;
}

/// Those that a car had a part in, with its fallbacks last.
std::vector<int> steps_worth_detail(std::vector<Event> events, Role car) {
  std::stable_partition(events.begin(), events.end(),
                        [](const Event& event) { return event.kind != Event::Kind::kFallback; });
  std::vector<int> steps;
  for (const Event& event : events) {
    if (event.car == car || (event.other == car && event.kind < Event::Kind::kOffTrack))
      steps.push_back(event.step);
  }
  return steps;
}

/// Adds what a pilot can tell: the cause of each touch that the referee saw, and its own troubles.
/// Returns all of those.
std::vector<Incident> explain_events(const Account& account, Role car, double time_step,
                                     PageJson& events) {
  std::vector<PageJson*> touches;
  for (PageJson& event : events) {
    const bool contact = event["kind"] == "contact";
    if ((contact || event["kind"] == "off-track") && !event.contains("why") &&
        (event["car"] == static_cast<int>(car) ||
         (contact && event["other"] == static_cast<int>(car))))
      touches.push_back(&event);
  }
  std::ranges::stable_sort(touches, {},
                           [](const PageJson* event) { return event->at("step").get<int>(); });
  std::vector<Incident> all;
  for (PageJson* event : touches) {
    const int other = (*event)[(*event)["car"] == static_cast<int>(car) ? "other" : "car"];
    const Incident::Kind kind = (*event)["kind"] == "off-track" ? Incident::kWall
                                : other < 0                     ? Incident::kObstacle
                                                                : Incident::kCar;
    all.push_back(touch_at(account, kind, time_step * (*event)["step"].get<int>(), all));
    *event = incident_event(all.back(), account.walled, car, time_step);
    (*event)["other"] = other;
  }
  for (Incident& each : incidents_of(account)) {
    if (each.kind != Incident::kFault && each.kind != Incident::kSlide) continue;
    if (std::ssize(all) > kMostEventsOfAKind) break;
    events.push_back(
        incident_event(all.emplace_back(std::move(each)), account.walled, car, time_step));
  }
  return all;
}

PageJson assemble_replay(const Scenario& scenario, const Figures& figures,
                         const Recording& recording, const std::vector<DecisionLog>& logs,
                         std::size_t budget) {
  const std::size_t steps = recording.states[kAttacker].size() - 1;
  const std::size_t stride = steps / (2 * kMostStatesShown / logs.size() + 1) + 1;
  const auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
  const Track* const track = circuit && circuit->track ? &*circuit->track : nullptr;
  std::vector<Event> events = recording.events;
  for (const Role car : roles_of(logs.size()))
    std::ranges::copy(logs[car].moves(car), std::back_inserter(events));
  PageJson replay = {{"drivers", drivers_of(scenario)},
                     {"figures", figures_json(figures)},
                     {"timeStep", scenario.time_step},
                     {"steps", steps},
                     {"stride", stride},
                     {"states", packed_states(recording.states, stride, track)},
                     {"lapLength", track && track->closed() ? track->length() : 0},
                     {"events", events_json(events)}};

  for (const Role car : roles_of(logs.size())) {
    const Account& account = recording.accounts[car];
    const std::vector<Incident> incidents =
        account.settings ? explain_events(account, car, scenario.time_step, replay["events"])
                         : std::vector<Incident>();
    replay["accounts"].push_back(
        account_json(account, incidents, scenario.time_step,
                     car == kAttacker ? kMostViewsShown : kMostRivalsViews / std::ssize(logs)));
  }
  replay["places"] = PageJson::array();
  for (const Standing& car : recording.standings) replay["places"].push_back(car.places);
  // The attacker is the subject: it may take three quarters of the room, and the others the rest.
  const std::size_t room = budget - std::min(page_text(replay).size(), budget / 2);
  const auto rivals = static_cast<std::size_t>(std::count_if(
      logs.begin() + 1, logs.end(), [](const DecisionLog& log) { return !log.empty(); }));
  replay["decisions"] = PageJson::array({logs[kAttacker].json(
      rivals == 0 ? room : room / 4 * 3, steps_worth_detail(events, kAttacker))});
  const std::size_t rest = room - std::min(page_text(replay["decisions"][0]).size(), room / 4 * 3);
  for (const Role car : roles_of(logs.size()).subspan(1)) {
    replay["decisions"].push_back(
        logs[car].json(rest / std::max<std::size_t>(rivals, 1), steps_worth_detail(events, car)));
  }
  return replay;
}

}  // namespace

PageJson account_run_json(const Account& account, std::span<const Incident> incidents,
                          const Track& track, std::span<const Zone> zones, double duration) {
  constexpr double kTimeStep = 0.02, kMostSteps = 200'000;
  constexpr Index kMostViews = 12'000;
  constexpr std::size_t kMostMarks = 3000;
  const double time_step = kTimeStep * std::ceil(duration / kTimeStep / kMostSteps + 1e-9);
  std::vector<CarState> states;
  auto next = account.snapshots.begin();
  for (int step = 0; step * time_step <= duration; ++step) {
    const double time = step * time_step;
    while (next + 1 != account.snapshots.end() && next->time < time) ++next;
    const Snapshot& last = next == account.snapshots.begin() ? *next : next[-1];
    const double share =
        std::clamp((time - last.time) / std::max(next->time - last.time, 1e-9), 0.0, 1.0);
    const Point at =
        moved(position(last.own), between(position(last.own), position(next->own)), share);
    states.push_back(
        {at.x, at.y, last.own.heading + share * wrapped_angle(next->own.heading - last.own.heading),
         std::lerp(last.own.speed, next->own.speed, share)});
  }
  std::vector<Incident> marked(incidents.begin(), incidents.end());
  std::ranges::stable_sort(marked, {}, &Incident::kind);
  PageJson events = PageJson::array();
  for (const Incident& each : std::span(marked).first(std::min(marked.size(), kMostMarks)))
    events.push_back(incident_event(each, account.walled, kAttacker, time_step));
  const Car other =
      account.settings ? account.settings->opponent.value_or(account.car) : account.car;
  Scenery scenery = scenery_of(track);
  scenery.cars = {account.car};
  scenery.zones = zone_areas(track, zones);
  PageJson drawn = scenery_json(scenery);
  drawn["other"] = {{"length", other.length}, {"width", other.width}};
  return {
      {"scenery", std::move(drawn)},
      {"replay",
       {{"drivers", PageJson::array({""})},
        {"figures", PageJson::array()},
        {"timeStep", time_step},
        {"steps", states.size() - 1},
        {"stride", 1},
        {"states", packed_states({states}, 1, &track)},
        {"lapLength", track.closed() ? track.length() : 0},
        {"events", std::move(events)},
        {"accounts", PageJson::array({account_json(account, incidents, time_step, kMostViews)})},
        {"places", PageJson::array()},
        {"decisions", PageJson::array({DecisionLog(1).json(0, {})})}}}};
}

PageJson figures_json(const Figures& figures) {
  PageJson values = PageJson::array();
  for (const FigureColumn& column : kFigureColumns) values.push_back(column.of(figures));
  return values;
}

PageJson replay_json(const Scenario& scenario, const Figures& figures, const Recording& recording,
                     std::size_t budget) {
  std::vector<DecisionLog> logs = decision_logs(make_venue(scenario)->scenery());
  for (const DecisionRecord& record : recording.decisions) logs[record.car].add(record);
  return assemble_replay(scenario, figures, recording, logs, budget);
}

PageJson replay_json(const Scenario& scenario, const RaceId& id, std::size_t budget) {
  Simulator simulator(scenario);
  std::vector<DecisionLog> logs = decision_logs(simulator.venue().scenery());
  Recording recording;
  simulator.start(id, &recording);
  while (!simulator.over()) {
    simulator.advance(Motion::kMaxSteps);
    for (const DecisionRecord& record : recording.decisions) logs[record.car].add(record);
    recording.decisions.clear();
  }
  return assemble_replay(scenario, simulator.figures(), recording, logs, budget);
}

}  // namespace vecgame::detail
