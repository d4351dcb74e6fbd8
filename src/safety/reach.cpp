#include "safety/reach.hpp"

#include <span>
#include <utility>

namespace vecgame::detail::safety {
namespace {

double lead_over(const Body& own, const Body& other) {
  return dot(facing_of(own), between(position(own), position(other)));
}

}  // namespace

Reach::Reach(const Opponent& car, const Car& size, const Assumptions& assumed, double swerve,
             double step)
    : car_(car), size_(size), assumed_(assumed), swerve_(swerve), step_(step) {}

void Reach::add(Point at, Point facing, double s) {
  const Pose* last = count_ > 0 ? &poses_[count_ - 1] : nullptr;
  poses_.at(count_++) = {body_at(at, facing, size_), s,
                         last ? last->way + distance(position(last->body), at) : 0};
}

Reach::Pose Reach::pose_at(double way) const {
  const std::span<const Pose> all = std::span(poses_).first(count_);
  const auto to = std::ranges::upper_bound(all, way, {}, &Pose::way);
  if (to == all.end()) return all.back();
  Pose pose = to[-1];
  const double share = (way - pose.way) / (to->way - pose.way);
  for (const auto field : {&Body::x, &Body::y, &Body::cos, &Body::sin})
    pose.body.*field += share * (to->body.*field - pose.body.*field);
  return pose;
}

double Reach::nearest(double time) const {
  const double speed = std::max(car_.speed - assumed_.deviations * car_.velocity_error, 0.0);
  time = std::min(time, speed / assumed_.other_braking);
  return time * (speed - assumed_.other_braking * time / 2);
}

double Reach::furthest(double time) const {
  const double steps = std::min(time / step_, static_cast<double>(count_ - 1));
  const auto k = static_cast<std::size_t>(steps);
  const double from = poses_[k].way, to = poses_[std::min(k + 1, count_ - 1)].way;
  return from + (steps - static_cast<double>(k)) * (to - from) + assumed_.other_drift * time;
}

bool Reach::behind(const Body& own, double s, double time) const {
  const Pose front = pose_at(furthest(time));
  return count_ > 1 && front.s < s + size_.length &&
         lead_over(own, front.body) < -own.half_length - size_.length / 2 &&
         dot(facing_of(own), facing_of(front.body)) > 0;
}

double Reach::gap(const Body& own, double s, double time, Meeting& meeting) const {
  if (count_ == 1) return body_gap(own, poses_[0].body);
  double least = size_.length;
  if ((meeting.passed = meeting.passed || behind(own, s, time))) return least;
  const double level = own.half_length + size_.length / 2, last = furthest(time);
  const double first = std::min(nearest(time), last);
  // Measures the gap to one pose. Gives the way from there in which no other can be near, and
  // whether this one is alongside.
  const auto meet = [&](double way, double wider) {
    Pose pose = pose_at(way);
    pose.body.half_width += wider;
    const double apart =
        distance(position(own), position(pose.body)) - level - size_.length - wider;
    const double lead = lead_over(own, pose.body);
    const bool near = apart < 0 && lead > -level && std::abs(pose.s - s) < kSameRoad * 2 * level;
    if (near) least = std::min(least, body_gap(own, pose.body));
    return std::pair(apart, near && lead < level);
  };
  bool alongside = false;
  for (double way = first;;) {
    const auto [apart, beside] = meet(way, assumed_.other_drift * meeting.drifted);
    alongside = alongside || beside;
    if (!(way < last)) break;
    way = std::min(way + std::max(apart, size_.length / 3), last);
  }
  const double step = time - std::exchange(meeting.time, time);
  if (!alongside) meeting.drifted += step;
  const double swerving = std::max(last - 2 * assumed_.other_drift * time, first);
  if (!meet(swerving, assumed_.deviations * swerve_ * meeting.swerved).second)
    meeting.swerved += step;
  return least;
}

}  // namespace vecgame::detail::safety
