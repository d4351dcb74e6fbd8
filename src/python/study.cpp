#include <cstring>

#include "app/race_request.hpp"
#include "app/study_run.hpp"
#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "python/races.hpp"
#include "report/study_report.hpp"
#include "study/thread_pool.hpp"

namespace vecgame::python {
namespace {

detail::StudyRequest study_request(nb::handle study, nb::handle scenario, nb::handle tracks,
                                   std::optional<std::int64_t> races,
                                   std::optional<std::uint64_t> seed, const nb::list& assignments,
                                   const std::optional<std::string>& goal, std::int64_t budget,
                                   const std::vector<std::string>& drivers) {
  detail::StudyRequest request = {.study = argument_of(study),
                                  .scenario = optional_argument_of(scenario),
                                  .tracks = optional_argument_of(tracks),
                                  .races = races,
                                  .seed = seed,
                                  .goal = goal,
                                  .budget = budget,
                                  .outside_drivers = drivers};
  for (const nb::handle each : assignments) request.assignments.push_back(argument_of(each));
  return request;
}

/// Hands each race to vecgame._processes.Crew, with a search's trial as bytes.
class PythonCrew final : public detail::Crew {
 public:
  explicit PythonCrew(nb::handle crew)
      : crew_(crew), capacity_(nb::cast<int>(crew.attr("capacity"))) {}

  int capacity() const override { return capacity_; }

  void hand_out(detail::WorkUnit unit) override {
    const nb::gil_scoped_acquire held;
    crew_.attr("hand_out")(
        unit.first, unit.races,
        unit.trial ? nb::bytes(&*unit.trial, sizeof(detail::Trial)) : nb::bytes(""));
  }

  std::optional<detail::DoneUnit> collect(std::chrono::milliseconds patience) override {
    const nb::gil_scoped_acquire held;
    const nb::object found = crew_.attr("collect")(static_cast<double>(patience.count()) / 1000);
    if (found.is_none()) return std::nullopt;
    detail::DoneUnit done{{nb::cast<std::int64_t>(found[0]), nb::cast<std::int64_t>(found[1])},
                          nb::cast<double>(found[2]),
                          {},
                          nb::cast<double>(found[4])};
    const auto table = nb::cast<Doubles<2>>(found[3]);
    for (std::size_t row = 0; row < table.shape(0); ++row)
      done.figures.push_back(figures_at(table, row));
    return done;
  }

 private:
  nb::handle crew_;
  int capacity_;
};

/// A race's scenario, its combination of settings, and the seed and number of its start.
auto planned_race(const detail::Study& study, std::int64_t race, const nb::bytes& chosen) {
  detail::Trial trial;
  const bool searched = chosen.size() == sizeof trial;
  if (searched) std::memcpy(&trial, chosen.c_str(), sizeof trial);
  const detail::RacePlace place =
      searched ? detail::RacePlace{race, trial.start, trial.group} : study.place_of(race);
  const detail::Scenario scenario = study.scenario_for(
      place.group, searched ? study.picks(trial) : study.picks(place.combination));
  return std::tuple(Races{{scenario, study.seed, 0, 1, study.starts}},
                    std::pair(place.combination, place.group), study.seed, place.start);
}

/// The JSON, the report, the page, the warnings given on the way, and the study as it was raced.
auto complete_study(const detail::Study& study, nb::handle out, std::optional<std::int64_t> threads,
                    nb::handle progress, nb::handle workers) {
  detail::StudyOptions options = {.out = argument_of(out),
                                  .threads = detail::checked_threads(threads)};
  std::optional<PythonCrew> crew;
  if (!workers.is_none()) options.crew = &crew.emplace(workers);
  detail::Study raced;
  std::vector<std::string> warnings;
  options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  std::atomic<std::int64_t> done = 0;
  std::atomic<std::int64_t> total = 0;
  std::array<std::string, 3> texts;

  const auto work = [&](const StopRequest& stop) {
    options.watch = [&](const detail::StudyProgress& now) {
      stop.throw_if_made();
      done = now.done;
      total = now.total;
    };
    detail::StudyResult result = detail::run_study(study, options);
    texts = study.goal ? std::array{search_json(result), search_report(result), search_page(result)}
                       : std::array{study_json(result), study_report(result), study_page(result)};
    raced = std::move(result.study);
  };
  run_interruptibly(work, [&] {
    if (!progress.is_none() && total > 0) progress(done.load(), total.load());
  });

  return std::tuple(to_str(texts[0]), to_str(texts[1]), to_str(texts[2]), to_strs(warnings),
                    std::move(raced));
}

}  // namespace

void bind_study(nb::module_& module) {
  const auto any = nb::arg().none();
  module.def("study_request", study_request, any, any, any, any, any, any, any, any, any);
  module.def("available_cores", detail::available_cores);
  nb::class_<detail::StudyRequest>(module, "StudyRequest")
      .def("read", [](const detail::StudyRequest& request) {
        detail::Study study;
        run_interruptibly(
            [&](const StopRequest& /*stop*/) { study = detail::read_study(request); });
        return study;
      });
  nb::class_<detail::Study>(module, "Study")
      .def("run", complete_study, any, any, any, any)
      .def("take_own_code",
           [](detail::Study& study, std::vector<std::string> objectives, std::string code,
              std::string program) {
             study.outside_objectives = std::move(objectives);
             study.code_digest = std::move(code);
             study.program_digest = std::move(program);
           })
      .def("race", planned_race);
}

}  // namespace vecgame::python
