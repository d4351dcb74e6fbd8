#include <algorithm>
#include <cmath>

#include "estimation/noise_fields.hpp"

namespace vecgame {

SensorNoise typical_noise(const Car& car) {
  const double size = std::sqrt(car.length / 0.58);
  return {0.025 * size, 0.015, 0.06 * size, 0.03, 0.05 * size, 0.05, 0.25 * size};
}

SensorNoise detail::larger_noise(SensorNoise floor, double share, SensorNoise noise) {
  const std::vector<Field> fields = noise_fields(noise), least = noise_fields(floor);
  for (std::size_t k = 0; k < fields.size(); ++k) {
    double& figure = *std::get<double*>(fields[k].member);
    figure = std::max(figure, share * *std::get<double*>(least[k].member));
  }
  return noise;
}

SensorNoise detail::usable_noise(SensorNoise noise, const Car& car) {
  check_fields(noise_fields(noise), "noise.");
  return larger_noise(typical_noise(car), 0.1, noise);
}

}  // namespace vecgame
