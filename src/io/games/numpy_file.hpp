#pragma once

// NumPy's .npy and .npz files. Nothing in them is ever unpickled.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "game/named_game.hpp"
#include "io/games/cost_budget.hpp"
#include "io/input_file.hpp"

namespace vecgame::detail {

bool is_npy(std::string_view head);
bool is_zip(std::string_view head);

/// Fills a buffer with a file's next bytes, and returns their number: fewer only at its end.
using ReadBytes = std::function<std::size_t(std::span<char>)>;

/// What a .npy file says of itself. An array of three dimensions is a stack of matrices.
struct NpyHeader {
  char kind = 'f';  ///< NumPy's letter: b, i, u or f.
  std::size_t item_bytes = 8;
  bool swap_bytes = false;
  bool fortran_order = false;
  bool stacked = false;
  bool objectives_last = false;  ///< Of a stack: (rows, columns, objectives).
  std::uint64_t matrices = 1, rows = 1, columns = 1;
};

/// Throws InputError unless the array is of real numbers, within any budget, and as long as the
/// file, if `file_bytes` is known.
NpyHeader read_npy_header(const ReadBytes& read, std::optional<std::uint64_t> file_bytes,
                          const std::string& source, CostBudget* budget,
                          bool objectives_last = false);

/// The matrices that follow the header. Throws InputError for a cost that is not finite.
std::vector<Matrix> read_npy_data(const ReadBytes& read, const NpyHeader& header,
                                  const std::string& source);

struct NpzArray {
  std::string name;
  NpyHeader header;
  std::vector<Matrix> matrices;
};

/// The array named `only`, or else all in their stored order.
std::vector<NpzArray> read_npz(InputFile& file, const std::optional<std::string>& only,
                               CostBudget& budget, bool objectives_last);

}  // namespace vecgame::detail
