#include "planner/rollout/gaps.hpp"

namespace vecgame::detail::planning {

namespace {

/// A gap wider than this many car widths, and than two lanes, has a lane in it already.
constexpr double kEasyGap = 1.6;
/// Things within this many car lengths of each other along the road must be passed as one.
constexpr double kAbreastLengths = 1.5;

double near_end(const Forecast* thing) { return thing->now().place.s - thing->body().along / 2; }
double far_end(const Forecast* thing) { return thing->now().place.s + thing->body().along / 2; }

void aim_at(const Setup& setup, const Forecast& first, Gate gap, std::span<Action> actions) {
  const auto lanes = static_cast<std::size_t>(setup.settings.lanes);
  const auto speeds = static_cast<std::size_t>(setup.settings.speeds);
  const Cell cell = setup.road.cell(first.now().place.s);
  const double spacing =
      (setup.road[cell.index].left - setup.road[cell.index].right) / static_cast<double>(lanes - 1);
  const double width = gap.left - gap.right;
  if (width < setup.car.width / 2 || width > kEasyGap * setup.car.width + 2 * spacing) return;
  const auto miss = [&](std::size_t lane) {
    return offset_from(setup.lanes.own[lane].line, cell, (gap.left + gap.right) / 2);
  };
  std::size_t nearest = 1;
  for (std::size_t lane = 2; lane < lanes; ++lane)
    nearest = std::abs(miss(lane)) < std::abs(miss(nearest)) ? lane : nearest;
  for (Action& action : actions.subspan(nearest * speeds, speeds)) {
    action.detour = {(gap.left + gap.right) / 2, first.now().place.s,
                     first.body().along / 2 + 2 * setup.car.length};
  }
}

}  // namespace

void aim_at_gaps(const Setup& setup, const RolloutState& own, const Traffic& traffic,
                 std::span<Action> actions) {
  const auto in_the_way = [&](const Forecast* thing) {
    return thing->stands() && far_end(thing) > own.place.s - setup.car.length / 2;
  };
  const Forecast* first = nullptr;
  for (const Forecast* thing : traffic.near()) {
    if (in_the_way(thing) && (!first || near_end(thing) < near_end(first))) first = thing;
  }
  if (!first) return;
  std::array<Gate, Traffic::kCapacity + Traffic::kMostObstacles> taken;
  std::size_t count = 0;
  for (const Forecast* thing : traffic.near()) {
    if (!in_the_way(thing) || near_end(thing) > far_end(first) + kAbreastLengths * setup.car.length)
      continue;
    // With the gap that must be kept, so that the middle of what is left is the best place.
    const double half = thing->body().across / 2 + setup.clearance() / 2 + setup.allowance() / 4;
    taken[count++] = {thing->now().place.across - half, thing->now().place.across + half};
  }
  std::ranges::sort(std::span(taken).first(count), {}, &Gate::right);
  const Station& station = setup.road[setup.road.cell(first->now().place.s).index];
  double from = station.right + setup.margin();
  for (const Gate& thing : std::span(taken).first(count)) {
    aim_at(setup, *first, {from, std::min(thing.right, station.left - setup.margin())}, actions);
    from = std::max(from, thing.left);
  }
  aim_at(setup, *first, {from, station.left - setup.margin()}, actions);
}

}  // namespace vecgame::detail::planning
