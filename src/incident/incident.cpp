#include "incident/incident.hpp"

#include <fmt/format.h>

#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// In car widths. A log places the body no better than the first.
constexpr double kTouch = 0.04, kNearMiss = 0.13, kOffPlan = 0.8;
/// In time scales: a shorter break does not end a spell, and a knock takes no longer than this.
constexpr double kBreak = 2, kKnockTime = 0.4;
/// A run often ends with its crash, before the readings that show it have come. Seconds.
constexpr double kUnlogged = 0.05;

using Spell = std::span<const Snapshot>;

template <class Holds>
std::vector<Spell> spells_of(const Account& account, Holds holds) {
  std::vector<Spell> spells;
  for (const Snapshot& now : account.snapshots) {
    if (!holds(now)) continue;
    if (!spells.empty() && now.time < spells.back().back().time + kBreak * time_scale(account.car))
      spells.back() = {spells.back().data(), &now + 1};
    else
      spells.emplace_back(&now, 1);
  }
  return spells;
}

Incident::Kind nearest_kind(const Account& account, const Snapshot& now) {
  const double width = account.car.width;
  if (now.wall_gap() < now.neighbour.gap || now.neighbour.gap > width) return Incident::kWall;
  const auto moved = [&](const Snapshot& each) {
    return each.neighbour.gap < 3 * account.car.length &&
           norm(each.neighbour.velocity) > rolling_speed(account.car);
  };
  return std::ranges::any_of(
             account.between(now.time - 2 * kBreak * time_scale(account.car), now.time), moved)
             ? Incident::kCar
             : Incident::kObstacle;
}

std::string_view name_of_thing(const Account& account, Incident::Kind kind) {
  return kind == Incident::kCar        ? "another car"
         : kind == Incident::kObstacle ? "something that stood on the road"
         : account.walled              ? "a wall"
                                       : "the edge of the road";
}

std::string touch_text(const Account& account, Incident::Kind kind, double speed) {
  return fmt::format("{} {} at {:.1f} m/s",
                     kind == Incident::kWall && !account.walled ? "ran over" : "hit",
                     name_of_thing(account, kind), std::abs(speed));
}

double degrees(double angle) { return std::abs(angle) * 180 / std::numbers::pi; }

class Finder {
 public:
  explicit Finder(const Account& account) : account_(account), car_(account.car) {}

  std::vector<Incident> run() {
    find_close_calls();
    find_knocks();
    find_slides();
    find_faults();
    find_jumps();
    for (const Spell spell : spells_of(account_, std::mem_fn(&Snapshot::guarded))) {
      const double slowest =
          std::ranges::min(spell, {}, [](const Snapshot& now) { return now.own.speed; }).own.speed;
      // It also holds a standing car where it is, which is no news.
      if (spell[0].own.speed < rolling_speed(car_)) continue;
      add(Incident::kGuard, spell, spell[0],
          fmt::format("was braked by the guard, from {:.1f} to {:.1f} m/s", spell[0].own.speed,
                      std::max(slowest, 0.0)));
    }
    std::ranges::stable_sort(found_, {}, &Incident::time);
    for (std::size_t k = 0; k < found_.size(); ++k)
      find_cause(account_, std::span(found_).first(k), found_[k]);
    return std::move(found_);
  }

 private:
  void add(Incident::Kind kind, Spell spell, const Snapshot& at, std::string what) {
    found_.push_back({.kind = kind,
                      .time = at.time,
                      .duration = spell.back().time - at.time,
                      .at = position(at.own),
                      .what = std::move(what)});
  }

  /// The last snapshot's is carried on for a moment. A car that keeps to a plan which the guard has
  /// passed closes on each apex too, and misses it.
  double gap_of(const Snapshot& now) const {
    if (&now != &account_.snapshots.back()) return now.gap();
    const Snapshot& before = account_.between(now.time - 2 * kUnlogged, now.time)[0];
    const auto soon = [&](double then, double gap) {
      const double closing = (then - gap) / (now.time - before.time);
      return gap - (closing > 0 && closing < car_.top_speed ? closing * kUnlogged : 0);
    };
    const bool in_hand =
        now.command.status == PilotStatus::kOk && std::abs(now.error) < kNearMiss * car_.width;
    return std::min({now.gap(), in_hand ? kNoLimit : soon(before.wall_gap(), now.wall_gap()),
                     soon(before.neighbour.gap, now.neighbour.gap)});
  }

  /// Of a snapshot that is near to something. A tracked car's outline is a guess of some
  /// centimetres, so that only a plain overlap counts.
  bool touches(const Snapshot& now) const {
    Snapshot sure = now;
    sure.neighbour.gap += kNearMiss * car_.width;
    // Nor does a log end at such a moment by chance.
    return &now == &account_.snapshots.back() ? now.own.speed > rolling_speed(car_)
                                              : sure.gap() < kTouch * car_.width;
  }

  bool slides(const Snapshot& now) const {
    return now.own.speed > 2 * rolling_speed(car_) && !is_sensor_fault(now.verdict) &&
           (std::abs(now.own.slip) > kSlideAngle || std::abs(now.error) > kOffPlan * car_.width);
  }

  void find_close_calls() {
    const auto close = [&](const Snapshot& now) {
      // A car that slides is placed less well, and a log does not end in a slide by chance.
      const bool lost = &now == &account_.snapshots.back() && slides(now);
      return gap_of(now) < (lost ? kOffPlan : kNearMiss) * car_.width;
    };
    for (const Spell spell : spells_of(account_, close)) {
      const auto moves = [&](const Snapshot& now) {
        return std::abs(now.own.speed) + norm(now.neighbour.velocity) > rolling_speed(car_) / 4;
      };
      // A car may be put down against a wall, or be carried over one.
      if (std::ranges::none_of(spell, moves) || &spell[0] == account_.snapshots.data()) continue;
      const bool touched =
          std::ranges::any_of(spell, [&](const Snapshot& now) { return touches(now); });
      const auto overlap = std::ranges::find_if(
          spell, [&](const Snapshot& now) { return touches(now) && now.gap() <= 0; });
      const Snapshot& at =
          overlap != spell.end() ? *overlap : *std::ranges::min_element(spell, {}, &Snapshot::gap);
      const Incident::Kind kind = nearest_kind(account_, at);
      if (touched) {
        // So slight a touch cannot be told from none.
        const bool plain =
            std::ranges::min(spell, {}, &Snapshot::gap).gap() < -kTouch / 2 * car_.width ||
            gap_of(spell.back()) < 0;
        add(kind, spell, at,
            touch_text(account_, kind, at.own.speed) + (plain ? "" : ", or all but did"));
      } else {
        add(Incident::kNearMiss, spell, at,
            fmt::format("came within {:.0f} cm of {}", 100 * std::max(at.gap(), 0.01),
                        name_of_thing(account_, kind)));
      }
    }
  }

  /// A change of speed that no tyres could give.
  void find_knocks() {
    const double span = kKnockTime * time_scale(car_);
    const auto before = [&](const Snapshot& now) -> const Snapshot& {
      return account_.between(now.time - span, now.time)[0];
    };
    const auto jolted = [&](const Snapshot& now) {
      return (now.disturbed || !account_.settings) && !is_sensor_fault(now.verdict) &&
             std::abs(now.own.speed - before(now).own.speed) > 2 * car_.grip * span;
    };
    const std::size_t seen = found_.size();
    for (const Spell spell : spells_of(account_, jolted)) {
      const Snapshot& at = before(spell[0]);
      const auto near =
          std::ranges::lower_bound(std::span(found_).first(seen), at.time - 4 * span, {},
                                   [](const Incident& each) { return each.time + each.duration; });
      if (near.base() != found_.data() + seen && near->is_touch() &&
          near->time < at.time + 4 * span)
        continue;
      const Snapshot& nearest = *std::ranges::min_element(
          account_.between(at.time, spell.back().time), {}, &Snapshot::gap);
      const Incident::Kind kind =
          nearest.gap() < car_.width / 2 ? nearest_kind(account_, nearest) : Incident::kKnock;
      add(kind, spell, at,
          kind == Incident::kKnock
              ? fmt::format("was knocked from {:.1f} to {:.1f} m/s by something unseen",
                            at.own.speed, spell[0].own.speed)
              : touch_text(account_, kind, at.own.speed));
    }
  }

  void find_slides() {
    for (const Spell spell :
         spells_of(account_, [&](const Snapshot& now) { return slides(now); })) {
      double slip = 0, error = 0;
      for (const Snapshot& now : spell)
        slip = std::max(slip, std::abs(now.own.slip)),
        error = std::fmax(error, std::abs(now.error));
      add(Incident::kSlide, spell, spell[0],
          slip > kSlideAngle ? fmt::format("slid by {:.0f}\u00B0", degrees(slip))
                             : fmt::format("slid {:.0f} cm off its plan", 100 * error));
    }
  }

  /// Before the car has first raced, it only waits for its sensors.
  void find_faults() {
    const auto raced = std::ranges::find_if(account_.snapshots, [](const Snapshot& now) {
      return !is_sensor_fault(now.command.status);
    });
    const double from = raced == account_.snapshots.end() ? -kNoLimit : raced->time;
    const auto faulty = [&](const Snapshot& now) {
      return now.time > from && (is_sensor_fault(now.command.status) ||
                                 now.command.status == PilotStatus::kNotMoving ||
                                 now.command.status == PilotStatus::kStuck ||
                                 now.command.status == PilotStatus::kInvalidCost);
    };
    for (const Spell spell : spells_of(account_, faulty))
      add(Incident::kFault, spell, spell[0],
          fmt::format("stopped racing, with the status {}", name_of(spell[0].command.status)));
  }

  void find_jumps() {
    const auto jump = [&](const Snapshot& now) {
      return &now == account_.snapshots.data() ? 0 : pose_jump((&now)[-1], now);
    };
    for (const Spell spell :
         spells_of(account_, [&](const Snapshot& now) { return jump(now) > car_.width; }))
      add(Incident::kFault, spell, spell[0],
          fmt::format("had its pose jump by {:.0f} cm", 100 * jump(spell[0])));
  }

  const Account& account_;
  const Car& car_;
  std::vector<Incident> found_;
};

}  // namespace

bool is_sensor_fault(PilotStatus status) {
  using enum PilotStatus;
  return (status >= kNoPose && status <= kOffTrack) || (status >= kFrozenPose && status <= kLost);
}

double pose_jump(const Snapshot& before, const Snapshot& now) {
  const double span = now.time - before.time, speed = (before.own.speed + now.own.speed) / 2;
  if (span > 0.25 || std::min(before.own.speed, now.own.speed) < 0.1) return 0;
  const Point expected =
      moved(position(before.own), unit(before.own.heading + before.own.slip), speed * span);
  return distance(expected, position(now.own)) - speed * span / 2;
}

std::vector<Incident> incidents_of(const Account& account) { return Finder(account).run(); }

Incident touch_at(const Account& account, Incident::Kind kind, double time,
                  std::span<const Incident> earlier) {
  const std::span<const Snapshot> before = account.between(-kNoLimit, time);
  const DynamicState own = before.empty() ? DynamicState() : before.back().own;
  Incident touch = {.kind = kind,
                    .time = time,
                    .at = position(own),
                    .what = touch_text(account, kind, own.speed)};
  find_cause(account, earlier, touch);
  return touch;
}

}  // namespace vecgame::detail
