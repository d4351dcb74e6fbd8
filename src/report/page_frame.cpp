#include "report/page_frame.hpp"

#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <vector>

#include "base/embedded.hpp"
#include "vecgame/version.hpp"

namespace vecgame::detail {

std::span<const EmbeddedFile> web_files();

namespace {

/// Modules' sources by their paths, with each import rewritten to name such a path.
using PageModules = std::map<std::string, std::string>;

constexpr std::string_view kPageTemplate = R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="vecgame {version}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{styles}</style>
<script type="importmap">{{"imports": {{{imports}}}}}</script>
</head>
<body>
<noscript>This page draws itself with JavaScript, which is turned off.</noscript>
<script type="application/json" id="page-data">{json}</script>
<script type="module">import "{script}";</script>
</body>
</html>
)";

std::string to_base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      bits = bits << 8U | (i < count ? static_cast<unsigned char>(bytes[at + i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= count ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

std::string with_replaced(std::string_view text, char from, std::string_view to) {
  std::string result;
  result.reserve(text.size());
  for (const char c : text) {
    if (c == from) {
      result += to;
    } else {
      result += c;
    }
  }
  return result;
}

std::string_view web_file(std::string_view path) {
  for (const EmbeddedFile& file : web_files()) {
    if (file.path == path) return file.text;
  }
  throw std::logic_error(fmt::format("{} is not embedded in the program", path));
}

/// A module loaded from a data: address has no folder, so it cannot import by a relative path.
void add_page_module(const std::filesystem::path& path, PageModules& modules) {
  const auto [entry, is_new] = modules.try_emplace(path.generic_string());
  if (!is_new) return;
  constexpr std::string_view kImport = " from \".";
  std::string_view rest = web_file(entry->first);
  std::string& source = entry->second;
  for (auto at = rest.find(kImport); at != std::string_view::npos; at = rest.find(kImport)) {
    const std::size_t begin = at + kImport.size() - 1;
    const std::size_t end = rest.find('"', begin);
    const auto imported = (path.parent_path() / rest.substr(begin, end - begin)).lexically_normal();
    add_page_module(imported, modules);
    source.append(rest.substr(0, begin)).append(imported.generic_string());
    rest.remove_prefix(end);
  }
  source += fmt::format("{}//# sourceURL={}\n", rest, entry->first);
}

std::string import_map_entries(const PageModules& modules) {
  std::vector<std::string> entries;
  for (const auto& [path, source] : modules) {
    entries.push_back(
        fmt::format("\n\"{}\": \"data:text/javascript;base64,{}\"", path, to_base64(source)));
  }
  return fmt::format("{}", fmt::join(entries, ","));
}

std::string styles_beside(const PageModules& modules) {
  std::string styles;
  for (const EmbeddedFile& file : web_files()) {
    const std::string_view folder = file.path.substr(0, file.path.rfind('/') + 1);
    const auto in_folder = [&](const auto& entry) { return entry.first.starts_with(folder); };
    if (file.path.ends_with(".css") && std::ranges::any_of(modules, in_folder)) styles += file.text;
  }
  return styles;
}

}  // namespace

std::string framed_page(std::string_view title, std::string_view script, std::string_view json) {
  PageModules modules;
  add_page_module(script, modules);
  // In JSON, "<" can stand only inside a string, where this escape means the same.
  return fmt::format(
      kPageTemplate, fmt::arg("version", kVersion), fmt::arg("script", script),
      fmt::arg("title", with_replaced(with_replaced(title, '&', "&amp;"), '<', "&lt;")),
      fmt::arg("styles", styles_beside(modules)), fmt::arg("imports", import_map_entries(modules)),
      fmt::arg("json", with_replaced(json, '<', "\\u003c")));
}

std::string packed(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string deflated(size, '\0');
  const int status = compress(reinterpret_cast<Bytef*>(deflated.data()), &size,
                              reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  if (status != Z_OK) throw std::runtime_error("there is not enough memory to compress the page");
  return to_base64({deflated.data(), size});
}

std::string shell_line(std::span<const std::string> words) {
  constexpr std::string_view kPlain =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,:/@%";
  std::vector<std::string> quoted;
  for (const std::string& word : words) {
    const bool plain = !word.empty() && word.find_first_not_of(kPlain) == std::string::npos;
    quoted.push_back(plain ? word : "'" + with_replaced(word, '\'', R"('\'')") + "'");
  }
  return fmt::format("{}", fmt::join(quoted, " "));
}

}  // namespace vecgame::detail
