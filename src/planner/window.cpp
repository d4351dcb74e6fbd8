#include "planner/window.hpp"

#include <utility>

#include "planner/optimiser/prices.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail::planning {
namespace {

// In car lengths.
constexpr double kFarthestOffRoad = 50;
/// How far off its stretch of road a car may be before the whole road is searched. One that drove
/// there has more, so that running wide does not put it on a neighbouring stretch.
constexpr double kLeewayAfterDriving = 4, kLeewayAfterJump = 0.5;
constexpr double kRoadBehind = 3;
/// Along this much road, a scene that has no moved wall shows that there is none.
constexpr float kWallsKnown = 15;
constexpr double kMostPosts = 20'000;
/// While the guard finds plans cramped, they come to keep this many car widths more, over this many
/// time scales.
constexpr double kCrampedRoom = 0.3, kCrampedTime = 3;
/// The share of brakes that have been found weak which plans count on.
constexpr double kOfWeakBrakes = 0.85;
/// A line that was found on the tyres knows better than plans do how fast a bend can be taken. They
/// go no more than this share over its speed, or more where it uses under this share of the grip.
constexpr double kOverLine = 0.04, kOverStraight = 0.4, kInABend = 0.8;

bool usable(const OwnEstimate& own, const Car& car) {
  const auto& [x, y, heading, speed, steering, yaw_rate, slip] = own.state;
  const auto& [front, rear, softening, offset, drag, scrub, rear_softening] = own.handling;
  return plausible(x, y, heading, std::abs(speed), car) && front > 0 && rear > 0 &&
         softening >= 0 &&
         std::isfinite(steering + yaw_rate + slip + front + rear + softening + offset + drag +
                       scrub + rear_softening + own.position_error);
}

double posts_needed(const Setup& setup, double speed) {
  const double way = 1.2 * speed * setup.optimised.step * setup.optimised.steps;
  return std::min((way + 3 * kRoadBehind * setup.car.length) / setup.frame.step(), kMostPosts) + 2;
}

}  // namespace

bool plausible(double x, double y, double heading, double speed, const Car& car) {
  return std::abs(x) + std::abs(y) + std::abs(heading) < 1e9 && speed <= 3 * car.top_speed &&
         speed >= -0.1 * car.top_speed;
}

Window::Window(const Setup& setup) : zoning(setup), detours(setup), setup_(setup) {
  problem.steps = setup.optimised.steps;
  problem.step = static_cast<float>(setup.optimised.step / setup.time_unit);
  problem.post_step = length(setup.frame.step());
  problem.posts.reserve(static_cast<std::size_t>(posts_needed(setup, 3 * setup.car.top_speed)));
  problem.things.reserve(kMostThings);
}

void Window::reset(std::optional<double> track_s) {
  near_s_.reset();
  time_.reset();
  detours.reset();
  if (track_s && std::abs(*track_s) < 1e9) near_s_ = setup_.frame.s_for(*track_s);
}

const Post& Window::post(float s) const {
  const auto last = static_cast<float>(problem.posts.size() - 1);
  return problem
      .posts[static_cast<std::size_t>(std::clamp(s / problem.post_step + 0.5F, 0.0F, last))];
}

bool Window::locate(const CarState& seen, bool continued) {
  const Frame& frame = setup_.frame;
  const Point at = position(seen);
  const auto within = [&](Place place, double lengths) {
    return frame.outside(at, place) <= lengths * setup_.car.length;
  };
  Place place = near_s_ ? frame.follow(at, *near_s_) : Place{};
  if (!near_s_ || !within(place, continued ? kLeewayAfterDriving : kLeewayAfterJump)) {
    place = frame.find(at, unit(seen.heading), 0, frame.length());
    if (!within(place, kFarthestOffRoad)) return false;
    const double track_s = setup_.track.project(at, frame.track_s(place.s)).s;
    const double laps = frame.closed() ? std::floor(track_s / setup_.track.length()) : 0;
    place.s = near_s_ ? frame.same_lap(place.s, *near_s_) : place.s - laps * frame.length();
  }
  near_s_ = (own_ = place).s;
  return true;
}

bool Window::open(const Scene& scene, double error, bool cramped) {
  const CarState& own = scene.own;
  const std::optional<double> before = std::exchange(time_, std::nullopt);
  if (!plausible(own.x, own.y, own.heading, own.speed, setup_.car) ||
      !(std::abs(own.steering) < std::numbers::pi / 2) || !(scene.speed_limit >= 0) ||
      std::isnan(scene.clear_ahead) || !(scene.braking_limit > 0) ||
      (scene.estimate && !usable(*scene.estimate, setup_.car)) ||
      !std::isfinite(scene.time + scene.grip_scale + scene.steering_scale + scene.pace +
                     scene.stall))
    return false;
  const double elapsed = scene.time - before.value_or(-kNoLimit);
  const bool continued = elapsed >= 0 &&
                         elapsed < setup_.optimised.step * setup_.optimised.steps / 2 &&
                         distance(own_at_, position(own)) <=
                             2 * std::max(state_.speed, own.speed) * elapsed + setup_.car.length;
  if (!locate(own, continued)) return false;
  time_ = scene.time;
  state_ = own;
  state_.speed = std::max(own.speed, 0.0);

  const Point last_at = std::exchange(own_at_, position(own));
  const double last_s = first_s_;
  const float last_course = problem.start.course;
  assumed_ = setup_.assumed;
  assumed_.own_braking = std::min(assumed_.own_braking, scene.braking_limit);
  assumed_.reaction = std::max(assumed_.reaction, scene.stall);
  zoning.advance(continued ? elapsed : kNoLimit);
  // The optimiser's discs can miss a sharp corner that the guard finds. Were the same plan then
  // made again and again, the car would stand for ever.
  const double wanted = cramped ? kCrampedRoom * setup_.car.width : 0;
  const double easing = std::min(elapsed / (kCrampedTime * setup_.time_unit), 1.0);
  added_room_ = continued ? std::lerp(added_room_, wanted, easing) : 0;
  stray_ = std::max(setup_.envelope.stray, assumed_.deviations * error) + added_room_;
  lay_posts(scene);
  narrow_gates(scene.walls);
  bend_line();
  grip_scale_ = std::clamp(scene.grip_scale, 0.05, 1.0) *
                std::min({post(along(own_.s)).grip,
                          post(along(own_.s + state_.speed * setup_.time_unit)).grip, 1.0F});
  cap_for_sight(along(own_.s + scene.clear_ahead) - 0.5F);
  const Car& car = setup_.car;
  const double curvature =
      path_curvature(car, std::clamp(own.steering, -car.max_steering, car.max_steering));
  const auto course = static_cast<float>(
      wrapped_angle(own.heading + curvature * setup_.envelope.slip_arm(state_.speed)));
  problem.start = {0,
                   0,
                   course,
                   speed(state_.speed),
                   static_cast<float>(curvature * car.length),
                   along(own_.s),
                   length(own_.offset)};
  shift_.reset();
  if (!continued) return true;
  const Point moved_by = local(last_at);
  const double turned = course - last_course;
  shift_ = {static_cast<float>(moved_by.x), static_cast<float>(moved_by.y), along(last_s),
            static_cast<float>(turned - wrapped_angle(turned)),
            static_cast<float>(elapsed / setup_.time_unit)};
  return true;
}

double Window::manoeuvre_speed(const Station& station) const {
  const double grip = problem.limits.grip * setup_.envelope.car.grip / setup_.envelope.grip;
  return std::sqrt(grip / station.effort.grip) * zoning.at(station).speed;
}

double Window::shown_grip(const Scene& scene, double track_s) const {
  if (scene.grips.empty()) return kNoLimit;
  const double laps = track_s / setup_.track.length(),
               count = static_cast<double>(scene.grips.size());
  const double grip =
      scene.grips[static_cast<std::size_t>(std::min((laps - std::floor(laps)) * count, count - 1))];
  return grip > 0.05 ? grip : 0.05;
}

void Window::lay_posts(const Scene& scene) {
  const Frame& frame = setup_.frame;
  const Envelope& e = setup_.envelope;
  const double size = setup_.car.length, unit_speed = size / setup_.time_unit, whole = e.car.grip;
  const double asked = std::clamp(scene.pace, 0.1, 1.0);
  const double grip = std::min(std::max(scene.grip_scale, 0.05), asked * asked);
  const double flat_out = std::max(10 * asked - 9, 0.0);
  const auto f = [](double number) { return static_cast<float>(number); };
  problem.limits = {
      .grip = f(grip * e.grip / whole),
      .shift = f(e.shift),
      .drive = f(asked * asked * e.drive / whole),
      .brake = f(std::min({e.brake, grip * e.grip, kOfWeakBrakes * scene.braking_limit}) / whole),
      .lock = f(e.lock * size * std::clamp(scene.steering_scale, 0.2, 1.0)),
      .understeer = f(e.understeer * unit_speed * unit_speed),
      .power_understeer = f(e.power_understeer * unit_speed * unit_speed * whole),
      .lock_rate = f(e.lock_rate * size * setup_.time_unit),
      .jerk = f(e.jerk * setup_.time_unit / whole),
      .rear = length(e.car.rear_axle),
      .drift = f(e.drift * whole),
      .disc_arm = length(e.disc_arm),
      .reaction = f((assumed_.reaction + setup_.settings.period / 4) / setup_.time_unit)};
  problem.progress_price = 1 / std::max(speed(frame.length() / frame.lap_time()), 0.5F);

  const std::ptrdiff_t first = frame.nearest(own_.s - kRoadBehind * size);
  first_s_ = static_cast<double>(first) * frame.step();
  problem.posts.resize(
      static_cast<std::size_t>(posts_needed(setup_, std::max(setup_.car.top_speed, state_.speed))));
  for (std::ptrdiff_t k = 0; k < std::ssize(problem.posts); ++k) {
    const Station& here = frame[first + k];
    const Point at = local(
        frame.closed() ? here.at : frame.point({first_s_ + static_cast<double>(k) * frame.step()}));
    Zoning::Terms zoned = zoning.at(here);
    const double spare = (here.left - here.right) / 2 - zoned.room;
    zoned.room += std::clamp(stray_ - e.stray, 0.0, std::max(spare / 2, 0.0));
    // Up to the grip of steady turns the envelope holds. Beyond it, the line's efforts are eased
    // in.
    const double shown = shown_grip(scene, here.track_s) * std::max(scene.grip_scale, 0.05) / grip;
    const double nerve =
        std::lerp(std::min(shown / kManoeuvreGrip, 1.0) / here.effort.grip, 1.0,
                  std::clamp((shown - kManoeuvreGrip) / (1 - kManoeuvreGrip), 0.0, 1.0));
    const double line_speed = std::sqrt(grip * nerve) * zoned.speed;
    const double straight =
        std::max(kInABend - here.speed * here.speed * std::abs(here.curvature) / e.grip, 0.0);
    const double most = setup_.layout->on_tyres
                            ? (1 + flat_out * (kOverLine + kOverStraight * straight)) * line_speed
                            : kNoLimit;
    problem.posts[k] = {f(at.x),
                        f(at.y),
                        f(here.along.x),
                        f(here.along.y),
                        f(here.course),
                        f(here.curvature * size),
                        speed(std::min(line_speed, scene.speed_limit)),
                        f(here.effort.lock),
                        f(here.effort.rate),
                        f(nerve * here.effort.brake),
                        speed(std::min(asked * zoned.cap, most)),
                        length(here.left - zoned.room),
                        0,
                        length(here.right + zoned.room),
                        0,
                        length(here.gap + zoned.room),
                        f(zoned.grip * nerve * here.effort.grip),
                        f(zoned.passing)};
  }
  if (scene.braking_limit == kNoLimit) return;
  const float gain = 2 * problem.post_step * problem.limits.brake * (1 - kLaterBrakeLoss);
  for (Post* post = &problem.posts.back(); post-- != problem.posts.data();)
    post->speed = std::min(post->speed, std::sqrt(post[1].speed * post[1].speed + gain));
}

/// Each point pushes back the side of the gates that it is nearer to. That leaves the least detour
/// at each post.
void Window::narrow_gates(std::span<const Point> walls) {
  const std::span<Post> posts = problem.posts;
  const auto way_in = [](const Post& post) {
    return std::min(post.left, 0.0F) + std::max(post.right, 0.0F);
  };
  const float radius = length(setup_.envelope.disc_radius);
  const std::ptrdiff_t first = setup_.frame.nearest(first_s_);
  for (std::ptrdiff_t k = 0; k < std::ssize(posts); ++k) {
    Post& post = posts[k];
    const float mapped = way_in(post);
    for (const Point wall : walls) {
      const Point at = local(wall);
      const auto dx = static_cast<float>(at.x) - post.x, dy = static_cast<float>(at.y) - post.y;
      const float ahead = dx * post.cos + dy * post.sin, reach = radius + post.gap;
      if (!(std::abs(ahead) < reach)) continue;
      const float aside = dy * post.cos - dx * post.sin,
                  room = std::sqrt(reach * reach - ahead * ahead);
      if (2 * aside > post.left + post.right)
        post.left = std::min(post.left, aside - room);
      else
        post.right = std::max(post.right, aside + room);
    }
    const float needed = way_in(post) - mapped;
    if (needed != 0 || (detours.any() && static_cast<float>(k) * problem.post_step < kWallsKnown))
      detours.need(first + k, needed * setup_.car.length);
    const float lack = std::max(post.right - post.left, 0.0F) / 2;
    post.left += lack, post.right -= lack, post.gap -= lack;
  }
  for (std::size_t k = 0; k + 1 < posts.size(); ++k) {
    posts[k].left_rise = posts[k + 1].left - posts[k].left;
    posts[k].right_rise = posts[k + 1].right - posts[k].right;
  }
}

void Window::bend_line() {
  detours.join_up();
  problem.detoured = detours.any();
  if (!problem.detoured) return;
  const std::span<Post> posts = problem.posts;
  const std::ptrdiff_t first = setup_.frame.nearest(first_s_);
  for (std::ptrdiff_t k = 0; k < std::ssize(posts); ++k) {
    posts[k].detour = length(detours.aside(first + k));
    if (k > 0) posts[k - 1].detour_rise = posts[k].detour - posts[k - 1].detour;
  }
}

/// Only the nearer posts are capped, since the car will see further by the time it is at the rest.
void Window::cap_for_sight(float last_clear) {
  const float start = along(own_.s), step = problem.post_step;
  const auto braking = [&](float sideways) {
    const double grip = setup_.envelope.car.grip;
    return static_cast<float>(
        kInHand * safety::hardest_braking(setup_.envelope, assumed_, sideways * grip, grip_scale_) /
        grip);
  };
  if (!(last_clear < step * static_cast<float>(problem.posts.size()))) return;
  float squared = 0;
  for (auto k = static_cast<int>(std::max(last_clear, 0.0F) / step); k >= 0; --k) {
    Post& post = problem.posts[k];
    const float sideways = squared * post.curvature, s = step * static_cast<float>(k);
    squared += 2 * step * braking(sideways);
    const float lost = problem.limits.reaction * braking(sideways);
    const float most = std::sqrt(squared + lost * lost) - lost;
    if (s < start + (last_clear - start) / 4)
      post.cap = std::min(post.cap, std::max(most, speed(setup_.envelope.creep())));
  }
}

}  // namespace vecgame::detail::planning
