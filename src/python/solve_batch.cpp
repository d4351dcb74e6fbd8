#include <cstdint>
#include <limits>

#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "vecgame/error.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::python {
namespace {

/// Some milliseconds of work. Less does not need to answer Ctrl-C, nor pay for starting a thread.
constexpr std::size_t kCostsWorthAThread = 1'000'000;

/// One player in each game of a batch. Weights and limits have a row for each game, or one for all.
class BatchPlayer {
 public:
  BatchPlayer(const Doubles<4>& costs, const Doubles<2>& weights, const Doubles<2>* limits)
      : costs_(costs), weights_(weights), limits_(limits), objectives_(costs.shape(1)) {}

  std::span<const Objective> in_game(std::size_t game) {
    const auto rows = static_cast<Index>(costs_.shape(2));
    const auto columns = static_cast<Index>(costs_.shape(3));
    const double* costs = costs_.data() + game * objectives_.size() * rows * columns;
    const double* weight = row_for(weights_, game);
    const double* limit = limits_ != nullptr ? row_for(*limits_, game) : nullptr;
    for (Objective& objective : objectives_) {
      objective = {{costs, rows, columns}, *weight++, limit != nullptr ? *limit++ : kNoLimit};
      costs += rows * columns;
    }
    return objectives_;
  }

 private:
  static const double* row_for(const Doubles<2>& table, std::size_t game) {
    return table.data() + (table.shape(0) == 1 ? 0 : game * table.shape(1));
  }

  const Doubles<4>& costs_;
  const Doubles<2>& weights_;
  const Doubles<2>* limits_;
  std::vector<Objective> objectives_;
};

struct BatchChoices {
  BatchChoices(std::size_t games, std::size_t objectives)
      : row(games),
        column(games),
        target_row(games),
        adjusted(games),
        limits_met(games),
        adjustment_norm(games),
        outcome(games * objectives) {}

  void set(std::size_t i, const Game& game, const Choice& choice) {
    row[i] = choice.row;
    column[i] = choice.column;
    target_row[i] = choice.adjusted ? choice.target_row : -1;
    adjusted[i] = choice.adjusted ? 1 : 0;
    limits_met[i] = choice.limits_met ? 1 : 0;
    adjustment_norm[i] =
        choice.adjusted ? choice.adjustment_norm : std::numeric_limits<double>::quiet_NaN();
    for (std::size_t k = 0; k < game.ego.size(); ++k) {
      outcome[i * game.ego.size() + k] = game.ego[k].costs(choice.row, choice.column);
    }
  }

  std::vector<Index> row, column, target_row;
  std::vector<std::uint8_t> adjusted, limits_met;
  std::vector<double> adjustment_norm, outcome;
};

/// Python has checked that the arrays agree in their numbers of games and objectives.
auto solve_batch(const Doubles<4>& ego_costs, const Doubles<4>& opponent_costs,
                 const Doubles<2>& weights, const Doubles<2>& opponent_weights,
                 const Doubles<2>& limits, std::string_view method, std::optional<double> epsilon,
                 nb::handle expected) {
  const detail::Outlook outlook = outlook_from(expected);
  const std::size_t games = ego_costs.shape(0);
  const std::size_t objectives = ego_costs.shape(1);
  Solver solver({method_of(method), epsilon});
  BatchPlayer ego(ego_costs, weights, &limits);
  BatchPlayer opponent(opponent_costs, opponent_weights, nullptr);
  BatchChoices choices(games, objectives);

  const auto work = [&](const StopRequest& stop) {
    for (std::size_t i = 0; i < games && !stop.made(); ++i) {
      const Game game = outlook.on(ego.in_game(i), opponent.in_game(i));
      try {
        choices.set(i, game, solver.choose(game));
      } catch (const InputError& error) {
        throw InputError("game " + std::to_string(i) + ": " + error.what());
      }
    }
  };
  if (ego_costs.size() > kCostsWorthAThread) {
    run_interruptibly(work);
  } else {
    without_gil([&] { work(StopRequest()); });
  }
  return std::tuple(to_numpy(std::move(choices.row)), to_numpy(std::move(choices.column)),
                    to_numpy(std::move(choices.outcome), {games, objectives}),
                    to_numpy(std::move(choices.limits_met)), to_numpy(std::move(choices.adjusted)),
                    to_numpy(std::move(choices.target_row)),
                    to_numpy(std::move(choices.adjustment_norm)));
}

}  // namespace

void bind_solve_batch(nb::module_& module) {
  const auto array = nb::arg().noconvert();
  module.def("solve_batch", solve_batch, array, array, array, array, array, nb::arg(),
             nb::arg().none(), nb::arg());
}

}  // namespace vecgame::python
