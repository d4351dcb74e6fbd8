#include "base/names.hpp"
#include "cli/commands.hpp"
#include "io/output_file.hpp"
#include "python/convert.hpp"
#include "python/long_calls.hpp"
#include "vecgame/error.hpp"
#include "vecgame/version.hpp"

namespace vecgame::python {
namespace {

void raise_input_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(exported("InputError").ptr(), to_str(error.what()).ptr());
  }
}

int run_command(const nb::list& words) {
  std::vector<std::string> arguments = {"vecgame"};
  for (const nb::handle word : words) arguments.push_back(argument_of(word));
  std::vector<const char*> argv(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].c_str();
  return without_gil(
      [&] { return detail::run_vecgame(static_cast<int>(arguments.size()), argv.data()); });
}

void write_file(nb::handle path, std::string_view text) {
  const std::string name = argument_of(path);
  without_gil([&] {
    detail::OutputFile file(name);
    file.write(text);
    file.commit();
  });
}

std::string describe_unknown(std::string_view kind, std::string_view name,
                             const std::vector<std::string>& known) {
  return detail::unknown_name(kind, name, {known.begin(), known.end()});
}

void bind_all(nb::module_& module) {
  // Objects that a daemon thread or a traceback holds at exit are not leaks that a user can mend.
  nb::set_leak_warnings(false);
  module.attr("version") = kVersion;
  nb::register_exception_translator(raise_input_error);
  module.def("run_command", run_command);
  module.def("unknown_name", describe_unknown);
  module.def("write_file", write_file);
  bind_analysis(module);
  bind_solve(module);
  bind_solve_batch(module);
  bind_field(module);
  bind_track(module);
  bind_parts(module);
  bind_planner(module);
  bind_pilot(module);
  bind_drives(module);
  bind_races(module);
  bind_stepped_race(module);
  bind_study(module);
}

}  // namespace
}  // namespace vecgame::python

NB_MODULE(_core, module) { vecgame::python::bind_all(module); }
