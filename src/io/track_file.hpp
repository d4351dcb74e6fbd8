#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vecgame/world/track.hpp"

namespace vecgame::detail {

struct TrackFileOptions {
  std::optional<bool> closed;
  std::optional<double> width;  ///< The road's total width, in place of the file's.
};

struct TrackFile {
  Track track;
  std::vector<TrackWarning> warnings;  ///< The reader's, then the track's own.
};

/// The tracks that come with the program.
std::vector<std::string_view> built_in_tracks();

/// A built-in track or a centre-line file.
TrackFile read_track(const std::string& name_or_path, const TrackFileOptions& options = {});

/// The same for text in memory, as `read_text` gives it. `source` is its name in messages.
TrackFile parse_track(std::string_view text, const std::string& source,
                      const TrackFileOptions& options = {});

}  // namespace vecgame::detail
