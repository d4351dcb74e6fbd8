// Lays out another car's candidates, one to a vector lane.
#include "game/simd_targets.hpp"
#include "planner/prediction/forecast.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planner/prediction/foresee_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "planner/map/chart-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {
namespace {

// In time scales.
/// An acceleration, and a drift across the road, that its line does not explain last this long.
constexpr double kSurgeTime = 1.2;
constexpr double kDriftTime = 1.5;
/// A car that uses the racing line returns to it in this long.
constexpr double kReturnTime = 8;
/// After this long the own car will have answered a change of pace, so it need go no further.
constexpr double kAnswerTime = 2;

/// A move to the side is this many times the car's usual wander, or the tracker's doubt.
constexpr double kWanders = 1.8;
constexpr double kVelocityDoubts = 0.5;
constexpr double kPositionDoubts = 1;
/// A car that has been seen to move about may begin a move with this share of its grip. That
/// starts from this wander, in car widths for each time scale, and holds in full from twice it.
constexpr double kSwerve = 0.2;
constexpr double kRestlessWander = 0.2;
/// The share of its grip by which a car lifts or speeds up, beyond what is expected.
constexpr double kPedalDoubt = 0.15;

/// It may have been braking unseen, and be slower by this many times the tracker's doubt.
constexpr double kUnseenBraking = 1.5;

HWY_INLINE Values beyond_noise(Values value, Values noise) {
  return value * (value * value / (value * value + noise * noise + all(1e-20)));
}

/// For each candidate: its push on the pedals, whether it stops, and its side.
constexpr std::array<float, Poses::kBlock> kPushes = {0, -1, -1, 1, 0, 0, -1, -1},
                                           kStopping = {0, 1}, kSides = {0, 0, 0, 0, 1, -1, 1, -1};

/// What the car is expected to do at some places: as most cars do, and as it did on its last lap.
struct Expected {
  Values across, speed, last_across, last_speed, visited;
};

class Foreseer {
 public:
  Foreseer(const Watched& car, const Frame& frame, Poses& poses, std::size_t first)
      : car_(car),
        setup_(car.setup),
        chart_(car.setup.chart),
        frame_(frame),
        poses_(poses),
        first_(first),
        road_(setup_.road, chart_, frame.origin, frame.origin_s),
        lean_(all(car.habits.lean())),
        crawl_(all(setup_.opponent.top_speed / 100)) {}

  /// Leaves each candidate's way along its line, before any move to the side, in the poses: the
  /// place across the road as the offset, and how far it has come as the turn.
  void drive() const {
    const Car& body = setup_.opponent;
    const Opponent& seen = car_.seen;
    const double step = setup_.horizon.step, scale = time_scale(body);
    const auto fading = [&](double time_scales)
                            HWY_ATTR { return all(std::exp(-step / (time_scales * scale))); };
    const Values surge_left = fading(kSurgeTime), drift_left = fading(kDriftTime),
                 answer_left = fading(kAnswerTime);
    const Values returning = (all(1) - fading(kReturnTime)) * lean_,
                 trust = all(car_.habits.trust());
    const Values sign = hn::LoadU(kCars, &kPushes[first_]),
                 stopping = hn::LoadU(kCars, &kStopping[first_]);
    const Values fastest = all(std::max(body.top_speed, car_.now.speed + seen.velocity_error));
    const Values per_usual_way =
        all(1 / (step * std::max(car_.now.speed, setup_.envelope.creep())));
    const Values in_lane = all(car_.in_lane), least_look = all(setup_.road.step() / 16);

    Values s = all(car_.now.place.s - frame_.origin_s), across = all(car_.now.place.across),
           travelled = all(0);
    Values speed =
        hn::Max(all(car_.now.speed) +
                    sign * (all(1) + stopping * all(kUnseenBraking - 1)) * all(seen.velocity_error),
                all(0));
    Values push = sign * all(kPedalDoubt * body.grip), surge = all(0),
           drift = all(car_.habits.drift() * step);
    // The road a step on is looked at while that step is worked out, and then serves as the next
    // one's start.
    Expected here = expected(road_.cells(s));
    Values looked_at = s, astray = across - here.across;
    for (std::size_t k = 0;; ++k) {
      set(k, Poses::kS, s), set(k, Poses::kOffset, across), set(k, Poses::kSpeed, speed),
          set(k, Poses::kTurn, travelled);
      if (k == setup_.horizon.steps) return;
      const Quads course =
          look_up(chart_.sections, &Chart::Section::course, road_.cells(looked_at).index);
      const Values s_per_metre =
          car_.in_lane
              ? Surroundings::s_per_metre(course, across)
              : dot({course.a, course.b}, {all(car_.now.course.x), all(car_.now.course.y)});
      const Values ahead = hn::Max(s + speed * all(step) * s_per_metre, looked_at + least_look);
      const Values per_metre = in_lane * s_per_metre / (ahead - looked_at);
      const Expected there = expected(road_.cells(ahead));
      const Values recalled = trust * here.visited * there.visited;
      const auto blend = [&](Values usual, Values last)
                             HWY_ATTR { return (usual + recalled * (last - usual)) * per_metre; };
      const Values usual =
          speed * speed *
          blend(there.speed / here.speed - all(1), there.last_speed / here.last_speed - all(1));
      const Values slope = blend(there.across - here.across, there.last_across - here.last_across);
      if (k == 0)
        surge = beyond_noise(all(seen.acceleration) - usual, all(2 * seen.velocity_error / scale));

      const Values wanted = hn::IfThenElse(
          stopping > all(0), all(std::min(-car_.braking, seen.acceleration)), usual + surge + push);
      const Values next_speed =
          bounded(speed + all(step) * bounded(wanted, all(-body.grip), all(body.drive_limit)),
                  all(0), fastest);
      const Values way = all(step / 2) * (speed + next_speed), moving = way * per_usual_way;
      const Values back = astray * returning * moving * (all(1) - trust * there.visited);
      const Values aside = slope * way + in_lane * (drift * hn::Min(moving, all(1)) - back);
      s += hn::Sqrt(hn::Max(way * way - aside * aside, way * way * all(0.25))) * s_per_metre;
      across += aside, travelled += way, speed = next_speed;
      astray -= back, surge *= surge_left, drift *= drift_left, push *= answer_left;
      here = there, looked_at = ahead;
    }
  }

  /// Moves them to their sides, and into the plane.
  void draw() const {
    const RolloutState& now = car_.now;
    const Car& body = setup_.opponent;
    const double wander = car_.habits.wander();
    const double rate = kWanders * wander + kVelocityDoubts * car_.seen.velocity_error;
    const double swerve =
        std::clamp(wander * time_scale(body) / body.width / kRestlessWander - 1, 0.0, 1.0) *
        kSwerve * body.grip / 2;
    const Values side = hn::LoadU(kCars, &kSides[first_]), first_across = all(now.place.across),
                 half_width = all(body.width / 2);
    const Direction start = {all(now.at.x - frame_.origin.x), all(now.at.y - frame_.origin.y)},
                    course = {all(now.course.x), all(now.course.y)};
    // The stations only approximate the plane, so each candidate is moved to begin at the car.
    const Point misfit =
        between(setup_.road.point_at(setup_.road.cell(now.place.s), now.place.across), now.at);
    for (std::size_t k = 0; k <= setup_.horizon.steps; ++k) {
      const double time = setup_.horizon.step * static_cast<double>(k);
      const Values travelled = get(k, Poses::kTurn);
      const Values aside =
          side * (all(k > 0 ? kPositionDoubts * car_.seen.position_error : 0) +
                  hn::Min(all((rate + swerve * time) * time), travelled * all(1.0 / 3)));
      const auto [index, share] = road_.cells(get(k, Poses::kS));
      const Quads edges = look_up(chart_.sections, &Chart::Section::edges, index),
                  turn = look_up(chart_.sections, &Chart::Section::turn, index);
      const Quads stride = look_up(chart_.usual, &Chart::UsualSection::stride, index);
      const Values inset = half_width - stride.c;
      const Values across =
          bounded(get(k, Poses::kOffset) + aside, hn::Min(edges.c + inset, first_across),
                  hn::Max(edges.a - inset, first_across));
      set(k, Poses::kOffset, across - turn.second(share));
      if (k == 0 || !car_.in_lane) {
        set(k, Poses::kX, start.x + course.x * travelled - course.y * aside),
            set(k, Poses::kY, start.y + course.y * travelled + course.x * aside);
        continue;
      }
      const Quads along = look_up(chart_.sections, &Chart::Section::course, index);
      const Direction station = road_.place(index);
      set(k, Poses::kX,
          station.x + share * stride.a - across * (along.b + share * turn.b) + all(misfit.x));
      set(k, Poses::kY,
          station.y + share * stride.b + across * (along.a + share * turn.a) + all(misfit.y));
    }
  }

  /// The body swings round to its path as it rolls along.
  void turn_bodies() const {
    const Point facing = unit(car_.seen.heading);
    const Values per_length = all(car_.in_lane ? 2 / setup_.opponent.length : 0);
    Direction body = {all(facing.x), all(facing.y)};
    Values heading = all(0), travelled = all(0);
    for (std::size_t k = 0; k <= setup_.horizon.steps; ++k) {
      const std::size_t before = k - (k > 0), after = std::min(k + 1, setup_.horizon.steps);
      const Direction chord = {get(after, Poses::kX) - get(before, Poses::kX),
                               get(after, Poses::kY) - get(before, Poses::kY)};
      const Values way = get(k, Poses::kTurn) - travelled;
      const Values turn = cross(body, chord) * (hn::Min(way * per_length, all(1)) /
                                                hn::Max(hn::Sqrt(dot(chord, chord)), all(1e-9)));
      body = turned(body, turn);
      heading += turn, travelled = get(k, Poses::kTurn);
      set(k, Poses::kCos, body.x), set(k, Poses::kSin, body.y), set(k, Poses::kTurn, heading),
          set(k, Poses::kCurvature, turn / hn::Max(way, all(1e-9)));
    }
  }

 private:
  HWY_INLINE Values get(std::size_t sample, Poses::Field field) const {
    return hn::LoadU(kCars, &poses_.at(first_, sample, field));
  }
  HWY_INLINE void set(std::size_t sample, Poses::Field field, Values values) const {
    hn::StoreU(values, kCars, &poses_.at(first_, sample, field));
  }

  HWY_INLINE Expected expected(const Cells& at) const {
    const Quads across = look_up(chart_.usual, &Chart::UsualSection::across, at.index),
                speeds = look_up(chart_.usual, &Chart::UsualSection::speeds, at.index);
    const Quads visits =
        load_quads([&](std::size_t k) { return &car_.habits.visits()[at.index[k]].across; });
    const auto towards = [](Values from, Values to, Values share)
                             HWY_ATTR { return from + share * (to - from); };
    return {
        towards(across.first(at.share), across.second(at.share), lean_),
        hn::Max(towards(speeds.first(at.share), speeds.second(at.share), hn::Min(lean_, all(1))),
                crawl_),
        towards(visits.a, visits.c, at.share),
        hn::Max(towards(visits.b, visits.d, at.share), crawl_),
        hn::IfThenElseZero(hn::Min(visits.b, visits.d) > all(0), all(1))};
  }

  const Watched& car_;
  const Setup& setup_;
  const Chart& chart_;
  const Frame& frame_;
  Poses& poses_;
  std::size_t first_;
  Surroundings road_;
  Values lean_, crawl_;
};

void foresee_all(const Watched& car, const Frame& frame, Poses& poses) {
  for (std::size_t first = 0; first < Forecast::kNames.size(); first += kWidth) {
    const Foreseer foreseer(car, frame, poses, first);
    foreseer.drive();
    foreseer.draw();
    foreseer.turn_bodies();
  }
}

}  // namespace
}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail::planning {

HWY_EXPORT(foresee_all);

void foresee(const Watched& car, const Frame& frame, Poses& poses) {
  HWY_DYNAMIC_DISPATCH(foresee_all)(car, frame, poses);
}

}  // namespace vecgame::detail::planning
#endif
