#include <utility>

#include "vecgame/game/result.hpp"

namespace vecgame {
namespace {

constexpr std::pair<Method, std::string_view> kMethodNames[] = {{Method::kScalar, "scalar"},
                                                                {Method::kPaper, "paper"},
                                                                {Method::kCertified, "certified"},
                                                                {Method::kJoint, "joint"}};

}  // namespace

std::string_view name_of(Method method) {
  for (const auto& [known, name] : kMethodNames) {
    if (known == method) return name;
  }
  return {};
}

std::optional<Method> method_named(std::string_view name) {
  for (const auto& [method, known] : kMethodNames) {
    if (known == name) return method;
  }
  return std::nullopt;
}

}  // namespace vecgame
