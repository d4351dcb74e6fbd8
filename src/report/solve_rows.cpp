#include "report/solve_rows.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "game/certificate.hpp"
#include "report/solve_words.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kMostRowsShown = 40;
constexpr std::size_t kMostCellsShown = 10;

class RowVerdicts {
 public:
  RowVerdicts(const NamedGame& game, const Result& result) : ego_(game.ego), result_(result) {}

  double cost(std::size_t objective, Index row) const {
    return judged_cost(result_, ego_.objectives[objective].costs, row);
  }

  /// Lower for rows that say more about the choice.
  int rank(Index row) const {
    if (row == result_.row || row == result_.target_row) return 0;
    if (has(result_.moderate, row)) return 1;
    return has(result_.pareto, row) ? 2 : 3;
  }

  std::string verdict(Index row) const {
    if (has(result_.moderate, row))
      return (has(result_.worst, row) ? "a worst, kept" : "moderate") + adjustment(row);
    std::vector<std::string> reasons;
    if (!has(result_.admissible, row)) {
      const auto over = [&](std::size_t k) {
        return limited_cost(result_, k, ego_.objectives[k].costs, row) > ego_.objectives[k].limit;
      };
      reasons.push_back("over the limit on " + objectives_where(over));
    } else if (!has(result_.pareto, row)) {
      reasons.push_back(fmt::format("dominated by row {}", dominator(row)));
    }
    if (has(result_.worst, row)) {
      const auto worst = [&](std::size_t k) { return is_worst(k, row); };
      reasons.push_back("worst for " + objectives_where(worst));
    }
    return fmt::format("{}", fmt::join(reasons, "; "));
  }

 private:
  static bool has(const std::vector<Index>& rows, Index row) {
    return std::binary_search(rows.begin(), rows.end(), row);
  }

  std::string adjustment(Index row) const {
    if (result_.method == Method::kJoint) return "";
    for (const Candidate& candidate : result_.candidates) {
      if (candidate.row != row) continue;
      return candidate.feasible ? fmt::format("; takes an adjustment of {:g}", candidate.norm)
                                : "; infeasible: the opponent has a better reply to it";
    }
    return "";
  }

  bool is_worst(std::size_t objective, Index row) const {
    const Eigen::VectorXd column = Eigen::VectorXd::NullaryExpr(
        ego_.objectives[objective].costs.rows(), [&](Index i) { return cost(objective, i); });
    const bool as_printed = result_.method == Method::kScalar || result_.method == Method::kPaper;
    return column[row] == column.maxCoeff() && (as_printed || column[row] > column.minCoeff());
  }

  /// Some Pareto row dominates each admissible row that is not one.
  Index dominator(Index row) const {
    return *std::find_if(result_.pareto.begin(), result_.pareto.end(), [&](Index rival) {
      for (std::size_t k = 0; k < ego_.objectives.size(); ++k) {
        if (cost(k, rival) > cost(k, row)) return false;
      }
      return true;
    });
  }

  template <class Predicate>
  std::string objectives_where(Predicate holds) const {
    std::vector<std::string> names;
    for (std::size_t k = 0; k < ego_.objectives.size(); ++k) {
      if (holds(k)) names.push_back(objective_words(ego_, k));
    }
    return fmt::format("{}", fmt::join(names, ", "));
  }

  const NamedPlayer& ego_;
  const Result& result_;
};

std::vector<Index> rows_to_show(Index rows, const RowVerdicts& verdicts) {
  std::vector<Index> shown(rows);
  std::iota(shown.begin(), shown.end(), 0);
  std::stable_sort(shown.begin(), shown.end(),
                   [&](Index a, Index b) { return verdicts.rank(a) < verdicts.rank(b); });
  shown.resize(std::min(shown.size(), kMostRowsShown));
  std::sort(shown.begin(), shown.end());
  return shown;
}

}  // namespace

std::string rows_table(const NamedGame& game, const Result& result) {
  const std::size_t objectives = game.ego.objectives.size();
  const Index rows = game.ego.objectives.front().costs.rows();
  const RowVerdicts verdicts(game, result);

  std::vector<std::vector<std::string>> cells{{"", "row"}};
  for (std::size_t k = 0; k < objectives; ++k) cells[0].push_back(objective_words(game.ego, k));
  const std::vector<Index> shown = rows_to_show(rows, verdicts);
  for (const Index row : shown) {
    auto& line = cells.emplace_back();
    line = {row == result.row ? ">" : "", action_words(game.ego, row)};
    for (std::size_t k = 0; k < objectives; ++k) {
      line.push_back(fmt::format("{:g}", verdicts.cost(k, row) + 0.0));
    }
    line.push_back(
        (result.replies.empty()
             ? ""
             : fmt::format("in column {}: ", action_words(game.opponent, result.replies[row]))) +
        verdicts.verdict(row));
  }

  std::string table = aligned_table(cells, "ll" + std::string(objectives, 'r') + "l");
  if (std::ssize(shown) < rows) {
    table += fmt::format("  {} of {} rows are shown. In all, {} are moderate; --json lists them.\n",
                         shown.size(), rows, result.moderate.size());
  }
  return table;
}

std::string joint_cells_table(const NamedGame& game, const Result& result) {
  const auto played = [&](const Candidate& cell) {
    return cell.row == result.row && cell.column == result.column;
  };
  std::vector<Candidate> shown = result.candidates;
  std::stable_sort(shown.begin(), shown.end(), [&](const Candidate& a, const Candidate& b) {
    return std::pair(!played(a), a.norm) < std::pair(!played(b), b.norm);
  });
  shown.resize(std::min(shown.size(), kMostCellsShown));

  std::vector<std::vector<std::string>> cells{{"", "row", "column", "adjustment"}};
  for (const Candidate& cell : shown) {
    cells.push_back({played(cell) ? ">" : "", action_words(game.ego, cell.row),
                     action_words(game.opponent, cell.column), fmt::format("{:g}", cell.norm)});
  }
  const std::size_t hidden = result.candidates.size() - shown.size();
  return aligned_table(cells, "lllr") + (hidden > 0 ? fmt::format("  and {} more\n", hidden) : "");
}

}  // namespace vecgame::detail
