#pragma once

#include "io/games/cost_table.hpp"
#include "io/table/table.hpp"

namespace vecgame::detail {

/// Which parts of a table are labels and which are costs.
struct MatrixLayout {
  bool row_labels = false;
  std::vector<std::string> header;  ///< A label for each column of costs, or none.
  std::size_t width = 0;            ///< With the column of labels.
  LabelDoubt first_row = LabelDoubt::kNone;
  LabelDoubt first_column = LabelDoubt::kNone;  ///< Judged on the first rows only.
  std::size_t first_index = 0;                  ///< Where a doubtful first column counts from.
};

/// Leaves the table at its first row of costs. Throws InputError, naming --labels, where labels and
/// numbers cannot be told apart.
MatrixLayout find_matrix_layout(Table& table, const MatrixOptions& options, Notes& notes);

}  // namespace vecgame::detail
