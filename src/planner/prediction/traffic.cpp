#include "planner/prediction/traffic.hpp"

#include <utility>

namespace vecgame::detail::planning {
namespace {

/// A car behind counts as this many times as far away as it is.
constexpr double kBehindFactor = 3;

double remoteness(const RolloutState& own, Point other) {
  const Point away = between(own.at, other);
  return norm(away) + (kBehindFactor - 1) * std::max(-dot(away, own.course), 0.0);
}

/// Keeps `items` in order of `key`, and no longer than its capacity.
template <class Item, class Key>
void insert_ranked(std::vector<Item>& items, Item item, std::size_t capacity, Key key) {
  if (items.size() == capacity) {
    if (key(item) >= key(items.back())) return;
    items.pop_back();
  }
  items.insert(std::ranges::upper_bound(items, key(item), {}, key), item);
}

}  // namespace

Traffic::Traffic(const Setup& setup) : nobody_(setup), boxes_(kMostObstacles, nobody_) {
  slots_.reserve(kCapacity);
  while (slots_.size() < kCapacity) slots_.push_back({Forecast(setup)});
  nearest_.reserve(kCapacity);
  nearest_boxes_.reserve(kMostObstacles);
  near_.reserve(kCapacity + kMostObstacles);
}

void Traffic::reset(std::optional<double> s) {
  for (Slot& slot : slots_) slot.id.reset(), slot.last_call = 0;
  first_s_ = s;
}

/// A new car is most likely the one that was last lost, so it takes over that one's laps. If it is
/// not, it soon shows that they do not predict it.
Traffic::Slot& Traffic::slot_for(int id) {
  Slot* spare = nullptr;
  for (Slot& slot : slots_) {
    if (slot.id == id && slot.last_call < call_) return slot;
    const bool wanted = slot.last_call == call_ ||
                        (slot.id && std::ranges::count(nearest_, *slot.id, &Opponent::id) > 0);
    if (!wanted && (!spare || slot.last_call > spare->last_call)) spare = &slot;
  }
  spare->forecast.restart(std::exchange(first_s_, std::nullopt), spare->last_call == 0);
  spare->id = id;
  return *spare;
}

bool Traffic::update(const Scene& scene, const RolloutState& own, const Frame& frame) {
  ++call_;
  nearest_.clear();
  near_.clear();
  cars_ = 0;
  for (const Opponent& other : scene.opponents) {
    if (!std::isfinite(remoteness(own, position(other)))) return false;
    insert_ranked(nearest_, &other, kCapacity,
                  [&](const Opponent* each) { return remoteness(own, position(*each)); });
  }
  Forecast* shown = nullptr;
  crowded_ = false;
  for (const Opponent* other : nearest_) {
    Slot& slot = slot_for(other->id);
    slot.last_call = call_;
    if (!slot.forecast.watch(*other, own, scene.time)) return false;
    if (!shown) shown = &slot.forecast;
    if (!slot.forecast.within_reach()) continue;
    slot.forecast.lay_out(frame);
    near_.push_back(&slot.forecast);
    crowded_ = scene.opponents.size() > kCapacity && other == nearest_.back();
  }
  if (near_.empty()) {
    if (!shown) (shown = &nobody_)->watch_nobody(own);
    shown->lay_out(frame);
  }
  foremost_ = near_.empty() ? shown : near_.front();
  cars_ = near_.size();
  return watch_obstacles(scene, own, frame);
}

bool Traffic::watch_obstacles(const Scene& scene, const RolloutState& own, const Frame& frame) {
  const auto box_remoteness = [&](const Obstacle* box) {
    return remoteness(own, position(*box)) - std::max(box->length, box->width);
  };
  nearest_boxes_.clear();
  for (const Obstacle& box : scene.obstacles) {
    if (!(std::abs(box_remoteness(&box)) < 1e9)) return false;
    insert_ranked(nearest_boxes_, &box, kMostObstacles, box_remoteness);
  }
  for (std::size_t k = 0; k < nearest_boxes_.size(); ++k) {
    if (!boxes_[k].watch(*nearest_boxes_[k], own)) return false;
    if (!boxes_[k].within_reach()) continue;
    boxes_[k].lay_out(frame);
    near_.push_back(&boxes_[k]);
    crowded_ = crowded_ || (k + 1 == kMostObstacles && scene.obstacles.size() > kMostObstacles);
  }
  return true;
}

}  // namespace vecgame::detail::planning
