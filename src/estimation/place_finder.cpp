#include "estimation/place_finder.hpp"

#include <algorithm>
#include <functional>

namespace vecgame::detail {
namespace {

/// Guesses are this many car lengths apart, with this many headings each.
constexpr double kGuessSpacing = 0.7;
constexpr int kGuessedHeadings = 16;
constexpr int kGuessesPerScan = 700;
constexpr std::size_t kGuessEchoes = 24, kMostPlaces = 32;
/// A guess is looked at closely if this share of its echoes lie on walls.
constexpr double kPromising = 0.7;
/// No place with more surprise than this is the car's.
constexpr double kMostSurprise = 0.3;
constexpr int kMostDoubts = 3;
/// Shares of the view: that change when a car is moved a little, and when it is lifted.
constexpr double kNudged = 0.25, kLifted = 0.5;
constexpr double kBeyondWalls = 0.05;
constexpr double kLongestCreep = 50;  // Car lengths.

/// Whether a place fits clearly worse than another.
bool is_beaten(double surprise, double by) { return surprise > 1.5 * by + 0.04; }

}  // namespace

PlaceFinder::PlaceFinder(Track track, const Car& car) : track_(std::move(track)), car_(car) {
  places_.reserve(kMostPlaces + 1);
}

void PlaceFinder::reset(State state) {
  state_ = state;
  last_view_.reset();
  last_sure_.reset();
  searched_view_.fill(0);
}

PlaceFinder::View PlaceFinder::view_of(const WallFit& walls) {
  View view;
  view.fill(INFINITY);
  for (const Echo& echo : walls.sweep().echoes()) {
    const double turns = std::atan2(echo.at.y, echo.at.x) / (2 * std::numbers::pi) + 1;
    double& nearest = view[static_cast<std::size_t>(turns * view.size()) % view.size()];
    nearest = std::min(nearest, echo.range);
  }
  return view;
}

double PlaceFinder::change(const View& from, const View& to) const {
  double seen = 1e-9, changed = 0;
  for (std::size_t k = 0; k < from.size(); ++k) {
    if (std::isinf(std::min(from[k], to[k]))) continue;
    ++seen;
    changed += std::abs(from[k] - to[k]) > car_.width / 4 + std::min(from[k], to[k]) / 10;
  }
  return changed / seen;
}

bool PlaceFinder::same_place(const Placement& a, const Placement& b) const {
  return distance(a.at, b.at) < car_.length / 2 && dot(a.facing, b.facing) > 0.95;
}

void PlaceFinder::begin_search(const View& view) {
  state_ = kSearching;
  searched_view_ = view;
  s_ = 0;
  places_.clear();
  overflowed_ = false;
}

void PlaceFinder::consider(Place place) {
  if (place.surprise > kMostSurprise) return;
  const auto same = std::ranges::find_if(places_, [&](const Place& each) {
    return each.mirrored == place.mirrored && same_place(each.lidar, place.lidar);
  });
  if (same != places_.end() && same->surprise <= place.surprise) return;
  if (same != places_.end()) places_.erase(same);
  places_.insert(std::ranges::upper_bound(places_, place.surprise, {}, &Place::surprise), place);
  const double best = places_.front().surprise;
  std::erase_if(places_, [&](const Place& each) { return is_beaten(each.surprise, best); });
  overflowed_ = places_.size() > kMostPlaces || (overflowed_ && places_.size() == kMostPlaces);
  places_.resize(std::min(places_.size(), kMostPlaces));
}

void PlaceFinder::try_from(const WallFit& walls, const Placement& guess, bool mirrored) {
  const double mirror = mirrored ? -1 : 1;
  const WallFit::Attempt rough = walls.align(guess, kGuessEchoes, mirror);
  ++effort_;
  const auto known = [&](const Place& each) {
    return each.mirrored == mirrored && same_place(each.lidar, rough.lidar);
  };
  if (rough.share < kPromising || std::ranges::any_of(places_, known)) return;
  const Placement lidar = walls.align(rough.lidar, WallFit::kEchoesAligned, mirror).lidar;
  consider({lidar, walls.surprise(lidar, mirror), mirrored});
  effort_ += 10;
}

/// Returns whether the whole road has been tried.
bool PlaceFinder::search_on(const WallFit& walls, bool upright) {
  const double spacing = kGuessSpacing * car_.length;
  for (effort_ = 0; effort_ < kGuessesPerScan && s_ < track_.length(); s_ += spacing) {
    const TrackSample road = track_.at(s_);
    const Placement centre = {position(road), unit(road.heading)};
    // A map's widths are those to the nearest wall, and its corners reach further.
    const int left = static_cast<int>(road.left / spacing + 1),
              right = static_cast<int>(road.right / spacing + 1);
    for (int aside = -right; aside <= left; ++aside) {
      const Point at = centre(Point{0, aside * spacing});
      if (walls.field().at(at).distance < car_.width / 4) continue;
      for (int k = 0; k < kGuessedHeadings; ++k) {
        const Point facing = centre.turned(unit(2 * std::numbers::pi * k / kGuessedHeadings));
        try_from(walls, {at, facing}, false);
        if (!upright) try_from(walls, {at, facing}, true);
      }
    }
  }
  return s_ >= track_.length();
}

std::optional<Placement> PlaceFinder::choose(const WallFit& walls) {
  if (places_.empty()) {
    begin_search(searched_view_);
    return std::nullopt;
  }
  // If only the mirrored scan fits, the next match from its place says so.
  if (!std::ranges::all_of(places_, &Place::mirrored))
    std::erase_if(places_, std::mem_fn(&Place::mirrored));
  // Nobody puts a car down just so that it seems not to have moved.
  if (last_sure_) {
    const Placement again = walls.align(*last_sure_).lidar;
    if (distance(again.at, last_sure_->at) < car_.width / 6 &&
        std::abs(cross(again.facing, last_sure_->facing)) < 0.03 &&
        !is_beaten(walls.surprise(again), places_.front().surprise))
      places_.assign(1, {again}), overflowed_ = false;
  }
  // Cars are mostly put down the right way round, and can creep only so.
  const auto faces_on = [&](const Place& each) {
    const Placement body = each.lidar(walls.mount().inverse());
    return dot(body.facing, unit(track_.at(track_.project(body.at).s).heading)) > 0;
  };
  auto chosen = std::ranges::find_if(places_, faces_on);
  if (chosen == places_.end()) chosen = places_.begin();
  followed_ = chosen->lidar;
  places_.erase(chosen);
  state_ = places_.empty() ? kSure : kCreeping;
  crept_ = 0;
  last_sure_.reset();
  return followed_;
}

std::optional<Placement> PlaceFinder::follow(const WallFit& walls, const Placement& believed) {
  const Placement step = followed_.inverse()(believed);
  followed_ = believed;
  crept_ += step.at.x;
  const double own = walls.surprise(walls.align(believed).lidar);
  for (Place& place : places_) {
    place.lidar = walls.align(place.lidar(step)).lidar;
    place.surprise = walls.surprise(place.lidar);
    place.doubts = is_beaten(place.surprise, own)   ? std::max(place.doubts, 0) + 1
                   : is_beaten(own, place.surprise) ? std::min(place.doubts, 0) - 1
                                                    : 0;
  }
  std::erase_if(places_, [&](const Place& each) {
    return each.doubts >= kMostDoubts || same_place(each.lidar, believed);
  });
  std::ranges::sort(places_, {}, &Place::surprise);
  if (!places_.empty() && places_.front().doubts <= -kMostDoubts) {
    followed_ = places_.front().lidar;
    places_.erase(places_.begin());
    for (Place& place : places_) place.doubts = 0;
    return followed_;
  }
  if (places_.empty()) reset(overflowed_ || own > kMostSurprise ? kSearching : kSure);
  if (state_ == kCreeping && std::abs(crept_) > kLongestCreep * car_.length) state_ = kBaffled;
  return std::nullopt;
}

std::optional<Placement> PlaceFinder::look(const WallFit& walls, const Facts& facts) {
  if (!facts.stands && !last_view_ && state_ != kCreeping) return std::nullopt;
  const View view = view_of(walls);
  const double changed = last_view_ ? change(*last_view_, view) : 0;
  // A car that comes near changes the view too, but puts no echo beyond a wall.
  const auto sees_through = [&] {
    const WallFit::Attempt fit = walls.align(*facts.believed);
    return 1 - fit.share - fit.on_road > kBeyondWalls;
  };
  const bool lifted =
      changed > kLifted || (changed > kNudged / 2 && facts.believed && sees_through());
  last_view_ = facts.stands ? std::optional(view) : std::nullopt;
  if (state_ != kSearching && (lifted || (facts.stands && facts.adrift))) {
    last_sure_ = state_ == kSure ? facts.believed : std::nullopt;
    begin_search(view);
  }
  if (state_ == kCreeping && facts.believed) return follow(walls, *facts.believed);
  if (state_ != kSearching || walls.sweep().echoes().size() < kGuessEchoes) return std::nullopt;
  if (change(searched_view_, view) > kNudged) begin_search(view);
  return search_on(walls, facts.upright) ? choose(walls) : std::nullopt;
}

}  // namespace vecgame::detail
