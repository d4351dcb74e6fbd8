#include "report/page_decision.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "game/certificate.hpp"

namespace vecgame::detail {
namespace {

constexpr Index kMostActionsShown = 128;
constexpr std::size_t kMostObjectivesShown = 12;

/// Every action, or else those that matter most and an even sample of the rest.
std::vector<Index> actions_shown(Index count, const std::vector<Index>& wanted) {
  if (count <= kMostActionsShown) return spread_indices(count, count);
  std::set<Index> shown;
  for (const Index action : wanted) {
    if (action >= 0 && std::ssize(shown) < kMostActionsShown / 2) shown.insert(action);
  }
  for (const Index action : spread_indices(count, kMostActionsShown - std::ssize(shown))) {
    shown.insert(action);
  }
  return {shown.begin(), shown.end()};
}

std::vector<Index> rows_that_matter(const Result& result) {
  std::vector<Index> rows = {result.row, result.target_row};
  std::vector<Candidate> runners_up = result.candidates;
  std::erase_if(runners_up, [](const Candidate& candidate) { return !candidate.feasible; });
  std::ranges::stable_sort(runners_up, {}, &Candidate::norm);
  for (const Candidate& candidate : runners_up) rows.push_back(candidate.row);
  for (const auto* set : {&result.moderate, &result.pareto, &result.worst}) {
    rows.insert(rows.end(), set->begin(), set->end());
  }
  return rows;
}

std::span<const NamedObjective> objectives_shown(const NamedPlayer& player) {
  return {player.objectives.data(), std::min(player.objectives.size(), kMostObjectivesShown)};
}

PageJson player_facts(const NamedPlayer& player, const std::vector<Index>& shown, Index count) {
  PageJson labels = PageJson::array();
  for (const Index action : shown) {
    if (action < std::ssize(player.actions)) labels.push_back(page_label(player.actions[action]));
  }
  PageJson objectives = PageJson::array();
  for (const NamedObjective& objective : objectives_shown(player)) {
    const std::string name =
        objective.name.empty() ? "objective " + std::to_string(objectives.size()) : objective.name;
    objectives.push_back({{"name", page_label(name)},
                          {"weight", objective.weight},
                          {"limit", objective.limit}});  // No limit becomes null.
  }
  return {{"actionCount", count},
          {"shown", std::ssize(shown) < count ? PageJson(shown) : PageJson()},
          {"labels", std::move(labels)},
          {"objectiveCount", player.objectives.size()},
          {"objectives", std::move(objectives)}};
}

PageJson choice_facts(const Result& result) {
  const Certificate& certificate = result.certificate;
  return {{"method", name_of(result.method)},
          {"row", result.row},
          {"column", result.column},
          {"adjusted", result.adjusted},
          {"limitsMet", result.limits_met},
          {"targetRow", result.target_row},
          {"norm", result.adjustment_norm},
          {"moderateCount", result.moderate.size()},
          {"feasibleCount", std::ranges::count(result.candidates, true, &Candidate::feasible)},
          {"certificate",
           {{"pareto_optimal", certificate.pareto_optimal},
            {"avoids_worst_case", certificate.avoids_worst_case},
            {"security_policy", certificate.security_policy},
            {"nash", certificate.nash},
            {"unique_nash", certificate.unique_nash}}}};
}

/// For each row: the sets that hold it and whether it is a candidate, as bits, above them the first
/// limit that it breaks, and then any reply and any norm.
void write_standings(const NamedGame& game, const Result& result, PageDecision& page) {
  for (const Index row : page.rows) {
    const auto in = [row](const auto& set) { return std::ranges::binary_search(set, row); };
    const auto candidate = std::ranges::find_if(result.candidates, [&](const Candidate& c) {
      return c.row == row && (result.method != Method::kJoint || c.column == result.column);
    });
    const bool tried = candidate != result.candidates.end();
    const bool feasible = tried && candidate->feasible;
    // Counted from 1, or 0 for none.
    std::int64_t broken = 0;
    for (std::size_t k = game.ego.objectives.size(); k-- > 0;) {
      const NamedObjective& objective = game.ego.objectives[k];
      if (limited_cost(result, k, objective.costs, row) > objective.limit)
        broken = static_cast<std::int64_t>(k) + 1;
    }
    page.exact.integer(in(result.pareto) + 2 * in(result.worst) + 4 * in(result.moderate) +
                       8 * tried + 16 * feasible + 32 * broken);
    if (!result.replies.empty()) page.exact.integer(result.replies[row]);
    if (feasible) page.exact.short_real(candidate->norm);
  }
}

void write_played_column(const NamedGame& game, const Result& result, PageDecision& page) {
  const auto objectives = objectives_shown(game.ego);
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    for (const Index row : page.rows)
      page.exact.short_real(judged_cost(result, objectives[k].costs, row));
    page.exact.integer(k < result.losses.size());
    if (k >= result.losses.size()) continue;
    page.exact.real(result.losses[k].loss);
    page.exact.real(result.losses[k].bound);
  }
}

void write_matrices(const NamedGame& game, const Result& result, const MatrixDetail& detail,
                    PageDecision& page) {
  const bool exact = std::ssize(page.rows) * std::ssize(page.columns) <= detail.exact_cells;
  const auto part = [&](const Matrix& whole) -> Matrix { return whole(page.rows, page.columns); };
  const auto write = [&](const Matrix& values) {
    page.matrices.matrix(values, exact ? 0 : detail.levels);
  };
  for (const NamedObjective& objective : objectives_shown(game.ego)) write(part(objective.costs));

  Matrix opponent = Matrix::Zero(std::ssize(page.rows), std::ssize(page.columns));
  for (const NamedObjective& objective : game.opponent.objectives) {
    opponent += objective.weight * part(objective.costs);
  }
  write(opponent);
  const bool apart = detail.opponent_objectives && game.opponent.objectives.size() > 1;
  page.facts["opponentApart"] = apart;
  if (apart) {
    for (const auto& objective : objectives_shown(game.opponent)) write(part(objective.costs));
  }

  // By the closed form, φ − C2 is constant along each row, and so takes almost no room.
  const bool derived = !exact && result.method != Method::kJoint;
  page.facts["derived"] = derived;
  if (!result.adjusted) return;
  write(part(result.adjustment));
  Matrix potential = part(result.potential);
  if (derived) potential -= opponent;
  write(potential);
  if (result.method == Method::kJoint) write(part(result.opponent_adjustment));
}

}  // namespace

PageDecision page_decision(const NamedGame& game, const Result& result,
                           const MatrixDetail& detail) {
  const Matrix& first = game.ego.objectives.front().costs;
  PageDecision page;
  page.rows = actions_shown(first.rows(), rows_that_matter(result));
  page.columns = actions_shown(first.cols(), {result.column});
  page.facts = choice_facts(result);
  page.facts["ego"] = player_facts(game.ego, page.rows, first.rows());
  page.facts["opponent"] = player_facts(game.opponent, page.columns, first.cols());
  PageJson belief = PageJson::array();
  for (const Index column : page.columns) {
    if (!game.outlook.belief.empty())
      belief.push_back(std::round(1000 * game.outlook.belief[column]) / 1000);
  }
  page.facts["outlook"] = {
      {"bestReply", !result.replies.empty()},
      {"belief", std::move(belief)},
      {"limitRisk", game.outlook.limit_risk ? PageJson(*game.outlook.limit_risk) : PageJson()},
      {"keepWorst", game.outlook.keep_worst}};
  write_standings(game, result, page);
  write_played_column(game, result, page);
  write_matrices(game, result, detail, page);
  return page;
}

}  // namespace vecgame::detail
