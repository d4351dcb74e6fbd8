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
    if (result.method == Method::kJoint || !result.replies.empty())
      entry["column"] = candidate.column;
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
  ResultJson members = {{"method", name_of(result.method)},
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
  if (!result.replies.empty()) members["replies"] = result.replies;
  return members;
}

void write_matrix(std::ostream& out, const Matrix& matrix) {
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

void write_matrix_member(std::ostream& out, const char* key, const Matrix& matrix) {
  write_matrix(out << ",\"" << key << "\":", matrix);
}

void write_all_but_the_brace(std::ostream& out, const ResultJson& members) {
  const std::string text = members.dump(-1, ' ', false, ResultJson::error_handler_t::replace);
  out << std::string_view(text).substr(0, text.size() - 1);
}

}  // namespace

void write_field_json(std::ostream& out, const FieldResult& result,
                      const std::vector<std::string>& warnings) {
  ResultJson members = all_but_matrices(result, warnings);
  members.erase("column");
  members.erase("replies");
  members["columns"] = result.columns;
  write_all_but_the_brace(out, members);
  for (const auto& [key, parts] :
       {std::pair("adjustments", &result.adjustments), {"potentials", &result.potentials}}) {
    out << ",\"" << key << "\":";
    for (const Matrix& part : *parts)
      write_matrix(out << (&part == parts->data() ? '[' : ','), part);
    out << (parts->empty() ? "null" : "]");
  }
  out << "}\n";
}

void write_result_json(std::ostream& out, const Result& result,
                       const std::vector<std::string>& warnings) {
  write_all_but_the_brace(out, all_but_matrices(result, warnings));
  write_matrix_member(out, "adjustment", result.adjustment);
  if (result.method == Method::kJoint) {
    write_matrix_member(out, "opponent_adjustment", result.opponent_adjustment);
  }
  write_matrix_member(out, "potential", result.potential);
  out << "}\n";
}

}  // namespace vecgame::detail
