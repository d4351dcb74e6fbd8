#include "planner/line/frame.hpp"

#include "planner/optimiser/prices.hpp"

namespace vecgame::detail::planning {

Frame::Frame(const Loop& line, const std::vector<Gate>& gates, const Track& track)
    : closed_(line.closed),
      length_(line.length()),
      step_(length_ / static_cast<double>(line.pieces())),
      track_length_(track.length()) {
  const double fastest = std::ranges::max(line.knots, {}, &Knot::speed).speed;
  double course = 0;
  for (std::ptrdiff_t i = 0; i < line.size(); ++i) {
    const Point along = line.along(i);
    course += wrapped_angle(std::atan2(along.y, along.x) - course);
    stations_.push_back({gates[i], line.at(i), along, course, line.curvature(i), line[i].speed,
                         line[i].cap, lap_time_});
    // The last metres of an open road are not driven, and must not take for ever.
    if (i < line.pieces())
      lap_time_ += 2 * step_ / std::max(line[i].speed + line[i + 1].speed, fastest / 50 + 1e-9);
  }
}

void Frame::add_way(Way Station::*way, const Loop& line, double s) {
  Place from = follow(line.at(-1), s);
  for (std::ptrdiff_t k = 0; k <= line.size(); ++k) {
    const Place to = follow(line.at(k), from.s);
    if (to.s <= from.s) continue;
    const double slope = (to.offset - from.offset) / (to.s - from.s);
    for (std::ptrdiff_t i = nearest(from.s); i < nearest(to.s); ++i) {
      stations_[index(i)].*way = {from.offset + slope * (static_cast<double>(i) * step_ - from.s),
                                  slope, line[k].speed};
    }
    from = to;
  }
}

void Frame::find_efforts(const Envelope& e) {
  // Plans feel a limit before they meet it, and take longer steps than these.
  constexpr double kSpare = 1.02;
  constexpr std::ptrdiff_t kReach = 2;
  constexpr std::array kEach = {&Effort::grip, &Effort::lock, &Effort::rate, &Effort::brake};
  std::vector<Effort> most(stations_.size());
  for (std::ptrdiff_t i = 0; i < std::ssize(stations_); ++i) {
    const Station &before = (*this)[i - 1], &here = (*this)[i], &after = (*this)[i + 1];
    const double squared = here.speed * here.speed, bend = std::abs(here.curvature);
    const double along = here.speed * (after.speed - before.speed) / (2 * step_);
    double grip = std::max(std::hypot(along, squared * bend), e.grip / 2);
    for (int round = 0; round < 6; ++round)
      grip = (grip + std::hypot(along, squared * bend /
                                           (1 - e.shift * (std::hypot(along / grip, kRounding) -
                                                           kRounding)))) /
             2;
    const Effort needed = {
        grip / e.grip,
        bend * (1 + (e.understeer + e.power_understeer * std::max(along, 0.0)) * squared) / e.lock,
        std::abs(after.curvature - before.curvature) / (2 * step_) * here.speed *
            e.turn_time(here.speed),
        -along / (kSpare * e.brake)};
    for (std::ptrdiff_t k = i - kReach; k <= i + kReach; ++k) {
      Effort& effort = most[index(k)];
      for (const auto each : kEach) effort.*each = std::max(effort.*each, kSpare * needed.*each);
    }
  }
  // The optimiser does not see a step from one station to the next, so steps must be small.
  for (std::ptrdiff_t i = 0; i < std::ssize(stations_); ++i) {
    for (const auto each : kEach) {
      double sum = 0;
      for (std::ptrdiff_t k = i - kReach; k <= i + kReach; ++k) sum += most[index(k)].*each;
      stations_[i].effort.*each = sum / (2 * kReach + 1);
    }
  }
}

Point Frame::point(Place place) const {
  const std::ptrdiff_t i = closed_ ? nearest(place.s) : index(nearest(place.s));
  const Station& station = (*this)[i];
  const double along = place.s - static_cast<double>(i) * step_, turn = along * station.curvature;
  return moved(moved(station.at, station.along, along - turn * place.offset),
               {-station.along.y, station.along.x}, place.offset + turn * along / 2);
}

double Frame::time_at(double s) const {
  const double laps = laps_before(s), steps = (s - laps * length_) / step_;
  const auto last = std::ssize(stations_) - (closed_ ? 1 : 2);
  const auto i = std::clamp(static_cast<std::ptrdiff_t>(steps), std::ptrdiff_t{0}, last);
  const double from = stations_[i].time, to = i == last ? lap_time_ : stations_[i + 1].time;
  return laps * lap_time_ + from + (steps - static_cast<double>(i)) * (to - from);
}

double Frame::track_s(double s) const {
  const double middle = static_cast<double>(nearest(s)) * step_;
  return at(s).track_s + laps_before(middle + step_ / 2) * track_length_;
}

double Frame::s_for(double track_s) const {
  const double laps = closed_ ? std::floor((track_s - stations_[0].track_s) / track_length_) : 0;
  const auto miss = [&](const Station& each) {
    return std::abs(each.track_s + laps * track_length_ - track_s);
  };
  const auto i = std::ranges::min_element(stations_, {}, miss) - stations_.begin();
  return static_cast<double>(i) * step_ + laps * length_;
}

double Frame::same_lap(double s, double near) const {
  return closed_ ? near + std::remainder(s - near, length_) : s;
}

Place Frame::place_by(std::ptrdiff_t i, Point point) const {
  if (!closed_) i = index(i);
  const Station& station = (*this)[i];
  const Point away = between(station.at, point);
  const double offset = cross(station.along, away);
  const double along = dot(station.along, away) / std::max(1 - station.curvature * offset, 0.3);
  const double near = std::clamp(along, -step_, step_);
  return {static_cast<double>(i) * step_ + along, offset - station.curvature * near * near / 2};
}

Place Frame::follow(Point point, double near) const {
  const auto remoteness = [&](std::ptrdiff_t i) {
    const Point away = between((*this)[i].at, point);
    return dot(away, away);
  };
  std::ptrdiff_t i = closed_ ? nearest(near) : index(nearest(near));
  for (const int way : {1, -1}) {
    while (remoteness(i + way) < remoteness(i)) i += way;
  }
  return place_by(i, point);
}

Place Frame::find(Point point, Point facing, double from, double to) const {
  constexpr std::ptrdiff_t kStride = 3;
  std::ptrdiff_t best = nearest(from);
  double least = INFINITY;
  for (std::ptrdiff_t i = nearest(from); i <= nearest(to); i += kStride) {
    const Station& station = (*this)[i];
    const Point away = between(station.at, point);
    const double offset = cross(station.along, away);
    const double misfit = std::max({offset - station.left, station.right - offset, 0.0}) +
                          std::max(std::abs(dot(station.along, away)) - kStride * step_, 0.0) +
                          0.01 * std::abs(offset) - step_ * dot(facing, station.along) / 2;
    if (misfit < least) least = misfit, best = i;
  }
  return follow(point, static_cast<double>(best) * step_);
}

double Frame::outside(Point point, Place place) const {
  const Station& station = at(place.s);
  const double beyond = std::abs(dot(station.along, between(station.at, point))) - 2 * step_;
  return std::max({place.offset - station.left, station.right - place.offset, beyond, 0.0});
}

}  // namespace vecgame::detail::planning
