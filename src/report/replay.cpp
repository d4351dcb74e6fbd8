#include "report/replay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "report/page_frame.hpp"
#include "report/page_numbers.hpp"
#include "report/replay_decisions.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kMostStatesShown = 20'000;
constexpr Index kMostBeliefsShown = 4000;
constexpr Index kMostEventsOfAKind = 500;
constexpr std::size_t kMostEventsInFullDetail = 8;
constexpr std::array kEventNames = {"pass", "contact", "off-track", "fallback"};

PerCar<DecisionLog> decision_logs(const Scenery& scenery) {
  const double quantum = scenery.cars[kAttacker].width / 25;
  return {DecisionLog(quantum), DecisionLog(quantum)};
}

/// Every `stride`th state, and the last.
std::string packed_states(const PerCar<std::vector<CarState>>& cars, std::size_t stride) {
  NumberWriter numbers;
  for (const std::vector<CarState>& states : cars) {
    for (const auto field : {&CarState::x, &CarState::y, &CarState::heading, &CarState::speed}) {
      std::vector<double> values;
      for (std::size_t step = 0; step + 1 < states.size() + stride; step += stride) {
        values.push_back(states[std::min(step, states.size() - 1)].*field);
      }
      numbers.series(values, 1e-3);
    }
  }
  return packed(numbers.bytes());
}

/// A count, then each record's step and its numbers in thousandths.
std::string packed_beliefs(const PerCar<std::vector<BeliefRecord>>& cars) {
  NumberWriter numbers;
  const auto write = [&](std::initializer_list<double> values) {
    for (const double value : values) numbers.integer(std::llround(1000 * value));
  };
  for (const std::vector<BeliefRecord>& records : cars) {
    const std::vector<Index> shown = spread_indices(std::ssize(records), kMostBeliefsShown);
    numbers.integer(std::ssize(shown));
    for (const Index k : shown) {
      numbers.integer(records[k].step);
      write({records[k].tracking_error});
      numbers.integer(std::ssize(records[k].bodies));
      for (const auto& [at, velocity, heading, error] : records[k].bodies) {
        write({at.x, at.y, velocity.x, velocity.y, heading, error});
      }
    }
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
      list.push_back({{"kind", kEventNames[kind]}, {"step", alike[k].step}, {"car", alike[k].car}});
    }
  }
  return list;
}

std::vector<int> steps_worth_detail(const std::vector<Event>& events) {
  std::vector<int> steps;
  for (const Event& event : events) {
    if (event.kind == Event::Kind::kFallback) continue;
    if (steps.size() < kMostEventsInFullDetail) steps.push_back(event.step);
  }
  return steps;
}

PageJson assemble_replay(const Scenario& scenario, const Figures& figures,
                         const Recording& recording, const PerCar<DecisionLog>& logs,
                         std::size_t budget) {
  const std::size_t steps = recording.states[kAttacker].size() - 1;
  const std::size_t stride = steps / (kMostStatesShown + 1) + 1;
  PageJson replay = {{"drivers", scenario.drivers},
                     {"figures", figures_json(figures)},
                     {"timeStep", scenario.time_step},
                     {"steps", steps},
                     {"stride", stride},
                     {"states", packed_states(recording.states, stride)},
                     {"beliefs", packed_beliefs(recording.beliefs)},
                     {"events", events_json(recording.events)}};

  // The attacker is the subject: it may take three quarters of the room, and the defender the rest.
  const std::vector<int> event_steps = steps_worth_detail(recording.events);
  const std::size_t room = budget - std::min(page_text(replay).size(), budget / 2);
  const bool alone = logs[kDefender].empty();
  PageJson attacker = logs[kAttacker].json(alone ? room : room / 4 * 3, event_steps);
  const std::size_t taken = std::min(page_text(attacker).size(), room / 4 * 3);
  replay["decisions"] =
      PageJson::array({attacker, logs[kDefender].json(room - taken, event_steps)});
  return replay;
}

}  // namespace

PageJson scenery_json(const Scenery& scenery) {
  PageJson bodies = PageJson::array();
  for (const Car& car : scenery.cars)
    bodies.push_back({{"length", car.length}, {"width", car.width}});
  return {{"edges", packed_lines({scenery.left_edge, scenery.right_edge})},
          {"closed", scenery.closed},
          {"unit", scenery.length_unit},
          {"bodies", std::move(bodies)}};
}

PageJson figures_json(const Figures& figures) {
  PageJson values = PageJson::array();
  for (const FigureColumn& column : kFigureColumns) values.push_back(column.of(figures));
  return values;
}

PageJson replay_json(const Scenario& scenario, const Figures& figures, const Recording& recording,
                     std::size_t budget) {
  PerCar<DecisionLog> logs = decision_logs(make_venue(scenario)->scenery());
  for (const DecisionRecord& record : recording.decisions) logs[record.car].add(record);
  return assemble_replay(scenario, figures, recording, logs, budget);
}

PageJson replay_json(const Scenario& scenario, const RaceId& id, std::size_t budget) {
  Simulator simulator(scenario);
  PerCar<DecisionLog> logs = decision_logs(simulator.venue().scenery());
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
