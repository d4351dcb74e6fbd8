#include "planner/map/chart.hpp"

namespace vecgame::detail::planning {
namespace {

Chart::Quad quad(Point first, Point second) {
  return {static_cast<float>(first.x), static_cast<float>(first.y), static_cast<float>(second.x),
          static_cast<float>(second.y)};
}

Point with_rise(double here, double next) { return {here, next - here}; }

}  // namespace

Chart::Chart(const Road& road, const Lanes& lanes) {
  const std::size_t last = road.pieces();
  own.resize(lanes.own.size() * (last + 1));
  for (std::size_t i = 0; i <= last; ++i) {
    const std::size_t j = std::min(i + 1, last);
    const Station &here = road[i], &next = road[j];
    const auto across = [&](const Lane& lane) {
      return with_rise(lane.line[i].across, lane.line[j].across);
    };
    const auto speed = [&](const Lane& lane) { return with_rise(lane.speeds[i], lane.speeds[j]); };
    const Point coarse = {Chart::coarse(here.at.x), Chart::coarse(here.at.y)};
    sections.push_back({quad(coarse, between(coarse, here.at)),
                        quad(here.along, {here.curvature, road.step() / here.spacing}),
                        quad(between(here.along, next.along), across(lanes.centre)),
                        quad(with_rise(here.left, next.left), with_rise(here.right, next.right))});
    usual.push_back({quad(between(here.at, next.at), {here.allowance, 0}),
                     quad(across(lanes.centre), across(lanes.smoothest)),
                     quad(speed(lanes.centre), speed(lanes.smoothest))});
    for (std::size_t k = 0; k < lanes.own.size(); ++k) {
      const Lane& lane = lanes.own[k];
      const Point bend = with_rise(lane.line[i].curvature, lane.line[j].curvature);
      own[k * (last + 1) + i] = {quad(across(lane), lane.line[i].along),
                                 quad(between(lane.line[i].along, lane.line[j].along), bend),
                                 quad(bend, speed(lane))};
    }
  }
}

}  // namespace vecgame::detail::planning
