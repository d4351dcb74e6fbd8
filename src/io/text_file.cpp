#include "io/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>

#include "io/characters.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

[[noreturn]] void refuse_as_text(std::string_view text, std::size_t offset,
                                 const std::string& source) {
  throw InputError(
      fmt::format("{}: this is not a text file in UTF-8, from {} on; save it as UTF-8 (a workbook "
                  "as \"CSV UTF-8\"), or unpack it if it is compressed",
                  source, line_and_column(text, offset)));
}

void refuse_null_bytes(std::string_view text, const std::string& source) {
  if (const std::size_t null = text.find('\0'); null != text.npos)
    refuse_as_text(text, null, source);
}

std::string as_utf8(std::string bytes, bool wide, const std::string& source) {
  std::string text(wide ? bytes.size() / 2 * 3 : bytes.size(), '\0');
  char *in = bytes.data(), *out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  const iconv_t converter = iconv_open("UTF-8", wide ? "UTF-16" : "UTF-8");
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) refuse_as_text(text, text.size(), source);
  return text;
}

/// "\r\r\n" is what Python's csv module writes on Windows without newline="".
void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r') {
      const std::string_view rest = std::string_view(text).substr(i + 1);
      if (!rest.starts_with('\n') && !rest.starts_with("\r\n")) text[kept++] = '\n';
    } else {
      text[kept++] = text[i];
    }
  }
  text.resize(kept);
}

bool is_terminal_control(char32_t code) {
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || reorders;
}

}  // namespace

std::string read_text(const std::string& path, std::uint64_t max_bytes) {
  InputFile file(path, max_bytes);
  return read_text(file);
}

std::string read_text(InputFile& file) {
  const bool wide = file.head().starts_with("\xFF\xFE") || file.head().starts_with("\xFE\xFF");
  if (!wide) refuse_null_bytes(file.head(), file.name());  // Before a huge file is read.
  std::string text = as_utf8(file.read_rest(), wide, file.name());
  constexpr std::string_view kMark = "\uFEFF";
  std::size_t marks = 0;
  while (std::string_view(text).substr(marks).starts_with(kMark)) marks += kMark.size();
  text.erase(0, marks);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  unify_line_ends(text);
  refuse_null_bytes(text, file.name());
  return text;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.bytes == 0 || (next.bytes == 1 && is_terminal_control(next.code))) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (is_terminal_control(next.code)) {
      shown += fmt::format("\\u{:04x}", static_cast<unsigned>(next.code));
    } else {
      shown += text.substr(0, next.bytes);
    }
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  return shown;
}

std::string valid_text(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const std::size_t bytes = first_character(text).bytes;
    valid += bytes > 0 ? std::string(text.substr(0, bytes)) : printable(text.substr(0, 1));
    text.remove_prefix(std::max<std::size_t>(bytes, 1));
  }
  return valid;
}

std::string excerpt(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 40);
  while (shown > 0 && shown < text.size() && (text[shown] & 0xC0) == 0x80) --shown;
  return fmt::format("\"{}{}\"", printable(text.substr(0, shown)),
                     shown < text.size() ? "..." : "");
}

std::size_t quoted_length(std::string_view text, std::size_t from, std::string_view end,
                          bool escapes) {
  for (std::size_t i = from; i < text.size(); ++i) {
    if (text[i] == end[0] && text.substr(i).starts_with(end)) return i + end.size();
    if (escapes && text[i] == '\\') ++i;
  }
  return text.size();
}

std::string line_and_column(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto begins_character = [](char c) { return (c & 0xC0) != 0x80; };
  return fmt::format("line {}, column {}", std::count(before.begin(), before.end(), '\n') + 1,
                     std::count_if(line.begin(), line.end(), begins_character) + 1);
}

}  // namespace vecgame::detail
