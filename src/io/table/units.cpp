#include "io/table/units.hpp"

#include <array>
#include <numbers>

namespace vecgame::detail {
namespace {

/// `names` are its spellings, with bars between them and without punctuation.
struct NamedUnit {
  Quantity quantity;
  std::string_view names;
  double size;
};

constexpr double kDegree = std::numbers::pi / 180;
constexpr std::array<NamedUnit, 26> kUnits = {{
    {Quantity::kLength, "|m|meter|meters|metre|metres|", 1},
    {Quantity::kLength, "|mm|", 0.001},
    {Quantity::kLength, "|cm|", 0.01},
    {Quantity::kLength, "|dm|", 0.1},
    {Quantity::kLength, "|km|", 1000},
    {Quantity::kLength, "|ft|feet|", 0.3048},
    {Quantity::kLength, "|in|inch|inches|", 0.0254},
    {Quantity::kLength, "|yd|yards|", 0.9144},
    {Quantity::kLength, "|mi|", 1609.344},
    {Quantity::kAngle, "|rad|radians|", 1},
    {Quantity::kAngle, "|deg|degrees|\u00B0|", kDegree},
    {Quantity::kTime, "|s|sec|secs|seconds|", 1},
    {Quantity::kTime, "|ms|msec|millis|milliseconds|", 1e-3},
    {Quantity::kTime, "|us|\u00B5s|usec|micros|microseconds|", 1e-6},
    {Quantity::kTime, "|ns|nsec|nanoseconds|", 1e-9},
    {Quantity::kSpeed, "|ms|mps|msec|ms1|metressecond|meterssecond|", 1},
    {Quantity::kSpeed, "|kmh|kph|kmph|kmhr|kmh1|kmhour|", 1 / 3.6},
    {Quantity::kSpeed, "|mph|mih|mileshour|", 0.44704},
    {Quantity::kSpeed, "|fts|fps|ftps|", 0.3048},
    {Quantity::kSpeed, "|cms|cmps|", 0.01},
    {Quantity::kSpeed, "|mms|mmps|", 0.001},
    {Quantity::kSpeed, "|kn|kt|kts|knots|", 1852 / 3600.0},
    {Quantity::kTurning, "|rads|radps|radsec|", 1},
    {Quantity::kTurning, "|degs|dps|degps|degsec|\u00B0s|", kDegree},
    {Quantity::kAcceleration, "|ms2|mps2|mss|ms\u00B2|", 1},
    {Quantity::kAcceleration, "|g|", 9.81},
}};

std::optional<double> size_of(std::string_view spelling, Quantity quantity) {
  const std::string barred = "|" + std::string(spelling) + "|";
  for (const NamedUnit& unit : kUnits) {
    if (unit.quantity == quantity && unit.names.find(barred) != std::string_view::npos)
      return unit.size;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> metres_in(std::string_view unit) { return size_of(unit, Quantity::kLength); }
std::optional<double> radians_in(std::string_view unit) { return size_of(unit, Quantity::kAngle); }

std::optional<double> take_unit(ColumnName& name, Quantity quantity) {
  std::vector<std::string> words = name.words;
  if (!name.unit.empty()) words.push_back(name.unit);
  for (std::size_t first = 1; first < words.size(); ++first) {
    std::string spelling;
    for (std::size_t k = first; k < words.size(); ++k)
      spelling += words[k] == "per" ? "" : words[k];
    const std::optional<double> size = size_of(spelling, quantity);
    if (!size) continue;
    words.resize(first > 1 && words[first - 1] == "in" ? first - 1 : first);
    name.words = std::move(words);
    name.unit.clear();
    return size;
  }
  return std::nullopt;
}

bool is_unit(std::string_view text) {
  for (int quantity = 0; quantity <= static_cast<int>(Quantity::kAcceleration); ++quantity) {
    ColumnName name("unit " + std::string(text));
    if (take_unit(name, static_cast<Quantity>(quantity)) && name.words.size() == 1) return true;
  }
  return false;
}

}  // namespace vecgame::detail
