#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vecgame::detail {

/// A file that appears whole or not at all: until `commit`, an old file at the path is untouched.
/// Open it before long work, so that a bad path is reported at once, as an InputError. A failed
/// write throws std::runtime_error. A pipe, a device or "-" (standard output) is written directly.
/// A log, a bag or a database at the path is refused.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(OutputFile&&) noexcept;
  OutputFile& operator=(OutputFile&&) noexcept;
  ~OutputFile();

  void write(std::string_view text);
  void commit();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Throws InputError if an output would replace one of the inputs, or another output. An input
/// that is no file, such as a built-in name, is ignored.
void check_outputs(std::initializer_list<std::optional<std::string>> outputs,
                   const std::vector<std::string>& inputs);

/// Opens an output that the user may not have asked for.
std::optional<OutputFile> open_output(const std::optional<std::string>& path);

/// A user's text as one CSV cell, quoted as needed, that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);

}  // namespace vecgame::detail
