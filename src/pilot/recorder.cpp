#include "pilot/recorder.hpp"

#include <cstdio>
#include <system_error>

#include "world/walls.hpp"

namespace vecgame::detail {
namespace {

/// A minute and a half of a lidar's scans.
constexpr std::size_t kRingBytes = 16 << 20;
/// What other records depend on is written again, so that one damaged copy does not cost them all.
constexpr unsigned kCopiesOfMaking = 2, kScansToADetector = 32;

template <class Record>
auto numbers_of(const Record& record) {
  return std::bit_cast<std::array<double, sizeof(Record) / sizeof(double)>>(record);
}

template <class Kind>
double code_of(Kind kind) {
  return static_cast<int>(kind);
}

}  // namespace

Recorder::Recorder(const Track& track, const Car& car, const PilotSettings& settings)
    : path_(settings.record) {
  if (path_.empty()) return;
  const PlannerSettings& planner = settings.planner;
  const std::size_t making =
      track.points().size_bytes() + std::span(planner.race_line).size_bytes();
  spool_ = std::make_unique<LogSpool>(path_, kRingBytes + kCopiesOfMaking * making +
                                                 (track.walls() ? track.walls()->free.size() : 0));
  PilotRecipe recipe{car, settings,
                     static_cast<int>(planner.critics.size() + planner.objectives.size()) +
                         (planner.rule ? 1 : 0)};
  recipe.settings.planner.opponent = planner.opponent.value_or(car);
  note_making(track, std::move(recipe));
}

Recorder::~Recorder() {
  if (const std::string fault = stop(); !fault.empty())
    std::fprintf(stderr, "vecgame: %s\n", fault.c_str());
}

void Recorder::note_making(const Track& track, PilotRecipe recipe) {
  const PlannerSettings& planner = recipe.settings.planner;
  for (unsigned copy = 0; copy < kCopiesOfMaking; ++copy) {
    for (const auto& [prefix, field] : recipe.fields()) {
      const double value = std::visit([](auto* member) -> double { return *member; }, field.member);
      put<char>(LogKind::kSetting, {&value, 1}, prefix + field.name);
    }
    put<char>(LogKind::kMethod, {}, name_of(planner.method));
    put(LogKind::kTrack, std::array{1.0 * track.closed()}, track.points());
    put<RacePoint>(LogKind::kRaceLine, {}, planner.race_line);
  }
  if (const auto& walls = track.walls()) {
    put<std::uint8_t>(LogKind::kWalls,
                      std::array{1.0 * walls->width, 1.0 * walls->height, walls->origin.x,
                                 walls->origin.y, walls->yaw, walls->cell},
                      walls->free);
  }
  note_zones(planner.zones, LogKind::kBegin);
  spool_->wait();
}

bool Recorder::begin(LogKind kind, std::size_t numbers, std::size_t bytes) {
  if (!spool_) return false;
  if (lost_ > lost_noted_ && spool_->begin({LogKind::kLost, 1, 0})) {
    const double count = lost_ - std::exchange(lost_noted_, lost_);
    spool_->add(&count, sizeof count);
    spool_->end();
  }
  const bool fits =
      lost_ == lost_noted_ && std::max(numbers, bytes) < UINT32_MAX &&
      spool_->begin({kind, static_cast<std::uint32_t>(numbers), static_cast<std::uint32_t>(bytes)});
  lost_ += !fits;
  return fits;
}

template <class Item>
bool Recorder::put(LogKind kind, std::span<const double> numbers, std::span<const Item> tail) {
  const std::size_t more = alignof(Item) == alignof(double) ? tail.size_bytes() / 8 : 0;
  if (!begin(kind, numbers.size() + more, tail.size_bytes() - 8 * more)) return false;
  spool_->add(numbers.data(), numbers.size_bytes());
  spool_->add(tail.data(), tail.size_bytes());
  spool_->end();
  return true;
}

void Recorder::note(LogKind kind, std::initializer_list<double> numbers,
                    std::optional<double> last) {
  put(kind, numbers, last ? std::span<const double>(&*last, 1) : std::span<const double>());
}

void Recorder::note_others(double time, std::span<const Detection> detections) {
  if (!begin(LogKind::kOthers, 1 + 6 * detections.size(), 0)) return;
  spool_->add(&time, sizeof time);
  for (const auto& [x, y, heading, speed] : detections) {
    const std::array numbers = {x,
                                y,
                                1.0 * heading.has_value(),
                                heading.value_or(0),
                                1.0 * speed.has_value(),
                                speed.value_or(0)};
    spool_->add(numbers.data(), sizeof numbers);
  }
  spool_->end();
}

void Recorder::note_obstacles(LogKind kind, double time, std::span<const Obstacle> boxes) {
  put(kind, {&time, 1}, boxes);
}

void Recorder::note_scan(double time, const Scan& scan, const Detector& detector) {
  if (!spool_) return;
  const DetectorFigures figures = figures_of(detector);
  const bool due = scans_++ % kScansToADetector == 0 || figures != detector_;
  if (due && put(LogKind::kDetector, figures)) detector_ = figures;
  put(LogKind::kScan,
      std::array{time, scan.angle_min, scan.angle_increment, scan.range_min, scan.range_max,
                 scan.time_increment},
      scan.ranges);
}

void Recorder::note_zones(std::span<const Zone> zones, LogKind closing) {
  for (const auto& [name, from, to, grip_share, speed_limit, room, passing] : zones)
    put<char>(LogKind::kZone, std::array{from, to, grip_share, speed_limit, room, 1.0 * passing},
              name);
  note(closing, {});
}

void Recorder::note_lessons(const Lessons& lessons) {
  for (const auto& [name, numbers] : lessons) put<char>(LogKind::kLesson, numbers, name);
  note(LogKind::kRecall, {});
}

void Recorder::note_command(double now, const Command& command, const Belief& belief,
                            double grip_scale) {
  if (!spool_) return;
  const DynamicState own =
      belief.own ? belief.own->state : DynamicState{NAN, NAN, NAN, NAN, 0, NAN};
  put(LogKind::kCommand,
      numbers_of(LoggedCommand{now, command.speed, command.acceleration, command.steering,
                               code_of(command.status), own.x, own.y, own.heading, own.speed,
                               own.yaw_rate, belief.tracking_error, grip_scale}),
      std::span<const double>(std::array{1.0 * belief.plan.guarded}));
}

void Recorder::note_decision(const Planner& planner) {
  if (!spool_) return;
  const auto [chosen, refused, own, refuseds, gain] = reason_of(planner);
  put(LogKind::kDecision,
      numbers_of(LoggedDecision{code_of(chosen.kind), code_of(chosen.side), code_of(chosen.pace),
                                code_of(refused.kind), code_of(refused.side), gain,
                                code_of(own.kind), own.amount, own.limit, code_of(refuseds.kind),
                                refuseds.amount, refuseds.limit}));
}

std::string Recorder::stop() {
  if (spool_ && spool_->orphaned()) std::ignore = spool_.release();
  if (!spool_) return {};
  spool_->wait();
  note(LogKind::kEnd, {});
  spool_->finish();
  if (const int error = std::exchange(spool_, nullptr)->error())
    return path_ + ": the log is cut short: " + std::generic_category().message(error);
  if (lost_ == 0) return {};
  return path_ + ": " + std::to_string(lost_) +
         " records are missing, because the disk did not keep up";
}

}  // namespace vecgame::detail
