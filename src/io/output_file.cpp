#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>

#include "io/characters.hpp"
#include "io/text_file.hpp"
#include "pilot/log_format.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kWriteBlockBytes = 1 << 16;

/// Where a chain of symbolic links ends, even if no file is there yet.
std::filesystem::path follow_links(std::filesystem::path path) {
  std::error_code error;
  for (int hops = 0; hops < 40 && std::filesystem::is_symlink(path, error); ++hops) {
    path = path.parent_path() / std::filesystem::read_symlink(path, error);
  }
  return path;
}

/// Standard output or error if it is this file, as /dev/stdout is; otherwise -1.
int standard_stream_of(const struct stat& file) {
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat open {};
    if (fstat(stream, &open) == 0 && open.st_dev == file.st_dev && open.st_ino == file.st_ino) {
      return stream;
    }
  }
  return -1;
}

/// What took a race or hours to make is never an output's to replace.
void refuse_to_replace_records(const std::string& path) {
  constexpr std::array<std::pair<std::string_view, const char*>, 4> kRecords = {
      {{kLogMagic.substr(0, 8), "a pilot's log"},
       {"SQLite format 3", "a study, or another database"},
       {"\x89MCAP", "a ROS bag"},
       {"#ROSBAG", "a ROS bag"}}};
  std::error_code error;
  if (path == "-" || !std::filesystem::is_regular_file(path, error)) return;
  std::string head(16, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
  for (const auto& [magic, kind] : kRecords) {
    if (head.starts_with(magic))
      throw InputError(
          fmt::format("{}: it is {}, and is never written over; name another", path, kind));
  }
}

}  // namespace

struct OutputFile::State {
  std::string path;
  std::filesystem::path target;  ///< What `commit` replaces. Empty when writing directly.
  std::filesystem::path draft;   ///< Empty while the new file has no name.
  int descriptor = -1;
  std::string pending;

  ~State() {
    if (descriptor >= 0) close(descriptor);
    if (!draft.empty()) unlink(draft.c_str());
  }

  std::string complaint() const {
    return fmt::format("{}: cannot be written: {}", path, std::generic_category().message(errno));
  }

  void check(bool succeeded) const {
    if (!succeeded) throw std::runtime_error(complaint());
  }

  /// Sets `descriptor`, or leaves the cause in errno.
  void open_path() {
    struct stat old {};
    const bool exists = path != "-" && stat(path.c_str(), &old) == 0;
    const int stream = path == "-" ? STDOUT_FILENO : exists ? standard_stream_of(old) : -1;
    if (stream >= 0) {
      descriptor = fcntl(stream, F_DUPFD_CLOEXEC, 0);
    } else if (exists && (!S_ISREG(old.st_mode) || path.starts_with("/dev/fd/"))) {
      descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    } else if (exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT) {
      target = follow_links(path);
      open_draft();
      if (exists && descriptor >= 0) {
        // Only a privileged user can give a file away, and others need not.
        [[maybe_unused]] const int owned = fchown(descriptor, old.st_uid, old.st_gid);
        fchmod(descriptor, old.st_mode & 0777);
      }
    }
  }

  void open_draft() {
#ifdef O_TMPFILE
    // A file without a name leaves nothing behind, even if the program is killed.
    if (access("/proc/self/fd", X_OK) == 0) {
      descriptor =
          open((target.parent_path() / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
      if (descriptor >= 0) return;
    }
#endif
    name_draft([&](const char* name) {
      descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      return descriptor >= 0;
    });
  }

  template <class Create>
  bool name_draft(Create create) {
    static std::atomic<unsigned> count = 0;
    do {
      auto name = target.parent_path() / fmt::format(".vecgame-{}-{}.tmp", getpid(), count++);
      if (create(name.c_str())) draft = std::move(name);
    } while (draft.empty() && errno == EEXIST);
    return !draft.empty();
  }

  void send(std::string_view text) const {
    if (target.empty()) std::fflush(stdout);  // Keeps the order if both lead to one place.
    while (!text.empty()) {
      const ssize_t written = ::write(descriptor, text.data(), text.size());
      check(written >= 0 || errno == EINTR);
      if (written > 0) text.remove_prefix(written);
    }
  }

  void replace_target() {
    check(fsync(descriptor) == 0 || errno == EINVAL);
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor);
    check(!draft.empty() || name_draft([&](const char* name) {
      return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    }));
    check(close(std::exchange(descriptor, -1)) == 0);
    check(std::rename(draft.c_str(), target.c_str()) == 0);
    draft.clear();
    // Until its folder is synced, a power cut could undo the new name. Not every folder allows it.
    if (const int folder = open((target.parent_path() / ".").c_str(), O_RDONLY | O_CLOEXEC);
        folder >= 0) {
      fsync(folder);
      close(folder);
    }
  }
};

OutputFile::OutputFile(const std::string& path) : state_(std::make_unique<State>()) {
  if (path.empty()) throw InputError("the name of an output file is empty");
  refuse_to_replace_records(path);
  state_->path = path;
  state_->open_path();
  if (state_->descriptor >= 0) return;
  if (errno == ENOSPC || errno == EDQUOT) throw std::runtime_error(state_->complaint());
  throw InputError(state_->complaint());
}

OutputFile::OutputFile(OutputFile&&) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&&) noexcept = default;
OutputFile::~OutputFile() = default;

void OutputFile::write(std::string_view text) {
  if (state_->pending.size() + text.size() < kWriteBlockBytes) {
    state_->pending += text;
    return;
  }
  state_->send(state_->pending);
  state_->pending.clear();
  state_->send(text);
}

void OutputFile::commit() {
  state_->send(std::exchange(state_->pending, {}));
  if (state_->target.empty()) {
    state_->check(close(std::exchange(state_->descriptor, -1)) == 0);
  } else {
    state_->replace_target();
  }
}

void check_outputs(std::initializer_list<std::optional<std::string>> outputs,
                   const std::vector<std::string>& inputs) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const auto same_file = [&](const fs::path& one, const fs::path& other) {
    return fs::is_regular_file(one, ignored) && fs::equivalent(one, other, ignored);
  };
  std::vector<fs::path> earlier;
  for (const std::optional<std::string>& output : outputs) {
    if (!output || output == "-" || output->empty()) continue;
    for (const std::string& input : inputs) {
      if (input == "-" || !same_file(input, *output)) continue;
      throw InputError(fmt::format("{}: writing it would replace {}, which this command also uses",
                                   *output, input));
    }
    // An output may not be there yet, so names are compared as well as files.
    const fs::path full = fs::weakly_canonical(fs::absolute(*output, ignored), ignored);
    const bool is_new = !full.empty() && !fs::exists(full, ignored);
    for (const fs::path& other : earlier) {
      if (!(is_new && full == other) && !same_file(full, other)) continue;
      throw InputError(fmt::format("{}: named for two outputs", *output));
    }
    earlier.push_back(full);
  }
}

std::optional<OutputFile> open_output(const std::optional<std::string>& path) {
  if (!path) return std::nullopt;
  return OutputFile(*path);
}

std::string csv_text(std::string_view text) {
  std::string cell = printable(text);
  if (trim_blanks(cell).find_first_of("=+-@") == 0) cell.insert(cell.begin(), '\'');
  // Semicolons too, because spreadsheets in much of Europe split cells at them.
  if (cell.find_first_of(",;\"") == std::string::npos && trim_blanks(cell) == cell) return cell;
  std::string in_quotes = "\"";
  for (const char c : cell) in_quotes.append(c == '"' ? 2 : 1, c);
  return in_quotes + '"';
}

}  // namespace vecgame::detail
