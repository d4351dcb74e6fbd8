#include "pilot/escape.hpp"

#include "safety/gaps.hpp"

namespace vecgame::detail {
namespace {

// In car lengths.
constexpr double kArc = 0.2;
constexpr double kWantedGap = 0.12;
/// A car is free if it has this much road ahead, and faces a point this far along the centre line.
constexpr double kFreeRun = 2.2, kAim = 2.5;
constexpr double kGearChangePrice = 1, kSteeringPrice = 0.2;
/// The search keeps one pose in each cell of a square about the car.
constexpr int kCells = 112, kHeadings = 48;
constexpr double kCell = 0.11;
constexpr std::size_t kMostNodes = 12'000;
/// Each change of gear is a new search, and a car that needs more is getting nowhere.
constexpr int kMostSearches = 24;

}  // namespace

Escape::Escape(const Track& track, const Car& car, const Car& other, double reverse_speed)
    : track_(track),
      car_(car),
      other_(other),
      room_(track),
      forward_speed_(0.25 * car.length / time_scale(car)),
      reverse_speed_(std::min(reverse_speed, forward_speed_)),
      arc_(kArc * car.length),
      visited_(std::size_t{kCells} * kCells * kHeadings) {
  nodes_.reserve(kMostNodes);
  leg_.reserve(kMostNodes);
  open_.reserve(kMostNodes);
}

Escape::Pose Escape::after(const Pose& from, double length, double steering) const {
  const double turn = length * std::tan(steering) / wheelbase(car_);
  const Point axle = moved(moved(from.at, unit(from.heading), -car_.rear_axle),
                           unit(from.heading + turn / 2), length);
  return {moved(axle, unit(from.heading + turn), car_.rear_axle), from.heading + turn, from.s};
}

double Escape::gap(const Pose& pose, const Around& around) const {
  const Body own = body_at(pose.at, unit(pose.heading), car_);
  const double enough = 2 * kWantedGap * car_.length;
  double least =
      std::min(safety::gap_to_walls(room_, own, pose.s, enough),
               safety::gap_to_things(around.belief.obstacles, around.echoes, own, enough));
  for (const Opponent& each : around.belief.others) {
    const double heading = each.oriented ? each.heading : track_.at(pose.s).heading;
    if (each.unseen == 0 || each.speed == 0)
      least = std::min(least, body_gap(own, body_at(position(each), unit(heading), other_)));
  }
  return least;
}

/// From the car's heading to the road ahead.
double Escape::bearing(const Pose& pose) const {
  return turn_between(unit(pose.heading),
                      between(pose.at, position(track_.at(pose.s + kAim * car_.length))));
}

bool Escape::is_free(const Pose& pose, const Around& around) const {
  const double angle = bearing(pose);
  if (std::abs(angle) > 0.5 || pose.s < goal_s_ ||
      std::cos(pose.heading - track_.at(pose.s).heading) < 0.4)
    return false;
  for (const double share : {0.0, 0.4, -0.4}) {
    const double steering = std::clamp(angle / 2 + share * lock_, -lock_, lock_);
    double run = 0;
    while (run < kFreeRun &&
           gap(after(pose, run * car_.length, steering), around) > 1.3 * kWantedGap * car_.length)
      run += 2 * kArc;
    if (run >= kFreeRun) return true;
  }
  return false;
}

bool Escape::visit(const Pose& pose, Point origin) {
  const Point place =
      moved({kCells / 2.0, kCells / 2.0}, between(origin, pose.at), 1 / (kCell * car_.length));
  if (!(std::min(place.x, place.y) >= 0 && std::max(place.x, place.y) < kCells)) return false;
  const auto facing = static_cast<std::size_t>(
                          (wrapped_angle(pose.heading) / (2 * std::numbers::pi) + 1) * kHeadings) %
                      kHeadings;
  auto seen =
      visited_[(static_cast<std::size_t>(place.y) * kCells + static_cast<std::size_t>(place.x)) *
                   kHeadings +
               facing];
  const bool fresh = !seen;
  seen = true;
  return fresh;
}

bool Escape::search(const Pose& start, const Around& around) {
  const double wanted = kWantedGap * car_.length;
  // A car that is too near something may stay as near, but come no nearer.
  const double present = gap(start, around);
  least_gap_ = std::min(wanted / 2, present - std::clamp(present / 6, 1e-9, wanted / 12));
  std::fill(visited_.begin(), visited_.end(), false);
  nodes_.assign(1, {start});
  open_.assign(1, {0, 0});
  leg_.clear();
  while (!open_.empty() && nodes_.size() + 6 <= kMostNodes) {
    std::ranges::pop_heap(open_, std::greater());
    const int index = open_.back().second;
    open_.pop_back();
    const Node from = nodes_[index];
    if (!visit(from.pose, start.at)) continue;
    if (is_free(from.pose, around)) {
      for (int k = index; k > 0; k = nodes_[k].parent) {
        if (!leg_.empty() && leg_.back().way != nodes_[k].way) leg_.clear();
        leg_.push_back(nodes_[k]);
      }
      return true;
    }
    for (const int way : {1, -1}) {
      for (const int turn : {0, 1, -1}) {
        Pose pose = after(from.pose, way * arc_, turn * lock_);
        const double room = gap(pose, around);
        if (room < least_gap_) continue;
        pose.s = track_.project(pose.at, pose.s).s;
        const double cost = from.cost + kArc * (1 + 6 * std::max(1 - room / wanted, 0.0)) +
                            (way * from.way < 0 ? kGearChangePrice : 0) +
                            (turn != from.turn ? kSteeringPrice : 0);
        const double to_go =
            std::max(std::abs(bearing(pose)) - 0.4, 0.0) * wheelbase(car_) / lock_ +
            std::max(goal_s_ - pose.s, 0.0);
        open_.emplace_back(cost + 1.5 * to_go / car_.length, static_cast<int>(nodes_.size()));
        std::ranges::push_heap(open_, std::greater());
        nodes_.push_back({pose, cost, index, way, turn});
      }
    }
  }
  return false;
}

bool Escape::begin(const Around& around, double s, double lock, bool again) {
  const DynamicState& own = around.belief.own->state;
  const Pose start = {position(own), own.heading, s_ = s};
  lock_ = lock;
  searches_ = 0;
  goal_s_ = -kNoLimit;
  // It looks free, and yet the planner does not go. So it must get past whatever holds that back.
  if (again || is_free(start, around)) goal_s_ = s + kFreeRun * car_.length;
  return search(start, around);
}

std::optional<Escape::Move> Escape::drive(const Around& around) {
  const DynamicState& own = around.belief.own->state;
  const Pose pose = {position(own), own.heading, s_ = track_.project(position(own), s_).s};
  const double coasting = own.speed * (0.3 * time_scale(car_) + std::abs(own.speed) / car_.grip);
  while (!leg_.empty()) {
    const Node& next = leg_.back();
    const Point ahead = unit(pose.heading), away = between(pose.at, next.pose.at);
    const double lead = leg_.size() == 1 ? coasting : 0;
    if (next.way * (dot(ahead, away) - lead) > 0) {
      const double steering = next.turn * lock_;
      const double soon = gap(after(pose, coasting + next.way * arc_ / 4, own.steering), around);
      if (std::abs(cross(ahead, away)) > arc_ * 0.7 ||
          (soon < least_gap_ / 2 && soon < gap(pose, around) &&
           std::abs(own.steering - steering) < lock_ / 3))
        break;
      // The wheels turn first, and the car follows.
      const double ready =
          std::clamp(1.2 - 2 * std::abs(own.steering - steering) / lock_, 0.0, 1.0);
      return Move{ready * (next.way > 0 ? forward_speed_ : -reverse_speed_), steering};
    }
    leg_.pop_back();
  }
  leg_.clear();
  if (std::abs(own.speed) > forward_speed_ / 8) return Move{0, own.steering};
  if (++searches_ > kMostSearches || !search(pose, around) || leg_.empty()) return std::nullopt;
  return Move{0, leg_.back().turn * lock_};
}

}  // namespace vecgame::detail
