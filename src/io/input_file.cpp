#include "io/input_file.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>

#include "io/limits.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kReadBlockBytes = 1 << 16;

[[noreturn]] void refuse_unreadable(const std::string& name) {
  const std::string cause =
      errno == EISDIR ? "it is a folder" : std::generic_category().message(errno);
  throw InputError(fmt::format("{}: cannot be read: {}", name, cause));
}

void close_unless_stdin(std::FILE* stream) {
  if (stream != stdin) std::fclose(stream);
}

}  // namespace

InputFile::InputFile(const std::string& path, std::uint64_t max_bytes)
    : name_(path == "-" ? "standard input" : path), max_bytes_(max_bytes) {
  if (path.empty()) throw InputError("a file's name is empty");
  if (path.find('\0') != std::string::npos) throw InputError("a file's name holds a null byte");
  stream_ = {path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close_unless_stdin};
  struct stat status {};
  if (!stream_ || fstat(fileno(stream_.get()), &status) != 0) refuse_unreadable(name_);
  if (S_ISREG(status.st_mode)) {
    size_ = status.st_size;
    on_disk_ = path != "-";
    check_size(*size_);
  }
  head_.resize(kReadBlockBytes);
  head_.resize(fetch(head_));
  if (head_.size() < kReadBlockBytes) size_ = head_.size();
}

InputFile InputFile::in_memory(std::string name, std::string bytes) {
  InputFile file;
  file.name_ = std::move(name);
  file.size_ = bytes.size();
  file.head_ = std::move(bytes);
  return file;
}

std::size_t InputFile::read(std::span<char> buffer) {
  const std::size_t copied = head_.copy(buffer.data(), buffer.size(), head_read_);
  head_read_ += copied;
  return copied + fetch(buffer.subspan(copied));
}

std::string InputFile::read_rest() {
  std::string bytes;
  bytes.reserve(size_.value_or(0));
  std::string block(kReadBlockBytes, '\0');
  while (const std::size_t count = read(block)) bytes.append(block, 0, count);
  return bytes;
}

std::size_t InputFile::fetch(std::span<char> buffer) {
  if (!stream_ || buffer.empty() || std::feof(stream_.get()) != 0) return 0;
  const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), stream_.get());
  if (std::ferror(stream_.get()) != 0) refuse_unreadable(name_);
  check_size(fetched_ += count);
  return count;
}

void InputFile::check_size(std::uint64_t bytes) const {
  if (bytes <= max_bytes_) return;
  throw InputError(fmt::format("{}: too large; the limit for this kind of file is {} MiB", name_,
                               max_bytes_ / kMebibyte));
}

}  // namespace vecgame::detail
