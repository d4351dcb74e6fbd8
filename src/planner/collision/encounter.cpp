#include "planner/collision/encounter.hpp"

namespace vecgame::detail::planning {
namespace {

/// What the opponent is not expected to do may come this near, as a share of the clearance.
constexpr double kThreatClearance = 0.5;
/// Until a car is this many lengths clear behind, it may still be alongside in truth, or soon.
constexpr double kClearBehind = 0.35;
/// The near term, in time scales: too short for a swerve or the brakes to undo a mistake.
constexpr double kNearTerm = 0.9;
/// A gap at the end of the horizon must be larger by this share, since less is known of it.
constexpr double kGapGrowth = 0.3;
/// A quick pass cannot be called off, so that gap grows by this much more for each car length that
/// it closes in a time scale, beyond the unhurried.
constexpr double kHasteGrowth = 10, kUnhurried = 0.55;
/// An overlap at the end of the horizon counts this much less, so that a later one is preferred.
constexpr double kOverlapFade = 0.8;
/// The share of the allowance that is for errors of tracking. The rest is for those of the map.
constexpr double kTrackingShare = 0.26;
/// A car that cannot reverse needs this many of its lengths to steer round one that stands.
constexpr double kTurningOutLengths = 1.8;
/// The share of the own grip with which both cars are taken to stop beyond the horizon.
constexpr double kStoppingGrip = 0.9;
/// For this share of a horizon beyond its end, the cars must not draw level again.
constexpr double kPartingTime = 0.5;
/// Ending side by side is only a risk, so a metre of it counts far less than a metre of overlap.
constexpr double kPartingWeight = 0.01;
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
  ClearanceRule rule{.own_half_length = half(setup.car.length),
                     .own_half_width = half(setup.car.width),
                     .swept = setup.settings.safety.swept,
                     .near_steps = std::clamp<std::size_t>(near_steps, 1, horizon.steps),
                     .gap_scale = std::vector<float>(horizon.steps, 1)};
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    const double elapsed = static_cast<double>(step) / static_cast<double>(horizon.steps);
    rule.overlap_scale.push_back(static_cast<float>(1 - kOverlapFade * elapsed));
  }
  return rule;
}

/// The gap between two bodies, by the same measure as the candidates'.
double present_gap(const Car& car, const Car& its_body, const Waypoint& own,
                   const Waypoint& other) {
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
  return std::max(along_axes(own.heading, car, its_body), along_axes(other.heading, its_body, car));
}

}  // namespace

Encounter::Encounter(const Setup& setup)
    : setup_(setup),
      least_gap_(kThreatClearance * setup.clearance() + kTrackingShare * setup.allowance()),
      // Further apart in `s` than cars that touch can be, even across the inside of a hairpin.
      level_gap_(3 * widest_road(setup.road) + 2 * setup.car.top_speed * setup.horizon.step),
      rule_(fixed_rule(setup)) {}

void Encounter::begin(const Waypoint& own, const Forecast& other) {
  other_ = &other;
  const Forecast::Size& body = other.body();
  overlap_ = (setup_.car.length + body.along) / 2;
  rule_.opponent_half_length = static_cast<float>(body.length / 2);
  rule_.opponent_half_width = static_cast<float>(body.width / 2);
  rule_.other_level = static_cast<float>(level_gap_ + 3 * overlap_);
  const Waypoint& its = other.fan().start();
  expected_end_ = other.fan().end(Forecast::kExpected);
  stopped_end_ = other.fan().end(Forecast::kStops);
  behind_ = its.s < own.s - overlap_ - kClearBehind * setup_.car.length;
  const double closing = std::max(its.speed - own.speed, 0.0);
  const double easing =
      closing * kNearTerm * time_scale(setup_.car) + closing * closing / other.braking();
  may_block_ = setup_.settings.defend && own.s - its.s - overlap_ > setup_.car.length + easing;
  const bool same_level = std::abs(its.s - own.s) < rule_.other_level;
  const double gap =
      same_level ? present_gap(setup_.car, {body.length, body.width}, own, its) : kFarApart;
  touching_ahead_ = gap <= 0 && its.s >= own.s;
  const double wanted = std::max(setup_.clearance(), least_gap_);
  const double excuse = gap > 0 ? std::clamp(kExcusedGap * wanted / gap, 1.0, kLargestExcuse) : 1;
  const double overtaking = behind_ || other.stands() ? 0 : own.speed - its.speed;
  const double haste =
      kHasteGrowth *
      std::max(overtaking * time_scale(setup_.car) / setup_.car.length - kUnhurried, 0.0);
  for (std::size_t t = 0; t < rule_.gap_scale.size(); ++t) {
    const double elapsed = static_cast<double>(t) / static_cast<double>(rule_.gap_scale.size());
    const double excused = 1 - (1 - 1 / excuse) * std::max(1 - elapsed / kExcusedShare, 0.0);
    rule_.gap_scale[t] = static_cast<float>(1 / (excused * (1 + (kGapGrowth + haste) * elapsed)));
  }
}

void Encounter::measure(const Fan& own, std::size_t row, Gaps& near, Gaps& whole) const {
  measure_clearances(rule_, own.poses(), row, other_->fan().poses(), whole.size(), {near, whole});
}

/// The mean, not the worst: when no candidate is safe from everything, the one that few of the
/// opponent's actions would hit is better than one that many would graze.
double Encounter::shortfall(const Gaps& gaps) const {
  const auto lack = [&](float gap) { return std::max(least_gap_ - gap, 0.0); };
  // No car can be safe from all that one behind it might do.
  if (behind_) return lack(gaps[Forecast::kExpected]) / static_cast<double>(gaps.size());
  double sum = 0;
  for (const float gap : gaps) sum += lack(gap);
  return sum / static_cast<double>(gaps.size());
}

/// At speed the horizon ends before the cars have stopped. This is the gap once they have. Behind
/// a car that stands, it leaves out the room that is needed to steer round that car.
double Encounter::stopping_gap(const Waypoint& end) const {
  const Waypoint& other = stopped_end_;
  const double aside =
      std::abs(other.offset - end.offset) - (setup_.car.width + other_->body().across) / 2;
  if (other.s < end.s || aside > least_gap_) return kFarApart;
  const double overrun = (end.speed * end.speed / setup_.envelope.braking() -
                          other.speed * other.speed / other_->braking()) /
                         (2 * kStoppingGrip);
  const double standing = std::max(1 - other_->now().speed / (2 * setup_.envelope.creep()), 0.0);
  const double room = kTurningOutLengths * setup_.car.length * standing;
  const double gap = other.s - end.s - overlap_ - std::max(overrun, 0.0);
  if (gap > room + least_gap_) return gap - room;
  if (gap > least_gap_) return least_gap_ - kPartingWeight * (room + least_gap_ - gap);
  // However far it overruns, it counts for no more than bodies that overlap at the horizon.
  return (gap > 0 ? gap : rule_.overlap_scale.back() * gap / (1 - gap / setup_.car.width)) -
         kPartingWeight * room;
}

/// Side by side, the cars may meet a bend beyond the horizon that has room for only one. So a way
/// out must end with one car clear ahead, and staying so. This is the gap between them lengthwise.
double Encounter::parting_gap(const Waypoint& end) const {
  const Waypoint& other = expected_end_;
  if (other.speed < setup_.envelope.creep()) return kFarApart;
  const double lead = other.s - end.s;
  const double later = lead + (other.speed - end.speed) * kPartingTime * setup_.horizon.duration();
  const double gap = (lead > 0 ? std::min(lead, later) : -std::max(lead, later)) - overlap_;
  return least_gap_ + kPartingWeight * gap;
}

void Encounter::look_past_horizon(const Waypoint& end, Gaps& gaps) const {
  if (behind_) return;
  const auto lower = [&](std::size_t column, double gap) {
    gaps[column] = std::min(gaps[column], static_cast<float>(gap));
  };
  lower(Forecast::kStops, stopping_gap(end));
  lower(Forecast::kExpected, parting_gap(end));
}

}  // namespace vecgame::detail::planning
