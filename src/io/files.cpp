#include "vecgame/files.hpp"

#include <fmt/format.h>

#include "io/race_line_file.hpp"
#include "io/scenario_text.hpp"
#include "io/toml_file.hpp"
#include "io/track_file.hpp"
#include "planner/planner_fields.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/car_fields.hpp"
#include "world/chassis_fields.hpp"

namespace vecgame {
namespace detail {
namespace {

/// A scenario's file, after those that it is based on.
std::vector<toml::table> scenario_layers(const std::string& name) {
  toml::table file = parse_toml(scenario_text(name), name);
  check_scenario_version(file);
  std::vector<toml::table> layers;
  if (const toml::node* base = file.get("base")) {
    layers = at_place(place_of(*base), [&] {
      return scenario_layers(std::string(built_in_scenario(base->value_or(std::string())).name));
    });
  } else if (file["venue"] != "circuit") {
    throw InputError(name + R"(: a car needs venue = "circuit", or base = such a scenario)");
  }
  layers.push_back(std::move(file));
  return layers;
}

const toml::table& table_at(const toml::node& node, std::string_view name) {
  if (node.is_table()) return *node.as_table();
  throw InputError(fmt::format("{}: {} needs a table of keys", place_of(node), name));
}

void assign_fields(const toml::node* group, const std::string& name,
                   const std::vector<Field>& fields) {
  if (!group) return;
  Settings settings;
  add_fields(fields, name + ".", settings);
  for (const auto& entry : table_at(*group, name)) {
    at_place(place_of(entry.second), [&] {
      find_setting(settings, fmt::format("{}.{}", name, entry.first.str()))
          .assign(setting_value(entry.second));
    });
  }
}

}  // namespace
}  // namespace detail

Track load_track(const std::filesystem::path& path, const TrackOptions& options,
                 std::vector<std::string>* notes) {
  detail::TrackFileOptions reading = {options.closed, options.width, options.columns};
  if (const auto& start = options.start) reading.start = {{start->x, start->y}, start->heading};
  const detail::TrackFile file = detail::read_track(path.string(), reading);
  for (const TrackWarning& warning : file.warnings) {
    if (notes) notes->push_back(warning.message);
  }
  return file.track;
}

RaceLine load_race_line(const std::filesystem::path& path, std::vector<std::string>* notes) {
  detail::Notes unread;
  return detail::read_race_line(path.string(), notes ? *notes : unread);
}

Car load_car(const std::filesystem::path& scenario) {
  Car car;
  for (const toml::table& layer : detail::scenario_layers(scenario.string()))
    detail::assign_fields(layer.get("car"), "car", detail::car_fields(car));
  detail::at_place(scenario.string(), [&] { validate(car); });
  return car;
}

Chassis load_chassis(const std::filesystem::path& scenario) {
  Chassis given = {0, 0, 0, 0, 0, 0};
  for (const toml::table& layer : detail::scenario_layers(scenario.string()))
    detail::assign_fields(layer.get("chassis"), "chassis", detail::given_chassis_fields(given));
  const Car car = load_car(scenario);
  return detail::at_place(scenario.string(), [&] { return detail::completed_chassis(given, car); });
}

std::vector<Zone> load_zones(const std::filesystem::path& scenario) {
  std::vector<Zone> zones;
  const std::vector<toml::table> layers = detail::scenario_layers(scenario.string());
  const toml::node* listed = layers.back().get("zones");
  if (!listed) return zones;
  for (const auto& [name, keys] : detail::table_at(*listed, "zones")) {
    Zone& zone = zones.emplace_back(Zone{std::string(name.str())});
    detail::assign_fields(&keys, "zones." + zone.name, detail::zone_fields(zone));
  }
  return zones;
}

}  // namespace vecgame
