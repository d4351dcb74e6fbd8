#include "planner/zoning.hpp"

#include "planner/optimiser/prices.hpp"
#include "planner/planner_fields.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail::planning {
namespace {

constexpr double kChangeTime = 8;  // Time scales.
/// Room to the walls is gained and given up at this slope.
constexpr double kRoomSlope = 0.15;
constexpr double kMostZones = 1000;

}  // namespace

void check_zones(std::span<const Zone> zones, const Track& track) {
  require_range("the number of zones", static_cast<double>(zones.size()), 0, kMostZones);
  for (Zone zone : zones) {
    const std::string prefix = "zones." + (zone.name.empty() ? "" : zone.name + ".");
    check_fields(zone_fields(zone), prefix);
    if (zone.grip_share != 0) require_range(prefix + "grip_share", zone.grip_share, 0.05, 1);
    require_range(prefix + "from", zone.from, 0, track.length());
    require_range(prefix + "to", zone.to, track.closed() ? 0 : zone.from, track.length());
    if (zone.from == zone.to)
      throw InputError(prefix + "from and to are the same, so the zone holds no road");
  }
}

Zoning::Zoning(const Setup& setup) : setup_(setup) {
  change(setup.settings.zones);
  share_ = 1;
}

Zoning::Terms Zoning::terms_in(const std::vector<Terms>& all, const Station& station) const {
  if (all.empty()) return {.speed = station.speed, .cap = station.cap};
  return all[setup_.frame.index_of(station)];
}

Zoning::Terms Zoning::at(const Station& station) const {
  Terms terms = settled(station);
  if (share_ == 1) return terms;
  const Terms before = terms_in(before_, station);
  for (const auto figure : {&Terms::grip, &Terms::speed, &Terms::cap, &Terms::room})
    terms.*figure += (1 - share_) * (before.*figure - terms.*figure);
  return terms;
}

void Zoning::advance(double elapsed) {
  share_ = std::min(share_ + elapsed / (kChangeTime * setup_.time_unit), 1.0);
}

Zoning::Terms Zoning::terms_of(std::span<const Zone> zones, const Station& station) const {
  const double length = setup_.track.length();
  Terms terms = {kNoLimit, 0, station.cap};
  for (const Zone& zone : zones) {
    // It holds while any of the body is in it.
    const auto holds = [&](double early) {
      const double into = station.track_s - zone.from + setup_.car.length / 2 + early;
      const double size = zone.to - zone.from + (zone.to < zone.from ? length : 0) + early;
      const double laps = setup_.track.closed() ? std::floor(into / length) : 0;
      return into >= laps * length && into - laps * length <= size + setup_.car.length;
    };
    // A car takes a moment to settle at a speed limit.
    if (zone.speed_limit < terms.cap && holds(zone.speed_limit * setup_.time_unit))
      terms.cap = zone.speed_limit;
    if (!holds(0)) continue;
    if (zone.grip_share > 0)
      terms.grip = std::min(
          terms.grip, setup_.layout->on_tyres
                          ? std::min(zone.grip_share, kMostAxleShare) / setup_.envelope.axle_share
                          : zone.grip_share / setup_.settings.grip_share);
    terms.room = std::max(terms.room, zone.room);
    terms.passing = terms.passing && zone.passing;
  }
  if (terms.grip == kNoLimit) terms.grip = 1;
  const double bend_speed = std::sqrt(terms.grip * station.effort.grip * setup_.envelope.grip /
                                      std::max(std::abs(station.curvature), 1e-12));
  terms.speed =
      std::min({bend_speed, station.speed * std::sqrt(std::max(terms.grip, 1.0)), terms.cap});
  return terms;
}

/// Has the car brake and move over before a zone, and take its time after one.
void Zoning::join_up(std::vector<Terms>& all) const {
  const Frame& frame = setup_.frame;
  const Envelope& envelope = setup_.envelope;
  const std::ptrdiff_t size = std::ssize(all), count = frame.closed() ? 2 * size : size;
  for (const int way : {-1, 1}) {
    for (std::ptrdiff_t k = 1; k < count; ++k) {
      const std::ptrdiff_t i = way > 0 ? k : count - 1 - k;
      const Terms& from = all[(i - way) % size];
      Terms& to = all[i % size];
      const auto reached = [&](double speed, double most, double share) {
        const double spare =
            envelope.spare(speed * speed * frame[i].curvature,
                           std::min(from.grip, to.grip) * frame[i].effort.grip * envelope.grip);
        return std::sqrt(speed * speed + 2 * frame.step() * share * std::min(spare, most));
      };
      to.room = std::max(to.room, from.room - kRoomSlope * frame.step());
      to.speed = std::min(
          to.speed,
          reached(from.speed,
                  way > 0 ? envelope.drive : std::max(frame[i].effort.brake, 1.0) * envelope.brake,
                  1));
      if (way < 0 && from.cap < frame[i + 1].cap) {
        const double braking = (1 - 2 * kLaterBrakeLoss) *
                               std::min(envelope.brake, std::min(to.grip, 1.0) * envelope.grip);
        to.cap = std::min(to.cap, std::sqrt(from.cap * from.cap + 2 * frame.step() * braking));
      }
    }
  }
}

void Zoning::change(std::span<const Zone> zones) {
  check_zones(zones, setup_.track);
  if (zones.empty() && wanted_.empty()) return;
  std::vector<Terms> present, next;
  for (const Station& station : setup_.frame.stations()) {
    present.push_back(at(station));
    if (!zones.empty()) next.push_back(terms_of(zones, station));
  }
  join_up(next);
  for (std::ptrdiff_t i = 0; i < std::ssize(next); ++i) {
    const Station& station = setup_.frame[i];
    const double spare = (station.left - station.right) / 2 - setup_.car.width / 4;
    next[i].room = std::min(next[i].room, std::max(spare, 0.0));
  }
  before_ = std::move(present);
  wanted_ = std::move(next);
  share_ = 0;
}

}  // namespace vecgame::detail::planning
