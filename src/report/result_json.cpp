#include "report/result_json.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <ostream>

namespace vecgame::detail {
namespace {

using ResultJson = nlohmann::ordered_json;

template <class T>
ResultJson null_unless(bool present, const T& value) {
  return present ? ResultJson(value) : ResultJson();
}

ResultJson candidates_json(const Result& result) {
  ResultJson list = ResultJson::array();
  for (const Candidate& candidate : result.candidates) {
    ResultJson& entry = list.emplace_back(ResultJson{{"row", candidate.row}});
    if (result.method == Method::kJoint) entry["column"] = candidate.column;
    entry["feasible"] = candidate.feasible;
    entry["norm"] = null_unless(candidate.feasible, candidate.norm);
  }
  return list;
}

ResultJson losses_json(const Result& result) {
  ResultJson list;
  for (const Loss& each : result.losses)
    list.push_back({{"loss", each.loss}, {"bound", each.bound}});
  return list;
}

ResultJson all_but_matrices(const Result& result, const std::vector<std::string>& warnings) {
  const Certificate& certificate = result.certificate;
  return {{"method", name_of(result.method)},
          {"row", result.row},
          {"column", result.column},
          {"outcome", result.outcome},
          {"admissible", result.admissible},
          {"pareto", result.pareto},
          {"worst", result.worst},
          {"moderate", result.moderate},
          {"limits_met", result.limits_met},
          {"adjusted", result.adjusted},
          {"candidates", candidates_json(result)},
          {"target_row", null_unless(result.adjusted, result.target_row)},
          {"adjustment_norm", null_unless(result.adjusted, result.adjustment_norm)},
          {"epsilon", null_unless(result.adjusted, result.epsilon)},
          {"losses", losses_json(result)},
          {"certificate",
           {{"pareto_optimal", certificate.pareto_optimal},
            {"avoids_worst_case", certificate.avoids_worst_case},
            {"security_policy", certificate.security_policy},
            {"nash", certificate.nash},
            {"unique_nash", certificate.unique_nash}}},
          {"warnings", warnings}};
}

void write_matrix_member(std::ostream& out, const char* key, const Matrix& matrix) {
  out << ",\"" << key << "\":";
  if (matrix.size() == 0) {
    out << "null";
    return;
  }
  fmt::memory_buffer line;
  for (Index i = 0; i < matrix.rows(); ++i) {
    line.clear();
    line.push_back(i == 0 ? '[' : ',');
    for (Index j = 0; j < matrix.cols(); ++j) {
      line.push_back(j == 0 ? '[' : ',');
      // Adding 0 turns -0 into 0.
      fmt::format_to(fmt::appender(line), FMT_COMPILE("{}"), matrix(i, j) + 0.0);
    }
    line.push_back(']');
    out.write(line.data(), static_cast<std::streamsize>(line.size()));
  }
  out << ']';
}

}  // namespace

void write_result_json(std::ostream& out, const Result& result,
                       const std::vector<std::string>& warnings) {
  std::string members =
      all_but_matrices(result, warnings).dump(-1, ' ', false, ResultJson::error_handler_t::replace);
  members.pop_back();  // The closing brace, which must wait for the matrices.
  out << members;
  write_matrix_member(out, "adjustment", result.adjustment);
  if (result.method == Method::kJoint) {
    write_matrix_member(out, "opponent_adjustment", result.opponent_adjustment);
  }
  write_matrix_member(out, "potential", result.potential);
  out << "}\n";
}

}  // namespace vecgame::detail
