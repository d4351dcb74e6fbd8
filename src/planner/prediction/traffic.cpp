#include "planner/prediction/traffic.hpp"

#include <utility>

#include "planner/prediction/futures.hpp"

namespace vecgame::detail::planning {
namespace {

constexpr std::size_t kMostObstacles = kMostThings - Traffic::kCapacity;
/// A car behind counts as this many times as far away as it is.
constexpr double kBehindFactor = 3;
/// A car that has been unseen for more time scales is hidden, and was not just missed.
constexpr double kHidden = 0.4;
/// One that has dropped out of the lidar's view behind is left room by its forecast for this long.
constexpr double kLostBehind = 4;
// In car lengths.
constexpr double kFarthestCar = 50;  ///< Off the road, before it is absurd.
constexpr double kBeside = 1.5;      ///< Off the road, before it no longer matters.

double remoteness(const CarState& own, Point other) {
  const Point away = between(position(own), other);
  return norm(away) + (kBehindFactor - 1) * std::max(-dot(away, unit(own.heading)), 0.0);
}

/// Keeps `items` in order of `key`, and no longer than `capacity`.
template <class Item, class Key>
void insert_ranked(std::vector<Item>& items, Item item, std::size_t capacity, Key key) {
  if (items.size() == capacity) {
    if (key(item) >= key(items.back())) return;
    items.pop_back();
  }
  items.insert(std::ranges::upper_bound(items, key(item), {}, key), item);
}

}  // namespace

Traffic::Traffic(const Setup& setup) : setup_(setup) {
  slots_.reserve(kCapacity);
  while (slots_.size() < kCapacity) slots_.push_back({Rival(setup)});
  nearest_.reserve(kCapacity);
  ranked_.reserve(kCapacity);
  nearest_boxes_.reserve(kMostObstacles);
  things_.reserve(kMostThings);
  reaches_.reserve(kCapacity);
}

void Traffic::reset(std::optional<double> track_s) {
  for (Slot& slot : slots_) slot.id.reset(), slot.listed_at = -kNoLimit;
  first_s_.reset();
  start_s_.reset();
  if (track_s && std::abs(*track_s) < 1e9) first_s_ = setup_.frame.s_for(*track_s);
}

/// A new id takes the place of the car that has been gone for longest.
Traffic::Slot& Traffic::slot_for(int id) {
  const auto same =
      std::ranges::find_if(slots_, [&](const Slot& each) { return each.id == id && !each.listed; });
  if (same != slots_.end()) return *same;
  Slot& slot = *std::ranges::min_element(
      slots_, {}, [](const Slot& each) { return std::pair(each.listed, each.listed_at); });
  slot.rival.restart(true);
  slot.id = id;
  return slot;
}

bool Traffic::watch(const Scene& scene, Place own) {
  const Frame& frame = setup_.frame;
  nearest_.clear();
  for (const Opponent& other : scene.opponents) {
    if (!plausible(other.x, other.y, other.heading, other.speed, setup_.opponent) ||
        !std::isfinite(other.slip + other.position_error + other.velocity_error + other.unseen))
      return false;
    insert_ranked(nearest_, &other, kCapacity,
                  [&](const Opponent* each) { return remoteness(scene.own, position(*each)); });
  }
  start_s_ = start_s_.value_or(own.s);
  const double own_before = std::exchange(own_s_, own.s);
  for (Slot& slot : slots_) slot.listed = false;
  for (const Opponent* other : nearest_) {
    Slot& slot = slot_for(other->id);
    Rival& rival = slot.rival;
    slot.listed = true;
    slot.listed_at = scene.time;
    const bool known = rival.knows(scene.time);
    if (known && other->unseen > 0 && other->speed > 0) {
      // A guess must not overtake. A car that does so is seen doing it.
      const double s = rival.now().place.s, lead = s - frame.same_lap(own_before, s);
      const double gone = std::max(frame.same_lap(own.s, own_before) - own_before, 0.0);
      rival.carry(scene.time, lead < -setup_.car.length / 2 ? s + gone : kNoLimit);
      continue;
    }
    const Point at = position(*other);
    const std::optional<double> near =
        known ? rival.now().place.s : std::exchange(first_s_, std::nullopt);
    Place place = near ? frame.follow(at, *near) : Place{};
    if (!near || frame.outside(at, place) > setup_.opponent.length)
      place = frame.find(at, other->oriented ? unit(other->heading) : Point{}, 0, frame.length());
    if (frame.outside(at, place) > kFarthestCar * setup_.opponent.length &&
        other->position_error == 0)
      return false;
    if (known) place.s = frame.same_lap(place.s, rival.now().place.s);
    rival.observe(*other, place, own, scene.time);
  }
  return true;
}

/// On a short loop a thing is both behind and ahead.
double Traffic::lead_of(double s, double own_s, bool stands) const {
  const double length = setup_.frame.length();
  const double behind = stands ? std::min(4 * setup_.car.length, length / 4) : length / 3;
  return setup_.frame.same_lap(s, own_s + length / 2 - behind) - own_s;
}

double Traffic::reach(const Window& window) const {
  const Problem& problem = window.problem;
  float s = problem.start.s, speed = problem.start.speed;
  for (int t = 0; t < problem.steps; ++t) {
    speed = std::clamp(window.post(s).speed, speed - problem.step / 2, speed + problem.step);
    s += 1.1F * problem.step * speed;
  }
  return window.s_of(s) - window.own().s + 4 * setup_.car.length;
}

void Traffic::add_cars(const Scene& scene, const Window& window) {
  const double own_s = window.own().s;
  const auto lead = [&](const Rival* rival) {
    return lead_of(rival->now().place.s, own_s, rival->standing());
  };
  ranked_.clear();
  for (const Slot& slot : slots_) {
    if (!slot.listed) continue;
    insert_ranked(ranked_, &slot.rival, kCapacity, [&](const Rival* each) {
      return std::max(lead(each), -kBehindFactor * lead(each));
    });
  }
  const double ahead = reach(window);
  for (const Rival* rival : ranked_) {
    const Forecast& now = rival->now();
    const double level = (setup_.car.length + setup_.opponent.length) / 2;
    const double behind =
        rival->unseen() > kLostBehind * setup_.time_unit
            ? level
            : 3 * setup_.opponent.length +
                  3 * setup_.time_unit * std::max(now.rate - window.state().speed / 2, 0.0);
    const bool beside = setup_.frame.outside(setup_.frame.point(now.place), now.place) >
                        kBeside * setup_.opponent.length;
    const bool matters = lead(rival) < ahead && lead(rival) > -behind && !beside;
    if (!matters && rival != ranked_.front()) continue;
    Thing& thing = matters ? things_.emplace_back() : bystander_;
    lay_out_car(setup_, window, *rival, own_s + lead(rival) - now.place.s, thing);
    thing.belief = rival->belief();
    thing.laps = &rival->laps();
    thing.lead = window.length(lead(rival));
    thing.level = window.length(level);
    thing.on_grid = std::abs(own_s + lead(rival) - start_s_.value_or(own_s)) < level;
    // A car that is hidden may be anywhere beyond the road that is known to be clear.
    const bool hidden =
        rival->unseen() > kHidden * setup_.time_unit && scene.clear_ahead < kNoLimit;
    if (matters && (thing.stands || (thing.lead > 0 && !hidden)))
      reaches_.push_back(reach_of(setup_, window, *rival, thing));
  }
  cars_ = things_.size();
  if (!ranked_.empty()) return;
  const Place nowhere = {own_s - 100 * setup_.car.length};
  const Point at = moved(position(window.state()), {1e4, 1e4}, setup_.car.length);
  lay_out_standing(window, {at.x, at.y, setup_.opponent.length, setup_.opponent.width}, nowhere, 0,
                   bystander_);
}

bool Traffic::add_obstacles(const Scene& scene, const Window& window) {
  const auto box_remoteness = [&](const Obstacle* box) {
    return remoteness(scene.own, position(*box)) - std::max(box->length, box->width);
  };
  nearest_boxes_.clear();
  for (const Obstacle& box : scene.obstacles) {
    if (!(std::abs(box_remoteness(&box)) + std::abs(box.heading) < 1e9)) return false;
    insert_ranked(nearest_boxes_, &box, kMostObstacles, box_remoteness);
  }
  const Frame& frame = setup_.frame;
  const double own_s = window.own().s, ahead = nearest_boxes_.empty() ? 0 : reach(window);
  for (const Obstacle* box : nearest_boxes_) {
    const double size = std::hypot(box->length, box->width) / 2,
                 behind = std::min(size + setup_.car.length, frame.length() / 4);
    const Place place = frame.find(position(*box), {}, own_s - behind,
                                   own_s + std::min(ahead, frame.length() - behind));
    if (frame.outside(position(*box), place) > size + setup_.car.length ||
        place.s > own_s + ahead + size)
      continue;
    Thing& thing = things_.emplace_back();
    lay_out_standing(window, *box, place, 0, thing);
    thing.lead = window.length(place.s - own_s);
    thing.level = window.length((setup_.car.length + std::min(box->length, box->width)) / 2);
    crowded_ =
        crowded_ || (box == nearest_boxes_.back() && scene.obstacles.size() > kMostObstacles);
  }
  return true;
}

bool Traffic::update(const Scene& scene, const Window& window) {
  ignore();
  if (!watch(scene, window.own())) return false;
  add_cars(scene, window);
  crowded_ = scene.opponents.size() > kCapacity && cars_ == kCapacity;
  if (add_obstacles(scene, window)) return true;
  ignore();
  return false;
}

}  // namespace vecgame::detail::planning
