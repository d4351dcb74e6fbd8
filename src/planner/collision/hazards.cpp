#include "planner/collision/hazards.hpp"

namespace vecgame::detail::planning {
namespace {

/// Being run into counts this share of running into a car, since that car may yet avoid it.
constexpr double kBlameFromBehind = 0.25;

}  // namespace

Hazards::Hazards(const Setup& setup)
    : setup_(setup),
      encounters_(Traffic::kCapacity + Traffic::kMostObstacles, Encounter(setup)),
      gaps_(encounters_.size() * setup.actions()),
      escapes_(setup) {
  doubtful_rows_.reserve(setup.actions());
  escape_actions_.reserve(setup.actions());
}

void Hazards::measure(const RolloutState& start, std::span<const Action> actions,
                      const Candidates& own, const Traffic& traffic, const Frame& frame,
                      std::span<Measures> measures) {
  const PlannerSafety& safety = setup_.settings.safety;
  const std::size_t cars = traffic.near().size();
  for (std::size_t car = 0; car < cars; ++car) {
    Encounter& encounter = encounters_[car];
    encounter.begin(own.start(), *traffic.near()[car]);
    for (std::size_t row = 0; row < own.size(); ++row) {
      Gaps near, &whole = gaps_[car * setup_.actions() + row];
      encounter.measure(own, row, near, whole);
      if (encounter.may_block()) continue;
      Measures& measured = measures[row];
      if (encounter.touching_ahead()) {
        // The quickest way out of a contact would be through the other car. Stop instead.
        measured.contact += setup_.clearance() + own.end(row).speed + own.at(row, 1).speed;
      } else {
        const double blame = encounter.behind() ? kBlameFromBehind : 1;
        measured.contact += blame * std::max(-whole[Forecast::kExpected], 0.0F);
      }
      if (safety.near_term) measured.near_term += encounter.shortfall(near);
      Gaps going_on = whole;
      encounter.look_past_horizon(own.end(row), going_on);
      if (safety.way_out) measured.way_out += encounter.shortfall(going_on);
    }
  }
  doubtful_rows_.clear();
  escape_actions_.clear();
  for (std::size_t row = 0; row < own.size(); ++row) {
    if (measures[row].way_out == 0 || actions[row].pace == 0) continue;
    doubtful_rows_.push_back(row);
    escape_actions_.emplace_back(actions[row]).bails_out = true;
  }
  if (!doubtful_rows_.empty()) try_braking(start, cars, frame, measures);
}

/// One answer must do for all of every car's actions: a second move, or a second car, could catch
/// the own car between two answers.
void Hazards::try_braking(const RolloutState& start, std::size_t cars, const Frame& frame,
                          std::span<Measures> measures) {
  escapes_.lay_out(start, escape_actions_, frame);
  for (std::size_t k = 0; k < escapes_.size(); ++k) {
    const std::size_t row = doubtful_rows_[k];
    double shortfall = std::max(-escapes_.margin(k), 0.0);  // Off the road is no way out.
    for (std::size_t car = 0; car < cars && shortfall < measures[row].way_out; ++car) {
      const Encounter& encounter = encounters_[car];
      if (encounter.may_block()) continue;
      Gaps near, whole;
      encounter.measure(escapes_, k, near, whole);
      encounter.look_past_horizon(escapes_.end(k), whole);
      shortfall += encounter.shortfall(whole);
    }
    measures[row].way_out = std::min(measures[row].way_out, shortfall);
  }
}

}  // namespace vecgame::detail::planning
