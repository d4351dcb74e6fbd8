#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/input_file.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

struct StartPose {
  Point at;
  double heading = 0;
};

struct TrackFileOptions {
  std::optional<bool> closed;
  std::optional<double> width;  ///< The road's total width, in place of the file's.
  std::string columns;          ///< Names for a table's columns, in order, as in "x,y,_,width".
  std::optional<StartPose> start;
};

struct OccupancyGrid;

struct Cone {
  enum class Side { kLeft, kRight, kNeither };

  Point at;
  Side side = Side::kNeither;
};

/// What a road was found in, for its page to draw it over.
struct Backdrop {
  std::shared_ptr<const OccupancyGrid> map;
  std::vector<Cone> cones;
};

struct TrackFile {
  Track track;
  std::vector<TrackWarning> warnings;  ///< The reader's guesses, then the track's own.
  std::size_t guesses = 0;
  Backdrop backdrop;
};

/// A map that holds no closed loop.
struct NoLoopError : InputError {
  NoLoopError(const std::string& message, Backdrop map, std::optional<Point> fault)
      : InputError(message), backdrop(std::move(map)), where(fault) {}

  Backdrop backdrop;
  std::optional<Point> where;
};

/// The tracks that come with the program.
std::vector<std::string_view> built_in_tracks();

/// A built-in track or a file. The content decides a file's format, not its name.
TrackFile read_track(const std::string& name_or_path, const TrackFileOptions& options = {});
TrackFile read_track(InputFile file, const TrackFileOptions& options = {});

/// The same for text in memory, as `read_text` gives it. `source` is its name in messages.
TrackFile parse_track(std::string_view text, const std::string& source,
                      const TrackFileOptions& options = {});

/// The same for points in memory, which get the checks that a file's do.
TrackFile checked_track(std::vector<TrackPoint> points, const TrackFileOptions& options);

/// The files that reading this track would open, so that no output is written over one.
std::vector<std::string> track_inputs(const std::string& name_or_path);

/// The centre line and widths, in a form that reads back with no guess.
std::string track_csv(const Track& track);

}  // namespace vecgame::detail
