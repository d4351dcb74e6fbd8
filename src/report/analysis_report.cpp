#include "report/analysis_report.hpp"

#include <fmt/ranges.h>

#include <ostream>

#include "report/solve_words.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kEquilibriaShown = 20;
constexpr Index kPotentialSideShown = 12;

std::string analysis_number(double value) { return fmt::format("{:.6g}", value + 0.0); }

std::string equilibria_section(const NamedGame& game, const Matrix& ego, const Matrix& opponent,
                               std::span<const GameCell> cells) {
  if (cells.empty())
    return "Pure equilibria: none. In every cell, a player gains by changing alone.\n";
  std::vector<std::vector<std::string>> rows = {{"row", "column", "ego's cost", "opponent's cost"}};
  for (const GameCell& cell : cells.first(std::min(cells.size(), kEquilibriaShown))) {
    rows.push_back({action_words(game.ego, cell.row), action_words(game.opponent, cell.column),
                    analysis_number(ego(cell.row, cell.column)),
                    analysis_number(opponent(cell.row, cell.column))});
  }
  const std::string more =
      cells.size() > kEquilibriaShown
          ? fmt::format("  and {} more; --json lists them all\n", cells.size() - kEquilibriaShown)
          : "";
  return fmt::format("Pure equilibria, where neither player gains by changing alone: {}\n{}{}",
                     cells.size(), aligned_table(rows, "llrr"), more);
}

std::string pareto_nash_section(std::span<const GameCell> cells) {
  std::vector<std::string> shown;
  for (const GameCell& cell : cells.first(std::min(cells.size(), kEquilibriaShown)))
    shown.push_back(fmt::format("({},{})", cell.row, cell.column));
  if (cells.size() > shown.size()) shown.emplace_back("and more; --json lists them all");
  return wrapped_paragraph(
      fmt::format("Pareto-Nash cells of the game without weights, where neither player can gain in "
                  "one objective and lose in none by changing alone: {}. {}",
                  cells.size(), fmt::join(shown, " ")));
}

void write_cells(std::ostream& out, std::span<const GameCell> cells) {
  for (const GameCell& cell : cells)
    out << fmt::format("{}[{},{}]", &cell == cells.data() ? "" : ",", cell.row, cell.column);
}

std::string security_section(const NamedGame& game, const Matrix& ego, const Matrix& opponent,
                             GameCell security) {
  return fmt::format(
      "Security actions, whose worst case is least:\n"
      "  ego plays row {} and pays at most {}\n"
      "  the opponent plays column {} and pays at most {}\n",
      action_words(game.ego, security.row), analysis_number(ego.row(security.row).maxCoeff()),
      action_words(game.opponent, security.column),
      analysis_number(opponent.col(security.column).maxCoeff()));
}

std::string chances_words(const NamedPlayer& player, const Eigen::VectorXd& chances) {
  std::vector<std::string> parts;
  for (Index k = 0; k < chances.size(); ++k) {
    if (chances[k] > 0)
      parts.push_back(fmt::format("{} with {:.4g} %", action_words(player, k), 100 * chances[k]));
  }
  if (parts.size() > kEquilibriaShown) {
    parts.resize(kEquilibriaShown);
    parts.emplace_back("and more, which --json lists");
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string mixed_note(const Matrix& ego, const Analysis& analysis) {
  if (analysis.mixed_nash && analysis.mixed_security) return "";
  return ego.size() > kMostMixedCells
             ? fmt::format("the game is too large for mixed play; the limit is {} cells",
                           kMostMixedCells)
             : "the search for mixed play took too long, and was given up";
}

std::string mixed_section(const NamedGame& game, const Matrix& ego, const Matrix& opponent,
                          const Analysis& analysis) {
  std::string text;
  const auto tell = [&](std::string_view verb, const MixedSecurity& own, const MixedSecurity& its) {
    text +=
        fmt::format("  ego plays row {}, and {} {}\n  the opponent plays column {}, and {} {}\n",
                    chances_words(game.ego, own.strategy), verb, analysis_number(own.value),
                    chances_words(game.opponent, its.strategy), verb, analysis_number(its.value));
  };
  if (const auto& play = analysis.mixed_nash) {
    text += "An equilibrium in which each player may draw its action by chance:\n";
    tell("expects to pay", {play->rows, play->rows.dot(ego * play->columns)},
         {play->columns, play->rows.dot(opponent * play->columns)});
  }
  if (const auto& security = analysis.mixed_security) {
    text += "Mixed security strategies, whose worst expected cost is least:\n";
    tell("expects to pay at most", (*security)[0], (*security)[1]);
  }
  const std::string note = mixed_note(ego, analysis);
  return note.empty() ? text : text + "Note: " + note + ".\n";
}

std::string potential_section(const NamedGame& game, const Matrix& potential) {
  if (potential.size() == 0) {
    return "Exact potential: none. No one matrix gives what both players gain by changing alone.\n";
  }
  const std::string heading =
      "Exact potential: yes. A player who changes alone gains as much as it falls.\n";
  if (std::max(potential.rows(), potential.cols()) > kPotentialSideShown)
    return heading + "  --json gives the matrix\n";
  std::vector<std::vector<std::string>> rows = {{""}};
  for (Index j = 0; j < potential.cols(); ++j) rows[0].push_back(action_words(game.opponent, j));
  for (Index i = 0; i < potential.rows(); ++i) {
    rows.push_back({action_words(game.ego, i)});
    for (const double value : potential.row(i)) rows.back().push_back(analysis_number(value));
  }
  std::string alignment(potential.cols() + 1, 'r');
  alignment[0] = 'l';
  return heading + aligned_table(rows, alignment);
}

std::string mixed_json(const Matrix& ego, const Analysis& analysis) {
  const auto list = [](const Eigen::VectorXd& chances) {
    return fmt::format("[{}]", fmt::join(chances, ","));
  };
  const auto player = [&](const MixedSecurity& each) {
    return fmt::format(R"({{"strategy":{},"value":{}}})", list(each.strategy), each.value + 0.0);
  };
  const auto& play = analysis.mixed_nash;
  const auto& security = analysis.mixed_security;
  const std::string note = mixed_note(ego, analysis);
  return fmt::format(
      R"("mixed_nash":{},"mixed_security":{},"note":{})",
      play ? fmt::format("[{},{}]", list(play->rows), list(play->columns)) : "null",
      security ? fmt::format("[{},{}]", player((*security)[0]), player((*security)[1])) : "null",
      note.empty() ? "null" : '"' + note + '"');
}

}  // namespace

std::string analysis_report(const NamedGame& game, const Matrix& ego, const Matrix& opponent,
                            const Analysis& analysis) {
  return fmt::format(
      "The weighted game, {} x {}. Ego picks the row; lower costs are "
      "better.\n\n{}\n{}\n{}\n{}\n{}",
      ego.rows(), ego.cols(), equilibria_section(game, ego, opponent, analysis.pure_nash),
      security_section(game, ego, opponent, analysis.security),
      mixed_section(game, ego, opponent, analysis), potential_section(game, analysis.potential),
      pareto_nash_section(analysis.pareto_nash));
}

void write_analysis_json(std::ostream& out, const Matrix& ego, const Analysis& analysis) {
  write_cells(out << R"({"pure_nash":[)", analysis.pure_nash);
  write_cells(out << R"(],"pareto_nash":[)", analysis.pareto_nash);
  const Matrix& potential = analysis.potential;
  out << fmt::format(R"(],"security":[{},{}],{},"exact_potential":{},"potential":)",
                     analysis.security.row, analysis.security.column, mixed_json(ego, analysis),
                     potential.size() > 0);
  for (Index i = 0; i < potential.rows(); ++i) {
    out << fmt::format("{}[{}]", i == 0 ? '[' : ',', fmt::join(potential.row(i), ","));
  }
  out << (potential.size() > 0 ? "]}\n" : "null}\n");
}

}  // namespace vecgame::detail
