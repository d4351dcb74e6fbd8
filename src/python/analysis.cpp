#include "game/analysis.hpp"

#include <sstream>

#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "report/analysis_report.hpp"

namespace vecgame::python {
namespace {

Floats chances_of(const Eigen::VectorXd& chances) {
  return to_numpy(std::vector(chances.begin(), chances.end()));
}

std::optional<std::pair<Floats, Floats>> mixed_nash(const detail::NamedGame& named) {
  const auto play = without_gil([&] {
    const detail::GameView view(named);
    return detail::mixed_equilibrium(detail::weighted_costs(Game(view).ego),
                                     detail::weighted_costs(Game(view).opponent));
  });
  if (!play) return std::nullopt;
  return std::pair(chances_of(play->rows), chances_of(play->columns));
}

/// The JSON and the report.
std::pair<std::string, nb::str> analyzed(const detail::NamedGame& named) {
  const auto [json, report] = without_gil([&] {
    const detail::GameView view(named);
    const Matrix ego = detail::weighted_costs(Game(view).ego),
                 opponent = detail::weighted_costs(Game(view).opponent);
    const detail::Analysis analysis = detail::analyze(view, ego, opponent);
    std::ostringstream text;
    detail::write_analysis_json(text, ego, analysis);
    return std::pair(text.str(), detail::analysis_report(named, ego, opponent, analysis));
  });
  return {json, to_str(report)};
}

}  // namespace

void bind_analysis(nb::module_& module) {
  nb::class_<detail::NamedGame>(module, "NamedGame")
      .def("mixed_nash", mixed_nash)
      .def("analyze", analyzed);
}

}  // namespace vecgame::python
