#pragma once

#include <span>
#include <string_view>

namespace vecgame::fuzz {

/// Gives bytes to a family of readers. They may accept them or throw InputError; any other
/// exception, or a result that breaks a reader's promise, is a fault and is thrown on.
struct Target {
  std::string_view name;
  void (*read)(std::string_view bytes);

  /// Whether the bytes were accepted.
  bool run(std::string_view bytes) const;
};

std::span<const Target> targets();

}  // namespace vecgame::fuzz
