#pragma once

// Our structs cross the border as the Python classes of the same names. Each is bound here once, by
// the names of its members. Those that its class lacks stay behind, and None leaves a default.

#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "python/bindings.hpp"
#include "vecgame/pilot/pilot.hpp"

namespace vecgame::python {

/// What the package exports by this name.
nb::object exported(const char* name);

struct RecordClass {
  RecordClass(const char* name, const char* members);

  nb::object type;
  std::vector<nb::object> fields;  ///< For each member, its name, or null if the class lacks it.
};

template <class Struct>
struct Members;

/// It is never destroyed, since Python may have ended by then. The GIL guards it.
template <class Struct>
const RecordClass& class_of() {
  static const RecordClass* found = nullptr;
  if (!found) found = new RecordClass(Members<Struct>::kClass, Members<Struct>::kNames);
  return *found;
}

/// Calls `take` with the name and the value of each member that Python has.
template <class Struct, class Take>
void for_each_field(Struct& record, const Take& take) {
  using Plain = std::remove_const_t<Struct>;
  auto field = class_of<Plain>().fields.begin();
  const auto visit = [&](auto& member) {
    if (const nb::handle name = *field++) take(name, member);
  };
  std::apply([&](auto&... members) { (visit(members), ...); }, Members<Plain>::of(record));
}

template <class Struct, const char* = Members<Struct>::kClass>
nb::object to_python(const Struct& record) {
  const nb::dict fields;
  for_each_field(record, [&](nb::handle name, const auto& member) { fields[name] = member; });
  return class_of<Struct>().type(**fields);
}

template <class Enum>
requires std::is_enum_v<Enum> nb::object to_python(Enum value) { return nb::cast(name_of(value)); }

template <class Item>
nb::object to_python(std::span<const Item> items) {
  nb::list list;
  for (const Item& item : items) list.append(item);
  return list;
}

nb::object to_python(ScanVerdict verdict);
nb::object to_python(const Plan& plan);
nb::object to_python(const PosedGame& game);

}  // namespace vecgame::python

namespace nanobind::detail {

template <class Type>
struct vecgame_caster {
  NB_TYPE_CASTER(Type, const_name("object"))

  bool from_python(handle given, std::uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept try {
    bool fits = isinstance(given, vecgame::python::class_of<Type>().type);
    value = {};
    vecgame::python::for_each_field(value, [&](handle name, auto& member) {
      const object field = getattr(given, name, none());
      fits = fits && (field.is_none() || try_cast(field, member));
    });
    return fits;
  } catch (const std::exception&) {
    return false;
  }

  static handle from_cpp(const Type& given, rv_policy /*policy*/,
                         cleanup_list* /*cleanup*/) noexcept try {
    return vecgame::python::to_python(given).release();
  } catch (python_error& error) {
    error.restore();
    return {};
  } catch (const std::exception&) {
    return {};
  }
};

template <class Item>
struct type_caster<std::span<const Item>> : vecgame_caster<std::span<const Item>> {
  static constexpr auto Name = make_caster<std::vector<Item>>::Name;

  bool from_python(handle given, std::uint32_t flags, cleanup_list* cleanup) noexcept {
    const bool fits = items.from_python(given, flags, cleanup);
    this->value = items.value;
    return fits;
  }

  make_caster<std::vector<Item>> items;
};

/// A scan's ranges are read where they lie.
template <>
struct type_caster<std::span<const float>> : vecgame_caster<std::span<const float>> {
  bool from_python(handle given, std::uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    ndarray<const float, ndim<1>, c_contig, device::cpu> ranges;
    if (!try_cast(given, ranges, false)) return false;
    value = {ranges.data(), ranges.size()};
    return true;
  }
};

}  // namespace nanobind::detail

/// For a type that has a `to_python`. `name` is for the stubs.
#define VECGAME_CROSSES_AS(Type, name)                                                  \
  template <>                                                                           \
  struct nanobind::detail::type_caster<vecgame::Type> : vecgame_caster<vecgame::Type> { \
    static constexpr auto Name = const_name(name);                                      \
  }

#define VECGAME_RECORD(Type, ...)                                    \
  template <>                                                        \
  struct vecgame::python::Members<vecgame::Type> {                   \
    static constexpr char kClass[] = #Type, kNames[] = #__VA_ARGS__; \
    static auto of(auto& record) {                                   \
      auto& [__VA_ARGS__] = record;                                  \
      return std::tie(__VA_ARGS__);                                  \
    }                                                                \
  };                                                                 \
  VECGAME_CROSSES_AS(Type, "vecgame." #Type)

VECGAME_CROSSES_AS(Method, "vecgame.Method");
VECGAME_CROSSES_AS(PilotMode, "str");
VECGAME_CROSSES_AS(PilotStatus, "str");
VECGAME_CROSSES_AS(ScanVerdict, "str");
VECGAME_CROSSES_AS(Plan, "vecgame.Plan");
VECGAME_CROSSES_AS(PosedGame, "vecgame.Game");

VECGAME_RECORD(Candidate, row, column, feasible, norm);
VECGAME_RECORD(Loss, loss, bound);
VECGAME_RECORD(Certificate, pareto_optimal, avoids_worst_case, security_policy, nash, unique_nash);

VECGAME_RECORD(Car, length, width, front_axle, rear_axle, top_speed, drive_limit, grip,
               max_steering, steering_rate);
VECGAME_RECORD(Chassis, mass, inertia, height, friction, front_stiffness, rear_stiffness,
               steering_delay, steering_lag, speed_lag, braking_lag, braking_limit, reverse_speed,
               steering_gain, steering_offset);
VECGAME_RECORD(CarState, x, y, heading, speed, steering);
VECGAME_RECORD(DynamicState, x, y, heading, speed, steering, yaw_rate, slip);
VECGAME_RECORD(Control, acceleration, steering);
VECGAME_RECORD(TrackPlace, s, offset);
VECGAME_RECORD(Zone, name, start, end, grip_share, speed_limit, room, passing);

VECGAME_RECORD(Obstacle, x, y, length, width, heading);
VECGAME_RECORD(Detection, x, y, heading, speed);
VECGAME_RECORD(Opponent, id, x, y, heading, speed, slip, acceleration, position_error,
               velocity_error, oriented, unseen);
VECGAME_RECORD(Handling, front_stiffness, rear_stiffness, softening, steering_offset, drag, scrub,
               rear_softening);
VECGAME_RECORD(OwnEstimate, state, handling, position_error, pose_time, pose_doubted, disturbed);
VECGAME_RECORD(Scan, ranges, angle_min, angle_increment, range_min, range_max, time_increment);
VECGAME_RECORD(ScanFit, x, y, heading, verdict, share, weak_axis, weak_error, strong_error,
               heading_error);
VECGAME_RECORD(Sighting, cars, obstacles, usable, outlines, echoes, lidar);
VECGAME_RECORD(MovedWall, x, y, depth);

VECGAME_RECORD(Command, speed, acceleration, steering, status);
VECGAME_RECORD(Belief, own, others, obstacles, plan, tracking_error, replanned);
VECGAME_RECORD(Health, mode, grip_scale, steering_gain, steering_offset, left_lock, right_lock,
               drive_gain, brake_gain, wheel_scale, gyro_bias, pose_delay, scan_share, uses_poses,
               uses_scans, uses_wheels, laps, lap_time, recording, lost_records, braking,
               steering_delay, lidar_turn, stall, moved_walls, at_limit);
