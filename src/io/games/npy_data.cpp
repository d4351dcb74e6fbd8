#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "io/games/numpy_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

template <class T>
void widen_items(std::span<const char> bytes, double* costs) {
  for (std::size_t i = 0; i < bytes.size() / sizeof(T); ++i) {
    T item;
    std::memcpy(static_cast<void*>(&item), &bytes[i * sizeof(T)], sizeof(T));
    costs[i] = static_cast<double>(item);
  }
}

using WidenItems = void (*)(std::span<const char>, double*);

template <class One, class Two, class Four, class Eight>
WidenItems widener_of_size(std::size_t bytes) {
  return bytes == 1   ? widen_items<One>
         : bytes == 2 ? widen_items<Two>
         : bytes == 4 ? widen_items<Four>
                      : widen_items<Eight>;
}

WidenItems widener_for(const NpyHeader& header) {
  const std::size_t bytes = header.item_bytes;
  if (header.kind == 'i') {
    return widener_of_size<std::int8_t, std::int16_t, std::int32_t, std::int64_t>(bytes);
  }
  if (header.kind != 'f') {
    return widener_of_size<std::uint8_t, std::uint16_t, std::uint32_t, std::uint64_t>(bytes);
  }
  return bytes > 8 ? widen_items<long double>
                   : widener_of_size<float, Eigen::half, float, double>(bytes);
}

void require_finite(const Matrix& costs, const std::string& source, const std::string& layer) {
  const double* const end = costs.data() + costs.size();
  const double* const bad =
      std::find_if(costs.data(), end, [](double c) { return !std::isfinite(c); });
  if (bad == end) return;
  const Index offset = bad - costs.data();
  throw InputError(
      fmt::format("{}: [{}{}, {}]: the cost is {}; {}", source, layer, offset / costs.cols(),
                  offset % costs.cols(), std::isnan(*bad) ? "NaN" : "infinite",
                  std::isnan(*bad) ? "every cost must be a finite number" : kInfinityAdvice));
}

}  // namespace

std::vector<Matrix> read_npy_data(const ReadBytes& read, const NpyHeader& header,
                                  const std::string& source) {
  std::vector<Matrix> matrices(header.matrices);
  for (Matrix& costs : matrices) costs.resize(header.rows, header.columns);

  // The axes as the file nests them, outermost first. 0 is the objectives', 1 the rows'.
  std::array<std::size_t, 3> order = {0, 1, 2};
  if (header.objectives_last) order = {1, 2, 0};
  if (header.fortran_order) std::swap(order[0], order[2]);
  const std::array sizes = {header.matrices, header.rows, header.columns};
  const std::size_t slices = sizes[order[0]] * (order[2] == 0 ? 1 : sizes[order[1]]);
  std::vector<double> slice(header.matrices * header.rows * header.columns / slices);
  std::vector<char> bytes(slice.size() * header.item_bytes);
  const WidenItems widen = widener_for(header);
  for (std::size_t s = 0; s < slices; ++s) {
    if (read(bytes) != bytes.size())
      throw InputError(fmt::format("{}: the file is cut short", source));
    for (std::size_t i = 0; header.swap_bytes && i < bytes.size(); i += header.item_bytes) {
      std::reverse(bytes.data() + i, bytes.data() + i + header.item_bytes);
    }
    if (order[2] == 2) {
      widen(bytes, &matrices[s / header.rows](s % header.rows, 0));
      continue;
    }
    widen(bytes, slice.data());
    for (std::size_t k = 0; k < slice.size(); ++k) {
      std::array<std::size_t, 3> at{};
      std::size_t rest = s * slice.size() + k;
      for (const std::size_t axis : {order[2], order[1], order[0]}) {
        at[axis] = rest % sizes[axis];
        rest /= sizes[axis];
      }
      matrices[at[0]](at[1], at[2]) = slice[k];
    }
  }
  // Reading to the end is also what makes an archive test its checksum.
  if (read(bytes) != 0)
    throw InputError(fmt::format("{}: the file goes on after its array", source));
  for (std::size_t k = 0; k < matrices.size(); ++k) {
    require_finite(matrices[k], source, matrices.size() > 1 ? fmt::format("{}, ", k) : "");
  }
  return matrices;
}

}  // namespace vecgame::detail
