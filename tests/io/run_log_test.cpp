#include "vecgame/run_log.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>

#include "pilot/rig.hpp"
#include "reference/lidar.hpp"
#include "support/allocation_guard.hpp"
#include "vecgame/error.hpp"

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

TEST_F(RunLogs, NeverReplaceAFileAndRefuseALaterVersion) {
  record();
  EXPECT_THAT([&] { record(); }, ThrowsMessage<InputError>(HasSubstr(path.string())));
  std::fstream(path, std::ios::binary | std::ios::in | std::ios::out).seekp(12).put(2);
  EXPECT_THAT([&] { load_run_log(path); },
              ThrowsMessage<InputError>(HasSubstr("its version is 2")));
}

}  // namespace
}  // namespace vecgame::test
