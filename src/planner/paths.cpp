#include "planner/paths.hpp"

#include <algorithm>
#include <cmath>

namespace vecgame::detail::planning {
namespace {

/// A place on a path.
struct Spot {
  int piece = 0;
  float within = 0, share = 0;  ///< Of that piece: the length, and the share.
};

/// On the cubic that leaves one node and meets the next along their courses. `time` and `way` are
/// the shares of the step's duration and length.
Node node_between(const Node& from, const Node& to, float time, float way) {
  Node node = from;
  for (const auto field : {&Node::x, &Node::y, &Node::course, &Node::s, &Node::offset, &Node::cos,
                           &Node::sin, &Node::wall_gap})
    node.*field += way * (to.*field - from.*field);
  for (const auto field : {&Node::speed, &Node::curvature})
    node.*field += time * (to.*field - from.*field);
  const float dx = to.x - from.x, dy = to.y - from.y;
  const float bulge =
      way * (1 - way) *
      ((1 - way) * (dx * from.sin - dy * from.cos) - way * (dx * to.sin - dy * to.cos));
  const float turn = to.course - from.course, shrunk = 1 + way * (1 - way) * turn * turn / 2;
  node.cos *= shrunk;
  node.sin *= shrunk;
  node.x -= bulge * node.sin;
  node.y += bulge * node.cos;
  return node;
}

}  // namespace

Node node_at(const Path& path, const Problem& problem, float steps) {
  if (steps >= static_cast<float>(problem.steps)) return path[problem.steps];
  const int i = static_cast<int>(steps);
  const Node &from = path[i], &to = path[i + 1];
  const float time = steps - static_cast<float>(i), sum = from.speed + to.speed;
  return node_between(
      from, to, time,
      sum > 0 ? time * (2 * from.speed + time * (to.speed - from.speed)) / sum : time);
}

void slow_down(const Path& path, const Problem& problem, float cap, Path& slower) {
  const Limits& limits = problem.limits;
  const float step = problem.step;
  const auto piece = [&](int i) { return step * (path[i].speed + path[i + 1].speed) / 2; };
  slower[0] = path[0];
  int t = 0;
  for (; t < problem.steps && path[t + 1].speed <= cap; ++t) slower[t + 1] = path[t + 1];
  for (Spot spot = {t}; t < problem.steps; ++t) {
    const Node& here = slower[t];
    const float sideways = here.speed * here.speed * here.curvature;
    const float spare =
        here.speed > cap ? limits.grip * pedal_share(sideways / limits.grip, limits.shift) : 0;
    const float braking = std::min(std::max(spare, float{kLeastBraking}), limits.brake);
    const float wanted =
        std::min(std::max(cap, here.speed - braking * step), here.speed + limits.drive * step);
    if (here.speed + wanted == 0) {
      slower[t + 1] = here;
      continue;
    }
    const auto after = [&](float speed) {
      Spot to = {spot.piece, spot.within + step * (here.speed + speed) / 2};
      for (; to.piece < t && to.within >= piece(to.piece); ++to.piece) to.within -= piece(to.piece);
      to.within = std::min(to.within, piece(to.piece));
      to.share = piece(to.piece) > 0 ? to.within / piece(to.piece) : 0;
      return to;
    };
    const Spot tried = after(wanted);
    const float from = path[tried.piece].speed, to = path[tried.piece + 1].speed;
    const float flat_out = std::sqrt(from * from + tried.share * (to * to - from * from));
    const float speed = std::min(wanted, std::max(flat_out, here.speed - limits.brake * step));
    spot = speed < wanted ? after(speed) : tried;
    Node& next = slower[t + 1] =
        node_between(path[spot.piece], path[spot.piece + 1], spot.share, spot.share);
    next.speed = speed;
    next.grip_used *= std::min(next.speed * next.speed / (flat_out * flat_out + 1e-9F), 1.0F);
  }
}

}  // namespace vecgame::detail::planning
