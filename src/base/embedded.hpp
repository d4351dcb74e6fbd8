#pragma once

#include <span>
#include <string_view>

namespace vecgame::detail {

/// A file of the project, compiled into the program by `vecgame_embed` (cmake/embed.cmake).
struct EmbeddedFile {
  std::string_view path;
  std::string_view text;

  /// The file's name without its folder and ending.
  std::string_view stem() const {
    const std::string_view name = path.substr(path.rfind('/') + 1);
    return name.substr(0, name.rfind('.'));
  }
};

}  // namespace vecgame::detail
