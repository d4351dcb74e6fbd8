#include "planner/prediction/rival.hpp"

#include <utility>

namespace vecgame::detail::planning {
namespace {

// In time scales.
/// Predictions are checked over this time, in which a plan can still be changed.
constexpr double kCheckedLead = 2.5;
/// The own car takes this long to get out of the way.
constexpr double kDodging = 2;
/// How long a difference from the usual lasts: of pace, and of offset.
constexpr double kPaceMemory = 6;
constexpr double kOffsetMemory = 8;
/// Its usual pace is a mean over this long.
constexpr double kUsualPaceMemory = 25;
/// A car that has been gone for longer starts afresh, but for its laps.
constexpr double kLongestUnseen = 12;
/// A car that has stood takes this long to drive as usual, or longer while it still gains speed.
constexpr double kGettingAway = 3;

/// A car that points away from its usual line goes on so for this many of its lengths.
constexpr double kDriftMemory = 2;

/// The share of the way to a worse view that the best one goes, at each sighting.
constexpr double kViewFading = 0.1;

/// The errors that are expected of a new car, in its lengths and widths: on new road, and on
/// familiar road.
constexpr std::array<Spread, 2> kFirstErrors = {{{0.6, 0.6}, {0.2, 0.15}}};

/// Where the usual lines part, it is unsure by this many more deviations of their slope.
constexpr double kPartingCaution = 1.8;
/// The spread settles at this many such errors, since the car is watched on the way.
constexpr Spread kMostErrors = {2.5, 1.2};
/// A car is under attack when the own one is within this many lengths behind it, and to one side.
constexpr double kAttackRange = 4;

/// What is left of a difference, once that which noise would explain is taken off.
double significant(double difference, double noise) {
  return difference * difference * difference / (difference * difference + noise * noise + 1e-12);
}

double stretch_at(const Station& station, double offset) {
  return 1 / std::clamp(1 - station.curvature * offset, 0.4, 4.0);
}

}  // namespace

Rival::Rival(const Setup& setup)
    : setup_(setup), laps_(setup.frame, setup.opponent.length), line_(setup.opponent) {
  restart(true);
}

void Rival::restart(bool wholly) {
  time_.reset();
  checks_ = {};
  laps_.interrupt();
  if (!wholly) return;
  laps_.clear();
  line_ = LineBlend(setup_.opponent);
  its_speed_ = lines_speed_ = 0;
  intent_ = {};
  for (const int k : {0, 1})
    errors_[k] = {kFirstErrors[k].along * setup_.opponent.length,
                  kFirstErrors[k].across * setup_.opponent.width};
}

bool Rival::knows(double time) const {
  return time_ && time >= seen_at_ && time - seen_at_ <= kLongestUnseen * setup_.time_unit;
}

double Rival::drift() const {
  return errors_[usual(now_.place).recalled].across / (kCheckedLead * setup_.time_unit);
}

bool Rival::standing() const { return now_.rate < setup_.envelope.creep() / 4; }

Rival::Usual Rival::usual(Place place, bool may_recall) const {
  const Station& station = setup_.frame.at(place.s);
  const double stretch = stretch_at(station, place.offset);
  const bool recalls = may_recall && setup_.settings.safety.opponent_check;
  if (const auto last = recalls ? laps_.recall(place.s) : std::nullopt)
    return {last->rate * stretch / stretch_at(station, last->offset), last->offset, true,
            last->reported};
  const Way way = line_.at(station);
  const double creep = setup_.envelope.creep();
  const double speed = way.speed * its_speed_ / std::max(lines_speed_, 1e-9);
  const double parting = way.slope * stretch;
  const double along = std::max(speed, 1e-3 * creep) / std::sqrt(1 + parting * parting);
  return {along * stretch,
          way.offset + way.slope * std::remainder(place.s, setup_.frame.step()),
          false,
          {along, along * parting},
          along * stretch * line_.slope_error(station)};
}

void Rival::advance(Trace& trace, double step) const {
  const double share = step / setup_.time_unit;
  const Usual here = usual(trace.place);
  const double ahead = trace.place.s + step * trace.pace * here.rate;
  const Usual there = usual({ahead, trace.place.offset}, here.recalled);
  const bool smooth = there.recalled == here.recalled;
  const double way = step * trace.pace * (here.rate + there.rate) / 2;
  trace.place.s += way;
  const double back = std::min(share / kOffsetMemory * std::min(trace.pace, 1.0), 1.0);
  const double offset = trace.place.offset + (smooth ? there.offset - here.offset : 0) +
                        back * (here.offset - trace.place.offset) + way * trace.drift;
  // It keeps off the walls, or gets no nearer to one than it is.
  const Station& line = setup_.frame.at(trace.place.s);
  const double leeway = line.gap + (setup_.car.width - setup_.opponent.width) / 2;
  const double held =
      std::clamp(offset, line.right - leeway, std::max(line.left + leeway, line.right - leeway));
  trace.place.offset =
      offset + std::min(here.recalled ? 0 : share * trace.pace, 1.0) * (held - offset);
  trace.drift *= std::max(1 - way / (kDriftMemory * setup_.opponent.length), 0.0);
  // A car that has all but stopped is not expected to go on.
  trace.pace += std::min(share / kPaceMemory, 1.0) * (1 - trace.pace) *
                std::min(trace.pace * trace.pace, 1.0);
  if (trace.rate < setup_.frame.at(trace.place.s).speed)
    trace.pace += step * trace.gain / std::max(there.rate, setup_.envelope.creep());
  trace.gain *= std::max(1 - share / kPaceMemory, 0.0);
  trace.rate = trace.pace * there.rate;
  trace.familiar += here.recalled ? step : 0;

  const double unknown =
      kPartingCaution * trace.pace * here.unknown * kCheckedLead * setup_.time_unit;
  const Spread error = {errors_[here.recalled].along + unknown,
                        errors_[here.recalled].across + unknown};
  const double growth = share / kCheckedLead * std::min(trace.rate / setup_.envelope.creep(), 1.0);
  for (const auto part : {&Spread::along, &Spread::across})
    trace.spread.*part += growth * (error.*part - trace.spread.*part / kMostErrors.*part);
}

void Rival::carry(double time, double most_s) {
  const double elapsed = time - *time_;
  const int steps =
      static_cast<int>(std::clamp(std::ceil(elapsed / setup_.optimised.step), 0.0, 64.0));
  for (int k = 0; k < steps; ++k) advance(now_, std::min(elapsed / steps, setup_.time_unit));
  now_.place.s = std::min(now_.place.s, most_s);
  time_ = time;
}

void Rival::learn(Place place, Point velocity, double time) {
  const double speed = velocity.x > 0 ? norm(velocity) : 0;
  const double elapsed = time - seen_at_, unit = setup_.time_unit;
  const Station& line = setup_.frame.at(place.s);
  if (speed < setup_.envelope.creep() / 4) stood_at_ = time;
  const bool settled = time - stood_at_ > kGettingAway * unit;
  if (!settled && body_.acceleration > setup_.opponent.grip / 5)
    stood_at_ = std::max(stood_at_, time - (kGettingAway - 1) * unit);
  if (!settled) its_speed_ = lines_speed_ = 0;
  const double weight = std::clamp(elapsed / (kUsualPaceMemory * unit), 1e-4, 0.05);
  its_speed_ += weight * (speed - its_speed_);
  lines_speed_ += weight * (line_.at(line).speed - lines_speed_);
  line_.learn(line, place.offset, speed * std::clamp(elapsed, 0.0, unit));
  const double expected = elapsed * velocity.x * stretch_at(line, place.offset);
  const bool continues =
      elapsed > 0 && elapsed < 2 * unit &&
      std::abs(place.s - seen_place_.s - expected) < (setup_.opponent.length + expected) / 2;
  if (settled && continues) {
    laps_.learn(seen_place_, place, seen_at_, time, velocity);
  } else {
    laps_.interrupt();
    checks_ = {};
  }
}

void Rival::check_predictions(Place own, double time) {
  const Car& car = setup_.opponent;
  const double lead = kCheckedLead * setup_.time_unit;
  double latest = -kNoLimit;
  for (Check& check : checks_) {
    if (check.due <= time && check.due > -kNoLimit) {
      advance(check.expected, time - check.due);
      Spread& error = errors_[check.expected.familiar > lead / 2];
      // A surprise is learnt faster than it is forgotten, but one wild sighting counts for little.
      const auto learn_error = [&](double& held, double miss) {
        const double times = std::min(std::abs(miss) / held, 2.5);
        held = std::max(held * std::sqrt(1 + (times > 1 ? 0.1 : 0.05) * (times * times - 1)),
                        car.width / 100);
      };
      const Place miss = {now_.place.s - check.expected.place.s,
                          now_.place.offset - check.expected.place.offset};
      learn_error(error.along, miss.s);
      learn_error(error.across, miss.offset);
      if (check.attacked_on != 0 && setup_.settings.game.learn_belief)
        intent_.learn(miss.s / car.length, check.attacked_on * miss.offset / car.width);
      check = {};
    }
    latest = std::max(latest, check.due);
  }
  if (time + lead < latest + lead / static_cast<double>(checks_.size() - 1) || standing()) return;
  Check& next = *std::ranges::min_element(checks_, {}, &Check::due);
  next = {time + lead, now_};
  const double ahead = now_.place.s - setup_.frame.same_lap(own.s, now_.place.s),
               aside = own.offset - now_.place.offset;
  if (ahead > -car.length && ahead < kAttackRange * car.length && std::abs(aside) > car.width / 3)
    next.attacked_on = std::copysign(1.0, aside);
  next.expected.familiar = 0;
  for (int k = 0; k < 6; ++k) advance(next.expected, lead / 6);
}

void Rival::observe(const Opponent& seen, Place place, Place own, double time) {
  const bool known = knows(time);
  if (known) {
    carry(time, kNoLimit);
  } else {
    restart(false);
    seen_at_ = time;
    stood_at_ = -kNoLimit;
  }
  for (const auto error : {&Opponent::position_error, &Opponent::velocity_error}) {
    const double faded = best_view_.*error + kViewFading * (seen.*error - best_view_.*error);
    best_view_.*error = std::min(known ? faded : kNoLimit, seen.*error);
  }
  const Station& line = setup_.frame.at(place.s);
  const Point way = unit(seen.heading + seen.slip);
  Point velocity =
      moved({}, {dot(line.along, way), cross(line.along, way)}, std::max(seen.speed, 0.0));
  // A new track's speed is mostly noise, and the car may well be one that is known.
  const double noisy = std::pow(seen.velocity_error / setup_.envelope.creep(), 4);
  if (known)
    velocity = moved(velocity, between(velocity, moved({}, usual(place).velocity, now_.pace)),
                     noisy / (1 + noisy));
  learn(place, velocity, time);

  const Usual here = usual(place);
  // On familiar road the last lap says more than one noisy reading does.
  const double noise = seen.velocity_error * (here.recalled ? 1.5 : 0.5);
  now_ = {};
  now_.place = place;
  now_.pace = std::clamp(
      1 + significant(velocity.x - here.velocity.x, noise) / std::max(here.velocity.x, 1e-6), 0.0,
      4.0);
  now_.rate = now_.pace * here.rate;
  if (time - stood_at_ <= kGettingAway * setup_.time_unit)
    now_.gain = std::max(seen.acceleration, 0.0);
  if (velocity.x < setup_.envelope.creep() / 4) now_.rate = velocity.x, now_.pace = 0;
  // Its body shows where a slow car is going, long before its velocity does.
  const double haste = std::clamp(seen.speed / setup_.envelope.creep() - 1, 0.0, 1.0);
  const Point facing = unit(seen.heading + haste * seen.slip);
  const double turned = cross(line.along, facing) / std::max(dot(line.along, facing), 0.5) -
                        here.velocity.y / std::max(here.velocity.x, 1e-6);
  now_.drift = seen.oriented ? significant(std::clamp(turned, -1.0, 1.0),
                                           0.4 * noise / setup_.envelope.creep())
                             : 0;
  body_ = seen;
  seen_place_ = place;
  time_ = seen_at_ = time;
  check_predictions(own, time);
}

void Rival::predict(double step, std::span<Forecast> future) const {
  Trace trace = now_;
  // What goes wrong before the own car can move aside counts as wrong already.
  Trace soon = now_;
  for (int k = 0; k < 3 && !standing(); ++k) advance(soon, kDodging * setup_.time_unit / 3);
  trace.spread = soon.spread;
  // One that comes the wrong way keeps its speed and its offset.
  const bool oncoming = now_.rate < -setup_.envelope.creep() / 2;
  for (Forecast& each : future) {
    each = trace;
    each.spread = {std::hypot(trace.spread.along, body_.position_error),
                   std::hypot(trace.spread.across, 0.7 * body_.position_error)};
    if (oncoming) {
      trace.place.s += step * trace.rate;
      trace.spread.across =
          std::min(trace.spread.across + step / setup_.time_unit / kCheckedLead * errors_[0].across,
                   errors_[0].across);
    } else if (!standing()) {
      advance(trace, step);
    }
  }
}

}  // namespace vecgame::detail::planning
