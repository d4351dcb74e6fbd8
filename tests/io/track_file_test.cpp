#include "io/track_file.hpp"

#include <fmt/format.h>

#include <numbers>

#include "app/starts_file.hpp"
#include "reading.hpp"
#include "support/paths.hpp"

namespace vecgame::detail {
namespace {

using test::BadFile;
using test::refusal_of;
using testing::HasSubstr;

/// A road of four points. Each row is `pattern`, with {0} the index, {1} x and {2} y.
std::string road_text(const std::string& header, std::string_view pattern) {
  std::string text = header + '\n';
  for (int i = 0; i < 4; ++i)
    text += fmt::format(fmt::runtime(pattern), i, 10 * i + 5, i * i - 2) + '\n';
  return text;
}

void expect_road(const std::string& text, double right, double left,
                 const TrackFileOptions& options = {}) {
  SCOPED_TRACE(text);
  std::vector<double> last;
  EXPECT_EQ(refusal_of([&] {
              const Track track = parse_track(text, "t.csv", options).track;
              const TrackPoint point = track.points().back();
              last = {static_cast<double>(track.points().size()), point.x, point.y, point.right,
                      point.left};
            }),
            "accepted");
  EXPECT_THAT(last,
              testing::Pointwise(testing::DoubleEq(), std::vector<double>{4, 35, 7, right, left}));
}

TEST(TrackFile, FindsColumnsByName) {
  expect_road(
      road_text("# a road\n# x_m, y_m, w_tr_right_m, w_tr_left_m\n# 4 points", "{1},{2},2,3"), 2,
      3);
  expect_road(road_text("Left Width;Z;Y;X;RightWidth", "3,0;-1;{2};{1};2,0"), 2, 3);
  expect_road(road_text("Track survey 2024\nx [m] y [m] w_l [cm] w_r [mm]", "{1} {2} 300 2000"), 2,
              3);
  expect_road(road_text(",x,y,right,left,note\n,m,m,cm,cm,", "{0},{1},{2},200,300,turn {0}"), 2, 3);
  expect_road(road_text("\"x\" \"y\" \"right\" \"left\"", "\"{0}\" {1} {2} 2 3"), 2, 3);
  expect_road(road_text("# y,x,width", "{2} {1} 5"), 2.5, 2.5);
  expect_road(road_text("v_x,x_ref_m,y_ref_m,x_normvec_m,half_width", "9,{1},{2},1,5"), 5, 5);
  expect_road(road_text("x,y,z,right,left", "{1},{2},0,,"), 4, 4, {.width = 8});
  expect_road(road_text("# id\n# s_m; x_m; y_m; psi_rad; kappa_radpm; vx_mps; ax_mps2",
                        "{0};{1}.0;{2};0;0;8;0"),
              1.1, 1.1);
}

TEST(TrackFile, FindsColumnsByPosition) {
  expect_road(road_text("", "{1},{2},2,3"), 2, 3);
  expect_road(road_text("Track width survey 2024", "{1},{2},2,3"), 2, 3);
  expect_road(road_text("# mind the left turn", "{1} {2} 2 3"), 2, 3);
  expect_road(road_text("0,1,2,3", "{1},{2},2,3"), 2, 3);
  expect_road(road_text(",0,1,2,3", "{0},{1},{2},2,3"), 2, 3);
  expect_road(road_text("", "{1},{2},5"), 2.5, 2.5);
  expect_road(road_text("", "{1},{2},0,2,3"), 2, 3);
  expect_road(road_text("", "{1},{2},2,3,-1"), 2, 3);
  expect_road(road_text("", "{1}\t{2}"), 4, 4, {.width = 8});
}

TEST(TrackFile, RefusesWhatItWouldHaveToGuess) {
  for (const BadFile& bad :
       {BadFile{road_text("x,y,z", "{1},{2},5"), "--width"},
        {road_text("", "{1},{2},0"), "--width"},
        {road_text("", "{1},{2},400,2,3"), "name the columns"},
        {road_text("", "{0},{1},{2},2,3"), "name the columns"},
        {road_text("", "{1},{2},0,5"), "name the columns"},
        {road_text("", "{1},{2},2,"), "name the columns"},
        {road_text("s,x,b,c", "{0},{1},{2},2"), "no column is named y"},
        {road_text("x,y,left", "{1},{2},2"), "to the right is missing"},
        {road_text("x,y,X,width", "{1},{2},{1},2"), "mean the same"},
        {road_text("x,y,width", "{1},{2},-2"), "line 2, column 3: a width cannot be negative"},
        {road_text("x,y,width", "{1},5,{2},5,2"), "decimal commas"},
        {road_text("O.0,0,2,3", "{1},{2},2,3"), "line 1, column 1"},
        {road_text("x,y,width", "6.{0}01,50.{0}01,12"), "latitude and longitude"},
        {road_text("", "50.00{0},-120.00{0}"), "latitude and longitude"},
        {road_text("lat,lon,width", "120.00{0},50,9"), "a latitude lies between"},
        {"x,y,width\n1,2,3\n", "t.csv: "}}) {
    EXPECT_THAT(refusal_of([&] { parse_track(bad.text, "t.csv"); }), HasSubstr(bad.cause))
        << bad.text;
  }
  EXPECT_THAT(refusal_of([] { read_track("harbor"); }), HasSubstr("did you mean \"harbour\""));
}

TEST(TrackFile, ConvertsLatitudeAndLongitude) {
  // At 45 degrees on WGS 84, a degree is 111,132 m to the north and 78,847 m to the east.
  const TrackFile file = parse_track(
      "Latitude,Longitude,width\n45,179.995,9\n45,-179.995,9\n45.01,179.995,9\n", "t.csv");
  EXPECT_NEAR(file.track.points()[1].x, 788.47, 0.01);
  EXPECT_NEAR(file.track.points()[2].y, 1111.32, 0.01);
  EXPECT_THAT(file.warnings.at(0).message, HasSubstr("converted to metres"));
}

TEST(TrackFile, TakesASmallRoadInMetresAsItIs) {
  EXPECT_NEAR(
      parse_track("0,0,5,5\n1,0,5,5\n2,0.5,5,5\n", "t.csv", {.closed = false}).track.length(),
      2.118, 1e-3);
}

TEST(TrackFile, ReadsEverySharedTrack) {
  const std::filesystem::path folder = test::shared_dir() / "tracks";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "needs the third-party tracks in ../shared";
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".csv") continue;
    EXPECT_GT(read_track(entry.path().string()).track.min_width(), 2) << entry.path();
  }
}

std::vector<Placing> starts_of(std::string_view text, bool on_ring = true) {
  Scenario scenario;
  if (!on_ring) scenario.setup = CircuitSetup();
  return read_starts(text, "s.csv", scenario);
}

TEST(StartsFile, ReadsTheRingsAnglesAndRadii) {
  const Placing start =
      starts_of("Starts\n,Attacker angle (deg),defender_angle,attacker_radius\n0,-90,1.5,300\n")
          .at(0);
  EXPECT_DOUBLE_EQ(start.s[kAttacker], 1.5 * std::numbers::pi);
  EXPECT_EQ(start.s[kDefender], 1.5);
  EXPECT_EQ(start.offset, (PerCar<double>{25, 0}));
  EXPECT_EQ(starts_of("1,5;2,5\n").at(0).s, (PerCar<double>{2.5, 1.5}));
}

TEST(StartsFile, ReadsACircuitsDistancesAndOffsets) {
  const Placing start =
      starts_of("attacker_s\tdefender_s\tdefender_offset\n10\t400.5\t-1\n", false).at(0);
  EXPECT_EQ(start.s, (PerCar<double>{10, 400.5}));
  EXPECT_EQ(start.offset, (PerCar<double>{0, -1}));
}

TEST(StartsFile, RefusesWithThePlaceAndCause) {
  for (const BadFile& bad :
       {BadFile{"defender_angle,attacker_angle\n90,1\n", "_deg"},
        {"defender_s,attacker_s\n1,2\n", "is for a circuit"},
        {"defender_angle,attacker_angle,attacker_ofset\n1,2,3\n",
         "did you mean \"attacker_offset\""},
        {"defender_angle,defender_offset\n1,2\n", "attacker_angle is missing"},
        {"a,b\n1,2\n", "name the columns"},
        {"# attacker,defender\n1,2\n", "name the columns"},
        {"0,1\n1.5,2.5\n", "pandas"},
        {"defender_angle,attacker_angle\n1,\n", "line 2, column 2: the cell is empty"}}) {
    EXPECT_THAT(refusal_of([&] { starts_of(bad.text); }), HasSubstr(bad.cause)) << bad.text;
  }
}

}  // namespace
}  // namespace vecgame::detail
