#include "planner/prediction/habits.hpp"

namespace vecgame::detail::planning {
namespace {

/// In time scales: how long evidence of a car's habits lasts.
constexpr double kHabitMemory = 12;
/// How far a car is taken to lean towards the smoothest line before it has been watched.
constexpr double kFirstLean = 0.8;
// In car widths for each time scale.
constexpr double kFirstWander = 0.2;
constexpr double kLeastWander = 0.1;
/// An offset from the centre line counts as much as the speed that covers it in this many time
/// scales.
constexpr double kOffsetTime = 8;
/// A visit is written this many stations behind the car, so that the last lap's is read first.
constexpr double kVisitLag = 3;
/// The share of a tracker's doubt about a velocity that is noise across the road.
constexpr double kDriftNoise = 0.7;

}  // namespace

Habits::Habits(const Setup& setup) : setup_(setup), visits_(setup.road.pieces() + 2) {
  forget(false);
}

void Habits::forget(bool laps_too) {
  const double width = setup_.opponent.width;
  squared_wander_ = std::pow(kFirstWander * width / time_scale(setup_.opponent), 2);
  lean_weight_ = squared_wander_ / 4;
  lean_product_ = kFirstLean * lean_weight_;
  line_miss_ = lap_miss_ = std::pow(width / 10, 2);
  if (laps_too) std::ranges::fill(visits_, Visit{});
}

void Habits::watch(const RolloutState& state, double velocity_error, double elapsed) {
  const Road& road = setup_.road;
  const Car& car = setup_.opponent;
  const Cell cell = road.cell(state.place.s);
  const bool racing =
      state.speed > setup_.envelope.creep() / 4 && dot(road[cell.index].along, state.course) > 0.5;
  const bool learns = racing && elapsed > 0 && setup_.settings.safety.opponent_check;
  const double share = learns ? std::min(elapsed / (kHabitMemory * time_scale(car)), 1.0) : 0;
  learn_line(state, cell, share);

  const Point along =
      moved(road[cell.index].along, between(road[cell.index].along, road[cell.index + 1].along),
            cell.share);
  const double pace = state.speed * dot(along, state.course) *
                      road.s_per_metre(road[cell.index], state.place.across);
  const double reach = kVisitLag / 2 * road.step();
  const double slope =
      shift(road.cell(state.place.s - reach), road.cell(state.place.s + reach)) / (2 * reach);
  const double drift = state.speed * cross(along, state.course) - pace * slope;
  const double noise = std::pow(kDriftNoise * velocity_error, 2);
  const double least = std::pow(kLeastWander * car.width / time_scale(car), 2);
  squared_wander_ =
      std::max(squared_wander_ + share * (drift * drift - noise - squared_wander_), least);
  // A drift far beyond the noise is believed even of a steady car.
  const double signal = std::max(squared_wander_, drift * drift - 4 * noise);
  drift_ = drift * signal / (signal + noise);

  if (learns) record_visit(state);
  last_ = state;
}

/// Least squares, of the car's offset and speed across the road on those of the smoothest line.
void Habits::learn_line(const RolloutState& state, Cell cell, double share) {
  const Line& centre = setup_.lanes.centre.line;
  const Line& smoothest = setup_.lanes.smoothest.line;
  const double per_time = 1 / (kOffsetTime * time_scale(setup_.opponent));
  const auto away = [&](Point course, double across) {
    return Point{state.speed * cross(direction_of(centre, cell), course),
                 offset_from(centre, cell, across) * per_time};
  };
  const Point line = away(direction_of(smoothest, cell), across_at(smoothest, cell));
  // On a straight there is nothing to learn, and so nothing is forgotten.
  const double fading = share * std::min(dot(line, line) / lean_weight_, 1.0);
  lean_product_ +=
      share * dot(line, away(state.course, state.place.across)) - fading * lean_product_;
  lean_weight_ += share * dot(line, line) - fading * lean_weight_;
  if (!visited(cell)) return;
  const auto blend = [&](double& mean, double expected) {
    const double miss =
        std::pow(state.place.across - expected, 2) + 1e-4 * std::pow(setup_.opponent.width, 2);
    mean += share * (miss - mean);
  };
  blend(line_miss_, usual_across(cell));
  blend(lap_miss_, recalled(cell, &Visit::across));
}

void Habits::record_visit(const RolloutState& state) {
  const Road& road = setup_.road;
  const double gone = state.place.s - road.same_lap(last_.place.s, state.place.s);
  if (!road.closed() || gone <= 0 || gone > 16 * road.step()) return;
  const Cell cell = road.cell(state.place.s);
  const double slope = cross(road[cell.index].along, state.course) /
                       road.s_per_metre(road[cell.index], state.place.across);
  for (int back = static_cast<int>(kVisitLag); back + cell.share < kVisitLag + gone / road.step();
       ++back) {
    const double behind = (back + cell.share) * road.step();
    const double straight = state.place.across - slope * behind;
    const double between_looks =
        state.place.across + (last_.place.across - state.place.across) * behind / gone;
    const double across = behind < gone
                              ? between_looks
                              : (last_.place.across - slope * (behind - gone) + straight) / 2;
    visits_[road.neighbour(cell.index, -back)] = {static_cast<float>(across),
                                                  static_cast<float>(last_.speed)};
  }
  visits_[road.pieces()] = visits_.front();
}

double Habits::shift(Cell from, Cell to) const {
  const double usual = usual_across(to) - usual_across(from);
  if (!visited(from) || !visited(to)) return usual;
  return usual + trust() * (recalled(to, &Visit::across) - recalled(from, &Visit::across) - usual);
}

}  // namespace vecgame::detail::planning
