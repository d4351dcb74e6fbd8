#include <algorithm>
#include <limits>

#include "race/ring/path_distance.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "race/ring/path_distance_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr int kBlock = BoxedPath::kBlock;
using BlockTag = hn::CappedTag<double, kBlock>;
using BlockLanes = hn::Vec<BlockTag>;

HWY_INLINE int block_lanes() { return static_cast<int>(hn::Lanes(BlockTag())); }

HWY_INLINE void bound_block(const double* values, double& low, double& high) {
  const BlockTag tag;
  BlockLanes least = hn::LoadU(tag, values);
  BlockLanes most = least;
  for (int at = block_lanes(); at < kBlock; at += block_lanes()) {
    least = hn::Min(least, hn::LoadU(tag, values + at));
    most = hn::Max(most, hn::LoadU(tag, values + at));
  }
  low = hn::GetLane(hn::MinOfLanes(tag, least));
  high = hn::GetLane(hn::MaxOfLanes(tag, most));
}

void BoundBlocks(BoxedPath& path) {
  for (int block = 0; block < path.blocks; ++block) {
    bound_block(&path.x[block * kBlock], path.low_x[block], path.high_x[block]);
    bound_block(&path.y[block * kBlock], path.low_y[block], path.high_y[block]);
  }
}

HWY_INLINE BlockLanes gap_to_intervals(double low, double high, const double* lows,
                                       const double* highs) {
  const BlockTag tag;
  return hn::Max(hn::Max(hn::Sub(hn::LoadU(tag, lows), hn::Set(tag, high)), hn::Zero(tag)),
                 hn::Sub(hn::Set(tag, low), hn::LoadU(tag, highs)));
}

/// From box `i` of `a` to the boxes of `b` from `j` on. Rounding is monotonic, so this is never
/// above the computed distance between two of their points.
HWY_INLINE BlockLanes squared_box_gaps(const BoxedPath& a, int i, const BoxedPath& b, int j) {
  const auto dx = gap_to_intervals(a.low_x[i], a.high_x[i], &b.low_x[j], &b.high_x[j]);
  const auto dy = gap_to_intervals(a.low_y[i], a.high_y[i], &b.low_y[j], &b.high_y[j]);
  return hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy));
}

/// Lowers `least`, in every lane, to the least squared distance between two blocks.
HWY_INLINE BlockLanes search_blocks(const BoxedPath& a, int i, const BoxedPath& b, int j,
                                    BlockLanes least) {
  const BlockTag tag;
  for (int at = j * kBlock; at < (j + 1) * kBlock; at += block_lanes()) {
    const auto x = hn::LoadU(tag, &b.x[at]);
    const auto y = hn::LoadU(tag, &b.y[at]);
    for (int point = i * kBlock; point < (i + 1) * kBlock; ++point) {
      const auto dx = hn::Sub(hn::Set(tag, a.x[point]), x);
      const auto dy = hn::Sub(hn::Set(tag, a.y[point]), y);
      least = hn::Min(least, hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)));
    }
  }
  return hn::MinOfLanes(tag, least);
}

/// Searches the pairs of blocks whose boxes are no further apart than `within`, and nearer than
/// the least distance so far.
HWY_INLINE BlockLanes search_boxes(const BoxedPath& a, const BoxedPath& b, BlockLanes within,
                                   BlockLanes least, bool first_only) {
  const BlockTag tag;
  for (int i = 0; i < a.blocks; ++i) {
    for (int j = 0; j < b.blocks; j += block_lanes()) {
      const auto gaps = squared_box_gaps(a, i, b, j);
      auto open = hn::And(hn::Le(gaps, within), hn::Lt(gaps, least));
      while (!hn::AllFalse(tag, open)) {
        const std::size_t lane = hn::FindKnownFirstTrue(tag, open);
        least = search_blocks(a, i, b, j + static_cast<int>(lane), least);
        if (first_only) return least;
        open = hn::AndNot(hn::FirstN(tag, lane + 1), hn::And(open, hn::Lt(gaps, least)));
      }
    }
  }
  return least;
}

double LeastSquaredDistance(const BoxedPath& a, const BoxedPath& b, double enough) {
  const BlockTag tag;
  const BlockLanes ceiling = hn::Set(tag, enough);
  BlockLanes nearest_boxes = ceiling;
  for (int i = 0; i < a.blocks; ++i) {
    for (int j = 0; j < b.blocks; j += block_lanes()) {
      nearest_boxes = hn::Min(nearest_boxes, squared_box_gaps(a, i, b, j));
    }
  }
  nearest_boxes = hn::MinOfLanes(tag, nearest_boxes);
  if (hn::GetLane(nearest_boxes) >= enough) return enough;
  // The nearest boxes go first, since their distance rules out most of the others.
  const BlockLanes first_guess = search_boxes(a, b, nearest_boxes, ceiling, true);
  return hn::GetLane(search_boxes(a, b, ceiling, first_guess, false));
}

}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail {

HWY_EXPORT(BoundBlocks);
HWY_EXPORT(LeastSquaredDistance);

void BoxedPath::assign(Path path) {
  const auto whole_blocks = [](int count) { return (count + kBlock - 1) / kBlock; };
  if (blocks != whole_blocks(path.size)) {
    blocks = whole_blocks(path.size);
    for (auto* points : {&x, &y}) points->resize(blocks * kBlock);
    for (auto* bounds : {&low_x, &high_x, &low_y, &high_y}) {
      bounds->assign(whole_blocks(blocks) * kBlock, std::numeric_limits<double>::infinity());
    }
  }
  std::fill(std::copy_n(path.x, path.size, x.begin()), x.end(), path.back().x);
  std::fill(std::copy_n(path.y, path.size, y.begin()), y.end(), path.back().y);
  HWY_DYNAMIC_DISPATCH(BoundBlocks)(*this);
}

double least_squared_distance(const BoxedPath& a, const BoxedPath& b, double enough) {
  return HWY_DYNAMIC_DISPATCH(LeastSquaredDistance)(a, b, enough);
}

double plain_least_squared_distance(Path a, Path b, double enough) {
  double least = enough;
  for (int i = 0; i < a.size; ++i) {
    for (int j = 0; j < b.size; ++j) least = std::min(least, squared_gap(a[i], b[j]));
  }
  return least;
}

}  // namespace vecgame::detail
#endif
