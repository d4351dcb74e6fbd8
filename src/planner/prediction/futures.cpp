#include "planner/prediction/futures.hpp"

#include <utility>

namespace vecgame::detail::planning {
namespace {

/// A body counts as larger by this many deviations of its forecast, each way. A yield or a block
/// takes it half as far again to one side.
constexpr Spread kForecastDeviations = {0.5, 0.7};
/// The share of its grip with which a car lifts, or speeds up, beyond what is expected of it.
constexpr double kAnswerPedal = 0.2;

using Forecasts = std::array<Forecast, kMostSteps + 2>;

Ghost ghost_at(const Window& window, Point at, Point facing, Place place, double speed,
               double length, double width) {
  const Point local = window.local(at);
  return {{static_cast<float>(local.x), static_cast<float>(local.y), static_cast<float>(facing.x),
           static_cast<float>(facing.y), window.length(length / 2), window.length(width / 2)},
          window.along(place.s),
          window.length(place.offset),
          window.speed(speed)};
}

/// The same path as `expected`, with the speed changed by `extra` each second.
void retime(const Thing::Future& expected, int steps, float step, float extra,
            Thing::Future& future) {
  future[0] = expected[0];
  float place = 0, pace = 1;
  for (int t = 1; t <= steps; ++t) {
    const float usual = std::max(expected[std::min(static_cast<int>(place), steps)].speed, 1e-3F);
    const float next = std::clamp(pace + step * extra / usual, 0.0F, 1.25F);
    place = std::min(place + (pace + next) / 2, static_cast<float>(steps));
    pace = next;
    const int i = std::min(static_cast<int>(place), steps - 1);
    Ghost& ghost = future[t] = blend(expected[i], expected[i + 1], place - static_cast<float>(i));
    ghost.speed *= pace;
    ghost.half_length = expected[0].half_length;
  }
}

}  // namespace

void lay_out_standing(const Window& window, const Obstacle& box, Place place, double error,
                      Thing& thing) {
  thing.stands = true;
  thing.position_error = error;
  thing.futures[0].fill(
      ghost_at(window, position(box), unit(box.heading), place, 0, box.length, box.width));
}

void lay_out_car(const Setup& setup, const Window& window, const Rival& rival, double laps,
                 Thing& thing) {
  const Frame& frame = setup.frame;
  const Car& car = setup.opponent;
  const Opponent& body = rival.body();
  const auto [step, steps] = setup.optimised;
  Forecasts all;
  rival.predict(step, std::span(all).first(steps + 2));
  for (Forecast& each : all) each.place.s += laps;
  const Point along = frame.at(all[0].place.s).along;
  if (rival.standing() && all[steps].place.s == all[0].place.s) {
    return lay_out_standing(window,
                            {body.x, body.y, car.length, car.width,
                             body.oriented ? body.heading : std::atan2(along.y, along.x)},
                            all[0].place, body.position_error, thing);
  }

  thing.stands = false;
  thing.position_error = rival.best_view().position_error;
  thing.speed_error = rival.best_view().velocity_error;
  const Point miss =
      rival.unseen() == 0 ? between(frame.point(all[0].place), position(body)) : Point{};
  const auto point = [&](int t) { return moved(frame.point(all[t].place), miss, 1); };
  Point before = point(0), here = before;
  for (int t = 0; t <= steps; ++t) {
    const Point next = point(t + 1), chord = between(before, next);
    // At a crawl the chord is too short to show which way it faces.
    const Point way =
        moved(chord, frame.at(all[t].place.s).along, std::copysign(car.length / 20, all[t].rate));
    const double slip = std::clamp(body.slip, -0.4, 0.4) / (1 + t * step / setup.time_unit);
    const Spread spread = all[t].spread;
    const Ghost expected = thing.futures[kExpected][t] =
        ghost_at(window, here, rotated(moved({}, way, 1 / std::max(norm(way), 1e-12)), -slip),
                 all[t].place, norm(chord) / (t == 0 ? step : 2 * step),
                 car.length + 2 * kForecastDeviations.along * spread.along,
                 car.width + 2 * kForecastDeviations.across * spread.across);
    for (const Hypothesis each : {kMovesLeft, kMovesRight}) {
      const float aside =
          window.length((each == kMovesLeft ? 0.5 : -0.5) * kForecastDeviations.across *
                        std::max(spread.across - all[0].spread.across, 0.0));
      Ghost& ghost = thing.futures[each][t] = expected;
      ghost.x -= aside * ghost.sin;
      ghost.y += aside * ghost.cos;
      ghost.offset += aside;
    }
    before = std::exchange(here, next);
  }
  const auto pedal = static_cast<float>(kAnswerPedal * car.grip / setup.envelope.car.grip);
  retime(thing.futures[kExpected], steps, window.problem.step, -pedal, thing.futures[kBrakes]);
  retime(thing.futures[kExpected], steps, window.problem.step, pedal, thing.futures[kSpeedsUp]);
}

safety::Reach reach_of(const Setup& setup, const Window& window, const Rival& rival,
                       const Thing& thing) {
  safety::Reach reach(rival.body(), setup.opponent, setup.assumed, rival.drift(),
                      setup.optimised.step);
  for (int t = 0; t <= (thing.stands ? 0 : setup.optimised.steps); ++t) {
    const Ghost& it = thing.futures[kExpected][t];
    reach.add(t == 0 ? position(rival.body()) : window.world(it.x, it.y), {it.cos, it.sin},
              setup.frame.track_s(window.s_of(it.s)));
  }
  return reach;
}

}  // namespace vecgame::detail::planning
