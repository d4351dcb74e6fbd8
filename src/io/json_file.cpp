#include "io/json_file.hpp"

#include <fmt/format.h>

#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

namespace {

/// Where the text begins, past any comments above it.
std::size_t json_start(std::string_view text) {
  std::size_t at = 0;
  while ((at = text.find_first_not_of(" \t\n", at)) != text.npos) {
    const bool block = text.substr(at, 2) == "/*";
    if (!block && text[at] != '#' && text.substr(at, 2) != "//") return at;
    at = text.find(block ? "*/" : "\n", at + 1);
    if (at != text.npos && block) at += 2;
  }
  return text.size();
}

}  // namespace

bool looks_like_json(std::string_view text) {
  text.remove_prefix(json_start(text));
  if (text.starts_with('[')) text.remove_prefix(1 + json_start(text.substr(1)));
  return text.starts_with('{');
}

JsonFile::JsonFile(std::string_view text, std::string source) : source_(std::move(source)) {
  if (text.size() > kMaxJsonBytes)
    refuse("",
           fmt::format("it is too large; the limit for JSON is {} MiB", kMaxJsonBytes / kMebibyte));
  // The parser's own callback takes time with the square of a list's length, so depth is counted
  // here.
  const std::size_t start = json_start(text);
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = start; at < text.size(); ++at) {
    const char letter = text[at];
    if (quoted && letter == '\\') ++at;
    if (letter == '"') quoted = !quoted;
    if (!quoted) depth += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
    if (depth > kMaxNesting) refuse("", line_and_column(text, at) + ": it is nested too deeply");
  }
  try {
    root_ = nlohmann::json::parse(text.substr(start), nullptr, true, true);
  } catch (const nlohmann::json::parse_error& error) {
    const std::size_t at = std::min(start + error.byte - (error.byte > 0), text.size());
    refuse("",
           fmt::format("{}: {}", line_and_column(text, at),
                       at == text.size() ? "the JSON ends too soon" : "this is not valid JSON"));
  } catch (const nlohmann::json::exception&) {
    refuse("", "one of its numbers is too large");
  }
}

const nlohmann::json* JsonFile::find(const std::string& pointer) const {
  const nlohmann::json::json_pointer path(pointer);
  return root_.contains(path) ? &root_.at(path) : nullptr;
}

double JsonFile::number(const std::string& pointer) const {
  const nlohmann::json* value = find(pointer);
  if (!value || !value->is_number()) refuse(pointer, "a number is needed");
  return value->get<double>();
}

void JsonFile::for_each(const std::string& pointer,
                        const std::function<void(const std::string&)>& take) const {
  const nlohmann::json* list = find(pointer);
  if (!list || !list->is_array()) refuse(pointer, "a list is needed");
  if (list->size() > kMaxTableRows)
    refuse(pointer, fmt::format("too many entries; the limit is {}", kMaxTableRows));
  for (std::size_t k = 0; k < list->size(); ++k) take(fmt::format("{}/{}", pointer, k));
}

void JsonFile::refuse(const std::string& pointer, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}{}", source_,
                               pointer.empty() ? "" : "at " + printable(pointer) + ": ", cause));
}

}  // namespace vecgame::detail
