// What a pilot learns from lap to lap, and hands on.

#include <gmock/gmock.h>

#include "pilot/rig.hpp"
#include "vecgame/error.hpp"

namespace vecgame::test {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

double seconds_for_a_lap(Rig& rig, Pilot& pilot) {
  const double from = rig.now(), end = rig.s + rig.track.length();
  while (rig.s < end && rig.now() < from + 30) rig.step(pilot);
  return rig.now() - from;
}

const Lessons& practised() {
  static const Lessons kLessons = [] {
    Rig rig;
    Pilot pilot(rig.track, kModelCar, Chassis{});
    rig.run(pilot, 55);
    return pilot.lessons();
  }();
  return kLessons;
}

TEST(Laps, GrowQuickerUntilTheLimitIsFound) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar, Chassis{});
  seconds_for_a_lap(rig, pilot);
  const double second = seconds_for_a_lap(rig, pilot);
  EXPECT_FALSE(pilot.health().at_limit);
  double last = second;
  for (int lap = 0; lap < 8 && !pilot.health().at_limit; ++lap)
    last = seconds_for_a_lap(rig, pilot);
  EXPECT_TRUE(pilot.health().at_limit);
  EXPECT_LT(last, 0.99 * second);
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Laps, ReachAGripThatIsFarUnderTheTyres) {
  Rig rig;
  Car careful = kModelCar;
  careful.grip = 4.5;
  Pilot pilot(rig.track, careful, Chassis{});
  seconds_for_a_lap(rig, pilot);
  EXPECT_EQ(pilot.health().grip_scale, 1);
  EXPECT_LT(seconds_for_a_lap(rig, pilot), 1.1 * pilot.planner().lap_time());
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Laps, ShowNoMoreGripThanTheyUse) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar, Chassis{});
  const std::vector<double> first = pilot.lessons().at("grips");
  pilot.set_speed_limit(3);
  rig.run(pilot, 50);
  EXPECT_EQ(pilot.lessons().at("grips"), first);
}

TEST(Lessons, MakeAFirstLapQuickerAndOutlastAReset) {
  Rig fresh, taught;
  Pilot stranger(fresh.track, kModelCar, Chassis{}), pupil(taught.track, kModelCar, Chassis{});
  pupil.recall(practised());
  pupil.reset();
  EXPECT_EQ(pupil.lessons().at("grips"), practised().at("grips"));
  EXPECT_LT(seconds_for_a_lap(taught, pupil), 0.99 * seconds_for_a_lap(fresh, stranger));
}

TEST(Lessons, FollowTheRoadWhenTheFinishLineMoves) {
  const Track track = winding_loop();
  std::vector<TrackPoint> points(track.points().begin(), track.points().end());
  std::rotate(points.begin(), points.begin() + 200, points.end());
  Lessons marked = practised();
  std::vector<double>& grips = marked["grips"];
  grips[grips.size() / 2] = 0.31;
  Pilot pilot(Track(points), kModelCar, Chassis{});
  pilot.recall(marked);
  const std::vector<double> moved = pilot.lessons().at("grips");
  EXPECT_NEAR(static_cast<double>(std::ranges::min_element(moved) - moved.begin()),
              static_cast<double>(moved.size()) / 6, 1.5);
}

TEST(Lessons, OfAnotherMapOrCarAreRefused) {
  const auto recalling = [](const Track& track, const Chassis& chassis, const Lessons& lessons) {
    return [=] { Pilot(track, kModelCar, chassis).recall(lessons); };
  };
  EXPECT_THAT(recalling(Track(circle_points(9, 200)), {}, practised()),
              ThrowsMessage<InputError>(HasSubstr("another map")));
  EXPECT_THAT(recalling(winding_loop(), {.mass = 5}, practised()),
              ThrowsMessage<InputError>(HasSubstr("chassis.mass was 3.74")));
  Lessons torn = practised();
  torn["grips"].clear();
  EXPECT_THAT(recalling(winding_loop(), {}, torn),
              ThrowsMessage<InputError>(HasSubstr("lack grips")));
}

TEST(Lessons, ThatAreTooHopefulCauseNoCrash) {
  Lessons hopeful = practised();
  std::ranges::fill(hopeful["grips"], 5);
  hopeful["softening"][1] = 0;
  for (const double start : {0.0, 9.0, 18.0}) {
    Rig rig(winding_loop(), start);
    rig.chassis.friction *= 0.7;
    rig.chassis.front_stiffness /= 0.7;
    rig.chassis.rear_stiffness /= 0.7;
    Pilot pilot(rig.track, kModelCar, Chassis{});
    pilot.recall(hopeful);
    EXPECT_LT(seconds_for_a_lap(rig, pilot), 20) << start;
    EXPECT_TRUE(rig.stayed_on_road()) << start;
  }
}

}  // namespace
}  // namespace vecgame::test
