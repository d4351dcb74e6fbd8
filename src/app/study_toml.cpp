#include "app/study_toml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "app/study_file.hpp"
#include "base/names.hpp"
#include "io/text_file.hpp"
#include "io/track_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// Where a sampled range gives no count: so many values that it is as good as continuous.
constexpr std::int64_t kSampledRangeCount = 1'000'001;
constexpr std::int64_t kLongestRange = 1'000'000'000'000'000;
constexpr std::size_t kLongestEntrantName = 100;

struct DottedKey {
  std::string key;
  const toml::node* node;
};

bool is_range(const toml::table& table) {
  return table.contains("from") || table.contains("to") || table.contains("count");
}

void gather_dotted_keys(const toml::table& table, const std::string& prefix,
                        std::vector<DottedKey>& keys) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + std::string(name.str());
    const toml::table* inner = node.as_table();
    if (inner && !inner->empty() && !is_range(*inner)) {
      gather_dotted_keys(*inner, key + '.', keys);
    } else {
      keys.push_back({key, &node});
    }
  }
}

/// In the order in which they were written. A range is one value, though it is a table.
std::vector<DottedKey> dotted_keys(const toml::node* node) {
  std::vector<DottedKey> keys;
  if (!node) return keys;
  if (!node->is_table()) refuse_at(*node, "[set], [grid] and [sample] are tables of settings");
  gather_dotted_keys(*node->as_table(), "", keys);
  std::sort(keys.begin(), keys.end(), [](const DottedKey& a, const DottedKey& b) {
    return a.node->source().begin < b.node->source().begin;
  });
  return keys;
}

/// Runs `step`, and adds the node's place to its complaint.
template <class Step>
auto at_place_of(const toml::node& node, Step step) {
  try {
    return step();
  } catch (const InputError& error) {
    refuse_at(node, error.what());
  }
}

const toml::array& filled_list(const toml::node& node, std::string_view key, std::size_t most) {
  const toml::array* list = node.as_array();
  if (!list || list->empty()) refuse_at(node, fmt::format("{} needs a list of one or more", key));
  if (list->size() > most) {
    refuse_at(node, fmt::format("{} lists {}; the limit is {}", key, list->size(), most));
  }
  return *list;
}

NumberRange read_range(const toml::table& table, const Setting& setting, bool sampled) {
  refuse_unknown_keys(table, {"from", "to", "count", "log"});
  const auto end = [&](std::string_view key) {
    const toml::node* node = table.get(key);
    if (!node || !node->is_number())
      refuse_at(table, fmt::format("a range needs {} = NUMBER", key));
    const SettingValue value = setting_value(*node);
    at_place_of(*node, [&] { setting.assign(value); });
    return std::get<double>(value);
  };
  NumberRange range{end("from"), end("to")};
  if (!(range.from < range.to)) refuse_at(table, "a range needs from to be less than to");
  if (const toml::node* log = table.get("log")) {
    if (!log->is_boolean()) refuse_at(*log, "log is true or false");
    range.log = log->as_boolean()->get();
  }
  if (range.log && range.from <= 0) refuse_at(table, "a range with log = true must be above 0");

  range.whole = std::holds_alternative<int*>(setting.field);
  const std::int64_t most =
      range.whole ? static_cast<std::int64_t>(range.to - range.from) + 1 : kLongestRange;
  const std::optional<std::int64_t> count = whole_key(table, "count", 2);
  if (count > most) {
    refuse_at(table, fmt::format("count is {}, but this range has room for {}", *count, most));
  }
  if (!count && !sampled && !range.whole) refuse_at(table, "a range on a grid needs count = N");
  const bool every_whole_number = range.whole && !(sampled && range.log);
  range.count = count.value_or(every_whole_number ? most : kSampledRangeCount);
  return range;
}

std::string objective_weighed_by(const Setting& setting, const Scenario& scenario) {
  const auto* ring = std::get_if<RingSetup>(&scenario.setup);
  for (std::size_t index = 0; ring && index < ring->objectives.size(); ++index) {
    for (const Role role : kRoles) {
      const std::string key = fmt::format("{}.weights.{}", role_name(role), index);
      if (setting.key == key) return ring->objectives[index];
    }
  }
  return "";
}

}  // namespace

void refuse_at(const toml::node& node, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", place_of(node), cause));
}

void refuse_unknown_keys(const toml::table& table, const std::vector<std::string_view>& known) {
  for (const auto& [key, node] : table) {
    if (std::find(known.begin(), known.end(), key.str()) != known.end()) continue;
    refuse_at(node, unknown_name("key", key.str(), known));
  }
}

std::optional<std::string> text_key(const toml::table& table, std::string_view key) {
  const toml::node* node = table.get(key);
  if (!node) return std::nullopt;
  if (!node->is_string() || node->as_string()->get().empty()) {
    refuse_at(*node, fmt::format("{} needs a name in quotes", key));
  }
  return node->as_string()->get();
}

std::optional<std::int64_t> whole_key(const toml::table& table, std::string_view key,
                                      std::int64_t least) {
  const toml::node* node = table.get(key);
  if (!node) return std::nullopt;
  const double number = node->is_floating_point() ? node->as_floating_point()->get() : NAN;
  std::optional<std::int64_t> whole = node->value_exact<std::int64_t>();
  if (number == std::floor(number) && std::abs(number) < 0x1p63) {
    whole = static_cast<std::int64_t>(number);  // As in races = 1e6.
  }
  if (whole < least)
    refuse_at(*node, fmt::format("{} needs a whole number of {} or more", key, least));
  return whole;
}

std::uint64_t seed_key(const toml::table& table) {
  const std::optional<std::string> text = table["seed"].value_exact<std::string>();
  if (!text) return whole_key(table, "seed", 0).value_or(0);
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text->data(), text->data() + text->size(), seed);
  if (error != std::errc{} || *end != 0) {
    refuse_at(*table.get("seed"), "seed needs a whole number from 0 to 2^64 - 1");
  }
  return seed;
}

void refuse_driver_key(std::string_view key) {
  if (key != "attacker.driver" && key != "defender.driver") return;
  throw InputError(fmt::format("a study lists its drivers at the top, as {}s = [...], not as {}",
                               key.substr(0, key.find('.')), key));
}

bool overrides(std::string_view later, std::string_view earlier) {
  return earlier.starts_with(later) &&
         (earlier.size() == later.size() || earlier[later.size()] == '.');
}

std::string path_from(const std::filesystem::path& folder, const std::string& path) {
  const std::string joined = (folder / path).string();
  const std::string plain = joined.starts_with("./") ? joined.substr(2) : joined;
  // Neither a built-in name nor an option, when it goes into a command.
  const bool bare = plain.find_first_of("./") == std::string::npos || plain.starts_with('-');
  return bare ? "./" + plain : plain;
}

SettingValue StudyParts::assigned(Scenario& scenario, const std::string& key,
                                  const toml::node& node) const {
  SettingValue value = setting_value(node);
  if (auto* name = std::get_if<std::string>(&value); name && key == "track" && !name->empty()) {
    const std::vector<std::string_view> ours = built_in_tracks();
    if (std::count(ours.begin(), ours.end(), *name) == 0) *name = path_from(*folder_, *name);
  }
  if (auto* name = std::get_if<std::string>(&value);
      name && key.ends_with(".race_line") && !name->empty()) {
    *name = path_from(*folder_, *name);
  }
  at_place_of(node, [&] {
    refuse_driver_key(key);
    setting_of(scenario, key).assign(value);
  });
  return value;
}

std::vector<Change> StudyParts::fixed_changes(Scenario& scenario) const {
  std::vector<Change> changes;
  for (const auto& [key, node] : dotted_keys(file_->get("set"))) {
    changes.emplace_back(key, assigned(scenario, key, *node));
  }
  return changes;
}

Entrant StudyParts::entrant(const toml::node& node, Role role, Scenario scenario) const {
  if (const auto* driver = node.as_string()) return {driver->get(), driver->get()};
  const toml::table* table = node.as_table();
  if (!table)
    refuse_at(node, R"(a driver is a name in quotes, or { driver = "NAME", KEY = VALUE })");
  Entrant entrant{"", text_key(*table, "driver").value_or(scenario.drivers[role])};
  entrant.name = entrant.driver;
  for (const auto& [key, value] : dotted_keys(table)) {
    if (key == "name" || key == "driver") continue;
    entrant.changes.emplace_back(key, assigned(scenario, key, *value));
    entrant.name += fmt::format(" {}={}", key, plain_text(entrant.changes.back().second));
  }
  if (const std::optional<std::string> name = text_key(*table, "name")) {
    if (name->size() > kLongestEntrantName) refuse_at(node, "a name takes 100 bytes at most");
    entrant.name = *name;
  }
  entrant.name = printable(entrant.name);
  return entrant;
}

std::vector<Entrant> StudyParts::entrants(Role role, const Scenario& scenario) const {
  const std::string key = fmt::format("{}s", role_name(role));
  const toml::node* node = file_->get(key);
  if (!node) return {{scenario.drivers[role], scenario.drivers[role]}};
  if (file_->contains("pairings"))
    refuse_at(*node, fmt::format("give {} or pairings, not both", key));
  if (!node->is_array()) return {entrant(*node, role, scenario)};
  std::vector<Entrant> list;
  for (const toml::node& item : filled_list(*node, key, kMaxStudyGroups)) {
    list.push_back(entrant(item, role, scenario));
  }
  return list;
}

std::vector<Group> StudyParts::pairings(const toml::node& node, const Scenario& scenario) const {
  std::vector<Group> list;
  for (const toml::node& item : filled_list(node, "pairings", kMaxStudyGroups)) {
    const toml::array* pair = item.as_array();
    if (!pair || pair->size() != 2) refuse_at(item, "a pairing is [ATTACKER, DEFENDER]");
    list.push_back(
        {entrant((*pair)[0], kAttacker, scenario), entrant((*pair)[1], kDefender, scenario)});
  }
  return list;
}

std::vector<Group> StudyParts::groups(const Scenario& scenario) const {
  const std::vector<Entrant> attackers = entrants(kAttacker, scenario);
  const std::vector<Entrant> defenders = entrants(kDefender, scenario);
  if (const toml::node* node = file_->get("pairings")) return pairings(*node, scenario);
  std::vector<Group> list;
  for (const Entrant& defender : defenders) {
    for (const Entrant& attacker : attackers) list.push_back({attacker, defender});
  }
  return list;
}

Axis StudyParts::axis(const std::string& key, const toml::node& node, bool sampled,
                      Scenario scenario) const {
  Axis axis{key, {}, {}, sampled};
  const Setting setting = at_place_of(node, [&] {
    refuse_driver_key(key);
    return find_setting(settings_of(scenario), key);
  });
  axis.meaning = objective_weighed_by(setting, scenario);
  if (const toml::table* range = node.as_table()) {
    axis.range = read_range(*range, setting, sampled);
    return axis;
  }
  if (!node.is_array()) {
    refuse_at(node, fmt::format("{} needs a list of values, or {{ from = A, to = B, count = N }}; "
                                "one value goes under [set]",
                                key));
  }
  for (const toml::node& item : filled_list(node, key, kMaxListedValues)) {
    SettingValue value = assigned(scenario, key, item);
    if (std::count(axis.listed.begin(), axis.listed.end(), value) > 0) {
      refuse_at(item, fmt::format("{} lists {} twice", key, to_toml(value)));
    }
    axis.listed.push_back(std::move(value));
  }
  return axis;
}

std::vector<Axis> StudyParts::axes(const Scenario& scenario) const {
  std::vector<Axis> list;
  for (const bool sampled : {false, true}) {
    for (const auto& [key, node] : dotted_keys(file_->get(sampled ? "sample" : "grid"))) {
      for (const Axis& earlier : list) {
        if (!overrides(key, earlier.key) && !overrides(earlier.key, key)) continue;
        refuse_at(*node, fmt::format("{} is already varied, as {}", key, earlier.key));
      }
      list.push_back(axis(key, *node, sampled, scenario));
    }
  }
  return list;
}

}  // namespace vecgame::detail
