#include "planner/hazards.hpp"

namespace vecgame::detail::planning {
namespace {

/// What the opponent is not expected to do may come this near, as a share of the clearance.
constexpr double kThreatClearance = 0.5;
constexpr double kNearTerm = 0.6;  // Time scales.
/// A gap at the end of the horizon must be larger by this share, since less is known of it.
constexpr double kGapGrowth = 0.3;
/// An overlap at the end of the horizon counts this much less, so that a later one is preferred.
constexpr double kOverlapFade = 0.8;
constexpr double kSettlingGrip = 0.6;
constexpr double kOverlapShare = 1.0;
constexpr double kStoppingGrip = 0.9;

double widest_road(const Road& road) {
  double widest = 0;
  for (std::size_t i = 0; i <= road.pieces(); ++i) {
    widest = std::max(widest, road[i].left - road[i].right);
  }
  return widest;
}

ClearanceRule fixed_rule(const Circuit& circuit) {
  const Horizon& horizon = circuit.horizon;
  const auto half = [](double size) { return static_cast<float>(size / 2); };
  const auto near_steps = std::lround(kNearTerm * time_scale(circuit.car) / horizon.step);
  ClearanceRule rule{
      .own_half_length = half(circuit.car.length),
      .own_half_width = half(circuit.car.width),
      .opponent_half_length = half(circuit.opponent.length),
      .opponent_half_width = half(circuit.opponent.width),
      .other_level = static_cast<float>(3 * widest_road(circuit.road) + 3 * circuit.overlap() +
                                        2 * circuit.car.top_speed * horizon.step),
      .swept = circuit.settings.safety.swept,
      .near_steps = std::clamp<std::size_t>(near_steps, 1, horizon.steps),
      .overlap = static_cast<float>(kOverlapShare * circuit.overlap()),
      .gap_scale = std::vector<float>(horizon.steps, 1)};
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    const double elapsed = static_cast<double>(step) / static_cast<double>(horizon.steps);
    rule.overlap_scale.push_back(static_cast<float>(1 - kOverlapFade * elapsed));
  }
  return rule;
}

/// The gap between two bodies, by the same measure as the candidates'.
double present_gap(const Circuit& circuit, const Waypoint& own, const Waypoint& other) {
  const double cos = std::abs(std::cos(own.heading - other.heading));
  const double sin = std::abs(std::sin(own.heading - other.heading));
  const auto along_axes = [&](double heading, const Car& a, const Car& b) {
    const double dx = other.x - own.x;
    const double dy = other.y - own.y;
    const double ahead = std::abs(dx * std::cos(heading) + dy * std::sin(heading));
    const double aside = std::abs(dy * std::cos(heading) - dx * std::sin(heading));
    return std::max(ahead - (a.length + b.length * cos + b.width * sin) / 2,
                    aside - (a.width + b.length * sin + b.width * cos) / 2);
  };
  return std::max(along_axes(own.heading, circuit.car, circuit.opponent),
                  along_axes(other.heading, circuit.opponent, circuit.car));
}

}  // namespace

Hazards::Hazards(const Circuit& circuit)
    : circuit_(circuit),
      least_gap_(kThreatClearance * circuit.clearance()),
      rule_(fixed_rule(circuit)),
      stride_(Poses::padded(circuit.actions())),
      whole_(circuit.actions() * stride_),
      near_(stride_),
      spare_(stride_),
      near_term_(circuit.actions()),
      way_out_(circuit.actions()),
      escapes_(circuit.road, circuit.lanes.centre.line, circuit.car, circuit.horizon,
               circuit.actions(), Candidates::Owner::kOwnCar) {
  doubtful_rows_.reserve(circuit.actions());
  escape_actions_.reserve(circuit.actions());
}

double Hazards::set_rule(const Candidates& own, const OpponentModel& opponent) {
  const double step = circuit_.horizon.step;
  rule_.drift = static_cast<float>(opponent.drift() * step);
  rule_.settling = static_cast<float>(kSettlingGrip * opponent.grip() * step * step);
  rule_.free_column = opponent.unruly_action().value_or(stride_);

  const Waypoint& mine = own[0].front();
  const Waypoint& its = opponent.candidates()[0].front();
  opponent_behind_ = its.s < mine.s - circuit_.overlap();
  const bool same_level = std::abs(its.s - mine.s) < rule_.other_level;
  const double gap = same_level ? present_gap(circuit_, mine, its) : kFarApart;
  // Cars that are already too near cannot part at once. They get a quarter of the horizon.
  const double excuse = gap > 0 ? std::clamp(1.1 * circuit_.clearance() / gap, 1.0, 100.0) : 1;
  for (std::size_t t = 0; t < rule_.gap_scale.size(); ++t) {
    const double elapsed = static_cast<double>(t) / static_cast<double>(rule_.gap_scale.size());
    const double excused = 1 - (1 - 1 / excuse) * std::max(1 - 4 * elapsed, 0.0);
    rule_.gap_scale[t] = static_cast<float>(1 / (excused * (1 + kGapGrowth * elapsed)));
  }
  return gap;
}

/// No car can be safe from all that one behind it might do, so then only two actions count.
double Hazards::least_against_threats(std::span<const float> gaps,
                                      const OpponentModel& opponent) const {
  if (opponent_behind_) return std::min(gaps[0], gaps[opponent.likeliest()]);
  return std::ranges::min(gaps.first(opponent.candidates().size()));
}

/// At speed the horizon ends before the cars have stopped. This is the gap once they have.
double Hazards::stopping_gap(const Mover& end, const OpponentModel& opponent) const {
  const Mover& other = opponent.candidates().summary(opponent.hardest_stop()).end;
  const double aside = std::abs(other.place.across - end.place.across) -
                       (circuit_.car.width + circuit_.opponent.width) / 2;
  if (other.place.s < end.place.s || aside > 0) return kFarApart;
  const double overrun =
      (end.speed * end.speed - other.speed * other.speed) / (2 * kStoppingGrip * circuit_.car.grip);
  const double gap = other.place.s - end.place.s - circuit_.overlap() - std::max(overrun, 0.0);
  return gap > 0 ? gap : rule_.overlap_scale.back() * gap / (1 - gap / circuit_.car.width);
}

void Hazards::measure(const Mover& start, std::span<const Action> actions, const Candidates& own,
                      const OpponentModel& opponent, const Scene& scene) {
  std::ranges::fill(near_term_, 0);
  std::ranges::fill(way_out_, 0);
  if (!opponent.within_reach()) {
    for (std::size_t row = 0; row < own.size(); ++row) whole_[row * stride_] = kFarApart;
    return;
  }
  const PlannerSafety& safety = circuit_.settings.safety;
  const Candidates& columns = opponent.candidates();
  const bool pushing = set_rule(own, opponent) <= 0 && columns[0].front().s >= start.place.s;
  doubtful_rows_.clear();
  for (std::size_t row = 0; row < own.size(); ++row) {
    const std::span<float> whole(whole_.data() + row * stride_, stride_);
    measure_clearances(rule_, own.poses(), row, columns.poses(), columns.size(), {near_, whole});
    if (pushing) {
      // The quickest way out of a contact would be through the other car. Stop instead.
      near_term_[row] = circuit_.clearance() + own[row].back().speed + own[row][1].speed;
    } else if (safety.near_term) {
      near_term_[row] = std::max(least_gap_ - least_against_threats(near_, opponent), 0.0);
    }
    if (!safety.way_out) continue;
    const double gap = std::min(least_against_threats(whole, opponent),
                                stopping_gap(own.summary(row).end, opponent));
    way_out_[row] = std::max(least_gap_ - gap, 0.0);
    if (way_out_[row] > 0 && actions[row].policy.pace > 0) doubtful_rows_.push_back(row);
  }
  if (!doubtful_rows_.empty()) try_braking(start, actions, opponent, scene);
}

void Hazards::try_braking(const Mover& start, std::span<const Action> actions,
                          const OpponentModel& opponent, const Scene& scene) {
  escape_actions_.clear();
  for (const std::size_t row : doubtful_rows_) {
    escape_actions_.push_back(actions[row]);
    escape_actions_.back().bails_out = true;
  }
  escapes_.lay_out(start, escape_actions_, scene, circuit_.margin());
  const Candidates& columns = opponent.candidates();
  for (std::size_t k = 0; k < escapes_.size(); ++k) {
    measure_clearances(rule_, escapes_.poses(), k, columns.poses(), columns.size(),
                       {near_, spare_});
    const Candidates::Summary& escape = escapes_.summary(k);
    const double gap =
        std::min(least_against_threats(spare_, opponent), stopping_gap(escape.end, opponent));
    const double shortfall =
        std::max(least_gap_ - gap, 0.0) + std::max(circuit_.margin() - escape.margin, 0.0);
    double& way_out = way_out_[doubtful_rows_[k]];
    way_out = std::min(way_out, shortfall);
  }
}

}  // namespace vecgame::detail::planning
