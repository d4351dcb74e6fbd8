#include "io/maps/saved_map.hpp"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include "estimation/live_map.hpp"
#include "io/log_reader.hpp"
#include "io/output_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// As SLAM tools draw them: only a wall's face is black, and what lies behind it is unknown.
std::string picture_of(const Walls& walls) {
  constexpr char kFloor = '\xfe', kFace = 0, kUnknown = '\xcd';
  std::string picture = fmt::format("P5\n{} {}\n255\n", walls.width, walls.height);
  for (int y = walls.height; y-- > 0;) {
    for (int x = 0; x < walls.width; ++x) {
      bool beside_floor = false;
      for (int k = 0; k < 9; ++k)
        beside_floor = beside_floor || walls.is_free(x + k % 3 - 1, y + k / 3 - 1);
      picture += walls.is_free(x, y) ? kFloor : beside_floor ? kFace : kUnknown;
    }
  }
  return picture;
}

std::string description_of(const Walls& walls, const std::filesystem::path& image) {
  const Point corner = moved(walls.origin, turned_by({1, 1}, unit(walls.yaw)), -walls.cell / 2);
  return fmt::format(
      "image: {}\nresolution: {}\norigin: [{:.6f}, {:.6f}, {:.6f}]\nnegate: 0\noccupied_thresh: "
      "0.65\nfree_thresh: 0.196\n",
      YAML::Dump(YAML::Node(image.filename().string())), walls.cell, corner.x, corner.y, walls.yaw);
}

/// A reset forgets the walls. Of several runs in one log, the last with a whole lap counts.
struct MapKeeper : ReplayWatcher {
  explicit MapKeeper(const Pilot& watched) : pilot(watched) {}

  void before_reset() override {
    const bool lapped = pilot.health().laps > 0;
    if (live_map_of(pilot).scans() == 0 || (kept_a_lap && !lapped)) return;
    kept = live_map_of(pilot);
    kept_a_lap = lapped;
  }

  const Pilot& pilot;
  std::optional<LiveMap> kept;
  bool kept_a_lap = false;
};

}  // namespace

std::string image_beside(const std::string& yaml) {
  std::filesystem::path path = yaml;
  if (path.extension() != ".yaml" && path.extension() != ".yml")
    throw InputError(yaml + ": a map's name must end in .yaml");
  return path.replace_extension(".pgm").string();
}

std::vector<MovedWall> save_map(const std::string& log, const std::string& yaml) {
  const std::string image = image_beside(yaml);
  check_outputs({yaml, image}, {log});
  LogReader reader(InputFile(log, kMaxLogBytes));
  const RunLog& run = reader.log();
  if (!run.track.walls())
    throw InputError(log + ": its track was not read from a map, so there is none to correct");
  OutputFile description(yaml), picture(image);

  Pilot pilot(run.track, run.car, run.settings);
  MapKeeper keeper(pilot);
  replay_records(reader, pilot, keeper);
  keeper.before_reset();
  const std::optional<LiveMap>& kept = keeper.kept;
  if (!kept) throw InputError(log + ": it has no scan that fits its map");

  const Walls walls = corrected(*run.track.walls(), kept->marks(), run.car);
  picture.write(picture_of(walls));
  description.write(description_of(walls, image));
  picture.commit();
  description.commit();
  return {kept->moved_walls().begin(), kept->moved_walls().end()};
}

}  // namespace vecgame::detail
