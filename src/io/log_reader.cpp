#include "io/log_reader.hpp"

#include <fmt/format.h>

#include "base/setting.hpp"
#include "planner/zoning.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {
namespace {

/// A kind has `least` numbers, and then any number of groups.
struct RecordShape {
  LogKind kind;
  std::size_t least, group = 1;
};

constexpr std::array<RecordShape, 21> kRecordShapes = {{
    {LogKind::kSetting, 1},     {LogKind::kTrack, 1, 4},  {LogKind::kWalls, 6},
    {LogKind::kRaceLine, 0, 3}, {LogKind::kZone, 6},      {LogKind::kPose, 4},
    {LogKind::kMotion, 2},      {LogKind::kOthers, 1, 6}, {LogKind::kObstacles, 1, 5},
    {LogKind::kDetector, 16},   {LogKind::kScan, 5},      {LogKind::kSent, 3},
    {LogKind::kSpeedLimit, 1},  {LogKind::kPace, 1},      {LogKind::kGivenObstacles, 1, 5},
    {LogKind::kCommand, 12},    {LogKind::kDecision, 12}, {LogKind::kFit, 4},
    {LogKind::kLost, 1},        {LogKind::kClearance, 1}, {LogKind::kDefend, 1},
}};

}  // namespace

LogReader::LogReader(InputFile file) : file_(std::move(file)), log_(read_making()) {}

void LogReader::check_count() const {
  const auto* shape = std::ranges::find(kRecordShapes, kind(), &RecordShape::kind);
  if (shape == kRecordShapes.end()) return;
  if (numbers().size() < shape->least || (numbers().size() - shape->least) % shape->group != 0) {
    refuse(fmt::format("a record of kind {} cannot have {} numbers", static_cast<int>(kind()),
                       numbers().size()));
  }
}

bool LogReader::next() {
  if (kind() == LogKind::kZones) zones_.clear();
  if (std::exchange(handed_out_, true) && !file_.next()) return false;
  check_count();
  const std::span<const double> n = numbers();
  if (kind() == LogKind::kZone)
    zones_.push_back({file_.bytes(), n[0], n[1], n[2], n[3], n[4], n[5] != 0});
  if (kind() == LogKind::kLost) lost_ += n[0];
  if (kind() == LogKind::kCommand && ++commands_ > kMaxTableRows)
    refuse(fmt::format("too many commands; the limit is {}", kMaxTableRows));
  try {
    if (kind() == LogKind::kZones) planning::check_zones(zones_, log_.track);
  } catch (const InputError& error) {
    refuse(error.what());
  }
  return true;
}

int LogReader::code(double number, int least, int end) const {
  if (!(number >= least && number < end)) refuse(fmt::format("{} is no known code", number));
  return static_cast<int>(number);
}

Command LogReader::command() const {
  return {numbers()[1], numbers()[2], numbers()[3],
          static_cast<PilotStatus>(code(numbers()[4], 0, kPilotStatuses))};
}

Reason LogReader::reason() const {
  const LoggedDecision d = records<LoggedDecision>().front();
  const auto move = [&](double kind, double side, double pace) {
    return Move{static_cast<Move::Kind>(code(kind, 0, Move::kKinds)), code(side, -1, 2),
                static_cast<Move::Pace>(code(pace, 0, Move::kPaces))};
  };
  const auto fault = [&](double kind, double amount, double limit) {
    return Fault{static_cast<Fault::Kind>(code(kind, 0, Fault::kKinds)), amount, limit};
  };
  return {move(d.kind, d.side, d.pace), move(d.refused_kind, d.refused_side, 0),
          fault(d.fault, d.amount, d.limit),
          fault(d.refuseds_fault, d.refuseds_amount, d.refuseds_limit), d.gain};
}

void LogReader::read_setting(PilotRecipe& recipe) const {
  Settings settings;
  for (const auto& [prefix, field] : recipe.fields()) add_fields({&field, 1}, prefix, settings);
  const Setting setting = find_setting(settings, printable(bytes()));
  setting.assign(std::holds_alternative<bool*>(setting.field) ? SettingValue(numbers()[0] != 0)
                                                              : SettingValue(numbers()[0]));
}

Track LogReader::with_walls(const Track& track) const {
  const std::span<const double> n = numbers();
  const auto side = [](double cells) {
    return cells >= 1 && cells <= 2 * kMaxMapSide && cells == std::floor(cells);
  };
  if (!side(n[0]) || !side(n[1]) || n[0] * n[1] != static_cast<double>(bytes().size()) ||
      !(std::abs(n[2]) + std::abs(n[3]) + std::abs(n[4]) < 1e9) || !(n[5] >= 1e-4 && n[5] <= 100))
    throw InputError("its map is not whole");
  return track.with_walls(std::make_shared<const Walls>(Walls{static_cast<int>(n[0]),
                                                              static_cast<int>(n[1]),
                                                              {n[2], n[3]},
                                                              n[4],
                                                              n[5],
                                                              {bytes().begin(), bytes().end()}}));
}

RunLog LogReader::read_making() {
  PilotRecipe recipe{{}, PilotSettings(Car())};
  PlannerSettings& planner = recipe.settings.planner;
  planner.opponent = Car();
  std::optional<Track> track;
  while (file_.next()) {
    check_count();
    try {
      if (kind() == LogKind::kSetting) read_setting(recipe);
      if (kind() == LogKind::kMethod) {
        if (!method_named(bytes())) throw InputError(excerpt(bytes()) + " is no method");
        planner.method = *method_named(bytes());
      }
      if (kind() == LogKind::kTrack) track.emplace(records<TrackPoint>(1), numbers()[0] != 0);
      if (kind() == LogKind::kWalls && track) track = with_walls(*track);
      if (kind() == LogKind::kRaceLine) planner.race_line = records<RacePoint>();
      if (const auto n = numbers(); kind() == LogKind::kZone)
        planner.zones.push_back({file_.bytes(), n[0], n[1], n[2], n[3], n[4], n[5] != 0});
      if (kind() < LogKind::kBegin) continue;
      handed_out_ = kind() == LogKind::kBegin;
      if (!track) throw InputError(damaged() ? "its track is damaged" : "it has no track");
      validate(recipe.car);
      planning::check_zones(planner.zones, *track);
    } catch (const InputError& error) {
      refuse(error.what());
    }
    return {file_.name(), *track, recipe.car, recipe.settings, recipe.own_code > 0};
  }
  refuse("it ends before the run began");
}

Notes LogReader::notes() const {
  Notes notes = file_.notes();
  if (lost_ > 0) {
    notes.push_back(fmt::format("{} records are missing, because the disk did not keep up", lost_));
  }
  return notes;
}

}  // namespace vecgame::detail
