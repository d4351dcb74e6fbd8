#include "io/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>

#include "io/characters.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

struct FileSignature {
  std::string_view start;
  std::string_view meaning;
};

constexpr std::string_view kWorkbookAdvice = "a workbook; save the sheet as CSV";

constexpr std::array<FileSignature, 13> kOtherFormats = {{
    {"\xD0\xCF\x11\xE0", kWorkbookAdvice},
    {"PK\x03\x04", "a workbook or a zip archive; save the sheet as CSV, or unpack the archive"},
    {"\x1F\x8B", "compressed with gzip; unpack it first"},
    {"BZh91AY", "compressed with bzip2; unpack it first"},
    {"\xFD\x37zXZ", "compressed with xz; unpack it first"},
    {"\x93NUMPY", "a NumPy array, which can hold only costs or a track; save it as CSV"},
    {"MATLAB 5.0 MAT", "a MATLAB .mat file; save the matrix as CSV with writematrix"},
    {"MATLAB 7.3 MAT", "a MATLAB .mat file; save the matrix as CSV with writematrix"},
    {"\x80\x04\x95", "a Python pickle, which could run code; save it as CSV or with numpy.save"},
    {"\x80\x05\x95", "a Python pickle, which could run code; save it as CSV or with numpy.save"},
    {"%PDF-", "a PDF document; save the data as plain text"},
    {"{\\rtf", "a rich-text document; save it as plain text"},
    {"version https://git-lfs", "a Git LFS pointer; fetch the real file with `git lfs pull`"},
}};

void refuse_other_formats(const InputFile& file) {
  const std::string_view head = file.head();
  const auto refuse = [&](std::string_view meaning) {
    throw InputError(fmt::format("{}: this is {}", file.name(), meaning));
  };
  for (const FileSignature& format : kOtherFormats) {
    if (head.starts_with(format.start)) refuse(format.meaning);
  }
  const std::string start = lower_case(trim_blanks(head.substr(0, 24)));
  if (start.starts_with("<?xml") || start.starts_with("<!doctype") || start.starts_with("<html")) {
    refuse("a web page or XML; save the data itself, as CSV if it is a table");
  }
}

struct WideEncoding {
  const char* name = nullptr;
  std::size_t unit = 1;
};

/// Without a byte-order mark, the zero bytes of digits and Latin letters give the encoding away.
WideEncoding wide_encoding_of(std::string_view head) {
  if (head.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return {"UTF-32LE", 4};
  if (head.starts_with(std::string_view("\0\0\xFE\xFF", 4))) return {"UTF-32BE", 4};
  if (head.starts_with("\xFF\xFE")) return {"UTF-16LE", 2};
  if (head.starts_with("\xFE\xFF")) return {"UTF-16BE", 2};
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i + 1 < head.size(); i += 2) {
    little += head[i] != 0 && head[i + 1] == 0;
    big += head[i] == 0 && head[i + 1] != 0;
  }
  if (little * 10 > head.size() * 3) return {"UTF-16LE", 2};
  if (big * 10 > head.size() * 3) return {"UTF-16BE", 2};
  return {};
}

/// What the encoding does not define becomes U+FFFD, which is part of no number.
std::string convert_to_utf8(std::string bytes, const char* encoding, std::size_t unit) {
  const iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::runtime_error(fmt::format("this system cannot convert text from {}", encoding));
  }
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> closer(converter,
                                                                                 iconv_close);
  std::string text;
  std::array<char, 4096> block{};
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = block.data();
    std::size_t out_left = block.size();
    const bool stuck =
        iconv(converter, &in, &in_left, &out, &out_left) == std::size_t(-1) && errno != E2BIG;
    text.append(block.data(), out);
    if (stuck) {
      text += "\uFFFD";
      const std::size_t skipped = std::min(unit, in_left);
      in += skipped;
      in_left -= skipped;
    }
  }
  return text;
}

/// Byte by byte, so that UTF-8 with a line added by an old editor keeps its own letters.
std::string mend_code_page(std::string_view bytes) {
  std::array<std::string, 256> letters;
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::size_t valid = first_character(bytes).bytes;
    std::string& letter = letters[static_cast<unsigned char>(bytes[0])];
    if (valid == 0 && letter.empty()) letter = convert_to_utf8({bytes[0]}, "CP1252", 1);
    text += valid == 0 ? letter : bytes.substr(0, valid);
    bytes.remove_prefix(std::max<std::size_t>(valid, 1));
  }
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

void refuse_null_bytes(std::string_view text, const std::string& source) {
  const std::size_t null = text.find('\0');
  if (null == std::string_view::npos) return;
  throw InputError(fmt::format("{}: this is not a text file: there is a null byte at {}", source,
                               line_and_column(text, null)));
}

bool is_terminal_control(char32_t code) {
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || reorders;
}

}  // namespace

std::string read_text(const std::string& path, std::uint64_t max_bytes) {
  InputFile file(path, max_bytes);
  Notes notes;
  return read_text(file, notes);
}

std::string read_text(InputFile& file, Notes& notes, bool markup_expected) {
  if (!markup_expected) refuse_other_formats(file);
  const WideEncoding wide = wide_encoding_of(file.head());
  if (wide.name == nullptr) refuse_null_bytes(file.head(), file.name());
  std::string text = file.read_rest();
  if (wide.name != nullptr) text = convert_to_utf8(std::move(text), wide.name, wide.unit);

  constexpr std::string_view kMark = "\uFEFF";
  std::size_t marks = 0;
  while (std::string_view(text).substr(marks).starts_with(kMark)) marks += kMark.size();
  text.erase(0, marks);
  if (!is_utf8(text)) {
    text = mend_code_page(text);
    notes.push_back(
        fmt::format("{}: not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8",
                    file.name()));
  }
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

std::string line_and_column(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto begins_character = [](char c) { return (c & 0xC0) != 0x80; };
  return fmt::format("line {}, column {}", std::count(before.begin(), before.end(), '\n') + 1,
                     std::count_if(line.begin(), line.end(), begins_character) + 1);
}

}  // namespace vecgame::detail
