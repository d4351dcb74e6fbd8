#include "io/maps/wall_flaws.hpp"

#include <fmt/format.h>

#include "io/maps/image_file.hpp"

namespace vecgame::detail {
namespace {

constexpr int kMostSections = 3000;
constexpr std::size_t kMostGapsNoted = 5;

/// A look from the centre line to one side, in which only a dark cell is a wall.
struct SideLook {
  Point from, way;
  double edge = 0, wall = 0;  ///< How far away they are.

  Point hit() const { return moved(from, way, wall); }
};

class WallSurvey {
 public:
  WallSurvey(const OccupancyGrid& greys, const GreyScale& scale, const Track& road)
      : greys_(greys), scale_(scale) {
    std::vector<double> widths;
    for (const TrackPoint& point : road.points()) widths.push_back(point.left + point.right);
    std::ranges::nth_element(widths, widths.begin() + std::ssize(widths) / 2);
    width_ = widths[widths.size() / 2];
    const int count = std::min(static_cast<int>(12 * road.length() / width_) + 1, kMostSections);
    for (int k = 0; k < count; ++k) {
      const TrackSample at = road.at(road.length() * k / count);
      for (const int side : {0, 1}) {
        const Point way = unit(at.heading + (side == 0 ? 1 : -1) * std::numbers::pi / 2);
        sides_[side].push_back({position(at), way, side == 0 ? at.left : at.right,
                                run_to_wall(position(at), way, 3 * width_)});
      }
    }
  }

  /// The narrowest place, if grey cells have taken a good part of the road between its dark walls.
  std::optional<TrackWarning> greyed() const {
    std::optional<TrackWarning> found;
    double least = 0.8 * width_;
    for (std::size_t k = 0; k < sides_[0].size(); ++k) {
      const SideLook &left = sides_[0][k], &right = sides_[1][k];
      const double width = left.edge + right.edge, whole = left.wall + right.wall;
      if (width >= least || whole > 2 * width_) continue;
      double grey = 0;
      for (double way = -right.wall; way < left.wall; way += greys_.resolution)
        grey += occupancy(moved(left.from, left.way, way)) >= scale_.free ? greys_.resolution : 0;
      if (grey < std::max(whole / 4, 6 * greys_.resolution)) continue;
      least = width;
      found = {
          fmt::format("grey cells count as wall, and narrow the road from {:.2f} to {:.2f} m near "
                      "({:.2f}, {:.2f}); if they are floor, raise free_thresh or paint them white",
                      whole, width, left.from.x, left.from.y),
          left.from};
    }
    return found;
  }

  /// A corner recedes from the road too, but behind a gap there is more room than the gap has.
  std::vector<TrackWarning> gaps() const {
    std::vector<TrackWarning> found;
    const auto walled = [&](const SideLook& each) {
      return each.wall < 1.3 * each.edge + 2 * greys_.resolution;
    };
    for (const std::vector<SideLook>& side : sides_) {
      for (std::size_t k = 0; k < side.size() && found.size() < kMostGapsNoted; ++k) {
        std::size_t next = (k + 1) % side.size();
        if (!walled(side[k]) || walled(side[next])) continue;
        while (!walled(side[next])) next = (next + 1) % side.size();
        const Point chord = between(side[k].hit(), side[next].hit()),
                    middle = moved(side[k].hit(), chord, 0.5);
        const double span = norm(chord);
        if (span < width_ / 4 || span > 2 * width_) continue;
        const Point along = moved({}, chord, 1 / span);
        const Point out = moved({}, {-along.y, along.x}, cross(along, side[k].way) > 0 ? 1 : -1);
        const double depth = run_to_wall(middle, out, span);
        const Point behind = moved(middle, out, depth / 2);
        if (depth < span / 2 ||
            run_to_wall(behind, along, span) + run_to_wall(behind, moved({}, along, -1), span) <
                1.5 * span)
          continue;
        found.push_back({fmt::format("the wall has a gap of about {:.1f} m near ({:.2f}, {:.2f})",
                                     span, middle.x, middle.y),
                         middle});
      }
    }
    return found;
  }

 private:
  /// Beyond the image, nothing is known.
  double occupancy(Point at) const {
    const Point cell = greys_.to_cells(at);
    const auto x = std::lround(cell.x) - 1, y = std::lround(cell.y) - 1;
    if (x < 0 || y < 0 || x >= greys_.width - 2 || y >= greys_.height - 2) return scale_.free;
    const int grey = greys_.row(static_cast<int>(y))[x];
    return grey == kClearCell ? scale_.free : scale_.occupancy(grey);
  }

  /// A ray of two cells' width, which cannot slip through a thin wall that runs askew.
  double run_to_wall(Point from, Point way, double most) const {
    const Point beside = moved(from, {-way.y, way.x}, greys_.resolution / 2);
    double run = 0;
    while (run < most && std::max(occupancy(moved(from, way, run)),
                                  occupancy(moved(beside, way, run))) <= scale_.occupied)
      run += greys_.resolution / 2;
    return run;
  }

  const OccupancyGrid& greys_;
  const GreyScale& scale_;
  double width_ = 0;  ///< The road's usual one.
  std::array<std::vector<SideLook>, 2> sides_;
};

}  // namespace

void note_wall_flaws(const OccupancyGrid& greys, const GreyScale& scale, Reading& road) {
  const WallSurvey survey(greys, scale, Track(road.points, true));
  if (const auto greyed = survey.greyed()) road.placed_notes.push_back(*greyed);
  road.flaws = survey.gaps();
}

}  // namespace vecgame::detail
