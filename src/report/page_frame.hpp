#pragma once

#include <span>
#include <string>
#include <string_view>

namespace vecgame::detail {

/// A self-contained page that runs the embedded module `script`, such as "web/track/main.js". It
/// carries every module that `script` imports, the style sheets of their folders, and `json`, which
/// the script gets from `pageData()` (web/common/page.js). Its policy forbids the network, and
/// neither `title` nor `json` can become markup.
std::string framed_page(std::string_view title, std::string_view script, std::string_view json);

/// Bytes as text for a page's JSON: deflated, then in Base64. `unpack()` in page.js undoes it.
std::string packed(std::string_view bytes);

/// Words as one line for a POSIX shell, quoted where they need it.
std::string shell_line(std::span<const std::string> words);

}  // namespace vecgame::detail
