#include "python/convert.hpp"

#include "base/names.hpp"
#include "game/methods.hpp"

namespace vecgame::python {

Floats candidates_array(const Trajectories& candidates) {
  const std::size_t count = candidates.size(), samples = candidates.samples();
  return to_numpy(numbers_in<Waypoint>({candidates.data(), count * samples}),
                  {count, samples, Row<Waypoint>().size()});
}

ObjectiveTuples objective_tuples(std::span<const Objective> objectives) {
  ObjectiveTuples tuples;
  for (const auto& [costs, weight, limit] : objectives) {
    const std::size_t rows = costs.rows(), columns = costs.columns();
    std::vector copy(costs.data(), costs.data() + rows * columns);
    tuples.emplace_back(to_numpy(std::move(copy), {rows, columns}), weight, limit);
  }
  return tuples;
}

std::string argument_of(nb::handle text) {
  const auto bytes = nb::cast<nb::bytes>(nb::module_::import_("os").attr("fsencode")(text));
  std::string argument(bytes.c_str(), bytes.size());
  if (argument.find('\0') != std::string::npos) {
    throw InputError(std::string(nb::repr(text).c_str()) + ": a name cannot hold a null byte");
  }
  return argument;
}

std::optional<std::string> optional_argument_of(nb::handle text) {
  if (text.is_none()) return std::nullopt;
  return argument_of(text);
}

nb::str to_str(std::string_view text) {
  PyObject* const decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

Texts to_strs(std::span<const std::string> texts) {
  Texts strs;
  for (const std::string& text : texts) strs.push_back(to_str(text));
  return strs;
}

Texts messages_of(std::span<const TrackWarning> warnings) {
  Texts messages;
  for (const TrackWarning& warning : warnings) messages.push_back(to_str(warning.message));
  return messages;
}

detail::Outlook outlook_from(nb::handle fields) {
  if (fields.is_none()) return {};
  auto [expect, belief, risk, keep] =
      nb::cast<std::tuple<Index, std::vector<double>, std::optional<double>, bool>>(fields);
  return {expect, std::move(belief), risk, keep};
}

nb::tuple outlook_fields(const Game& game) {
  return nb::make_tuple(game.expect, detail::Outlook::of(game).belief, game.limit_risk,
                        game.keep_worst);
}

Method method_of(std::string_view name) {
  if (const std::optional<Method> method = method_named(name)) return *method;
  throw InputError(detail::unknown_name(
      "method", name, {detail::kMethodNames.begin(), detail::kMethodNames.end()}));
}

}  // namespace vecgame::python
