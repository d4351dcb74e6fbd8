#include "planner/line/loop.hpp"

#include <array>

namespace vecgame::detail::planning {
namespace {

constexpr double kFewestKnots = 16;
/// The car stops this many lengths before an open road ends.
constexpr double kEndRoom = 1;

/// The cubic through the four knots about piece `i`, at a share of that piece.
Point on_curve(const Loop& loop, std::ptrdiff_t i, double share) {
  const double middle = loop.piece(i), where = share * middle;
  const std::array<double, 4> places = {-loop.piece(i - 1), 0, middle, middle + loop.piece(i + 1)};
  Point sum = loop.at(i);
  for (const int k : {0, 2, 3}) {
    double weight = 1;
    for (int other = 0; other < 4; ++other) {
      if (other != k) weight *= (where - places[other]) / (places[k] - places[other]);
    }
    sum = moved(sum, between(loop.at(i), loop.at(i - 1 + k)), weight);
  }
  return sum;
}

/// The speed at which the curvature can change by `bending` in a metre.
double steerable_speed(const Envelope& envelope, double bending, double most) {
  double speed = most;
  for (int round = 0; round < 8 && bending * speed * envelope.turn_time(speed) > 1; ++round) {
    speed -= (speed * envelope.turn_time(speed) - 1 / bending) /
             (3 * envelope.turn_time(speed) - 2 / envelope.lock_rate);
  }
  return speed;
}

}  // namespace

Point Loop::at(std::ptrdiff_t i) const {
  const std::ptrdiff_t end = index(i);
  if (closed || end == i) return knots[end].at;
  const Point outwards = between(knots[i < 0 ? 1 : end - 1].at, knots[end].at);
  return moved(knots[end].at, outwards, static_cast<double>(std::abs(i - end)));
}

Point Loop::along(std::ptrdiff_t i) const {
  const Point chord = between(at(i - 1), at(i + 1));
  return moved({}, chord, 1 / std::max(norm(chord), 1e-12));
}

double Loop::curvature(std::ptrdiff_t i) const {
  const Point in = between(at(i - 1), at(i)), out = between(at(i), at(i + 1));
  return 2 * cross(in, out) /
         std::max(norm(in) * norm(out) * distance(at(i - 1), at(i + 1)), 1e-30);
}

double Loop::length() const {
  double sum = 0;
  for (std::ptrdiff_t i = 0; i < pieces(); ++i) sum += piece(i);
  return sum;
}

Loop Loop::resampled(double step) const {
  const double whole = length(), count = std::max(std::round(whole / step), kFewestKnots);
  Loop even{{}, closed};
  std::ptrdiff_t i = 0;
  double passed = 0;
  for (int k = 0; k < count + (closed ? 0 : 1); ++k) {
    const double s = whole * k / count;
    for (; i + 1 < pieces() && passed + piece(i) <= s; ++i) passed += piece(i);
    const double share = std::min((s - passed) / std::max(piece(i), 1e-12), 1.0);
    const auto mix = [&](double from, double to) { return from + share * (to - from); };
    const Knot &from = (*this)[i], &to = (*this)[i + 1];
    const bool curved = std::min({piece(i - 1), piece(i), piece(i + 1)}) > 1e-6 * step;
    even.knots.push_back(
        {curved ? on_curve(*this, i, share) : moved(from.at, between(from.at, to.at), share),
         std::sqrt(mix(from.speed * from.speed, to.speed * to.speed)), mix(from.cap, to.cap),
         moved(from.anchor, between(from.anchor, to.anchor), share), mix(from.hold, to.hold),
         mix(from.slip, to.slip), mix(from.steering, to.steering)});
  }
  return even;
}

void Loop::find_speeds(const Envelope& envelope, bool stops) {
  std::vector<double> bends(size());
  for (std::ptrdiff_t i = 0; i < size(); ++i) bends[i] = curvature(i);
  double to_end = length();
  for (std::ptrdiff_t i = 0; i < size(); to_end -= piece(i++)) {
    const double bending =
        std::abs(bends[index(i + 1)] - bends[index(i - 1)]) / (piece(i - 1) + piece(i));
    const double most = std::sqrt(envelope.grip / std::max(std::abs(bends[i]), 1e-12));
    knots[i].speed = steerable_speed(envelope, bending, std::min(most, knots[i].cap));
    if (stops && !closed && to_end < kEndRoom * envelope.car.length + piece(i)) knots[i].speed = 0;
  }
  // Nothing lowers a loop's slowest point, so one pass each way from there is enough.
  const std::ptrdiff_t first =
      closed ? std::ranges::min_element(knots, {}, &Knot::speed) - knots.begin() : 0;
  const auto reach = [&](std::ptrdiff_t from, std::ptrdiff_t to, double most) {
    const double squared = std::pow((*this)[from].speed, 2), way = piece(std::min(from, to));
    const double pedal =
        std::min(envelope.spare(squared * bends[index(from)], envelope.grip), most);
    double& speed = knots[index(to)].speed;
    speed = std::min(speed, std::sqrt(squared + 2 * way * pedal));
  };
  for (std::ptrdiff_t i = first; i < first + pieces(); ++i) reach(i, i + 1, envelope.drive);
  for (std::ptrdiff_t i = first + pieces(); i > first; --i) reach(i, i - 1, envelope.brake);
}

}  // namespace vecgame::detail::planning
