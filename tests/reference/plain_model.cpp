#include "reference/plain_model.hpp"

#include <cmath>

#include "planner/optimiser/prices.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::plain {
namespace {

using namespace planning;

double half_square(double value) { return value * value / 2; }

/// Nothing well below 0, half the square above it, and a straight line far above.
double hinge(double excess) {
  const double onset = std::clamp(excess / (2 * kOnset) + 0.5, 0.0, 1.0);
  const double beyond = std::clamp<double>(excess - kOnset, 0, kKnee);
  return 2 * kOnset * kOnset / 3 * std::pow(onset, 3) + beyond * kOnset + half_square(beyond) +
         (kOnset * onset * onset + beyond) * std::max(excess - kOnset - kKnee, 0.0);
}

/// From the body's heading to its course, for a unit of curvature.
double slip_arm(const Limits& limits, double speed) {
  return limits.rear - limits.drift * speed * speed;
}

const Post& post_at(const Problem& problem, double s) {
  const auto last = static_cast<double>(problem.posts.size() - 1);
  return problem
      .posts[static_cast<std::size_t>(std::clamp(std::round(s / problem.post_step), 0.0, last))];
}

double s_of(const Problem& problem, const Post& post) {
  return static_cast<double>(&post - problem.posts.data()) * problem.post_step;
}

/// Frenet coordinates, by the circle that fits the race line at a post.
struct OnLine {
  OnLine(const Problem& problem, const State& z, double near) : post(post_at(problem, near)) {
    const Point way = {post.cos, post.sin}, away = between(position(post), position(z));
    stretch = 1 / std::max(1 - post.curvature * cross(way, away), 0.3);
    const double along = dot(way, away) * stretch,
                 turn = std::clamp(along * post.curvature, -0.5, 0.5);
    s = s_of(problem, post) + along;
    offset = cross(way, away) - turn * along / (2 * stretch);
    course = post.course + turn;
  }

  const Post& post;
  double s, offset, course, stretch;
};

struct Spot {
  double s, offset;
};

/// Of a field of the posts, whose `rise` is its change to the next.
double value_at(const Problem& problem, double s, float Post::*field, float Post::*rise) {
  const Post& post = post_at(problem, s - problem.post_step / 2);
  return post.*field +
         std::clamp((s - s_of(problem, post)) / problem.post_step, 0.0, 1.0) * post.*rise;
}

/// The offsets between which a disc keeps its gap to the walls.
std::pair<double, double> gate_at(const Problem& problem, double s) {
  return {value_at(problem, s, &Post::right, &Post::right_rise),
          value_at(problem, s, &Post::left, &Post::left_rise)};
}

/// The friction limit, the lock, and smoothness, all at the middle of the step.
double input_cost(const Problem& problem, const State& z, Input u, const OnLine& at) {
  const Limits& limits = problem.limits;
  const double half = problem.step / 2, speed = z.speed + half * u.pedal,
               bend = z.curvature + half * u.steer;
  const double grip = limits.grip * post_at(problem, at.s + half * z.speed).grip;
  const double along = u.pedal / grip,
               load = 1 - limits.shift * (std::hypot(along, kRounding) - kRounding);
  const double across = speed * (speed * bend + std::max(slip_arm(limits, speed), 0.0) * u.steer) /
                        (grip * std::max(load, 0.1));
  const double understeer = limits.understeer + limits.power_understeer * std::max(u.pedal, 0.0);
  const double turn_time = (1 / limits.lock_rate + z.speed * z.speed / limits.jerk) / at.post.rate;
  return kGripPrice * hinge((along * along + across * across - 1) / 2) +
         kLockPrice * hinge(std::abs(bend) / (limits.lock * at.post.lock) *
                                (1 + understeer * speed * speed) -
                            1) +
         kPedalPrice * half_square(along) + kSteerPrice * half_square(u.steer * turn_time);
}

/// All of a thing's wrong side is shut off, from the end of its wake to its nose. The depth is the
/// shorter way out, along or across, with the corner between them rounded.
double depth_in(const KeepOut& it, double wake, double side, Spot disc, double scale) {
  const double along = (disc.s - it.s) * scale;
  const double lengthwise = it.half_length + (along < 0 ? wake : 0) - std::abs(along);
  const double middle =
      it.offset + it.tilt * std::clamp<double>(along, -it.half_length, it.half_length);
  const double across = it.half_width - side * (disc.offset - middle);
  return std::min(lengthwise, across) -
         half_square(std::max(kCorner - std::abs(lengthwise - across), 0.0)) / (2 * kCorner);
}

double state_cost(const Problem& problem, const Manoeuvre& orders, int t, const State& z,
                  const OnLine& at) {
  const Limits& limits = problem.limits;
  const bool last = t == problem.steps;
  const Point body = unit(z.course - z.curvature * slip_arm(limits, z.speed) - at.course);
  const auto disc = [&](double arm) {
    const double ahead = arm * body.x;
    return Spot{at.s + ahead * at.stretch,
                at.offset + arm * body.y - at.post.curvature * at.stretch * half_square(ahead)};
  };
  double cost = -problem.progress_price * at.s *
                (last ? 1 - kEarlyProgress : kEarlyProgress / static_cast<double>(problem.steps));
  for (const double arm : {-limits.disc_arm, 0.0F, limits.disc_arm}) {
    const auto [right, left] = gate_at(problem, disc(arm).s);
    cost += kWallPrice * hinge(std::max(disc(arm).offset - left, right - disc(arm).offset));
  }
  for (int k = 0; k < std::ssize(problem.things); ++k) {
    const KeepOut& it = problem.things[k][t];
    const double scale = std::clamp(1 - at.post.curvature * (at.offset + it.offset) / 2, 0.4, 1.6);
    const double own_stop = z.speed * (limits.reaction + it.wake.per_braking * z.speed);
    const double gap = it.wake.most > 0 ? std::max(own_stop - it.wake.its_stop, 0.0) : 0;
    cost += orders.behind[k] * kFollowPrice * hinge(at.s + gap / scale - it.standoff - kOnset);
    if (last && k == orders.target)
      cost += kPassPrice * hinge(it.s + it.half_length + kPassLead - at.s);
    const double wake = it.wake.length(limits, static_cast<float>(z.speed));
    if (orders.side[k] == 0 || it.half_width < 0 ||
        std::abs(at.s - it.s) * scale >= it.half_length + wake + kThingReach)
      continue;
    for (const double arm : {-limits.disc_arm, limits.disc_arm}) {
      const double depth = depth_in(it, wake, orders.side[k], disc(arm), scale);
      cost += kThingPrice * (hinge(depth) + kRoomShare * hinge(depth + kRoom));
    }
  }
  const auto [right, left] = gate_at(problem, at.s);
  const double line = value_at(problem, at.s, &Post::detour, &Post::detour_rise);
  const double wanted = std::lerp(line, orders.lean > 0 ? left : right, std::abs(orders.lean));
  cost += (orders.pull + (last ? kEndOffsetPrice : 0)) * half_square(at.offset - wanted);
  if (!last) return cost;
  // Beyond the last step the race line takes over, and time is lost by not fitting on to it.
  return cost + kEndAnglePrice * half_square(wrapped_angle(z.course - at.course)) +
         kEndBendPrice * half_square(z.curvature - at.post.curvature) +
         kEndFastPrice * half_square(std::max(z.speed - at.post.speed, 0.0)) +
         kEndSlowPrice *
             half_square(std::min(z.speed - std::min(at.post.speed, orders.held_to), 0.0));
}

}  // namespace

/// Turning the wheels swings the centre's course at once, by as much as the body slips.
State moved(const Problem& problem, const State& z, Input u) {
  const double step = problem.step, way = step * (z.speed + step / 2 * u.pedal);
  const double turn = way * (z.curvature + step / 2 * u.steer) +
                      std::max(slip_arm(problem.limits, z.speed), 0.0) * step * u.steer;
  const Point to = detail::moved(position(z), unit(z.course + turn / 2 - way * step / 12 * u.steer),
                                 way * (1 - turn * turn / 24));
  return {to.x, to.y, z.course + turn, std::max(z.speed + step * u.pedal, 0.0),
          z.curvature + step * u.steer};
}

double cost_of(const Problem& problem, const Manoeuvre& orders, const std::vector<Input>& inputs) {
  const Node& start = problem.start;
  State z = {start.x, start.y, start.course, start.speed, start.curvature};
  double cost = 0;
  double near = start.s;
  for (int t = 0;; ++t) {
    const OnLine at(problem, z, near);
    cost += state_cost(problem, orders, t, z, at);
    if (t == problem.steps) return cost;
    cost += input_cost(problem, z, inputs[t], at);
    const State next = moved(problem, z, inputs[t]);
    near = at.s +
           dot(between(position(z), position(next)), unit(at.course)) * std::min(at.stretch, 1.6);
    z = next;
  }
}

}  // namespace vecgame::detail::plain
