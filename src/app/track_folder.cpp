#include "app/track_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "app/scenario_file.hpp"
#include "app/study_file.hpp"
#include "app/study_toml.hpp"
#include "io/characters.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

namespace {

constexpr int kDeepestFolder = 3;

/// A file, and what its name says of it: "Spa_raceline.csv" is the race line of "spa".
struct TrackCandidate {
  enum Kind { kCentreLine, kPlain, kCones, kMap, kRaceLine };  // The best first.

  std::string path, subject;
  Kind kind = kPlain;
};

std::optional<TrackCandidate> candidate_at(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  const auto is_among = [&](std::initializer_list<std::string_view> endings) {
    return std::ranges::count(endings, ending) > 0;
  };
  if (!is_among({".csv", ".tsv", ".txt", ".json", ".geojson", ".gpx", ".npy", ".yaml", ".yml"}))
    return std::nullopt;
  using enum TrackCandidate::Kind;
  TrackCandidate found{path_from({}, file.string()), lower_case(file.stem().string()),
                       is_among({".yaml", ".yml"}) ? kMap : kPlain};
  std::erase_if(found.subject, [](char c) { return c == '_' || c == '-' || c == ' '; });
  for (const auto& [word, kind] :
       {std::pair<std::string_view, TrackCandidate::Kind>("centerline", kCentreLine),
        {"centreline", kCentreLine},
        {"globalwaypoints", kCones},
        {"raceline", kRaceLine},
        {"racingline", kRaceLine},
        {"cones", kCones},
        {"map", found.kind}}) {
    const std::size_t at = found.subject.rfind(word);
    if (at == std::string::npos) continue;
    found.subject.erase(at, word.size());
    found.kind = kind;
    break;
  }
  return found;
}

class TrackSearch {
 public:
  TrackSearch(const Scenario& scenario, Notes& warnings)
      : scenario_(scenario), warnings_(warnings) {}

  void search(const std::filesystem::path& folder, int depth) {
    std::vector<std::filesystem::path> folders;
    std::vector<TrackCandidate> files;
    std::error_code error, ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
      if (entry.path().filename().string().starts_with('.')) continue;
      if (entry.is_directory(ignored) && depth < kDeepestFolder) folders.push_back(entry.path());
      if (auto file = candidate_at(entry.path()); file && entry.is_regular_file(ignored))
        files.push_back(*file);
      if ((entries_ += 1) > 10 * kMaxListedValues ||
          tracks.size() + files.size() > kMaxListedValues) {
        throw InputError(fmt::format("{}: it has too many tracks; the limit is {}", folder.string(),
                                     kMaxListedValues));
      }
    }
    if (error && depth == 0)
      throw InputError(
          fmt::format("{}: not a folder of tracks: {}", folder.string(), error.message()));
    take_one_of_each(std::move(files), depth > 0);
    std::ranges::sort(folders);
    for (const std::filesystem::path& inner : folders) search(inner, depth + 1);
  }

  std::vector<std::string> tracks;

 private:
  /// A track's race line, cones or map would count it twice. In a track's own folder their names
  /// need not begin as its does.
  void take_one_of_each(std::vector<TrackCandidate> files, bool own_folder) {
    std::ranges::sort(files, {},
                      [](const TrackCandidate& file) { return std::tie(file.kind, file.path); });
    std::map<std::string, TrackCandidate::Kind> taken;
    std::optional<TrackCandidate::Kind> best;
    for (const TrackCandidate& file : files) {
      const auto same = taken.find(file.subject);
      if ((same != taken.end() && same->second < file.kind) ||
          (own_folder && best && *best < file.kind)) {
        warnings_.push_back(fmt::format(
            "left out {}: it is {} of another track here", file.path,
            file.kind == TrackCandidate::kRaceLine ? "the race line" : "taken for part"));
      } else if (can_race_on(file.path)) {
        tracks.push_back(file.path);
        taken.emplace(file.subject, file.kind);
        best = best.value_or(file.kind);
      }
    }
  }

  bool can_race_on(const std::string& path) {
    Scenario trial = scenario_;
    auto& setup = std::get<CircuitSetup>(trial.setup);
    setup.track_name = path;
    setup.race_lines = {};
    try {
      load_scenario_files(trial);
      return true;
    } catch (const InputError& refusal) {
      warnings_.push_back(fmt::format("left out {}", refusal.what()));
      return false;
    }
  }

  const Scenario& scenario_;
  Notes& warnings_;
  std::size_t entries_ = 0;
};

}  // namespace

std::vector<std::string> tracks_in(const std::string& folder, const Scenario& scenario,
                                   Notes& warnings) {
  TrackSearch search(scenario, warnings);
  search.search(folder, 0);
  std::ranges::sort(search.tracks);
  return std::move(search.tracks);
}

}  // namespace vecgame::detail
