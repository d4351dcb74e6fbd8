#include "planner/collision/hazards.hpp"

namespace vecgame::detail::planning {
namespace {

/// What the opponent is not expected to do may come this near, as a share of the clearance.
constexpr double kThreatClearance = 0.5;
/// The near term, in time scales: too short for a swerve or the brakes to undo a mistake.
constexpr double kNearTerm = 0.6;
/// A gap at the end of the horizon must be larger by this share, since less is known of it.
constexpr double kGapGrowth = 0.3;
/// An overlap at the end of the horizon counts this much less, so that a later one is preferred.
constexpr double kOverlapFade = 0.8;
/// The share of its grip with which an opponent is trusted to straighten when the cars overlap.
constexpr double kSettlingGrip = 0.6;
/// The share of the own grip with which both cars are taken to stop beyond the horizon.
constexpr double kStoppingGrip = 0.9;
/// For this share of a horizon beyond its end, the cars must not draw level again.
constexpr double kPartingTime = 0.5;
/// Ending side by side is only a risk, so a metre of it counts far less than a metre of overlap.
constexpr double kPartingWeight = 0.01;
/// Closing at less than this many car lengths in a time scale leaves time to see a move and answer.
constexpr double kSlowClosing = 0.6;
/// Cars that are already too near cannot part at once. Their present gap counts as this many times
/// the clearance, and that excuse fades over `kExcusedShare` of the horizon.
constexpr double kExcusedGap = 1.1;
constexpr double kExcusedShare = 0.25;
constexpr double kLargestExcuse = 100;

double widest_road(const Road& road) {
  double widest = 0;
  for (std::size_t i = 0; i <= road.pieces(); ++i) {
    widest = std::max(widest, road[i].left - road[i].right);
  }
  return widest;
}

ClearanceRule fixed_rule(const Setup& setup) {
  const Horizon& horizon = setup.horizon;
  const auto half = [](double size) { return static_cast<float>(size / 2); };
  const auto near_steps = std::lround(kNearTerm * time_scale(setup.car) / horizon.step);
  // Further apart in `s` than cars that touch can be, even across the inside of a hairpin.
  const double other_level =
      3 * widest_road(setup.road) + 3 * setup.overlap() + 2 * setup.car.top_speed * horizon.step;
  ClearanceRule rule{.own_half_length = half(setup.car.length),
                     .own_half_width = half(setup.car.width),
                     .opponent_half_length = half(setup.opponent.length),
                     .opponent_half_width = half(setup.opponent.width),
                     .other_level = static_cast<float>(other_level),
                     .swept = setup.settings.safety.swept,
                     .near_steps = std::clamp<std::size_t>(near_steps, 1, horizon.steps),
                     .overlap = static_cast<float>(setup.overlap()),
                     .gap_scale = std::vector<float>(horizon.steps, 1)};
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    const double elapsed = static_cast<double>(step) / static_cast<double>(horizon.steps);
    rule.overlap_scale.push_back(static_cast<float>(1 - kOverlapFade * elapsed));
  }
  return rule;
}

/// The gap between two bodies, by the same measure as the candidates'.
double present_gap(const Setup& setup, const Waypoint& own, const Waypoint& other) {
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
  return std::max(along_axes(own.heading, setup.car, setup.opponent),
                  along_axes(other.heading, setup.opponent, setup.car));
}

}  // namespace

Hazards::Hazards(const Setup& setup)
    : setup_(setup),
      least_gap_(kThreatClearance * setup.clearance()),
      rule_(fixed_rule(setup)),
      stride_(Poses::padded(setup.actions())),
      whole_(setup.actions() * stride_),
      near_(stride_),
      spare_(stride_),
      near_term_(setup.actions()),
      way_out_(setup.actions()),
      escapes_(setup.road, setup.lanes.centre.line, setup.car, setup.horizon, setup.actions(),
               Candidates::Owner::kOwnCar) {
  doubtful_rows_.reserve(setup.actions());
  escape_actions_.reserve(setup.actions());
}

double Hazards::set_rule(const Candidates& own, const OpponentModel& opponent) {
  const double step = setup_.horizon.step;
  rule_.drift = static_cast<float>(opponent.drift() * step);
  rule_.settling = static_cast<float>(kSettlingGrip * opponent.grip() * step * step);
  rule_.free_column = opponent.unruly_action().value_or(stride_);

  const Waypoint& mine = own[0].front();
  const Waypoint& its = opponent.candidates()[0].front();
  opponent_behind_ = its.s < mine.s - setup_.overlap();
  const bool same_level = std::abs(its.s - mine.s) < rule_.other_level;
  const double gap = same_level ? present_gap(setup_, mine, its) : kFarApart;
  const double excuse =
      gap > 0 ? std::clamp(kExcusedGap * setup_.clearance() / gap, 1.0, kLargestExcuse) : 1;
  for (std::size_t t = 0; t < rule_.gap_scale.size(); ++t) {
    const double elapsed = static_cast<double>(t) / static_cast<double>(rule_.gap_scale.size());
    const double excused = 1 - (1 - 1 / excuse) * std::max(1 - elapsed / kExcusedShare, 0.0);
    rule_.gap_scale[t] = static_cast<float>(1 / (excused * (1 + kGapGrowth * elapsed)));
  }
  return gap;
}

/// The mean, not the worst: when no candidate is safe from everything, the one that few of the
/// opponent's actions would hit is better than one that many would graze.
double Hazards::shortfall(std::span<const float> gaps, const OpponentModel& opponent) const {
  const auto lack = [&](float gap) { return std::max(least_gap_ - gap, 0.0); };
  // No car can be safe from all that one behind it might do, so then only two actions count.
  if (opponent_behind_) return lack(std::min(gaps[0], gaps[opponent.likeliest()]));
  const std::size_t columns = opponent.candidates().size();
  double sum = 0;
  for (const float gap : gaps.first(columns)) sum += lack(gap);
  return sum / static_cast<double>(columns);
}

/// At speed the horizon ends before the cars have stopped. This is the gap once they have.
double Hazards::stopping_gap(const RolloutState& end, const OpponentModel& opponent) const {
  const RolloutState& other = opponent.candidates().summary(opponent.hardest_stop()).end;
  const double aside = std::abs(other.place.across - end.place.across) -
                       (setup_.car.width + setup_.opponent.width) / 2;
  if (other.place.s < end.place.s || aside > 0) return kFarApart;
  const double overrun =
      (end.speed * end.speed - other.speed * other.speed) / (2 * kStoppingGrip * setup_.car.grip);
  const double gap = other.place.s - end.place.s - setup_.overlap() - std::max(overrun, 0.0);
  // However far it overruns, it counts for no more than bodies that overlap at the horizon.
  return gap > 0 ? gap : rule_.overlap_scale.back() * gap / (1 - gap / setup_.car.width);
}

/// Side by side, the cars may meet a bend beyond the horizon that has room for only one. So a way
/// out must end with one car clear ahead, and staying so. This is the gap between them lengthwise.
double Hazards::parting_gap(const RolloutState& end, const OpponentModel& opponent) const {
  const RolloutState& other = opponent.candidates().summary(opponent.likeliest()).end;
  const double lead = other.place.s - end.place.s;
  const double later = lead + (other.speed - end.speed) * kPartingTime * setup_.horizon.duration();
  const double gap = (lead > 0 ? std::min(lead, later) : -std::max(lead, later)) - setup_.overlap();
  return least_gap_ + kPartingWeight * gap;
}

void Hazards::look_past_horizon(const RolloutState& end, const OpponentModel& opponent,
                                std::span<float> gaps) const {
  if (opponent_behind_) return;
  const auto lower = [&](std::size_t column, double gap) {
    gaps[column] = std::min(gaps[column], static_cast<float>(gap));
  };
  lower(opponent.hardest_stop(), stopping_gap(end, opponent));
  lower(opponent.likeliest(), parting_gap(end, opponent));
}

void Hazards::measure(const RolloutState& start, std::span<const Action> actions,
                      const Candidates& own, const OpponentModel& opponent, const Frame& frame) {
  std::ranges::fill(near_term_, 0);
  std::ranges::fill(way_out_, 0);
  if (!opponent.within_reach()) {
    for (std::size_t row = 0; row < own.size(); ++row) whole_[row * stride_] = kFarApart;
    return;
  }
  const Candidates& columns = opponent.candidates();
  const bool pushing = set_rule(own, opponent) <= 0 && columns[0].front().s >= start.place.s;
  for (std::size_t row = 0; row < own.size(); ++row) {
    const std::span<float> whole(whole_.data() + row * stride_, stride_);
    measure_clearances(rule_, own.poses(), row, columns.poses(), columns.size(), {near_, whole});
    if (pushing) {
      // The quickest way out of a contact would be through the other car. Stop instead.
      near_term_[row] = setup_.clearance() + own[row].back().speed + own[row][1].speed;
    } else if (setup_.settings.safety.near_term) {
      near_term_[row] = shortfall(near_, opponent);
    }
  }
  if (!setup_.settings.safety.way_out) return;
  try_going_on(actions, own, opponent);
  if (!doubtful_rows_.empty()) try_braking(start, own, opponent, frame);
}

std::span<float> Hazards::going_on(const Candidates& own, std::size_t row,
                                   const OpponentModel& opponent) {
  std::ranges::copy(clearances(row), near_.begin());
  look_past_horizon(own.summary(row).end, opponent, near_);
  return near_;
}

void Hazards::try_going_on(std::span<const Action> actions, const Candidates& own,
                           const OpponentModel& opponent) {
  doubtful_rows_.clear();
  escape_actions_.clear();
  for (std::size_t row = 0; row < own.size(); ++row) {
    way_out_[row] = shortfall(going_on(own, row, opponent), opponent);
    if (way_out_[row] == 0 || actions[row].policy.pace == 0) continue;
    doubtful_rows_.push_back(row);
    escape_actions_.push_back(actions[row]);
    escape_actions_.back().bails_out = true;
  }
}

/// Going on and braking share their first step, and by its end the opponent's action has shown.
/// So while the cars close slowly, each of its actions may be answered by either. At speed, one
/// answer must do for all: by a second move the opponent could catch the car between the two.
void Hazards::try_braking(const RolloutState& start, const Candidates& own,
                          const OpponentModel& opponent, const Frame& frame) {
  escapes_.lay_out(start, escape_actions_, frame, setup_.margin());
  const Candidates& columns = opponent.candidates();
  const double closing = start.speed - columns[0].front().speed;
  const bool slow = closing < kSlowClosing * setup_.car.length / time_scale(setup_.car);
  for (std::size_t k = 0; k < escapes_.size(); ++k) {
    measure_clearances(rule_, escapes_.poses(), k, columns.poses(), columns.size(),
                       {near_, spare_});
    const Candidates::Summary& escape = escapes_.summary(k);
    look_past_horizon(escape.end, opponent, spare_);
    const std::size_t row = doubtful_rows_[k];
    const std::span<const float> other = going_on(own, row, opponent);
    for (std::size_t j = 0; slow && j < columns.size(); ++j)
      spare_[j] = std::max(spare_[j], other[j]);
    const double off_track = std::max(setup_.margin() - escape.margin, 0.0);
    way_out_[row] = std::min(way_out_[row], shortfall(spare_, opponent) + off_track);
  }
}

}  // namespace vecgame::detail::planning
