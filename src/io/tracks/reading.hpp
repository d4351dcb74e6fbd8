#pragma once

// Each format has a reader that gives a Reading. `settle` then checks all of them alike.

#include <span>

#include "io/text_file.hpp"
#include "io/track_file.hpp"

namespace vecgame::detail {

struct Reading {
  enum class Widths {
    kGiven,
    kMissing,
    kOfRaceLine,  ///< Missing, from a layout that only F1TENTH's race lines have.
    kUnknowable,  ///< The format has no place for them.
  };

  std::vector<TrackPoint> points;
  std::vector<std::size_t> lines;  ///< Each point's, if the file is a table.
  Widths widths = Widths::kGiven;
  bool geographic = false;  ///< `x` is the longitude and `y` the latitude, in radians.
  std::optional<bool> closed;
  std::optional<StartPose> start;
  Notes notes;
  /// Guesses that have a place, and flaws that called for no guess.
  std::vector<TrackWarning> placed_notes, flaws;
  Backdrop backdrop;
  std::shared_ptr<const Walls> walls;
};

/// Throws InputError, with the place and the remedy, for a reading that makes no sense.
TrackFile settle(Reading reading, const std::string& source, const TrackFileOptions& options);

/// Turns the road to run the way that `start` faces, and begins a loop there.
Track started_at(const Track& track, const StartPose& start);

Reading read_track_table(std::string_view text, const std::string& source,
                         const TrackFileOptions& options);
Reading read_track_json(std::string_view text, const std::string& source);
Reading read_gpx(std::string_view text, const std::string& source);

/// A ROS map's YAML, whose image lies beside `source` unless it is given, or the cones of fssim or
/// PacSim.
bool looks_like_track_yaml(std::string_view text);
Reading read_track_yaml(std::string_view text, const std::string& source,
                        const TrackFileOptions& options,
                        std::optional<std::string_view> image = {});
std::string map_image_path(std::string_view text, const std::string& source);

/// The road between two lines, which may differ in their points and their direction.
Reading road_between(std::vector<Point> one, std::vector<Point> other, const std::string& source,
                     std::optional<bool> closed = std::nullopt);
/// The road of a centre line that has a point of each edge beside each of its own.
Reading road_about(std::span<const Point> centre, std::span<const Point> one,
                   std::span<const Point> other);
/// The road between cones that come in any order, begun beside `start` if that is on it.
Reading road_of_cones(std::vector<Cone> cones, const std::string& source,
                      std::optional<Point> start = std::nullopt);
/// The side that a cone's colour or tag stands for, if it is one.
std::optional<Cone::Side> cone_side(std::string_view tag);
/// The road of one or more lines of longitudes and latitudes, in radians: the one lap that they
/// join up to, or the surface between two.
Reading road_of_outline(std::vector<std::vector<Point>> lines);

}  // namespace vecgame::detail
