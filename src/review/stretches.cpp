#include "review/stretches.hpp"

#include <Eigen/Cholesky>

#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kLongestStretch = 100, kShortestStretch = 35;
/// Seconds to each side over which the speed's slope is taken.
constexpr double kSlopeReach = 0.1;
/// Steps over which poses are set against the wheels and the gyro.
constexpr std::size_t kCompared = 10;

/// `lateness` is by how much the poses lag the gyro.
Stretch::Moment moment_at(const Drive& drive, double time, double lateness) {
  const Series& speed = drive[kOwnSpeed];
  return {
      {drive[kPoseX].at(time + lateness), drive[kPoseY].at(time + lateness)},
      drive[kPoseHeading].at(time + lateness),
      speed.at(time),
      (speed.held(time, time + kSlopeReach) - speed.held(time - kSlopeReach, time)) / kSlopeReach,
      drive[kOwnYawRate].at(time)};
}

/// What the poses show of a few steps, and what the wheels and the gyro do.
struct Comparison {
  double way, wheels = 0, turn, gyro = 0, gyro_change;

  explicit Comparison(std::span<const Stretch::Moment> part)
      : way(dot(between(part.front().at, part.back().at),
                unit((part.front().heading + part.back().heading) / 2))),
        turn(part.back().heading - part.front().heading),
        gyro_change(part.back().yaw_rate - part.front().yaw_rate) {
    way *= 1 + turn * turn / 24;
    for (std::size_t k = 1; k < part.size(); ++k) {
      wheels += kFitStep * (part[k - 1].speed + part[k].speed) / 2;
      gyro += kFitStep * (part[k - 1].yaw_rate + part[k].yaw_rate) / 2;
    }
  }
};

template <class Visit>
void compare_parts(const Stretch& stretch, Visit visit) {
  for (std::size_t k = 0; k + kCompared < stretch.moments.size(); k += kCompared)
    visit(Comparison(std::span(stretch.moments).subspan(k, kCompared + 1)));
}

bool agrees(const Stretch& stretch, const Car& car) {
  const Comparison whole(stretch.moments);
  double way = 0;
  bool jumps = false;
  compare_parts(stretch, [&](const Comparison& part) {
    way += part.way - part.wheels;
    jumps = jumps || std::abs(part.way - part.wheels) > part.wheels / 2 + car.length ||
            std::abs(part.turn - part.gyro) > 0.6;
  });
  return !jumps && std::abs(way) < 0.3 * whole.wheels + car.length / 4 &&
         std::abs(whole.turn - whole.gyro) < 0.8;
}

std::vector<Stretch> cut_up(const Drive& drive, const Car& car, double lateness, std::size_t most) {
  const Series& commands = drive[kSteeringCommand];
  std::vector<Stretch> all;
  std::size_t found = 0, stride = 1;
  for (std::size_t next = 0; next < commands.size();) {
    Stretch stretch{&drive, commands.times[next], {}};
    while (stretch.moments.size() < kLongestStretch) {
      const double time = stretch.time(stretch.moments.size());
      const Stretch::Moment now = moment_at(drive, time, lateness);
      if (std::isnan(now.at.x + now.at.y + now.heading + now.yaw_rate + commands.at(time)) ||
          !(now.speed > rolling_speed(car) / 2))
        break;
      stretch.moments.push_back(now);
    }
    const std::size_t steps = stretch.moments.size();
    // The next one settles during the end of this.
    const std::size_t used = steps == kLongestStretch ? steps - kSettlingSteps : steps;
    next = std::max(next + 1, commands.count_until(stretch.time(used)));
    if (steps < kShortestStretch || !agrees(stretch, car) || found++ % stride != 0) continue;
    all.push_back(std::move(stretch));
    if (all.size() <= most) continue;
    stride *= 2;
    std::size_t k = 0;
    std::erase_if(all, [&](const Stretch&) { return k++ % 2 == 1; });
  }
  return all;
}

}  // namespace

double grip_used(std::span<const Stretch> stretches) {
  constexpr std::size_t kSpan = 15;
  std::vector<double> all;
  for (const Stretch& stretch : stretches) {
    const std::vector<Stretch::Moment>& moments = stretch.moments;
    const auto velocity = [&](std::size_t k) {
      return Point{moments[k].speed, moments[k].speed * std::tan(moments[k].slip)};
    };
    for (std::size_t k = kSettlingSteps; k + kSpan < moments.size(); ++k) {
      const double turn = Comparison(std::span(moments).subspan(k, kSpan + 1)).gyro;
      all.push_back(distance(velocity(k), rotated(velocity(k + kSpan), turn)) / (kSpan * kFitStep));
    }
  }
  return quantile(std::move(all), 0.98);
}

void sharpen(Stretch& stretch, const std::vector<double>& speeds) {
  constexpr int kReach = 5;
  static_assert(kReach * kFitStep == kSlopeReach);
  for (int k = 0, last = static_cast<int>(speeds.size()) - 1; k < last; ++k) {
    // Beyond either end, the speed goes on as it was going.
    const auto at = [&](int i) {
      const int end = std::clamp(i, 0, last);
      return i == end ? speeds[i] : 2 * speeds[end] - speeds[2 * end - i];
    };
    double blurred = 0;
    for (int i = 1; i <= kReach; ++i)
      blurred += (i == kReach ? 0.5 : 1) * (at(k + i) - at(k - i)) / (kReach * kSlopeReach);
    stretch.moments[k].acceleration += (speeds[k + 1] - speeds[k]) / kFitStep - blurred;
  }
}

std::vector<Stretch> stretches_of(const Drive& drive, const Car& car, std::size_t most) {
  if (drive[kOwnSpeed].empty()) return {};
  double lateness = 0, bias = 0, scale = 1;
  std::vector<Stretch> all;
  for (int round = 0; round < 3; ++round) {
    all = cut_up(drive, car, lateness, most);
    Eigen::Matrix2d normal = 1e-3 * Eigen::Matrix2d::Identity();
    Eigen::Vector2d pull = Eigen::Vector2d::Zero();
    double way = 1e-9, wheels = 1e-9;
    for (const Stretch& stretch : all) {
      compare_parts(stretch, [&](const Comparison& part) {
        const Eigen::Vector2d by = {kFitStep * kCompared, part.gyro_change};
        normal += by * by.transpose();
        pull += by * (part.gyro - part.turn);
        way += part.way;
        wheels += part.wheels;
      });
    }
    const Eigen::Vector2d found = normal.ldlt().solve(pull);
    bias = found[0];
    lateness = std::clamp(lateness + found[1], -kLongestStep, kLongestStep);
    scale = way / wheels;
  }
  for (Stretch& stretch : all) {
    for (Stretch::Moment& moment : stretch.moments) {
      moment.speed *= scale;
      moment.acceleration *= scale;
      moment.yaw_rate -= bias;
    }
  }
  return all;
}

}  // namespace vecgame::detail
