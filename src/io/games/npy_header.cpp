#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "io/games/numpy_file.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";
constexpr std::size_t kMaxNpyHeaderBytes = 65535;

/// The header is a Python dict: {'descr': '<f8', 'fortran_order': False, 'shape': (3, 3), }
class NpyDict {
 public:
  NpyDict(const ReadBytes& read, const std::string& source) : source_(source) {
    const std::string start = take(read, kNpyMagic.size() + 2);
    if (!is_npy(start)) refuse("this is not a NumPy array");
    const int version = static_cast<unsigned char>(start[kNpyMagic.size()]);
    if (version < 1 || version > 3) refuse(fmt::format("version {} of .npy is not known", version));
    const std::string length_bytes = take(read, version == 1 ? 2 : 4);
    std::size_t length = 0;
    for (std::size_t i = 0; i < length_bytes.size(); ++i) {
      length |= std::size_t{static_cast<unsigned char>(length_bytes[i])} << (8 * i);
    }
    if (length > kMaxNpyHeaderBytes) {
      refuse(
          fmt::format("the header claims {} bytes; the limit is {}", length, kMaxNpyHeaderBytes));
    }
    text_ = take(read, length);
    std::replace(text_.begin(), text_.end(), '"', '\'');
    std::erase(text_, ' ');
  }

  std::size_t bytes() const { return bytes_; }

  /// The text from a key's value on.
  std::string_view value(std::string_view key) const {
    const std::string label = fmt::format("'{}':", key);
    const std::size_t found = text_.find(label);
    if (found == std::string::npos) refuse_value(key);
    return std::string_view(text_).substr(found + label.size());
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", source_, cause));
  }

  [[noreturn]] void refuse_value(std::string_view key) const {
    refuse(fmt::format("the header is damaged: it gives no proper '{}'", key));
  }

 private:
  std::string take(const ReadBytes& read, std::size_t count) {
    std::string bytes(count, '\0');
    if (read(bytes) != count) refuse("the file is cut short inside its header");
    bytes_ += count;
    return bytes;
  }

  const std::string& source_;
  std::string text_;
  std::size_t bytes_ = 0;
};

void read_npy_type(const NpyDict& dict, NpyHeader& header) {
  std::string_view type = dict.value("descr");
  if (type.starts_with('[')) dict.refuse("the array holds records; save a plain array of numbers");
  if (!type.starts_with('\'')) dict.refuse_value("descr");
  type = type.substr(1, type.find('\'', 1) - 1);
  header.swap_bytes = type.starts_with(std::endian::native == std::endian::little ? '>' : '<');
  if (type.find_first_of("<>|=") == 0) type.remove_prefix(1);
  if (type.starts_with('O')) {
    dict.refuse(
        "the array holds pickled Python objects, which could run code and are never read; "
        "save it with astype(float)");
  }
  if (type.starts_with('c')) dict.refuse("the array is complex, and costs are real numbers");
  constexpr std::array<std::string_view, 12> kTypes = {"b1", "i1", "i2", "i4", "i8", "u1",
                                                       "u2", "u4", "u8", "f2", "f4", "f8"};
  const bool long_double = type == fmt::format("f{}", sizeof(long double));
  if (!long_double && std::find(kTypes.begin(), kTypes.end(), type) == kTypes.end()) {
    dict.refuse(fmt::format("the dtype {} is not one of real numbers", excerpt(type)));
  }
  header.kind = type[0];
  header.item_bytes = long_double ? sizeof(long double) : type[1] - '0';
}

std::vector<std::uint64_t> read_npy_shape(const NpyDict& dict) {
  std::string_view text = dict.value("shape");
  if (!text.starts_with('(')) dict.refuse_value("shape");
  text.remove_prefix(1);
  std::vector<std::uint64_t> shape;
  while (!text.starts_with(')')) {
    const auto parsed =
        std::from_chars(text.data(), text.data() + text.size(), shape.emplace_back());
    if (parsed.ec == std::errc::result_out_of_range) dict.refuse("the shape is far past the limit");
    if (parsed.ec != std::errc{}) dict.refuse_value("shape");
    text.remove_prefix(parsed.ptr - text.data());
    if (text.starts_with('L')) text.remove_prefix(1);  // Python 2's long integers.
    if (text.starts_with(',')) text.remove_prefix(1);
  }
  return shape;
}

}  // namespace

bool is_npy(std::string_view head) { return head.starts_with(kNpyMagic); }

NpyHeader read_npy_header(const ReadBytes& read, std::optional<std::uint64_t> file_bytes,
                          const std::string& source, CostBudget* budget, bool objectives_last) {
  const NpyDict dict(read, source);
  NpyHeader header;
  read_npy_type(dict, header);
  header.fortran_order = dict.value("fortran_order").starts_with("True");
  if (!header.fortran_order && !dict.value("fortran_order").starts_with("False")) {
    dict.refuse_value("fortran_order");
  }
  const std::vector<std::uint64_t> shape = read_npy_shape(dict);
  if (shape.size() != 2 && shape.size() != 3) {
    dict.refuse(
        fmt::format("the array has {} dimension{}; its shape must be (rows, columns) or "
                    "(objectives, rows, columns)",
                    shape.size(), shape.size() == 1 ? "" : "s"));
  }
  if (std::count(shape.begin(), shape.end(), 0) > 0) dict.refuse("the array is empty");
  header.stacked = shape.size() == 3;
  header.objectives_last = header.stacked && objectives_last;
  const std::size_t first = header.stacked && !objectives_last ? 1 : 0;
  header.matrices = header.stacked ? shape[objectives_last ? 2 : 0] : 1;
  header.rows = shape[first];
  header.columns = shape[first + 1];
  if (header.matrices > kMaxFileObjectives) {
    dict.refuse(fmt::format(
        "it stacks {} objectives; the limit is {}; --objectives-axis says which axis they are on",
        header.matrices, kMaxFileObjectives));
  }
  for (std::uint64_t k = 0; budget && k < header.matrices; ++k)
    budget->spend(header.rows, header.columns, source);
  if (std::max(header.rows, header.columns) > 1 << 24)
    dict.refuse("the shape is far past the limit");
  const std::uint64_t needed =
      dict.bytes() + header.matrices * header.rows * header.columns * header.item_bytes;
  if (file_bytes && *file_bytes != needed) {
    dict.refuse(fmt::format(
        "{}: its header calls for {} bytes, and it has {}",
        *file_bytes < needed ? "the file is cut short" : "the file holds more than one array",
        needed, *file_bytes));
  }
  return header;
}

}  // namespace vecgame::detail
