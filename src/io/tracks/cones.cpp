#include <fmt/ranges.h>

#include <algorithm>

#include "io/table/columns.hpp"
#include "io/tracks/cone_walk.hpp"
#include "io/tracks/reading.hpp"
#include "world/number_text.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

std::string listed_places(std::span<const Point> places) {
  constexpr std::size_t kMostListed = 8;
  std::vector<std::string> texts;
  for (const Point& at : places.first(std::min(places.size(), kMostListed)))
    texts.push_back(fmt::format("({}, {})", place_text(at.x), place_text(at.y)));
  return fmt::format("{}{}", fmt::join(texts, ", "),
                     places.size() > kMostListed ? " and more" : "");
}

/// Whether the cones line two equal circles whose middles touch.
bool is_skidpad(std::span<const Cone> cones) {
  const auto count = static_cast<double>(cones.size());
  Point middle, doubled;
  for (const Cone& cone : cones) middle = moved(middle, cone.at, 1 / count);
  for (const Cone& cone : cones) {
    const Point away = between(middle, cone.at);
    doubled = moved(doubled, {away.x * away.x - away.y * away.y, 2 * away.x * away.y}, 1);
  }
  const Point axis = unit(std::atan2(doubled.y, doubled.x) / 2);
  const auto folded = [&](const Cone& cone) {
    return Point{std::abs(dot(axis, between(middle, cone.at))),
                 cross(axis, between(middle, cone.at))};
  };
  double length = 0;
  for (const Cone& cone : cones) length = std::max(length, folded(cone).x);
  // The circles' radius and half the road's width make up that length.
  for (int percent = 36; percent < 48; ++percent) {
    const double radius = length * percent / 100, half = length - 2 * radius;
    std::array<double, 2> in_ring{};
    for (const Cone& cone : cones) {
      const double out = distance(folded(cone), {radius, 0}) - radius;
      in_ring[out > 0 ? 1 : 0] += std::abs(std::abs(out) - half) < 0.06 * radius ? 1 : 0;
    }
    if (count >= 24 && in_ring[0] + in_ring[1] > 0.8 * count &&
        std::ranges::min(in_ring) > count / 4)
      return true;
  }
  return false;
}

}  // namespace

std::optional<Cone::Side> cone_side(std::string_view text) {
  const ColumnName tag(text);
  if (tag.says({"blue", "left", "inner"}, {"cone", "cones", "edge"})) return Cone::Side::kLeft;
  if (tag.says({"yellow", "right", "outer"}, {"cone", "cones", "edge"})) return Cone::Side::kRight;
  const bool other = tag.says({"orange", "unknown", "start", "midpoint"},
                              {"big", "large", "small", "cone", "car", "color"});
  return other ? std::optional(Cone::Side::kNeither) : std::nullopt;
}

Reading road_of_cones(std::vector<Cone> cones, const std::string& source,
                      std::optional<Point> start) {
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", source, cause));
  };
  if (cones.size() > kMaxCones)
    throw refusal(fmt::format("too many cones; the limit is {}", kMaxCones));
  std::vector<Cone> sided = cones;
  std::erase_if(sided, [](const Cone& cone) { return cone.side == Cone::Side::kNeither; });
  const auto lefts = std::ranges::count(sided, Cone::Side::kLeft, &Cone::side),
             rights = std::ssize(sided) - lefts;
  if (lefts < 2 || rights < 2) {
    throw refusal(
        fmt::format("a road needs two cones or more on each side: blue on the left, yellow on the "
                    "right. It has {} blue, {} yellow, and {} of orange or unknown colour",
                    lefts, rights, cones.size() - sided.size()));
  }
  if (is_skidpad(sided))
    throw refusal(
        "these cones are a skidpad, whose road crosses itself and cannot be read from cones; give "
        "its centre line as x, y and width");
  const ConeRows rows = rows_of_cones(sided);
  const std::size_t used = sided.size() - rows.left_out.size();
  if (3 * rows.left_out.size() > sided.size() ||
      std::min(rows.left.size(), rows.right.size()) < 2) {
    throw refusal(
        fmt::format("only {} of its {} cones line one road, which misses those at {}; check their "
                    "colours, and that the road does not cross itself",
                    used, sided.size(), listed_places(rows.left_out)));
  }
  Reading reading = road_between(rows.left, rows.right, source, rows.closed);
  const std::array ends = {position(reading.points.front()), position(reading.points.back())};
  reading.notes.push_back(fmt::format(
      "the road was laid between {} cones, with the blue or left ones on its left{}", used,
      rows.closed ? "" : "; they do not close a loop, but end at " + listed_places(ends)));
  if (const std::size_t count = rows.left_out.size(); count > 0) {
    reading.notes.push_back(
        fmt::format("{} {} left out, for the wrong colour or for not being beside the road: at {}",
                    count, count > 1 ? "cones were" : "cone was", listed_places(rows.left_out)));
  }
  if (!rows.gaps.empty())
    reading.notes.push_back("cones are missing from a row near " + listed_places(rows.gaps) +
                            ", and the gap was bridged");
  if (start) {
    const Track road(reading.points, reading.closed);
    const TrackPlace place = road.project(*start);
    const TrackSample line = road.at(place.s);
    if (std::abs(place.offset) < 2 * (line.left + line.right))
      reading.start = {position(line), line.heading};
  }
  reading.backdrop.cones = std::move(cones);
  return reading;
}

}  // namespace vecgame::detail
