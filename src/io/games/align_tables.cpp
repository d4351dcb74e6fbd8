#include "io/games/align_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

using ActionLabels = std::vector<std::string>;

/// The rows or the columns, so that one piece of code serves both.
struct MatrixAxis {
  bool is_rows;

  MatrixAxis across() const { return {!is_rows}; }
  std::string_view noun() const { return is_rows ? "row" : "column"; }
  MatrixSide& side(CostTable& table) const { return is_rows ? table.rows : table.columns; }
  Index size(const CostTable& table) const {
    return is_rows ? table.costs.rows() : table.costs.cols();
  }

  void keep(CostTable& table, const std::vector<Index>& order) const {
    table.costs = is_rows ? Matrix(table.costs(order, Eigen::seqN(0, table.costs.cols())))
                          : Matrix(table.costs(Eigen::seqN(0, table.costs.rows()), order));
    ActionLabels& labels = side(table).labels;
    if (labels.empty()) return;
    ActionLabels kept;
    for (const Index i : order) kept.push_back(std::move(labels[i]));
    labels = std::move(kept);
  }
};

[[noreturn]] void refuse_first_line(const CostTable& table, MatrixAxis axis,
                                    std::string_view fact) {
  throw InputError(fmt::format(
      "{}: the first {} {} in every matrix, so labels cannot be told from costs; pass --labels {} "
      "if it "
      "holds labels, --labels both if the first {} does too, or --labels none",
      table.source, axis.noun(), fact, axis.is_rows ? "columns" : "rows", axis.across().noun()));
}

/// Every matrix begins with 0, 1, 2. Costs hardly ever do so with one line more than a square, or
/// for long in an oblong. Where they count up both ways, pandas would have left the corner empty.
bool labels_beyond_doubt(std::span<CostTable> tables, MatrixAxis axis) {
  const Index size = axis.size(tables[0]);
  const Index length = axis.across().size(tables[0]);
  const auto likely = [&](CostTable& table) {
    return axis.side(table).doubt == LabelDoubt::kLikelyLabels;
  };
  const auto both_ways = [&](CostTable& table) {
    return axis.across().side(table).doubt >= LabelDoubt::kOpen;
  };
  if (std::all_of(tables.begin(), tables.end(), both_ways)) return false;
  return (length >= 5 && size != length) || (length >= 3 && size == length + 1) ||
         std::any_of(tables.begin(), tables.end(), likely);
}

/// Matrices that differ, yet all begin with one rising line such as 10, 20, 30, are probably
/// labelled.
void refuse_shared_first_line(std::span<CostTable> tables, MatrixAxis axis) {
  const auto first_line = [&](const CostTable& table) {
    return axis.is_rows ? Eigen::VectorXd(table.costs.row(0)) : Eigen::VectorXd(table.costs.col(0));
  };
  const Eigen::VectorXd line = first_line(tables[0]);
  if (line.size() < 3 ||
      std::adjacent_find(line.begin(), line.end(), std::greater_equal()) != line.end())
    return;
  const auto shares = [&](CostTable& table) {
    return axis.side(table).doubt == LabelDoubt::kSlight && first_line(table) == line;
  };
  const auto differs = [&](const CostTable& table) { return table.costs != tables[0].costs; };
  if (std::all_of(tables.begin(), tables.end(), shares) &&
      std::any_of(tables.begin(), tables.end(), differs)) {
    refuse_first_line(tables[0], axis, "holds the same rising numbers");
  }
}

/// How many actions the matrices have along an axis.
Index agreed_size(std::span<CostTable> tables, MatrixAxis axis) {
  Index least = axis.size(tables[0]);
  bool open = true;
  for (CostTable& table : tables) {
    if (axis.side(table).doubt < LabelDoubt::kOpen) return axis.size(table);
    open = open && axis.size(table) == axis.size(tables[0]);
    least = std::min(least, axis.size(table));
  }
  if (!open) return least;
  if (labels_beyond_doubt(tables, axis)) return least - 1;
  refuse_first_line(tables[0], axis, "counts up as pandas' labels do");
}

void settle_doubts(std::span<CostTable> tables, MatrixAxis axis, Index size, Notes& notes) {
  for (CostTable& table : tables) {
    if (axis.side(table).doubt < LabelDoubt::kOpen || axis.size(table) != size + 1) continue;
    std::vector<Index> rest(size);
    for (Index i = 0; i < size; ++i) rest[i] = i + 1;
    axis.keep(table, rest);
    notes.push_back(fmt::format(
        "{}: the first {} counts up, and was read as labels; --labels none reads it as costs",
        table.source, axis.noun()));
  }
}

void require_one_shape(std::span<const CostTable> tables) {
  const Matrix& first = tables[0].costs;
  for (const CostTable& table : tables) {
    const Matrix& costs = table.costs;
    if (costs.rows() == first.rows() && costs.cols() == first.cols()) continue;
    const bool turned = costs.rows() == first.cols() && costs.cols() == first.rows();
    const bool close =
        std::abs(costs.rows() - first.rows()) <= 1 && std::abs(costs.cols() - first.cols()) <= 1;
    throw InputError(fmt::format("{}: the shape is {} x {}, but that of {} is {} x {}{}",
                                 table.source, costs.rows(), costs.cols(), tables[0].source,
                                 first.rows(), first.cols(),
                                 turned  ? "; in both players' matrices the rows are ego's actions"
                                 : close ? "; if numbers serve as labels, say so with --labels"
                                         : ""));
  }
}

bool are_positions(const ActionLabels& labels) {
  std::size_t next = 0;
  const auto is_next = [&](const std::string& label) { return label == std::to_string(next++); };
  return std::all_of(labels.begin(), labels.end(), is_next);
}

/// Where each of `wanted` stands in `labels`, if both hold the same distinct labels.
std::optional<std::vector<Index>> order_of(const ActionLabels& wanted, const ActionLabels& labels) {
  if (wanted.empty() || wanted.size() != labels.size()) return std::nullopt;
  std::map<std::string_view, Index> places;
  for (const std::string& label : labels) places.emplace(label, std::ssize(places));
  std::vector<Index> order;
  for (const std::string& label : wanted) {
    const auto found = places.extract(label);
    if (!found) return std::nullopt;
    order.push_back(found.mapped());
  }
  return order;
}

/// The first table whose labels say more than their positions.
CostTable* labelled_table(std::span<CostTable> tables, MatrixAxis axis) {
  for (CostTable& table : tables) {
    if (!are_positions(axis.side(table).labels)) return &table;
  }
  return nullptr;
}

void match_labels(std::span<CostTable> tables, MatrixAxis axis, Notes& notes) {
  CostTable* const model = labelled_table(tables, axis);
  const ActionLabels wanted = model == nullptr ? ActionLabels{} : axis.side(*model).labels;
  for (CostTable& table : tables) {
    const ActionLabels& labels = axis.side(table).labels;
    if (model == nullptr || labels.empty() || labels == wanted) continue;
    if (const auto order = order_of(wanted, labels)) {
      axis.keep(table, *order);
      notes.push_back(fmt::format("{}: its {}s were put in the order of {}, by their labels",
                                  table.source, axis.noun(), model->source));
    } else if (order_of(wanted, axis.across().side(table).labels)) {
      throw InputError(
          fmt::format("{}: its rows and columns are those of {} exchanged; in both players' "
                      "matrices the rows are ego's actions",
                      table.source, model->source));
    } else if (!are_positions(labels)) {
      notes.push_back(
          fmt::format("{}: its {} labels differ from those of {}, so they were matched by position",
                      table.source, axis.noun(), model->source));
    }
  }
  axis.side(tables[0]).labels = wanted;
}

}  // namespace

void align_tables(std::span<CostTable> tables, Notes& notes) {
  constexpr MatrixAxis kRows{true};
  constexpr MatrixAxis kColumns{false};
  const Index rows = agreed_size(tables, kRows);
  const Index columns = agreed_size(tables, kColumns);
  settle_doubts(tables, kRows, rows, notes);
  settle_doubts(tables, kColumns, columns, notes);
  require_one_shape(tables);
  refuse_shared_first_line(tables, kRows);
  refuse_shared_first_line(tables, kColumns);
  match_labels(tables, kRows, notes);
  match_labels(tables, kColumns, notes);
}

}  // namespace vecgame::detail
