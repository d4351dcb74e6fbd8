#include "review/review.hpp"

#include "incident/witness.hpp"
#include "io/tracks/lap_search.hpp"
#include "io/tracks/loop_smoothing.hpp"
#include "vecgame/error.hpp"
#include "world/odometer.hpp"

namespace vecgame::detail {
namespace {

constexpr int kLossParts = 20;
/// Seconds over which accelerations are averaged, and the longest silence within a lap.
constexpr double kSmoothing = 0.2, kLongestSilence = 1;

/// Between the two nearest, however far apart, and level beyond the ends.
double interpolated(const Series& series, double at) {
  const std::size_t next = series.count_until(at);
  if (next == 0 || next == series.size()) return series.values[next == 0 ? 0 : next - 1];
  const double share =
      (at - series.times[next - 1]) / (series.times[next] - series.times[next - 1]);
  return series.values[next - 1] + share * (series.values[next] - series.values[next - 1]);
}

/// A flying lap, by the distance along the track.
struct Reference {
  Series time, offset;
};

Reference reference_of(const RaceLine& line, const Track& track) {
  Reference found;
  TrackOdometer odometer(track);
  odometer.follow(position(line[0]));
  double time = 0;
  // Twice round and from a lap early, so that it covers a whole lap wherever it begins.
  const double early = track.closed() ? track.length() : 0;
  for (std::size_t k = 1; k <= (track.closed() ? 2 * line.size() : line.size() - 1); ++k) {
    const RacePoint &from = line[(k - 1) % line.size()], &to = line[k % line.size()];
    if (from.speed + to.speed > 0)
      time += 2 * distance(position(from), position(to)) / std::max(from.speed + to.speed, 0.1);
    odometer.follow(position(to));
    found.time.add(odometer.place().s - early, time);
    found.offset.add(odometer.place().s - early, odometer.place().offset);
  }
  return found;
}

/// When the lap first reached each place.
Series times_of(const Lap& lap) {
  Series times;
  for (const LapMoment& moment : lap.moments) times.add(moment.s, moment.time);
  return times;
}

double grip_used(const Drive& drive, double time, const Car& car) {
  const Series &speed = drive[kOwnSpeed], &yaw_rate = drive[kOwnYawRate];
  if (speed.empty() || yaw_rate.empty()) return 0;
  const double from = time - kSmoothing / 2, to = time + kSmoothing / 2;
  return std::hypot((speed.held(time, time + kSmoothing) - speed.held(time - kSmoothing, time)) /
                        kSmoothing,
                    speed.held(from, to) * yaw_rate.held(from, to)) /
         car.grip;
}

/// A run along most of an open road counts as a lap, without the standing at either end.
void number_run(Lap& lap, const Track& track, const Car& car, int& whole) {
  std::vector<LapMoment>& moments = lap.moments;
  const double first = moments.front().s, last = std::ranges::max(moments, {}, &LapMoment::s).s;
  if (last - first < track.length() / 2) return;
  const auto beyond = [&](double s) {
    return std::ranges::find_if(moments, [&](const LapMoment& each) { return each.s >= s; });
  };
  const double slack = std::min(car.width, last - first) / 4;
  moments.erase(beyond(last - slack) + 1, moments.end());
  moments.erase(moments.begin(), beyond(first + slack) - 1);
  lap.number = ++whole;
}

/// Cuts a drive at the finish line, and wherever its log breaks off. Until `compare`, a moment's
/// error is its offset from the centre line.
std::vector<Lap> laps_of(const Drive& drive, const Track& track, const Car& car) {
  std::vector<Lap> laps;
  TrackOdometer odometer(track);
  double line = 0;
  int whole = 0;
  bool from_line = false;
  for (const double time : drive[kPoseX].times) {
    const Point at = {drive[kPoseX].at(time), drive[kPoseY].at(time)};
    if (std::isnan(at.y)) continue;
    if (!laps.empty() && time - laps.back().moments.back().time > kLongestSilence) odometer.reset();
    if (!odometer.follow(at)) {
      laps.emplace_back();
      line = 0;
      from_line = false;
    }
    const double speed = drive[kOwnSpeed].empty() ? 0 : interpolated(drive[kOwnSpeed], time);
    LapMoment now = {time,
                     at,
                     odometer.place().s - line,
                     speed,
                     odometer.place().offset,
                     grip_used(drive, time, car)};
    if (track.closed() && now.s > track.length() && !laps.back().moments.empty()) {
      Lap& lap = laps.back();
      const LapMoment last = lap.moments.back();
      const double share = (track.length() - last.s) / (now.s - last.s);
      LapMoment crossing = now;
      crossing.time = last.time + share * (time - last.time);
      crossing.at = moved(last.at, between(last.at, at), share);
      crossing.s = track.length();
      lap.moments.push_back(crossing);
      if (std::exchange(from_line, true)) lap.number = ++whole;
      crossing.s = 0;
      laps.push_back({{crossing}});
      line += track.length();
      now.s -= track.length();
    }
    laps.back().moments.push_back(now);
  }
  std::erase_if(laps, [](const Lap& lap) { return lap.moments.size() < 2; });
  for (Lap& lap : laps) {
    if (!track.closed()) number_run(lap, track, car, whole);
    lap.time = lap.moments.back().time - lap.moments.front().time;
  }
  return laps;
}

Reference reference_of(const std::vector<Lap>& laps) {
  const auto slowness = [](const Lap& lap) {
    return std::pair(lap.number == 0, lap.number == 0 ? -lap.time : lap.time);
  };
  const Lap& best = *std::ranges::min_element(laps, {}, slowness);
  Reference found{times_of(best), {}};
  for (const LapMoment& moment : best.moments) found.offset.add(moment.s, moment.error);
  return found;
}

void compare(const Drive& drive, const Reference& reference, Review& found) {
  std::vector<double> errors, grips;
  for (Lap& lap : found.laps) {
    const LapMoment first = lap.moments[0];
    for (LapMoment& moment : lap.moments) {
      moment.lost = moment.time - first.time - interpolated(reference.time, moment.s) +
                    interpolated(reference.time, first.s);
      moment.error = found.against_plan ? interpolated(drive[kTrackingError], moment.time)
                                        : moment.error - interpolated(reference.offset, moment.s);
      if (std::abs(moment.speed) < 0.1) continue;
      errors.push_back(std::abs(moment.error));
      grips.push_back(moment.grip);
    }
  }
  found.usual_error = quantile(errors, 0.5);
  found.high_error = quantile(errors, 0.95);
  found.most_error = quantile(errors, 1);
  found.usual_grip = quantile(grips, 0.5);
  found.high_grip = quantile(grips, 0.95);
}

void time_parts(const Reference& reference, double length, int sectors, Review& found) {
  const auto over = [&](const Series& times, int part, int parts) {
    return interpolated(times, length * (part + 1) / parts) -
           interpolated(times, length * part / parts);
  };
  std::array<std::vector<double>, kLossParts> losses;
  for (Lap& lap : found.laps) {
    if (lap.number == 0) continue;
    const Series times = times_of(lap);
    for (int k = 0; k < sectors; ++k) lap.sectors.push_back(over(times, k, sectors));
    // The lap that is the reference loses nothing, and would hide what the others do.
    if (!found.against_line && times.values == reference.time.values) continue;
    for (int k = 0; k < kLossParts; ++k)
      losses[k].push_back(over(times, k, kLossParts) - over(reference.time, k, kLossParts));
  }
  for (int k = 0; k < kLossParts && !losses[k].empty(); ++k)
    found.losses.push_back(
        {length * k / kLossParts, length * (k + 1) / kLossParts, quantile(losses[k], 0.5)});
  if (found.against_line || std::ranges::any_of(found.laps, &Lap::number))
    found.reference_time = over(reference.time, 0, 1);
}

SensorFeed feed_of(const std::string& name, const Series& ages, double duration, bool stamped) {
  SensorFeed feed{name, ages.size()};
  if (ages.size() < 2) return feed;
  feed.rate = static_cast<double>(ages.size() - 1) / (ages.times.back() - ages.times.front());
  feed.longest_gap = std::max(duration - ages.times.back(), 0.0);
  for (std::size_t k = 1; k < ages.size(); ++k)
    feed.longest_gap = std::max(feed.longest_gap, ages.times[k] - ages.times[k - 1]);
  if (stamped)
    feed.usual_age = quantile(ages.values, 0.5), feed.high_age = quantile(ages.values, 0.99);
  return feed;
}

/// Of a drive with no pilot. Its heading and its course give the slip.
Account account_of(const Drive& drive, const Track& track, const Car& car, bool has_edges) {
  constexpr double kReach = 0.1;
  Account account;
  Witness witness(track, car, account);
  for (const double time : drive[kPoseX].times) {
    const double heading = drive[kPoseHeading].at(time);
    const Point velocity = {drive[kPoseX].slope(time, kReach), drive[kPoseY].slope(time, kReach)};
    const double slip = wrapped_angle(std::atan2(velocity.y, velocity.x) - heading);
    const DynamicState own = {drive[kPoseX].at(time),
                              drive[kPoseY].at(time),
                              heading,
                              drive[kOwnSpeed].at(time),
                              0,
                              0,
                              std::isnan(slip) ? 0 : slip};
    if (std::isnan(own.y + own.heading + own.speed)) continue;
    witness.see({.time = time, .own = own});
    if (!has_edges) account.snapshots.back().map_gap = kNoLimit;
  }
  return account;
}

void list_events(const Drive& drive, const Track& track, Review& found) {
  Series places;
  for (const Lap& lap : found.laps) {
    for (const LapMoment& moment : lap.moments) places.add(moment.time, moment.s);
  }
  const auto s_at = [&](double time) {
    const std::size_t count = places.count_until(time);
    const double s = count == 0 ? NAN : places.values[count - 1];
    return track.closed() && s < 0 ? s + track.length() : s;
  };
  for (Incident& each : incidents_of(found.account)) {
    const double s = s_at(each.time);
    found.incidents.push_back({std::move(each), s});
  }
  // Until its first readings have come, a pilot that waits for them has no fault.
  const auto& statuses = found.account.statuses;
  auto first = std::ranges::find_if_not(
      statuses, [](const auto& each) { return is_sensor_fault(each.second); });
  if (first == statuses.end() || first->first > kLongestSilence) first = statuses.begin();
  for (const auto& [time, status] : std::span(first, statuses.end())) {
    if (!found.statuses.empty()) found.statuses.back().duration = time - found.statuses.back().time;
    found.statuses.push_back({status, time, found.duration - time, s_at(time)});
  }
  for (const auto& [time, reason] : drive.decisions)
    found.decisions.push_back({time, s_at(time), reason});
  for (const auto& [name, ages] : drive.ages)
    found.sensors.push_back(feed_of(name, ages, found.duration, true));
  if (drive.ages.empty())
    found.sensors.push_back(feed_of("pose", drive[kPoseX], found.duration, false));
  if (!drive[kSteeringCommand].empty())
    found.sensors.push_back(feed_of("commands", drive[kSteeringCommand], found.duration, false));
}

std::vector<TrackPoint> path_of(const Drive& drive, double width) {
  std::vector<TrackPoint> path;
  for (const double time : drive[kPoseX].times) {
    const double y = drive[kPoseY].at(time);
    if (!std::isnan(y)) path.push_back({drive[kPoseX].at(time), y, width / 2, width / 2});
  }
  return path;
}

}  // namespace

Review review(Drive drive, const Track& track, const Car& car, const RaceLine& line, int sectors) {
  Review found{.name = drive.name,
               .against_line = !line.empty(),
               .against_plan = !drive[kTrackingError].empty(),
               .laps = laps_of(drive, track, car),
               .notes = drive.notes};
  if (found.laps.empty()) throw InputError(drive.name + ": no two of its poses follow each other");
  for (const Series& channel : drive.channels)
    found.duration = std::max(found.duration, channel.empty() ? 0 : channel.times.back());
  const Reference reference = line.empty() ? reference_of(found.laps) : reference_of(line, track);
  compare(drive, reference, found);
  time_parts(reference, track.length(), sectors, found);
  found.account =
      drive.log ? std::move(drive.account) : account_of(drive, track, car, !line.empty());
  list_events(drive, track, found);
  return found;
}

Track road_of_drive(const Drive& drive, const Car& car) {
  const double width = 4 * car.width;
  const std::vector<TrackPoint> path = path_of(drive, width);
  std::optional<LapSpan> lap = find_lap(path, width);
  // Laps on different lines meet only on a wider road, and would otherwise be taken two at a time.
  const auto strides = [&](LapSpan span) {
    return strides_of(std::span(path).subspan(span.first, span.end - span.first), width).size();
  };
  if (const auto wider = find_lap(path, 2 * width);
      wider && (!lap || 3 * strides(*wider) < 2 * strides(*lap)))
    lap = wider;
  const std::span<const TrackPoint> part =
      lap ? std::span(path).subspan(lap->first, lap->end - lap->first) : path;
  std::vector<Point> line;
  for (const std::size_t k :
       part.empty() ? std::vector<std::size_t>() : strides_of(part, car.width))
    line.push_back(position(part[k]));
  if (line.size() < 4) throw InputError(drive.name + ": the car hardly moves in it");
  std::vector<TrackPoint> points;
  for (const Point& at : smoothed(line, lap.has_value(), car.width, car.width))
    points.push_back({at.x, at.y, width / 2, width / 2});
  return Track(std::move(points), lap.has_value());
}

double share_along(const Drive& drive, const Track& track) {
  constexpr std::size_t kMostPlaces = 500;
  const std::vector<TrackPoint> path = path_of(drive, 0);
  if (path.empty()) return NAN;
  const std::vector<std::size_t> strides = strides_of(path, track.min_width() / 4);
  double along = 0, count = 0;
  for (std::size_t k = 1; k < strides.size(); k += strides.size() / kMostPlaces + 1, ++count) {
    const Point at = position(path[strides[k]]);
    const TrackSample road = track.at(track.project(at).s);
    if (distance(at, position(road)) < road.left + road.right)
      along += dot(unit(road.heading), between(position(path[strides[k - 1]]), at)) > 0 ? 1 : -1;
  }
  return along / count;
}

}  // namespace vecgame::detail
