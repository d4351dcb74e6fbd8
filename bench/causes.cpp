// Holds reviews to the simulator's truth. Each race has one thing wrong with it, or nothing. The
// referee says when the car first touched anything, and the review is given only the log.
// The arguments are the seed, the crashes to find of each cause, and any causes to keep to, with
// "clean".
#include <fmt/ranges.h>
#include <unistd.h>

#include "app/drive_request.hpp"

namespace {

using namespace vecgame;
using namespace vecgame::detail;

struct Trouble {
  Incident::Cause cause;
  /// Ways to bring it about, which are taken in turn.
  std::vector<std::vector<std::string>> recipes;
};

const std::vector<Trouble> kTroubles = {
    {Incident::kGrip,
     {{"cars=1", "flaws.grip=0.35"},
      {"cars=1", "hardships.patch=0.3"},
      {"cars=1", "flaws.grip=0.45"},
      {"cars=1", "hardships.patch=0.5"}}},
    {Incident::kMap,
     {{"cars=1", "hardships.wall=0.7", "hardships.reach=1.2", "attacker.slow_when_blind=false"},
      {"cars=1", "hardships.wall=1.1", "hardships.reach=1.6", "attacker.slow_when_blind=false"}}},
    {Incident::kSensor,
     {{"cars=1", "breakdown.kind=pose-jump", "breakdown.size=3"},
      {"cars=1", "breakdown.kind=locked-wheels", "breakdown.size=5"},
      {"cars=1", "breakdown.kind=late-stamps", "breakdown.size=3"},
      {"cars=1", "breakdown.kind=gyro-bias", "breakdown.size=10"}}},
    {Incident::kRival,
     {{"defender.driver=stopper", "club.stops=20", "attacker.guard.other_braking=0.2", "pace=0.9"},
      {"defender.driver=club", "club.yields=-3"}}},
    {Incident::kOwnCar,
     {{"cars=1", "hardships.stall=0.6"},
      {"cars=1", "breakdown.kind=short-servo", "breakdown.size=2"},
      {"cars=1", "hardships.late=0.2"},
      {"cars=1", "hardships.brakes=0.08"}}},
    {Incident::kPlan,
     {{"cars=1", "attacker.margin=0", "attacker.guard.deviations=0.1", "attacker.allowance=0",
       "attacker.grip_share=1"}}}};

constexpr std::array kHalls = {"hall-horseshoe", "hall-comb", "hall-chicane"};
/// Seconds: how long a race lasts, and how near to the truth a review must put a crash.
constexpr double kRaceTime = 22, kTolerance = 0.5;
constexpr int kCleanRuns = 100, kMostTries = 8;

struct Trial {
  std::optional<double> crash;
  Review review;
};

/// Half of the logs end with the crash, as when it cuts the power.
Trial race(std::vector<std::string> keys, std::uint64_t seed, int number) {
  Random random(seed, number);
  const std::string at = fmt::format("{:.2f}", random.uniform(6, 12));
  const bool troubled = keys.size() > 1;
  keys.insert(keys.end(), {"breakdown.at=" + at, "hardships.at=" + at,
                           fmt::format("hardships.place={:.2f}", random.uniform(0.15, 0.85))});
  const double after = random.uniform() < 0.5 ? 0 : 1.5;
  Batch batch = plan_races({.scenario = "hall",
                            .track = kHalls[random.next() % kHalls.size()],
                            .assignments = keys,
                            .seed = seed});
  const std::string log =
      std::filesystem::temp_directory_path() / fmt::format("causes-{}.vglog", getpid());
  std::filesystem::remove(log);
  std::get<CircuitSetup>(batch.scenario.setup).record = log;

  Trial trial;
  Simulator simulator(batch.scenario);
  Recording recording{.with_decisions = false};
  simulator.start(batch.id(number), &recording);
  const double step = batch.scenario.time_step;
  while (!simulator.over() &&
         step * simulator.step() <= trial.crash.value_or(kRaceTime) + after - step) {
    simulator.advance(1);
    for (const Event& event : recording.events) {
      if (event.car == kAttacker &&
          (event.kind == Event::Kind::kContact || event.kind == Event::Kind::kOffTrack))
        trial.crash = trial.crash.value_or(step * event.step);
    }
  }
  simulator.finish();
  // A car that starts inside a moved wall has not crashed.
  if (trial.crash ? *trial.crash > kTolerance : !troubled)
    trial.review =
        review_drive(read_drive(InputFile(log, kMaxLogBytes), "", Motions::kEstimated), {}).review;
  std::filesystem::remove(log);
  return trial;
}

void judge_crashes(const Trouble& trouble, std::uint64_t seed, int wanted) {
  int crashes = 0, found = 0, number = 0;
  std::array<int, Incident::kCauses> named{};
  for (; crashes < wanted && number < kMostTries * wanted; ++number) {
    const Trial trial = race(trouble.recipes[number % trouble.recipes.size()], seed, number);
    if (trial.review.name.empty()) continue;
    ++crashes;
    const auto& all = trial.review.incidents;
    const auto touch = std::ranges::find_if(all, [&](const Incident& each) {
      return each.is_touch() && each.time < *trial.crash + kTolerance &&
             *trial.crash < each.time + each.duration + kTolerance;
    });
    if (touch != all.end()) ++found, ++named[touch->cause];
  }
  fmt::print("{:<8}{:>6}{:>8}{:>6}{:>7}\n", kCauseNames[trouble.cause], number, crashes, found,
             fmt::join(named, ""));
  std::fflush(stdout);
}

void judge_clean_runs(std::uint64_t seed, int wanted) {
  const std::array<std::string, 4> rivals = {"cars=1", "defender.driver=club",
                                             "defender.driver=stopper", "defender.driver=racer"};
  std::array<int, Incident::kKinds> runs{};
  for (int number = 0, clean = 0; clean < wanted; ++number) {
    const Trial trial = race({rivals[number % rivals.size()]}, seed, number);
    if (trial.crash) continue;
    ++clean;
    for (const Incident& each : trial.review.incidents) {
      if (each.is_touch())
        fmt::print("race {} did not crash, but at {:.2f} s \"{}\"\n", number, each.time, each.what);
    }
    for (int kind = 0; kind < Incident::kKinds; ++kind)
      runs[kind] += std::ranges::count(trial.review.incidents, kind, &Incident::kind) > 0;
  }
  fmt::print("\nOf {} clean runs, those in which a review reports\n", wanted);
  for (int kind = 0; kind < Incident::kKinds; ++kind)
    fmt::print("  {:<10}{:>4}\n", kIncidentNames[kind], runs[kind]);
}

}  // namespace

int main(int count, char** arguments) {
  const std::uint64_t seed = count > 1 ? std::stoull(arguments[1]) : 204;
  const int each = count > 2 ? std::stoi(arguments[2]) : 19;
  fmt::print("{:<8}{:>6}{:>8}{:>6}{:>7}\n", "cause", "races", "crashes", "found",
             fmt::join(kCauseNames, ""));
  const auto asked = [&](std::string_view name) {
    return count <= 3 || std::find(arguments + 3, arguments + count, name) != arguments + count;
  };
  for (const Trouble& trouble : kTroubles) {
    if (asked(kCauseNames[trouble.cause])) judge_crashes(trouble, seed, each);
  }
  if (asked("clean")) judge_clean_runs(seed, std::min(kCleanRuns, 6 * each));
}
