#include "io/maps/image_file.hpp"

#include <fmt/format.h>
#include <png.h>

#include <charconv>
#include <optional>
#include <vector>

#include "io/characters.hpp"
#include "io/limits.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

namespace {

constexpr std::string_view kPngMagic = "\x89PNG";
constexpr std::uint64_t kBestDeflateRatio = 1032;

std::uint8_t grey_cell(unsigned grey) {
  return grey == kClearCell ? 2 : static_cast<std::uint8_t>(grey);
}

bool is_bmp(std::string_view head) {
  return head.size() > 54 && head.starts_with("BM") &&
         head.substr(15, 3) == std::string_view("\0\0\0", 3);
}

bool is_pgm(std::string_view head) {
  return (head.starts_with("P5") || head.starts_with("P2")) && head.find_first_of(" \t\r\n#") == 2;
}

/// `least_bytes` is what a file with an image of this size must hold.
void check_image_size(const InputFile& file, std::uint64_t width, std::uint64_t height,
                      std::uint64_t least_bytes) {
  if (width == 0 || height == 0 || std::max(width, height) > kMaxMapSide ||
      width * height > kMaxMapCells) {
    throw InputError(
        fmt::format("{}: the image is {} by {}; the limit is {} cells, and {} on a side",
                    file.name(), width, height, kMaxMapCells, kMaxMapSide));
  }
  if (file.size().value_or(least_bytes) < least_bytes) {
    throw InputError(fmt::format(
        "{}: the file is cut short: it is too small for the {} by {} image that its header claims",
        file.name(), width, height));
  }
}

/// The next whole number, past blanks and comments.
std::optional<unsigned> next_pgm_number(std::string_view& text) {
  while (!text.empty() && !is_digit(text[0])) {
    if (text.find_first_of(" \t\r\n#") != 0) return std::nullopt;
    text.remove_prefix(text[0] == '#' ? std::min(text.find_first_of("\r\n"), text.size()) : 1);
  }
  unsigned number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(end - text.data());
  return error == std::errc{} ? std::optional(number) : std::nullopt;
}

/// stb_image would misread a PGM with 16 bits, a white under 255 or Windows' line ends, and would
/// fill in a PGM or a BMP that is cut short.
OccupancyGrid read_pgm(InputFile& file) {
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", file.name(), cause));
  };
  const bool binary = file.head()[1] == '5';
  std::string_view rest = file.head().substr(2);
  const unsigned width = next_pgm_number(rest).value_or(0),
                 height = next_pgm_number(rest).value_or(0);
  const unsigned white = next_pgm_number(rest).value_or(0);
  if (white == 0 || white > 65535 || rest.empty())
    throw refusal("a PGM header needs a width, a height, and a white from 1 to 65535");
  const std::size_t header = file.head().size() - rest.size() + 1,
                    depth = binary && white > 255 ? 2 : 1;
  const std::uint64_t needed = header + std::uint64_t{width} * height * depth;
  check_image_size(file, width, height, needed);
  const std::string bytes = file.read_rest();
  if (bytes.size() < needed) throw refusal("the file is cut short");
  // A header that was saved with Windows' line ends has one more byte.
  rest = std::string_view(bytes).substr(
      header + (bytes.size() > needed && bytes.compare(header - 1, 2, "\r\n") == 0));
  if (binary && rest.size() >= needed - header + width)
    throw refusal("the file holds more than the image that its header claims");
  OccupancyGrid grid(static_cast<int>(width), static_cast<int>(height));
  for (int y = 0; y < static_cast<int>(height); ++y) {
    for (std::uint8_t& cell : grid.row(y)) {
      unsigned grey = binary ? 0 : next_pgm_number(rest).value_or(white + 1);
      for (std::size_t k = 0; binary && k < depth; ++k, rest.remove_prefix(1))
        grey = grey << 8 | static_cast<unsigned char>(rest[0]);
      if (grey > white)
        throw refusal(
            fmt::format("row {}: a grey is missing, or whiter than the header's white", y + 1));
      cell = grey_cell(white == 255 ? grey : (grey * 255 + white / 2) / white);
    }
  }
  return grid;
}

OccupancyGrid read_bmp(InputFile& file) {
  const std::string bytes = file.read_rest();
  const auto number = [&](std::uint64_t at, int size) {
    if (at + size > bytes.size()) throw InputError(file.name() + ": the file is cut short");
    std::uint32_t value = 0;
    while (size-- > 0) value = value << 8 | static_cast<unsigned char>(bytes[at + size]);
    return value;
  };
  const std::uint64_t first = number(10, 4), palette = 14 + std::uint64_t{number(14, 4)},
                      width = number(18, 4), bits = number(28, 2);
  const std::int64_t upwards = static_cast<std::int32_t>(number(22, 4)), height = std::abs(upwards);
  if ((bits != 1 && bits != 4 && bits != 8 && bits != 24 && bits != 32) ||
      (number(30, 4) != 0 && bits != 32))
    throw InputError(file.name() + ": this BMP is compressed, or has 16 bits; save it as a PNG");
  const std::uint64_t stride = (width * bits + 31) / 32 * 4;
  check_image_size(file, width, height, first + stride * height);
  OccupancyGrid grid(static_cast<int>(width), static_cast<int>(height));
  for (int y = 0; y < height; ++y) {
    std::uint64_t bit = 8 * (first + stride * (upwards > 0 ? height - 1 - y : y));
    for (std::uint8_t& cell : grid.row(y)) {
      const std::uint64_t entry =
          bits > 8 ? 0 : number(bit / 8, 1) >> (8 - bits - bit % 8) & ((1U << bits) - 1);
      const std::uint32_t colour = number(bits > 8 ? bit / 8 : palette + 4 * entry, 3);
      cell = grey_cell(((colour & 255) + (colour >> 8 & 255) + (colour >> 16) + 1) / 3);
      bit += bits;
    }
  }
  return grid;
}

/// libpng's simple interface would correct the gamma, which moves the grey that means "unknown".
class PngReader {
 public:
  explicit PngReader(InputFile& file) : file_(file) {
    if (!info_) throw std::bad_alloc();
    png_set_read_fn(png_, this, fetch);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

  OccupancyGrid read() {
    guarded([&] { png_read_info(png_, info_); });
    const std::uint64_t width = png_get_image_width(png_, info_),
                        height = png_get_image_height(png_, info_);
    check_image_size(file_, width, height,
                     png_get_rowbytes(png_, info_) * height / kBestDeflateRatio);
    guarded([&] {
      png_set_expand(png_);
      png_set_scale_16(png_);
      png_read_update_info(png_, info_);
    });
    OccupancyGrid grid(static_cast<int>(width), static_cast<int>(height));
    row_.resize(png_get_rowbytes(png_, info_));
    if (png_get_interlace_type(png_, info_) == PNG_INTERLACE_NONE) {
      read_pass(grid, {0, 1}, {0, 1});
      return grid;
    }
    for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; ++pass) {
      read_pass(grid, {PNG_PASS_START_ROW(pass), PNG_PASS_ROW_OFFSET(pass)},
                {PNG_PASS_START_COL(pass), PNG_PASS_COL_OFFSET(pass)});
    }
    return grid;
  }

 private:
  struct Stride {
    int first, step;
  };

  void read_pass(const OccupancyGrid& grid, Stride rows, Stride columns) {
    const int channels = png_get_channels(png_, info_), width = grid.width - 2;
    for (int y = rows.first; y < grid.height - 2 && columns.first < width; y += rows.step) {
      guarded([&] { png_read_row(png_, row_.data(), nullptr); });
      const png_byte* pixel = row_.data();
      std::uint8_t* const cells = grid.row(y).data();
      for (int x = columns.first; x < width; x += columns.step, pixel += channels) {
        const bool clear = channels % 2 == 0 && pixel[channels - 1] < 128;
        const int grey = channels < 3 ? pixel[0] : (pixel[0] + pixel[1] + pixel[2] + 1) / 3;
        cells[x] = clear ? kClearCell : grey_cell(grey);
      }
    }
  }

  /// libpng reports a fault by jumping, so `step` may hold nothing that needs destroying.
  template <class Step>
  void guarded(Step step) {
    if (setjmp(png_jmpbuf(png_)) != 0)
      throw InputError(fmt::format("{}: the PNG is damaged: {}", file_.name(), fault_));
    step();
  }

  static void fetch(png_structp png, png_bytep bytes, std::size_t count) {
    bool whole = false;
    try {
      whole = static_cast<PngReader*>(png_get_io_ptr(png))
                  ->file_.read({reinterpret_cast<char*>(bytes), count}) == count;
    } catch (const InputError&) {
      whole = false;  // It must not pass through libpng's C.
    }
    if (!whole) png_error(png, "the file is cut short");
  }

  static void fail(png_structp png, const char* message) {
    static_cast<PngReader*>(png_get_error_ptr(png))->fault_ = message;
    png_longjmp(png, 1);
  }

  InputFile& file_;
  std::string fault_;
  std::vector<png_byte> row_;
  png_structp png_ =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, const char*) {});
  png_infop info_ = png_create_info_struct(png_);
};

}  // namespace

bool is_map_image(std::string_view head) {
  return head.starts_with(kPngMagic) || is_pgm(head) || is_bmp(head);
}

OccupancyGrid read_map_image(InputFile file) {
  if (is_pgm(file.head())) return read_pgm(file);
  if (is_bmp(file.head())) return read_bmp(file);
  if (file.head().starts_with(kPngMagic)) return PngReader(file).read();
  throw InputError(file.name() + ": a map's image must be a PNG, a PGM or a BMP, and this is none");
}

}  // namespace vecgame::detail
