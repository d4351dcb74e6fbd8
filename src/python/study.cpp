#include "app/race_request.hpp"
#include "app/study_run.hpp"
#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "report/study_report.hpp"

namespace vecgame::python {
namespace {

detail::StudyRequest study_request(nb::handle study, nb::handle scenario, nb::handle tracks,
                                   std::optional<std::int64_t> races,
                                   std::optional<std::uint64_t> seed, const nb::list& assignments) {
  detail::StudyRequest request = {.study = argument_of(study),
                                  .scenario = optional_argument_of(scenario),
                                  .tracks = optional_argument_of(tracks),
                                  .races = races,
                                  .seed = seed};
  for (const nb::handle each : assignments) request.assignments.push_back(argument_of(each));
  return request;
}

/// The JSON, the report, the page, and the warnings given on the way.
nb::tuple complete_study(const detail::StudyRequest& request, nb::handle out,
                         std::optional<std::int64_t> threads, nb::handle progress) {
  detail::StudyOptions options = {.out = argument_of(out),
                                  .threads = detail::checked_threads(threads)};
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
    const detail::StudyResult result = detail::run_study(detail::read_study(request), options);
    texts = {detail::study_json(result), detail::study_report(result), detail::study_page(result)};
  };
  run_interruptibly(work, [&] {
    if (!progress.is_none() && total > 0) progress(done.load(), total.load());
  });

  return nb::make_tuple(to_str(texts[0]), to_str(texts[1]), to_str(texts[2]), to_strs(warnings));
}

}  // namespace

void bind_study(nb::module_& module) {
  const auto any = nb::arg().none();
  module.def("study_request", study_request, any, any, any, any, any, any);
  nb::class_<detail::StudyRequest>(module, "StudyRequest")
      .def("run", complete_study, any, any, any);
}

}  // namespace vecgame::python
