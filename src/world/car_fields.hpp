#pragma once

#include <array>

#include "vecgame/world/car.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

struct CarField {
  const char* name;
  double Car::*member;
  double least;
  double most;
};

/// A car's figures by name, with ranges that take in anything from a toy to a road train.
inline constexpr std::array<CarField, 9> kCarFields = {{
    {"length", &Car::length, 0.01, 100},
    {"width", &Car::width, 0.01, 20},
    {"front_axle", &Car::front_axle, 0.001, 100},
    {"rear_axle", &Car::rear_axle, 0.001, 100},
    {"top_speed", &Car::top_speed, 0.001, 500},
    {"drive_limit", &Car::drive_limit, 0.0001, 200},
    {"grip", &Car::grip, 0.0001, 200},
    {"max_steering", &Car::max_steering, 0.01, 1.5},
    {"steering_rate", &Car::steering_rate, 0.01, 1000},
}};

inline std::vector<Field> car_fields(Car& car) {
  std::vector<Field> fields;
  fields.reserve(kCarFields.size());
  for (const auto& [name, member, least, most] : kCarFields)
    fields.push_back({name, &(car.*member), least, most, ""});
  return fields;
}

}  // namespace vecgame::detail
