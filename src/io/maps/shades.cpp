#include "io/maps/shades.hpp"

#include <fmt/format.h>

#include "io/maps/image_file.hpp"

namespace vecgame::detail {
namespace {

/// What most map savers write for "unknown". A `free_thresh` of 0.25 would make it road.
constexpr int kUnknownGrey = 205;
/// Others write some other grey, which is darker than this and covers much of the image.
constexpr int kLeastWhite = 245;
constexpr double kLeastUnknownShare = 0.03, kLeastWhiteShare = 0.002;

std::array<double, 256> grey_shares(const OccupancyGrid& greys) {
  constexpr int kRowStep = 5;
  std::array<double, 256> shares{};
  const double each = kRowStep / static_cast<double>(greys.size());
  for (int y = 0; y < greys.height - 2; y += kRowStep) {
    for (const std::uint8_t grey : greys.row(y)) shares[grey] += each;
  }
  return shares;
}

}  // namespace

void Shading::apply(const OccupancyGrid& grid) const {
  for (int y = 0; y < grid.height - 2; ++y) {
    for (std::uint8_t& cell : grid.row(y)) cell = meanings[cell];
  }
}

std::vector<Shading> shadings_of(const OccupancyGrid& greys, const GreyScale& scale) {
  const std::array<double, 256> shares = grey_shares(greys);
  const auto lightness = [&](int grey) { return scale.negated ? 255 - grey : grey; };
  Shading given;
  int unknown = -1;
  double white = 0, commonest = kLeastUnknownShare;
  for (int grey = 0; grey < 256; ++grey) {
    if (scale.occupancy(grey) >= scale.free || grey == kClearCell ||
        (!scale.raw && lightness(grey) == kUnknownGrey))
      continue;
    given.meanings[grey] = OccupancyGrid::kFree;
    if (lightness(grey) >= kLeastWhite) white += shares[grey];
    if (lightness(grey) < kLeastWhite && shares[grey] > commonest)
      commonest = shares[grey], unknown = grey;
  }
  std::vector<Shading> shadings = {given};
  if (unknown >= 0 && white > kLeastWhiteShare && !scale.raw) {
    Shading& stricter = *shadings.insert(shadings.begin(), given);
    for (int grey = 0; grey < 256; ++grey) {
      if (lightness(grey) <= lightness(unknown) + 3) stricter.meanings[grey] = OccupancyGrid::kWall;
    }
    stricter.note = fmt::format(
        "the grey {} was taken for unknown ground, and so for wall, although free_thresh makes it "
        "free",
        unknown);
  }
  if (shares[kClearCell] > 0) {
    given.meanings[kClearCell] = OccupancyGrid::kFree;
    given.note = "the transparent cells were taken for floor, since as wall they leave no loop";
    shadings.push_back(given);
  }
  return shadings;
}

}  // namespace vecgame::detail
