#include "race/sensors.hpp"

#include <algorithm>

#include "estimation/noise_fields.hpp"
#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

std::vector<Field> sensor_fields(SensorSetup& s) {
  std::vector<Field> fields = noise_fields(s.noise);
  fields.insert(
      fields.end(),
      {{"period", &s.period, 0, 10, "seconds between poses and detections; 0 for every step"},
       {"delay", &s.delay, 0, 10, "seconds until they arrive"},
       {"jitter", &s.jitter, 0, 1, "share by which the period varies, either way"},
       {"missed", &s.missed, 0, 1, "chance that a car in range is not seen"},
       {"phantoms", &s.phantoms, 0, 1, "chance of a false detection in each list"},
       {"range", &s.range, 0, 1e6, "metres within which cars are seen; 0 for any distance"},
       {"positions_only", &s.positions_only, 0, 1, "detections have no heading or speed"},
       {"motion", &s.motion, 0, 1, "there are wheel speeds and a gyro"},
       {"lidar", &s.lidar, 0, 1, "a pilot finds the other cars in a lidar's scan"},
       {"beams", &s.beams, 16, 4096, "of the lidar"},
       {"lidar_noise", &s.lidar_noise, 0, 10, "error of its ranges"},
       {"lidar_turn", &s.lidar_turn, 0, 1, "seconds that it takes to turn; 0 for an instant"}});
  return fields;
}

bool SensorSetup::exact() const {
  return noise.position + noise.heading + noise.speed + noise.other_position + noise.other_heading +
             noise.other_speed + period + delay + missed + range ==
         0;
}

void Sensors::start(Random random, const CarState& own, double yaw_rate,
                    std::span<const CarState> others, std::span<const Obstacle> obstacles) {
  random_ = random;
  on_the_way_.clear();
  arrived_.clear();
  due_ = 0;
  scanned_at_ = -INFINITY;
  past_.assign(1, own);
  felt_ = {};
  if (!others.empty()) opponent_ = others.front();
  read_motion(0, own, yaw_rate);
  sweep(0, own, others, obstacles);
  deliver();
}

void Sensors::watch(int step, const CarState& own, std::span<const CarState> others,
                    std::span<const Obstacle> obstacles) {
  const double now = step * time_step_;
  const double yaw_rate = (own.heading - heading_) / time_step_;
  read_motion(now, own, yaw_rate);
  if (lidar_) remember(own, yaw_rate);
  if (now > due_ - time_step_ / 2) sweep(now, own, others, obstacles);
  while (!on_the_way_.empty() && now > on_the_way_.front().time + setup_.delay - time_step_ / 2)
    deliver();
}

void Sensors::read_motion(double time, const CarState& own, double yaw_rate) {
  const bool locked = std::fmod(time, 2) < 0.2 * mishaps_.has(Breakdown::kLockedWheels, time);
  const double scale = locked ? 0 : mishaps_.has(Breakdown::kBackwardWheels, time) > 0 ? -1 : 1;
  heading_ = own.heading;
  wheel_speed_ = scale * mishaps_.wheel_scale * own.speed + random_.normal(setup_.noise.speed);
  yaw_rate_ = yaw_rate + mishaps_.gyro_bias + 0.2 * mishaps_.has(Breakdown::kGyroBias, time) +
              random_.normal(setup_.noise.yaw_rate);
}

void Sensors::remember(const CarState& own, double yaw_rate) {
  constexpr double kSpringLag = 0.1;  // Seconds.
  const Point felt = moved(
      {}, {(own.speed - past_.back().speed) / time_step_, own.speed * yaw_rate}, 1 / kGravity);
  felt_ = moved(felt_, between(felt_, felt), std::min(time_step_ / kSpringLag, 1.0));
  past_.push_back(own);
  if (static_cast<double>(past_.size()) > setup_.lidar_turn / time_step_ + 2) past_.pop_front();
}

void Sensors::spoil_pose(Sweep& made, const CarState& own) {
  const double time = made.time, late = 0.1 * mishaps_.has(Breakdown::kLateStamps, time);
  const double jump = 0.6 * other_.length * mishaps_.has(Breakdown::kPoseJump, time);
  made.own.x +=
      mishaps_.pose_drift * std::sin(0.8 * time) + jump - late * own.speed * std::cos(own.heading);
  made.own.y +=
      mishaps_.pose_drift * std::sin(1.1 * time) + jump - late * own.speed * std::sin(own.heading);
  made.own.heading -= late * yaw_rate_;
  made.own.x *= mishaps_.hardships.map_scale;
  made.own.y *= mishaps_.hardships.map_scale;
  if (time > 0 && mishaps_.has(Breakdown::kFrozenPose, time) > 0) made.own = sound_pose_;
  sound_pose_ = made.own;
  made.has_pose = time == 0 || mishaps_.has(Breakdown::kLostPose, time) == 0;
}

void Sensors::read_lidar(Sweep& made, std::span<const CarState> others,
                         std::span<const Obstacle> obstacles) {
  if (made.time < scanned_at_ + setup_.lidar_turn - time_step_) return;
  scanned_at_ = made.time;
  std::vector<Lidar::Target> targets;
  for (const Obstacle& box : obstacles) targets.push_back({box});
  for (const CarState& car : others)
    targets.push_back({{car.x, car.y, other_.length, other_.width, car.heading}, car.speed});
  made.duration = std::min(Lidar::kSweptShare * setup_.lidar_turn, made.time);
  made.ranges = lidar_->ranges({past_, time_step_, made.duration, felt_}, targets,
                               mishaps_.hardships, random_);
  const double spread = std::sqrt(3) * setup_.lidar_noise;
  for (float& range : made.ranges) range += static_cast<float>(random_.uniform(-spread, spread));
  if (mishaps_.has(Breakdown::kDeadLidar, made.time) > 0 || mishaps_.hardships.lifted(made.time))
    std::ranges::fill(made.ranges, INFINITY);
  if (mishaps_.has(Breakdown::kMirroredLidar, made.time) > 0) std::ranges::reverse(made.ranges);
}

Detection Sensors::detection(const CarState& seen) const {
  return setup_.positions_only ? Detection{seen.x, seen.y}
                               : Detection{seen.x, seen.y, seen.heading, seen.speed};
}

bool Sensors::sees(const CarState& own, Point thing, double radius) {
  const bool in_range = setup_.range == 0 || distance(position(own), thing) - radius < setup_.range;
  return in_range && random_.uniform() >= setup_.missed;
}

void Sensors::sweep(double time, const CarState& own, std::span<const CarState> others,
                    std::span<const Obstacle> obstacles) {
  const SensorNoise& noise = setup_.noise;
  const auto blurred = [&](const CarState& car, double position, double heading, double speed) {
    return CarState{car.x + random_.normal(position), car.y + random_.normal(position),
                    car.heading + random_.normal(heading),
                    std::max(car.speed + random_.normal(speed), 0.0), car.steering};
  };
  Sweep& made = on_the_way_.emplace_back(
      Sweep{time, blurred(own, noise.position, noise.heading, noise.speed)});
  spoil_pose(made, own);
  if (lidar_) read_lidar(made, others, obstacles);
  for (const CarState& other : others) {
    if (!sees(own, position(other), 0)) continue;
    const CarState seen =
        blurred(other, noise.other_position, noise.other_heading, noise.other_speed);
    made.others.push_back(detection(seen));
    if (&other == others.data()) made.opponent = seen;
  }
  for (Obstacle box : obstacles) {
    if (!sees(own, position(box), std::min(box.length, box.width) / 2)) continue;
    box.x += random_.normal(noise.other_position);
    box.y += random_.normal(noise.other_position);
    made.obstacles.push_back(box);
  }
  if (random_.uniform() < setup_.phantoms) {
    // Ahead of the car, where it does most harm.
    const double heading = own.heading + random_.uniform(-0.5, 0.5);
    const Point at = moved(position(own), unit(heading),
                           random_.uniform(0, setup_.range > 0 ? setup_.range : reach_));
    made.others.push_back(detection({at.x, at.y, heading, random_.uniform(0, own.speed)}));
  }
  // The order of a list must not give away which car is which.
  for (std::size_t k = made.others.size(); k > 1; --k)
    std::swap(made.others[k - 1], made.others[random_.next() % k]);
  due_ = std::max(due_, time - time_step_) +
         setup_.period * (1 + setup_.jitter * random_.uniform(-1, 1));
}

void Sensors::deliver() {
  const Sweep& sweep = arrived_.emplace_back(std::move(on_the_way_.front()));
  on_the_way_.pop_front();
  if (sweep.has_pose) own_ = sweep.own;
  opponent_ = sweep.opponent.value_or(opponent_);
}

}  // namespace vecgame::detail
