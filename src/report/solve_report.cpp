#include "report/solve_report.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "game/methods.hpp"
#include "report/solve_rows.hpp"
#include "report/solve_words.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kMostChancesShown = 12;

std::string choice_section(const NamedGame& game, const Result& result, std::string opening) {
  std::vector<std::string> costs;
  for (std::size_t k = 0; k < result.outcome.size(); ++k) {
    const double limit = game.ego.objectives[k].limit;
    costs.push_back(fmt::format("{} = {:g}{}", objective_words(game.ego, k),
                                result.outcome[k] + 0.0,
                                limit == kNoLimit ? "" : fmt::format(" (limit {:g})", limit)));
  }
  if (opening.empty()) {
    opening = fmt::format("Ego plays row {} and the opponent column {}, by the {} method.\n",
                          action_words(game.ego, result.row),
                          action_words(game.opponent, result.column), name_of(result.method));
  }
  return opening + wrapped_paragraph(fmt::format("Ego's costs there: {}.", fmt::join(costs, ", ")));
}

std::string outlook_words(const Outlook& outlook) {
  std::string text = outlook.expect == kBestReply
                         ? "The opponent is taken to answer each row with its best reply. "
                     : outlook.expect == kSecurityColumn
                         ? "The opponent is taken to play safe: that column has its least "
                           "worst-case weighted cost. "
                         : "The opponent is expected in that column. ";
  if (!outlook.belief.empty() && outlook.belief.size() <= kMostChancesShown)
    text +=
        fmt::format("Its columns have the probabilities {:.3g}. ", fmt::join(outlook.belief, ", "));
  if (outlook.limit_risk)
    text +=
        fmt::format("Each limit must hold in all columns but some of probability {:g} at most. ",
                    *outlook.limit_risk);
  if (outlook.keep_worst) text += "Worst rows are kept, and count as moderate. ";
  return text;
}

std::string rows_section(const NamedGame& game, const Result& result) {
  const bool limited =
      std::any_of(game.ego.objectives.begin(), game.ego.objectives.end(),
                  [](const NamedObjective& each) { return each.limit < kNoLimit; });
  std::string text = result.method == Method::kJoint ? "" : outlook_words(game.outlook);
  text += fmt::format("Ego's costs {}, where lower is better:",
                      result.replies.empty() ? "in that column" : "against those replies");
  std::string key =
      "A row is dominated when another is as good in every objective and better in one. A moderate "
      "row is neither dominated nor the worst for any objective.";
  if (!limited && !game.outlook.keep_worst && game.ego.objectives.size() > 1) {
    key += " That can rule out the safest row, so give a limit to whatever must not happen.";
  }
  return wrapped_paragraph(text) + "\n" + rows_table(game, result) + "\n" + wrapped_paragraph(key);
}

std::string fallback_words(const Result& result) {
  if (result.method == Method::kJoint) {
    return "Nothing was adjusted, because no cell is moderate for both players. Each fell back on "
           "its least worst-case weighted cost, among its moderate actions against the other's "
           "safest action, or among its undominated ones if none is moderate.";
  }
  const bool none = result.moderate.empty();
  const char* among = result.method == Method::kPaper ? "all rows"
                      : none ? "the undominated rows that best keep to any limits"
                             : "the moderate rows";
  return fmt::format(
      "Nothing was adjusted, because {}. Ego fell back on the least worst-case weighted cost among "
      "{}.",
      none ? "no row is moderate"
           : "the opponent would leave this column against every moderate row, so that none can "
             "be made an equilibrium",
      among);
}

std::string adjustment_words(const NamedGame& game, const Result& result) {
  const std::string adjusted = objective_words(game.ego, 0);
  const std::string target = action_words(game.ego, result.target_row);
  const std::string size = fmt::format(
      "The adjustment's size, the root of its summed squares{}, is {:g}",
      game.outlook.belief.empty() ? "" : " weighted by the belief", result.adjustment_norm);
  if (result.method == Method::kJoint) {
    return fmt::format(
        "Both players adjusted their first objective (ego's is {}) to agree on a cell that is "
        "moderate for both. {}, the least of these:",
        adjusted, size);
  }
  if (result.method == Method::kCertified) {
    return fmt::format(
        "Ego's costs for {} were adjusted until row {} is the best in those adjusted costs against "
        "every column. "
        "{}, "
        "and no moderate row takes less.",
        adjusted, target, size);
  }
  return fmt::format(
      "Ego's costs for {} were adjusted until row {} is an equilibrium with this column. {}, and "
      "no "
      "moderate row takes less. Ego then played the row with the least worst-case adjusted cost.",
      adjusted, target, size);
}

std::string method_section(const NamedGame& game, const Result& result) {
  if (result.method == Method::kScalar) {
    return wrapped_paragraph(
        "The scalar method adjusts nothing and rules out no row. Ego added up its objectives by "
        "their weights, and played the row whose worst case over all columns is least.");
  }
  if (is_baseline(result.method)) {
    return wrapped_paragraph(
        fmt::format("The {} method adjusts nothing. Of the rows that best keep to any limits, ego "
                    "played the one with {} there.",
                    name_of(result.method),
                    result.method == Method::kConstraint ? "the least first objective"
                    : result.method == Method::kReply
                        ? "the least weighted sum"
                        : "the least weighted worst objective, each scaled to its range,"));
  }
  if (!result.adjusted) return wrapped_paragraph(fallback_words(result));
  return wrapped_paragraph(adjustment_words(game, result)) +
         (result.method == Method::kJoint ? "\n" + joint_cells_table(game, result) : "");
}

std::string losses_section(const NamedGame& game, const Result& result) {
  std::vector<std::vector<std::string>> cells{{"objective", "loss", "at most"}};
  for (std::size_t k = 0; k < result.losses.size(); ++k) {
    cells.push_back({objective_words(game.ego, k), fmt::format("{:g}", result.losses[k].loss),
                     fmt::format("{:g}", result.losses[k].bound)});
  }
  return fmt::format("What row {} gives up, against playing safe for one objective alone:\n\n",
                     action_words(game.ego, result.target_row)) +
         aligned_table(cells, "lrr");
}

std::string certificate_section(const Result& result) {
  const Certificate& holds = result.certificate;
  const char* costs = result.adjusted ? "adjusted" : "weighted";
  const auto line = [](bool fact, const char* name, const std::string& meaning) {
    return std::vector<std::string>{fact ? "yes" : "no", name, meaning};
  };
  return "What is guaranteed, checked against the matrices apart from the solver:\n\n" +
         aligned_table(
             {line(holds.pareto_optimal, "Pareto optimal", "no row open to ego dominates this one"),
              line(holds.avoids_worst_case, "avoids the worst case",
                   "the row is not the worst for any objective"),
              line(holds.security_policy, "security policy",
                   fmt::format("no row has a lower worst-case {} cost", costs)),
              line(holds.nash, "Nash equilibrium",
                   fmt::format("in {} costs, neither player gains by moving alone", costs)),
              line(holds.unique_nash, "unique equilibrium", "it is the only such cell")},
             "lll");
}

}  // namespace

std::string solve_report(const NamedGame& game, const Result& result, const std::string& opening) {
  std::vector<std::string> sections{choice_section(game, result, opening)};
  for (const std::string& warning : solve_warnings(game, result)) {
    sections.push_back(wrapped_paragraph("Warning: " + warning));
  }
  sections.push_back(rows_section(game, result));
  sections.push_back(method_section(game, result));
  if (!result.losses.empty()) sections.push_back(losses_section(game, result));
  sections.push_back(certificate_section(result));
  return fmt::format("{}", fmt::join(sections, "\n"));
}

}  // namespace vecgame::detail
