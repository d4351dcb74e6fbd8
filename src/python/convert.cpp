#include "python/convert.hpp"

#include "base/names.hpp"
#include "game/methods.hpp"
#include "vecgame/error.hpp"

namespace vecgame::python {

nb::object copy_of(CostView costs) {
  const auto rows = static_cast<std::size_t>(costs.rows());
  const auto columns = static_cast<std::size_t>(costs.columns());
  return to_numpy(std::vector(costs.data(), costs.data() + rows * columns), {rows, columns});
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

nb::list to_strs(std::span<const std::string> texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_str(text));
  return list;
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
