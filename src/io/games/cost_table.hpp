#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/games/cost_budget.hpp"
#include "io/text_file.hpp"

namespace vecgame::detail {

/// What a user can say of matrices that do not speak for themselves.
struct MatrixOptions {
  std::optional<bool> row_labels;     ///< Whether numbers in the first column are labels.
  std::optional<bool> column_labels;  ///< Whether numbers in the first row are labels.
  std::optional<char> decimal_mark;
  std::optional<bool> objectives_last;  ///< In an array of three dimensions.
  /// If each cell holds a number for each player: 1 for costs, and -1 for payoffs.
  std::optional<double> pair_sign;
};

/// A first row or column of numbers may be costs or labels. Often only the game's other matrices
/// can tell, so it is kept among the costs until they have been read.
enum class LabelDoubt {
  kNone,
  kSlight,        ///< Nothing says that it is labels, and nothing that it is not.
  kOpen,          ///< It counts 0, 1, 2... as pandas' labels do.
  kLikelyLabels,  ///< It counts so, and is written unlike the costs.
};

struct MatrixSide {
  std::vector<std::string> labels;  ///< One for each row, or column, or none.
  /// Whether the first row, or column, is really the other side's labels.
  LabelDoubt doubt = LabelDoubt::kNone;
};

/// One matrix of costs, with what its file says of it.
struct CostTable {
  std::string source;
  std::string name;
  Matrix costs;
  MatrixSide rows, columns;
};

/// A matrix from CSV-like text, or from brackets as MATLAB and NumPy print them.
CostTable parse_cost_table(std::string text, const std::string& source,
                           const MatrixOptions& options, CostBudget& budget, Notes& notes);

}  // namespace vecgame::detail
