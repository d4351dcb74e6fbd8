#include "io/log_reader.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include "base/setting.hpp"
#include "planner/zoning.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {
namespace {

constexpr std::uint64_t kMaxRecordBytes = 256 * kMebibyte;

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

bool is_run_log(std::string_view head) { return head.starts_with(kLogMagic.substr(0, 8)); }

LogReader::LogReader(InputFile file) : file_(std::move(file)), log_(read_making()) {}

void LogReader::refuse(std::string_view cause) const {
  throw InputError(fmt::format("{}: byte {}: {}", file_.name(), at_, cause));
}

bool LogReader::read_record() {
  at_ = next_at_;
  const auto read = [&](void* into, std::size_t count) {
    return file_.read({static_cast<char*>(into), count}) == count;
  };
  if (!read(&heading_, sizeof heading_)) return false;
  next_at_ += heading_.record_size();
  damaged_ = heading_.record_size() > kMaxRecordBytes;
  if (damaged_ || next_at_ > file_.size().value_or(next_at_)) return false;
  numbers_.resize(heading_.numbers);
  bytes_.resize(heading_.bytes);
  std::uint32_t stated = 0;
  uLong crc = crc32(0, reinterpret_cast<const Bytef*>(&heading_), sizeof heading_);
  const auto read_checked = [&](void* into, std::size_t count) {
    if (count == 0) return true;
    if (!read(into, count)) return false;
    crc = crc32(crc, static_cast<const Bytef*>(into), static_cast<uInt>(count));
    return true;
  };
  if (!read_checked(numbers_.data(), 8 * numbers_.size()) ||
      !read_checked(bytes_.data(), bytes_.size()) || !read(&stated, sizeof stated))
    return false;
  damaged_ = stated != crc;
  return !damaged_;
}

void LogReader::check_count() const {
  const auto* shape = std::ranges::find(kRecordShapes, kind(), &RecordShape::kind);
  if (shape == kRecordShapes.end()) return;
  if (numbers_.size() < shape->least || (numbers_.size() - shape->least) % shape->group != 0) {
    refuse(fmt::format("a record of kind {} cannot have {} numbers", static_cast<int>(kind()),
                       numbers_.size()));
  }
}

bool LogReader::next() {
  if (kind() == LogKind::kZones || kind() == LogKind::kBegin) zones_.clear();
  if (!read_record()) return false;
  check_count();
  const std::vector<double>& n = numbers_;
  if (kind() == LogKind::kZone) zones_.push_back({bytes_, n[0], n[1], n[2], n[3], n[4], n[5] != 0});
  if (kind() == LogKind::kLost) lost_ += n[0];
  if (kind() == LogKind::kCommand && ++commands_ > kMaxTableRows)
    refuse(fmt::format("too many commands; the limit is {}", kMaxTableRows));
  try {
    if (kind() == LogKind::kZones) planning::check_zones(zones_, log_.track);
  } catch (const InputError& error) {
    refuse(error.what());
  }
  ended_ = kind() == LogKind::kEnd;
  return true;
}

int LogReader::code(double number, int least, int end) const {
  if (!(number >= least && number < end)) refuse(fmt::format("{} is no known code", number));
  return static_cast<int>(number);
}

Command LogReader::command() const {
  return {numbers_[1], numbers_[2], numbers_[3],
          static_cast<PilotStatus>(code(numbers_[4], 0, kPilotStatuses))};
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
  const Setting setting = find_setting(settings, printable(bytes_));
  setting.assign(std::holds_alternative<bool*>(setting.field) ? SettingValue(numbers_[0] != 0)
                                                              : SettingValue(numbers_[0]));
}

Track LogReader::with_walls(const Track& track) const {
  const std::vector<double>& n = numbers_;
  const auto side = [](double cells) {
    return cells >= 1 && cells <= 2 * kMaxMapSide && cells == std::floor(cells);
  };
  if (!side(n[0]) || !side(n[1]) || n[0] * n[1] != static_cast<double>(bytes_.size()) ||
      !(std::abs(n[2]) + std::abs(n[3]) + std::abs(n[4]) < 1e9) || !(n[5] >= 1e-4 && n[5] <= 100))
    throw InputError("its map is not whole");
  return track.with_walls(std::make_shared<const Walls>(Walls{static_cast<int>(n[0]),
                                                              static_cast<int>(n[1]),
                                                              {n[2], n[3]},
                                                              n[4],
                                                              n[5],
                                                              {bytes_.begin(), bytes_.end()}}));
}

RunLog LogReader::read_making() {
  if (!is_run_log(file_.head())) throw InputError(file_.name() + ": this is no log of a pilot's");
  std::string opening(kLogMagic.size() + sizeof kLogVersion, '\0');
  next_at_ = file_.read(opening);
  std::uint32_t version = 0;
  std::memcpy(&version, &opening[kLogMagic.size()], sizeof version);
  const bool opened = next_at_ == opening.size();
  if (opened && !opening.starts_with(kLogMagic)) refuse("it was copied as text, which damaged it");
  if (opened && version != kLogVersion)
    refuse(fmt::format("its version is {}, and this program reads {}", version, kLogVersion));

  PilotRecipe recipe{{}, PilotSettings(Car())};
  PlannerSettings& planner = recipe.settings.planner;
  planner.opponent = Car();
  std::optional<Track> track;
  while (read_record()) {
    check_count();
    try {
      if (kind() == LogKind::kSetting) read_setting(recipe);
      if (kind() == LogKind::kMethod) {
        if (!method_named(bytes_)) throw InputError(excerpt(bytes_) + " is no method");
        planner.method = *method_named(bytes_);
      }
      if (kind() == LogKind::kTrack) track.emplace(records<TrackPoint>(1), numbers_[0] != 0);
      if (kind() == LogKind::kWalls && track) track = with_walls(*track);
      if (kind() == LogKind::kRaceLine) planner.race_line = records<RacePoint>();
      if (const auto& n = numbers_; kind() == LogKind::kZone)
        planner.zones.push_back({bytes_, n[0], n[1], n[2], n[3], n[4], n[5] != 0});
      if (kind() != LogKind::kBegin) continue;
      if (!track) throw InputError("it has no track");
      validate(recipe.car);
      planning::check_zones(planner.zones, *track);
    } catch (const InputError& error) {
      refuse(error.what());
    }
    return {file_.name(), *track, recipe.car, recipe.settings, recipe.own_code > 0};
  }
  refuse(damaged_ ? "it is damaged, before the run began" : "it ends before the run began");
}

Notes LogReader::notes() const {
  Notes notes;
  if (!ended_) {
    const std::uint64_t size = file_.size().value_or(at_);
    notes.push_back(
        damaged_ ? fmt::format("it is damaged at byte {}, and the last {} bytes were not read", at_,
                               size - at_)
                 : "it was never closed, as after a loss of power, and was read as far as it got");
  }
  if (lost_ > 0) {
    notes.push_back(fmt::format("{} records are missing, because the disk did not keep up", lost_));
  }
  return notes;
}

}  // namespace vecgame::detail
