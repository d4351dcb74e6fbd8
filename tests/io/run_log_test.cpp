#include "vecgame/run_log.hpp"

#include <gmock/gmock.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <fstream>

#include "pilot/rig.hpp"
#include "reference/lidar.hpp"
#include "support/allocation_guard.hpp"
#include "vecgame/error.hpp"

namespace {
std::atomic<bool> syncs_fail = false;
}

/// In place of the system's, as no file can be made to fail at it.
extern "C" int fsync(int file) {  // NOLINT(readability-inconsistent-declaration-parameter-name)
  if (!syncs_fail) return static_cast<int>(syscall(SYS_fsync, file));
  errno = EIO;
  return -1;
}

namespace vecgame::test {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class RunLogs : public ::testing::Test {
 protected:
  ~RunLogs() override { std::filesystem::remove(path); }

  /// A drive in which the pilot is told something of every kind.
  void record() {
    Rig rig;
    PilotSettings settings(kModelCar);
    settings.record = path;
    settings.planner.zones = {{.name = "slow", .from = 3, .to = 6, .speed_limit = 2}};
    Pilot pilot(rig.track, kModelCar, settings);
    Detector detector(rig.track, kModelCar);
    const CarState parked = pose_on(rig.track, 12);
    const Obstacle box{parked.x + 1, parked.y + 1, 0.3, 0.3};
    const detail::PlainLidar lidar(rig.track, 0, pose_on(rig.track, 0), {}, {});
    rig.others = {{parked.x, parked.y}, {parked.x + 3, parked.y, 0, 1}};
    pilot.set_obstacles({&box, 1});
    {
      const AllocationGuard guard;
      rig.run(pilot, 0.1);
      pilot.observe_scan(0.1, lidar.scan(), detector);
      pilot.observe_obstacles(0.1, {&box, 1});
      rig.run(pilot, 1);
      pilot.set_pace(0.8);
      pilot.set_speed_limit(3);
      pilot.observe_pose(rig.now(), NAN, 0, 0);
      rig.run(pilot, 1);
      pilot.reset();
      allocations = guard.allocations();
    }
    pilot.set_zones({});
    rig.run(pilot, 1);
    commands = rig.steps;
  }

  std::vector<ReplayedCommand> replayed() {
    const RunLog log = load_run_log(path);
    Pilot pilot(log.track, log.car, log.settings);
    return replay(log, pilot, &notes);
  }

  Pilot recording_pilot() {
    PilotSettings settings(kModelCar);
    settings.record = path;
    return {Rig().track, kModelCar, settings};
  }

  std::string bytes() const {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("vecgame-log-" + std::to_string(getpid()));
  std::size_t allocations = 0, commands = 0;
  std::vector<std::string> notes;
};

TEST_F(RunLogs, AreWrittenWithNoAllocationAndReplayBitForBit) {
  record();
  EXPECT_EQ(allocations, 0);
  const auto all = replayed();
  EXPECT_EQ(all.size(), commands);
  EXPECT_TRUE(std::ranges::all_of(all, &ReplayedCommand::same));
  EXPECT_GT(all.back().given.speed, 1);
  EXPECT_TRUE(notes.empty());
}

TEST_F(RunLogs, OpenAsFarAsTheyGotAfterALossOfPower) {
  record();
  const auto size = std::filesystem::file_size(path);
  std::filesystem::resize_file(path, size - 5003);
  const auto cut = replayed();
  EXPECT_THAT(notes, Contains(HasSubstr("as far as it got")));
  EXPECT_GT(cut.size(), commands - 40);
  EXPECT_LT(cut.size(), commands);
  EXPECT_TRUE(std::ranges::all_of(cut, &ReplayedCommand::same));
  // Some file systems keep the length, and fill the rest with zeros.
  std::filesystem::resize_file(path, size);
  EXPECT_EQ(replayed().size(), cut.size());
}

TEST_F(RunLogs, LoseOnlyTheRecordInWhichABitHasFlipped) {
  record();
  const std::string whole = bytes();
  const double length = load_run_log(path).track.length();
  // The first record's kind, its two lengths and its number, and then places all through the file.
  std::vector<std::size_t> places = {16, 22, 26, 30};
  for (std::size_t k = 1; k < 9; ++k) places.push_back(k * k * whole.size() / 70);
  for (const std::size_t place : places) {
    std::string flipped = whole;
    flipped[place] = static_cast<char>(flipped[place] ^ 16);
    std::ofstream(path, std::ios::binary) << flipped;
    notes.clear();
    EXPECT_GE(replayed().size(), commands - 1) << place;
    EXPECT_THAT(notes, ::testing::ElementsAre(HasSubstr("damaged at byte"))) << place;
    EXPECT_EQ(load_run_log(path).car.length, kModelCar.length);
    EXPECT_EQ(load_run_log(path).track.length(), length);
  }
}

TEST_F(RunLogs, SayWhereASecondLogBegins) {
  record();
  const std::string whole = bytes();
  for (const std::size_t cut : {0, 5003}) {
    std::ofstream(path, std::ios::binary) << whole.substr(0, whole.size() - cut) << whole;
    notes.clear();
    EXPECT_LE(replayed().size(), commands);
    EXPECT_THAT(notes, Contains(HasSubstr("tail -c +" + std::to_string(whole.size() - cut + 1))));
  }
}

TEST_F(RunLogs, SayThatASyncFailed) {
  syncs_fail = true;
  Pilot pilot = recording_pilot();
  EXPECT_FALSE(pilot.health().recording);
  EXPECT_THAT(pilot.stop_recording(), HasSubstr("Input/output error"));
  syncs_fail = false;
}

TEST_F(RunLogs, AreLeftToTheParentOfAFork) {
  Pilot pilot = recording_pilot();
  const pid_t child = fork();
  if (child == 0) {
    alarm(20);
    pilot.command(0);
    _exit(!pilot.health().recording && pilot.stop_recording().empty() ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  pilot.command(0);
  EXPECT_EQ(pilot.stop_recording(), "");
  EXPECT_EQ(replayed().size(), 1);
  EXPECT_TRUE(notes.empty());
}

TEST_F(RunLogs, NeverReplaceAFileAndRefuseALaterVersion) {
  record();
  EXPECT_THAT([&] { record(); }, ThrowsMessage<InputError>(HasSubstr(path.string())));
  std::fstream(path, std::ios::binary | std::ios::in | std::ios::out).seekp(12).put(2);
  EXPECT_THAT([&] { load_run_log(path); },
              ThrowsMessage<InputError>(HasSubstr("its version is 2")));
}

}  // namespace
}  // namespace vecgame::test
