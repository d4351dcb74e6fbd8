#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace vecgame::detail {

/// A file that appears whole or not at all: until `commit`, an old file at the path is untouched.
/// Open it before long work, so that a bad path is reported at once, as an InputError. A failed
/// write throws std::runtime_error. A pipe, a device or "-" (standard output) is written directly.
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

/// Throws InputError if writing `output` would replace `input`, or another output of that name.
void refuse_to_overwrite(const std::string& output, const std::string& input);

/// A user's text as one CSV cell, quoted as needed, that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);

}  // namespace vecgame::detail
