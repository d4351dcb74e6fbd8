#include <fmt/ranges.h>
#include <yaml-cpp/yaml.h>

#include <filesystem>

#include "io/characters.hpp"
#include "io/maps/image_file.hpp"
#include "io/maps/map_road.hpp"
#include "io/maps/shades.hpp"
#include "io/maps/wall_flaws.hpp"
#include "io/table/number_text.hpp"

namespace vecgame::detail {

namespace {

class MapYaml {
 public:
  MapYaml(std::string_view text, std::string source) : source_(std::move(source)) {
    if (text.size() > kMaxSettingsBytes)
      throw InputError(source_ + ": too large; the limit for YAML is 1 MiB");
    try {
      root_ = YAML::Load(std::string(text));
    } catch (const YAML::Exception& error) {
      throw InputError(fmt::format("{}: line {}: this is not valid YAML: {}", source_,
                                   error.mark.line + 1, printable(error.msg)));
    }
    if (!root_.IsMap())
      throw InputError(source_ + ": a map's YAML needs a line `key: value` for each key");
  }

  YAML::Node operator[](const char* key) const { return root_[key]; }

  YAML::Node needed(const char* key) const {
    if (!root_[key]) throw InputError(fmt::format("{}: the key {} is missing", source_, key));
    return root_[key];
  }

  double number(const YAML::Node& node, std::string_view name, double least, double most) const {
    const auto value = node.IsScalar() ? parse_number(node.Scalar(), '.') : std::nullopt;
    if (value && *value >= least && *value <= most) return *value;
    refuse(node, fmt::format("{} needs a number from {} to {}", name, least, most));
  }

  std::string word(const char* key, std::initializer_list<std::string_view> choices) const {
    const YAML::Node node = root_[key];
    std::string text = node ? lower_case(node.Scalar()) : std::string(*choices.begin());
    if (std::ranges::count(choices, text) == 0)
      refuse(node, fmt::format("{} is one of {}", key, fmt::join(choices, ", ")));
    return text;
  }

  /// A list of two numbers, or of three.
  StartPose pose(const YAML::Node& node, std::string_view name) const {
    if (!node.IsSequence() || node.size() < 2 || node.size() > 3)
      refuse(node, fmt::format("{} needs a list, as in [1.5, -2, 0]", name));
    const auto part = [&](std::size_t k) {
      return k < node.size() ? number(node[k], name, -1e8, 1e8) : 0;
    };
    return {{part(0), part(1)}, part(2)};
  }

  [[noreturn]] void refuse(const YAML::Node& node, std::string_view cause) const {
    throw InputError(fmt::format("{}: line {}: {}", source_, node.Mark().line + 1, cause));
  }

 private:
  std::string source_;
  YAML::Node root_;
};

GreyScale grey_scale_in(const MapYaml& file, Notes& notes) {
  const std::string negate =
      file.word("negate", {"0", "1", "false", "true", "no", "yes", "off", "on"});
  GreyScale scale = {negate == "1" || negate == "true" || negate == "yes" || negate == "on",
                     file.word("mode", {"trinary", "scale", "raw"}) == "raw"};
  if (file["free_thresh"]) scale.free = file.number(file["free_thresh"], "free_thresh", 0, 1);
  const double occupied =
      file["occupied_thresh"] ? file.number(file["occupied_thresh"], "occupied_thresh", 0, 1) : 1;
  scale.occupied = std::min(scale.occupied, occupied);
  if (occupied < scale.free) {
    notes.push_back(fmt::format(
        "occupied_thresh is below free_thresh, so as in Nav2 a cell is free only below {}",
        occupied));
    scale.free = occupied;
  }
  return scale;
}

/// Savers write the image's whole path, which is wrong once the two files have been copied.
std::string find_image(const MapYaml& file, const std::string& source, Notes& notes) {
  const YAML::Node node = file.needed("image");
  if (node.Scalar().empty()) file.refuse(node, "image needs the name of a PNG, PGM or BMP file");
  const std::filesystem::path folder = std::filesystem::path(source).parent_path();
  std::filesystem::path image = folder / node.Scalar();
  const std::filesystem::path beside =
      folder / node.Scalar().substr(node.Scalar().find_last_of("/\\") + 1);
  std::error_code error;
  if (!exists(image, error) && is_regular_file(beside, error)) {
    notes.push_back(fmt::format("there is no {}, so {} was read", image.string(), beside.string()));
    image = beside;
  }
  if (!is_regular_file(image, error))
    file.refuse(node, fmt::format("the image {} is not there, or is not a file",
                                  printable(image.string())));
  return image == "-" ? "./-" : image.string();
}

Reading fssim_cones(const MapYaml& file, const std::string& source) {
  std::vector<Cone> cones;
  for (const auto& [key, side] :
       {std::pair("cones_left", Cone::Side::kLeft), {"cones_right", Cone::Side::kRight}}) {
    const YAML::Node list = file.needed(key);
    if (!list.IsSequence()) file.refuse(list, fmt::format("{} needs a list of [x, y]", key));
    for (const YAML::Node& each : list) cones.push_back({file.pose(each, key).at, side});
  }
  return road_of_cones(std::move(cones), source);
}

Reading pacsim_cones(const MapYaml& file, const YAML::Node& track, const std::string& source) {
  const auto place = [&](const YAML::Node& node) {
    if (!node.IsMap() || !node["position"])
      file.refuse(node, "this needs a position, as in position: [1.5, -2, 0]");
    return file.pose(node["position"], "position").at;
  };
  std::vector<Cone> cones;
  for (const auto& [key, side] : {std::pair("left", Cone::Side::kLeft),
                                  {"right", Cone::Side::kRight},
                                  {"unknown", Cone::Side::kNeither}}) {
    const YAML::Node list = track[key];
    if (list && !list.IsNull() && !list.IsSequence())
      file.refuse(list, fmt::format("{} needs a list of cones", key));
    for (std::size_t k = 0; list && k < list.size(); ++k) cones.push_back({place(list[k]), side});
  }
  return road_of_cones(std::move(cones), source,
                       track["start"] ? std::optional(place(track["start"])) : std::nullopt);
}

}  // namespace

bool looks_like_track_yaml(std::string_view text) {
  text = text.substr(0, 1 << 16);
  for (const std::string_view key : {"image", "resolution", "origin", "cones_left", "track"}) {
    for (std::size_t at = text.find(key); at != text.npos; at = text.find(key, at + 1)) {
      const std::size_t before = text.substr(0, at).find_last_not_of(" \t\"'");
      const std::size_t after = text.find_first_not_of(" \t\"'", at + key.size());
      const bool begins = before == text.npos || text[before] == '\n' || text[before] == '{';
      const bool of_map =
          key == "track" ? text.find("position:") != text.npos
                         : key == "cones_left" || (text.find("image") != text.npos) +
                                                          (text.find("resolution") != text.npos) +
                                                          (text.find("_thresh") != text.npos) >=
                                                      2;
      if (begins && after != text.npos && text[after] == ':' && of_map) return true;
    }
  }
  return false;
}

std::string map_image_path(std::string_view text, const std::string& source) {
  if (!looks_like_track_yaml(text)) return source;
  Notes unused;
  return find_image(MapYaml(text, source), source, unused);
}

Reading read_track_yaml(std::string_view text, const std::string& source,
                        const TrackFileOptions& options, std::optional<std::string_view> image) {
  const MapYaml file(text, source);
  if (file["cones_left"]) return fssim_cones(file, source);
  if (file["track"] && file["track"].IsMap() && !file["image"])
    return pacsim_cones(file, file["track"], source);
  Notes notes;
  const double resolution = file.number(file.needed("resolution"), "resolution", 1e-4, 100);
  const StartPose corner = file.pose(file.needed("origin"), "origin");
  const GreyScale scale = grey_scale_in(file, notes);
  const std::string path = image ? "" : find_image(file, source, notes);
  // A map can be large, so it is read again for each way of shading it, and not copied.
  const auto greys = [&] {
    auto grid = std::make_shared<OccupancyGrid>(
        read_map_image(image ? InputFile::in_memory(source, std::string(*image))
                             : InputFile(path, kMaxTableBytes)));
    grid->resolution = resolution, grid->origin = corner.at, grid->yaw = corner.heading;
    return grid;
  };
  std::shared_ptr<OccupancyGrid> grid = greys();
  std::exception_ptr refusal;
  bool had_floor = false;
  for (const Shading& shading : shadings_of(*grid, scale)) {
    if (refusal) grid = greys();
    shading.apply(*grid);
    try {
      Reading reading = road_of_map(grid, source, options.start);
      note_wall_flaws(*greys(), scale, reading);
      if (!shading.note.empty()) notes.push_back(shading.note);
      reading.notes.insert(reading.notes.begin(), notes.begin(), notes.end());
      return reading;
    } catch (const InputError&) {
      // With no floor at all, the likeliest way has nothing to say of where the fault is.
      if (!refusal || !had_floor) refusal = std::current_exception();
      had_floor = had_floor || std::ranges::any_of(grid->cells(), std::identity());
    }
  }
  std::rethrow_exception(refusal);
}

}  // namespace vecgame::detail
