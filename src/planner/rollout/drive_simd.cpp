// Drives the own car's actions along their lanes, one to a vector lane.
#include <functional>

#include "game/simd_targets.hpp"
#include "planner/rollout/candidates.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planner/rollout/drive_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "planner/rollout/motion-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {
namespace {

/// The share of the grip with which a car plans to match the speed of the one that it follows.
constexpr double kClosingGrip = 0.3;
/// A candidate counts on less grip after its first step than it gets in it. So each call finds
/// the last plan a little easier than it looked, which absorbs the errors of the model.
constexpr double kLaterGrip = 0.97, kLaterGripOnTyres = 0.95;
/// The share of the grip that is left to stop a car from running wide: what the lanes' speeds keep
/// back.
constexpr double kRecoveryGrip = 0.1;
/// The cosine of the angle from the road beyond which a car is turning round, not racing.
constexpr double kLeastFacing = 0.3;
/// Near a bend's centre a parallel curve is far tighter than the bend. It counts as twice at most.
constexpr double kLeastRadiusShare = 0.5;
constexpr std::size_t kVectorsTogether = 4;

/// As `Action`, with its state.
struct Runs : Motions {
  Values lane, scale, pace, speed_cap, ceiling, braking, drive, follows, keeps_going;
  Values detour_across, detour_s, per_detour, detours;
  Values s, across, s_per_metre, facing, margin, offset, body_slip, road_bend, lane_bend;
  Direction road, line;
  Cells here, next;
  Indices in_lane;
};

HWY_INLINE Values beside(Values curvature, Values aside) {
  return curvature / hn::Max(all(1) - curvature * aside, all(kLeastRadiusShare));
}

class Driver {
 public:
  Driver(const Setup& setup, const Frame& frame, Poses& poses, bool any_detour)
      : setup_(setup),
        chart_(setup.chart),
        frame_(frame),
        poses_(poses),
        any_detour_(any_detour),
        road_(setup.road, setup.chart, frame.origin, frame.origin_s),
        rule_(setup.envelope, setup.horizon.step),
        step_(all(setup.horizon.step)),
        per_step_(all(1 / setup.horizon.step)),
        top_speed_(all(setup.car.top_speed)),
        pedal_share_(all(setup.envelope.pedal_share)),
        per_pedal_share_(all(1 / setup.envelope.pedal_share)),
        half_length_(all(setup.car.length / 2)),
        half_width_(all(setup.car.width / 2)),
        per_time_(all(1 / time_scale(setup.envelope.car))),
        closing_(all(2 * kClosingGrip * setup.envelope.braking())) {}

  /// Each stage is a chain of loads, divisions and roots. A short loop for each lets the processor
  /// work on several vectors at once.
  void drive(const RolloutState& start, std::span<const Action> actions, std::size_t first,
             std::span<Summary> summaries) {
    // Braces, because GCC gives no implicit constructor the instruction set that NEON's vectors
    // need.
    Runs room[kVectorsTogether] = {};
    const std::span all_runs(room, (actions.size() - 1) / kWidth + 1);
    const auto each = [&](auto stage) HWY_ATTR {
      for (std::size_t k = 0; k < all_runs.size(); ++k) stage(all_runs[k], k * kWidth);
    };
    each([&](Runs& runs, std::size_t i) HWY_ATTR { begin(runs, start, actions.subspan(i)); });
    const Values shortfall =
        hn::Max(all(setup_.margin() - frame_.leeway) - margin(room[0], room[0].across), all(0));
    const std::size_t steps = setup_.horizon.steps;
    for (std::size_t step = 0;; ++step) {
      const Values excuse =
          shortfall *
          all(std::max(1 - 2 * (static_cast<double>(step) - 1) / static_cast<double>(steps), 0.0));
      each([&](Runs& runs, std::size_t i) HWY_ATTR { record(runs, first + i, step); });
      each([&](Runs& runs, std::size_t) HWY_ATTR {
        if (step > 0) runs.margin = hn::Min(runs.margin, margin(runs, runs.across) + excuse);
      });
      each([&](Runs& runs, std::size_t) HWY_ATTR { measure_errors(runs); });
      if (step == steps) break;
      if (step == 1) each([&](Runs& runs, std::size_t) HWY_ATTR { after_first_step(runs); });
      each([&](Runs& runs, std::size_t) HWY_ATTR { look_ahead(runs, step); });
      if (any_detour_) each([&](Runs& runs, std::size_t) HWY_ATTR { take_detours(runs); });
      each([&](Runs& runs, std::size_t) HWY_ATTR { rule_.correct(runs); });
      each([&](Runs& runs, std::size_t) HWY_ATTR { rule_.share_grip(runs); });
      if (step == 0)
        each([&](Runs& runs, std::size_t i) HWY_ATTR {
          scatter(runs.acceleration * pedal_share_, &Summary::acceleration, summaries.subspan(i));
          scatter(runs.wanted_slip, &Summary::slip, summaries.subspan(i));
        });
      each([&](Runs& runs, std::size_t) HWY_ATTR { rule_.find_ramp(runs); });
      each([&](Runs& runs, std::size_t)
               HWY_ATTR { runs.s += rule_.move(runs) * runs.s_per_metre; });
      each([&](Runs& runs, std::size_t) HWY_ATTR { road_.refine(runs.at, runs.s, runs.across); });
      each([&](Runs& runs, std::size_t) HWY_ATTR { locate(runs); });
      each([&](Runs& runs, std::size_t) HWY_ATTR { survey(runs); });
    }
    each([&](Runs& runs, std::size_t i) HWY_ATTR {
      scatter(hn::Min(runs.margin, final_margin(runs)) + all(frame_.leeway), &Summary::margin,
              summaries.subspan(i));
    });
  }

 private:
  HWY_INLINE static void scatter(Values values, double Summary::*field,
                                 std::span<Summary> summaries) {
    std::array<float, kWidth> each;
    hn::StoreU(values, kCars, each.data());
    for (std::size_t k = 0; k < std::min(kWidth, summaries.size()); ++k)
      summaries[k].*field = each[k];
  }

  void begin(Runs& runs, const RolloutState& start, std::span<const Action> actions) const {
    const auto of = [&](auto read) HWY_ATTR {
      std::array<float, kWidth> each;
      // Spare lanes repeat the last action.
      for (std::size_t k = 0; k < kWidth; ++k)
        each[k] = static_cast<float>(std::invoke(read, actions[std::min(k, actions.size() - 1)]));
      return hn::LoadU(kCars, each.data());
    };
    runs.lane = of([&](const Action& each) { return each.lane * chart_.sections.size(); });
    runs.scale = of(&Action::scale), runs.pace = of(&Action::pace),
    runs.speed_cap = of(&Action::speed_cap), runs.ceiling = of(&Action::ceiling);
    runs.braking = of(&Action::braking), runs.grip = of(&Action::grip),
    runs.drive = of(&Action::drive), runs.follows = of(&Action::follows);
    runs.keeps_going = all(1) - of(&Action::bails_out);
    if (any_detour_) {
      runs.detours = of([](const Action& each) { return each.detour.reach > 0; });
      runs.detour_across = of([](const Action& each) { return each.detour.across; });
      runs.detour_s = of([&](const Action& each) { return each.detour.s - frame_.origin_s; });
      runs.per_detour = of(
          [](const Action& each) { return each.detour.reach > 0 ? 0.5 / each.detour.reach : 0; });
    }
    runs.at = {all(start.at.x - frame_.origin.x), all(start.at.y - frame_.origin.y)};
    runs.course = {all(start.course.x), all(start.course.y)};
    runs.slip = all(start.slip), runs.speed = all(start.speed), runs.turn = rule_.body_slip(runs);
    runs.s = all(start.place.s - frame_.origin_s), runs.across = all(start.place.across);
    runs.margin = all(INFINITY);
    locate(runs);
    survey(runs);
  }

  HWY_INLINE void after_first_step(Runs& runs) const {
    runs.ceiling *= runs.keeps_going;
    runs.grip *= all(setup_.envelope.on_tyres ? kLaterGripOnTyres : kLaterGrip);
  }

  HWY_INLINE void locate(Runs& runs) const {
    runs.here = road_.cells(runs.s);
    hn::StoreU(hn::LoadU(kIndices, runs.here.index.data()) + hn::ConvertTo(kIndices, runs.lane),
               kIndices, runs.in_lane.data());
  }

  HWY_INLINE void survey(Runs& runs) const {
    const Quads course = look_up(chart_.sections, &Chart::Section::course, runs.here.index);
    const Quads turn = look_up(chart_.sections, &Chart::Section::turn, runs.here.index);
    runs.facing = dot({course.a, course.b}, runs.course);
    runs.s_per_metre = Surroundings::s_per_metre(course, runs.across) * runs.facing;
    runs.road = {course.a + runs.here.share * turn.a, course.b + runs.here.share * turn.b};
    runs.road_bend = course.c;
    runs.offset = runs.across - turn.second(runs.here.share);
    runs.body_slip = rule_.body_slip(runs);
    runs.next = road_.cells(runs.s + runs.speed * step_ * runs.s_per_metre, runs.lane);
  }

  HWY_INLINE void record(const Runs& runs, std::size_t first, std::size_t sample) const {
    float* const pose = &poses_.at(first, sample, Poses::kX);
    const Direction body = turned(runs.course, hn::Neg(runs.body_slip));
    const auto set = [&](Poses::Field field, Values values)
                         HWY_ATTR { hn::StoreU(values, kCars, pose + field * Poses::kBlock); };
    set(Poses::kX, runs.at.x), set(Poses::kY, runs.at.y), set(Poses::kCos, body.x),
        set(Poses::kSin, body.y), set(Poses::kS, runs.s);
    set(Poses::kSpeed, runs.speed), set(Poses::kTurn, runs.turn - runs.body_slip),
        set(Poses::kCurvature, rule_.curvature(runs)), set(Poses::kOffset, runs.offset);
  }

  /// The gap from the body to the nearer edge; negative off the track.
  HWY_INLINE Values margin(const Runs& runs, Values across) const {
    const Quads edges = look_up(chart_.sections, &Chart::Section::edges, runs.here.index);
    const Values yaw = hn::Min(hn::Abs(cross(runs.road, runs.course) - runs.body_slip), all(1));
    const Values reach = half_length_ * yaw + half_width_ * (all(1) - yaw * yaw * all(0.5));
    // The road curves away from under both ends of the body, towards the inside of the bend.
    const Values sag = beside(runs.road_bend, across) * half_length_ * half_length_ * all(0.5);
    return hn::Min(edges.first(runs.here.share) - across - hn::Max(reach - sag, half_width_),
                   across - edges.second(runs.here.share) - hn::Max(reach + sag, half_width_));
  }

  /// The same once a car that is sliding away from its line has stopped doing so. In a long bend
  /// that was entered too fast, this can take longer than the horizon.
  HWY_INLINE Values final_margin(const Runs& runs) const {
    const Values drift = runs.speed * runs.angle;
    const Values slide =
        drift * hn::Abs(drift) * all(1 / (2 * kRecoveryGrip * setup_.envelope.car.grip));
    return margin(runs, runs.across + hn::IfThenElseZero(drift * runs.error > all(0), slide));
  }

  HWY_INLINE void measure_errors(Runs& runs) const {
    const Values share = runs.here.share;
    const Quads place = look_up(chart_.own, &Chart::LaneSection::place, runs.in_lane);
    const Quads turn = look_up(chart_.own, &Chart::LaneSection::turn, runs.in_lane);
    runs.line = {place.c + share * turn.a, place.d + share * turn.b};
    const Values sine = cross(runs.line, runs.course);
    runs.error = runs.across - place.first(share);
    runs.angle =
        hn::IfThenElse(dot(runs.line, runs.course) > all(0), sine, hn::CopySign(all(1), sine));
    runs.lane_bend = turn.second(share);
  }

  HWY_INLINE void look_ahead(Runs& runs, std::size_t step) const {
    const Quads pace = look_up(chart_.own, &Chart::LaneSection::pace, runs.next.index);
    // Wheels reach their angle early in a step, and tyres their force at its end.
    const Values bend = pace.first(runs.next.share);
    runs.bend =
        beside(setup_.envelope.on_tyres ? bend : all(0.5) * (bend + runs.lane_bend), runs.error);

    Values cap = runs.speed_cap;
    if (frame_.leader) {
      const Poses& leader = frame_.leader->poses();
      const Values gap = all(leader.at(0, step, Poses::kS) - frame_.standoff) - runs.s;
      const Values closing = hn::Min(gap * per_time_, hn::Sqrt(closing_ * hn::Max(gap, all(0))));
      cap = hn::IfThenElse(runs.follows > all(0),
                           hn::Max(all(leader.at(0, step + 1, Poses::kSpeed)) + closing, all(0)),
                           cap);
    }
    cap = hn::IfThenElse(runs.facing < all(kLeastFacing), hn::Min(cap, rule_.crawl() * all(0.5)),
                         cap);
    const Values limit = hn::Min(runs.scale * pace.second(runs.next.share), top_speed_);
    const Values braking = hn::Neg(pedal_share_ * runs.grip);
    const Values eased =
        hn::Max((hn::Min(runs.pace * limit, cap) - runs.speed) * per_step_, runs.braking * braking);
    const Values most = (hn::Min(limit, runs.ceiling) - runs.speed) * per_step_;
    runs.acceleration = bounded(hn::Min(eased, most), braking, runs.drive) * per_pedal_share_;
  }

  HWY_INLINE void take_detours(Runs& runs) const {
    const Values share =
        runs.detours *
        bounded(all(1.5) - hn::Abs(runs.s - runs.detour_s) * runs.per_detour, all(0), all(1));
    const Cells ahead = road_.cells(runs.s + runs.speed * step_ * runs.s_per_metre *
                                                 all(setup_.envelope.on_tyres ? 1 : 0.5));
    runs.error += share * (runs.across - runs.detour_across - runs.error);
    runs.angle += share * cross(runs.road, runs.line);
    runs.bend += share * (beside(look_up(chart_.sections, &Chart::Section::course, ahead.index).c,
                                 runs.across) -
                          runs.bend);
  }

  const Setup& setup_;
  const Chart& chart_;
  const Frame& frame_;
  Poses& poses_;
  bool any_detour_;
  Surroundings road_;
  MotionRule rule_;
  Values step_, per_step_, top_speed_, pedal_share_, per_pedal_share_, half_length_, half_width_,
      per_time_, closing_;
};

void drive_all(const Setup& setup, const RolloutState& start, std::span<const Action> actions,
               const Frame& frame, Poses& poses, std::span<Summary> summaries) {
  Driver driver(setup, frame, poses, std::ranges::any_of(actions, [](const Action& each) {
                  return each.detour.reach > 0;
                }));
  for (std::size_t first = 0; first < actions.size(); first += kVectorsTogether * kWidth) {
    const std::size_t count = std::min(kVectorsTogether * kWidth, actions.size() - first);
    driver.drive(start, actions.subspan(first, count), first, summaries.subspan(first, count));
  }
}

}  // namespace
}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail::planning {

HWY_EXPORT(drive_all);

void drive_actions(const Setup& setup, const RolloutState& start, std::span<const Action> actions,
                   const Frame& frame, Poses& poses, std::span<Summary> summaries) {
  HWY_DYNAMIC_DISPATCH(drive_all)(setup, start, actions, frame, poses, summaries);
}

}  // namespace vecgame::detail::planning
#endif
