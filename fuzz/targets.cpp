#include "targets.hpp"

#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "app/drive_request.hpp"
#include "app/scenario_file.hpp"
#include "app/starts_file.hpp"
#include "app/study_file.hpp"
#include "io/characters.hpp"
#include "io/game_file.hpp"
#include "io/log_reader.hpp"
#include "io/maps/image_file.hpp"
#include "io/maps/map_road.hpp"
#include "io/maps/shades.hpp"
#include "io/track_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::fuzz {
namespace {

using detail::InputFile;

void promise(bool kept, const char* what) {
  if (!kept) throw std::logic_error(what);
}

InputFile fuzz_input(std::string_view bytes) {
  return InputFile::in_memory("input", std::string(bytes));
}

std::string decoded(std::string_view bytes) {
  InputFile file = fuzz_input(bytes);
  std::string text = detail::read_text(file);
  promise(text.find('\r') == std::string::npos, "lines end in \\n");
  return text;
}

void read_whole_game(std::string_view bytes) { detail::read_game(fuzz_input(bytes)); }

void read_matrices(std::string_view ego, std::string_view opponent,
                   const detail::MatrixOptions& options) {
  const auto one_file = [](std::string_view bytes) {
    std::vector<detail::CostFile> files;
    files.push_back({fuzz_input(bytes), std::nullopt});
    return files;
  };
  detail::Notes notes;
  const detail::NamedGame game = read_cost_files(one_file(ego), one_file(opponent), options, notes);
  promise(game.ego.objectives.at(0).costs.allFinite(), "costs are finite");
}

/// A line of "====" parts ego's matrix from the opponent's. The input's length picks the options.
void read_text_matrices(std::string_view bytes) {
  constexpr std::string_view kBreak = "\n====\n";
  const std::size_t split = bytes.find(kBreak);
  detail::MatrixOptions options;
  if (bytes.size() % 4 == 3) {
    options.row_labels = (bytes.size() & 4) != 0;
    options.column_labels = (bytes.size() & 8) != 0;
    if ((bytes.size() & 16) != 0) options.decimal_mark = ',';
    if ((bytes.size() & 96) == 96) options.pair_sign = -1;
  }
  read_matrices(bytes.substr(0, split),
                split == std::string_view::npos ? bytes : bytes.substr(split + kBreak.size()),
                options);
}

void read_arrays(std::string_view bytes) { read_matrices(bytes, "1 2 3\n4 5 6\n", {}); }

void read_track_or_starts(std::string_view bytes) {
  const std::string text = decoded(bytes);
  if (text.find("attacker") != std::string::npos || bytes.size() % 8 == 7) {
    detail::Scenario scenario;
    if (text.find("_s") != std::string::npos) scenario.setup = detail::CircuitSetup();
    for (const detail::Placing& start : read_starts(text, "input", scenario)) {
      promise(std::isfinite(start.s[0] + start.s[1] + start.offset[0] + start.offset[1]),
              "starts are finite");
    }
    return;
  }
  detail::TrackFileOptions options;
  if (bytes.size() % 8 == 6) options.width = 4;
  const Track track = detail::parse_track(text, "input", options).track;
  promise(std::isfinite(track.length()) && track.length() > 0, "a track has a length");
  promise(std::isfinite(track.at(track.length() / 2).heading), "a track has a heading");
}

/// The readers of settings take a path.
struct ScratchFile {
  std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("vecgame-fuzz-" + std::to_string(getpid()));
  std::string path = (folder / "input.toml").string();

  ScratchFile() { std::filesystem::create_directory(folder); }
  ~ScratchFile() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }
};

const std::string& saved(std::string_view bytes) {
  static const ScratchFile scratch;
  std::ofstream(scratch.path, std::ios::binary) << bytes;
  return scratch.path;
}

void read_settings(std::string_view bytes) {
  detail::Scenario scenario = detail::read_scenario(saved(bytes));
  // A last line that is a comment doubles as an argument of --set.
  const std::size_t comment = bytes.rfind("#set ");
  if (comment != std::string_view::npos) apply_assignment(scenario, bytes.substr(comment + 5));
}

void read_any_track(std::string_view bytes) {
  // A map's YAML names its image, which must stay inside the scratch folder.
  if (bytes.find("image") != bytes.npos) throw InputError("it names another file");
  const Track track = detail::read_track(fuzz_input(bytes)).track;
  promise(std::isfinite(track.length()) && track.length() > 0, "a track has a length");
}

void read_map(std::string_view bytes) {
  const auto grid =
      std::make_shared<detail::OccupancyGrid>(detail::read_map_image(fuzz_input(bytes)));
  shadings_of(*grid, {}).back().apply(*grid);
  grid->resolution = 0.2;
  grid->origin = {-1, -1};
  const Track track = settle(road_of_map(grid, "input", std::nullopt), "input", {}).track;
  promise(track.closed() && track.min_width() > 0, "a map's road is a loop");
}

void read_whole_study(std::string_view bytes) {
  // A study opens the files that it names, and those must stay inside the scratch folder.
  const std::string text = decoded(bytes);
  if (text.find_first_of("/\\") != std::string::npos || text.find("..") != std::string::npos) {
    throw InputError("it names another folder");
  }
  const detail::Study study = detail::read_study({.study = saved(bytes)});
  promise(study.races() > 0 && !study.plan().empty(), "a study has races and a plan");
}

/// Gives each record its right checksum, which would else turn nearly every mutation away.
std::string resealed(std::string bytes) {
  detail::LogHeading heading{};
  for (std::size_t at = detail::kLogMagic.size() + 4; at + sizeof heading <= bytes.size();) {
    std::memcpy(&heading, &bytes[at], sizeof heading);
    if (heading.record_size() > bytes.size() - at) break;
    const std::size_t size = heading.record_size() - 4;
    const auto sum =
        static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(&bytes[at]), size));
    std::memcpy(&bytes[at + size], &sum, 4);
    at += size + 4;
  }
  return bytes;
}

void read_run_log(std::string_view bytes) {
  const std::string whole = resealed(std::string(bytes));
  detail::LogReader reader(fuzz_input(whole));
  // A pilot takes long to make, so only some inputs get one.
  if (bytes.size() % 16 == 0) {
    Pilot pilot = detail::changed_pilot(reader.log(), {});
    for (const ReplayedCommand& each : replay_records(reader, pilot))
      promise(std::isfinite(each.given.speed + each.given.steering), "commands are finite");
  }
  for (const auto motions : {detail::Motions::kMeasured, detail::Motions::kEstimated})
    detail::read_drive(fuzz_input(whole), "", motions);
}

void review_table(std::string_view bytes) {
  const detail::Drive drive = detail::read_drive(fuzz_input(bytes), "", detail::Motions::kMeasured);
  promise(detail::review_drive(drive, {}).review.duration > 0, "a drive takes time");
}

constexpr std::array<Target, 10> kTargets = {{
    {"drive", review_table},
    {"game", read_whole_game},
    {"log", read_run_log},
    {"map", read_map},
    {"matrix", read_text_matrices},
    {"numpy", read_arrays},
    {"study", read_whole_study},
    {"table", read_track_or_starts},
    {"toml", read_settings},
    {"track", read_any_track},
}};

}  // namespace

bool Target::run(std::string_view bytes) const {
  try {
    read(bytes);
    return true;
  } catch (const InputError& error) {
    promise(*error.what() != '\0', "a refusal gives its cause");
    return false;
  }
}

std::span<const Target> targets() { return kTargets; }

}  // namespace vecgame::fuzz
