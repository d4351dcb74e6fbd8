#include <algorithm>

#include "game/methods.hpp"

namespace vecgame {

std::string_view name_of(Method method) {
  const auto index = static_cast<std::size_t>(method);
  return index < detail::kMethodNames.size() ? detail::kMethodNames[index] : "";
}

std::optional<Method> method_named(std::string_view name) {
  const auto index = std::ranges::find(detail::kMethodNames, name) - detail::kMethodNames.begin();
  if (index == std::ssize(detail::kMethodNames)) return std::nullopt;
  return static_cast<Method>(index);
}

}  // namespace vecgame
