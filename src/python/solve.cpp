#include <sstream>

#include "python/borrowed_game.hpp"
#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "report/pages.hpp"
#include "report/result_json.hpp"
#include "report/solve_report.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::python {
namespace {

/// A smaller game is solved sooner than a busy thread would give the GIL back.
constexpr Index kCellsWorthReleasing = 2500;

/// A smaller game is solved before anyone could press Ctrl-C.
constexpr Index kCellsWorthAThread = 250'000;

/// Ego's objectives and actions, then the opponent's. Any of the four may be empty.
using GameNames = std::array<std::vector<std::string>, 4>;

struct Solution : Result {
  BorrowedGame game;
  SolverSettings settings;
};

Result solve_politely(const BorrowedGame& borrowed, const SolverSettings& settings) {
  const Game game = borrowed.view();
  const Index cells = game.ego.empty() ? 0 : game.rows() * game.columns();
  if (cells <= kCellsWorthReleasing) return solve(game, settings);
  if (cells <= kCellsWorthAThread) return without_gil([&] { return solve(game, settings); });
  const auto result = std::make_shared<Result>();
  run_abandonably([result, borrowed, settings] { *result = solve(borrowed.view(), settings); });
  return std::move(*result);
}

std::optional<Solution> solve_borrowed(nb::handle ego, nb::handle opponent, nb::handle weights,
                                       nb::handle opponent_weights, nb::handle limits,
                                       nb::handle method, nb::handle margin, nb::handle outlook) {
  BorrowedGame borrowed;
  std::string_view method_name;
  std::optional<double> epsilon;
  if (!nb::try_cast(method, method_name) || !nb::try_cast(margin, epsilon, false) ||
      !borrowed.borrow(ego, opponent, weights, opponent_weights, limits)) {
    return std::nullopt;
  }
  borrowed.outlook = outlook_from(outlook);
  const SolverSettings settings = {method_of(method_name), epsilon};
  return Solution{solve_politely(borrowed, settings), std::move(borrowed), settings};
}

/// The arrays are the caller's, who may have filled them with another game since.
Game unchanged_game(const Solution& then) {
  const Result now = solve_politely(then.game, then.settings);
  const auto facts = [](const Result& result) {
    return std::tie(result.row, result.column, result.adjusted, result.adjustment_norm,
                    result.outcome, result.admissible, result.pareto, result.worst);
  };
  if (facts(now) == facts(then) && now.adjustment == then.adjustment &&
      now.potential == then.potential) {
    return then.game.view();
  }
  throw std::runtime_error(
      "the cost arrays have changed since this game was solved; to look at it later, give solve "
      "copies of them");
}

detail::NamedPlayer named_player(std::span<const Objective> objectives,
                                 const std::vector<std::string>& names,
                                 const std::vector<std::string>& actions) {
  detail::NamedPlayer player = {actions};
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    player.objectives.push_back({k < names.size() ? names[k] : "", objectives[k].costs.matrix(),
                                 objectives[k].weight, objectives[k].limit});
  }
  return player;
}

std::string whole_report(const detail::NamedGame& game, const Result& result) {
  return detail::solve_report(game, result);
}

detail::NamedGame named_game(const Solution& solution, const GameNames& names) {
  const Game game = solution.game.view();
  return {named_player(game.ego, names[0], names[1]),
          named_player(game.opponent, names[2], names[3]),
          {},
          solution.game.outlook};
}

template <class Describe>
auto described(const Solution& solution, const GameNames& names, const Describe& describe) {
  unchanged_game(solution);
  return without_gil([&] { return describe(named_game(solution, names), solution); });
}

std::string result_json(const detail::NamedGame& game, const Result& result) {
  std::ostringstream text;
  detail::write_result_json(text, result, detail::solve_warnings(game, result));
  return text.str();
}

std::string result_page(const detail::NamedGame& game, const Result& result) {
  return detail::game_page("Decision", game, result);
}

/// A read-only view, or None where the matrix does not apply.
template <Matrix Result::*Member>
std::optional<Array<const double>> matrix_view(const Solution& solution) {
  const Matrix& matrix = solution.*Member;
  if (matrix.size() == 0) return std::nullopt;
  const auto rows = static_cast<std::size_t>(matrix.rows());
  const auto columns = static_cast<std::size_t>(matrix.cols());
  return Array<const double>(matrix.data(), {rows, columns}, nb::find(solution));
}

template <auto Member>
auto vector_copy(const Solution& solution) {
  return to_numpy(solution.*Member);
}

auto solved_arguments(const Solution& solution) {
  const Game game = unchanged_game(solution);
  return std::tuple(objective_tuples(game.ego), objective_tuples(game.opponent),
                    solution.settings.epsilon, outlook_fields(game));
}

template <auto Describe>
nb::str described_text(const Solution& solution, const GameNames& names) {
  return to_str(described(solution, names, Describe));
}

}  // namespace

void bind_solve(nb::module_& module) {
  const auto any = nb::arg().none();
  module.def("solve", solve_borrowed, any, any, any, any, any, any, any, any);
  nb::class_<Solution>(module, "Solution")
      .def_ro("method", &Solution::method)
      .def_ro("row", &Solution::row)
      .def_ro("column", &Solution::column)
      .def_ro("adjusted", &Solution::adjusted)
      .def_ro("limits_met", &Solution::limits_met)
      .def_ro("target_row", &Solution::target_row)
      .def_ro("adjustment_norm", &Solution::adjustment_norm)
      .def_ro("epsilon", &Solution::epsilon)
      .def("outcome", vector_copy<&Result::outcome>)
      .def("admissible", vector_copy<&Result::admissible>)
      .def("pareto", vector_copy<&Result::pareto>)
      .def("worst", vector_copy<&Result::worst>)
      .def("moderate", vector_copy<&Result::moderate>)
      .def("replies", vector_copy<&Result::replies>)
      .def("adjustment", matrix_view<&Result::adjustment>)
      .def("opponent_adjustment", matrix_view<&Result::opponent_adjustment>)
      .def("potential", matrix_view<&Result::potential>)
      .def_ro("candidates", &Solution::candidates)
      .def_ro("losses", &Solution::losses)
      .def_ro("certificate", &Solution::certificate)
      .def("arguments", solved_arguments)
      .def("named_game", named_game)
      .def("report", described_text<whole_report>)
      .def("json", described_text<result_json>)
      .def("html", described_text<result_page>)
      .def("warnings", [](const Solution& solution, const GameNames& names) {
        return described(solution, names, detail::solve_warnings);
      });
}

}  // namespace vecgame::python
