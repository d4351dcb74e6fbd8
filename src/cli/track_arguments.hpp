#pragma once

#include "cli/arguments.hpp"
#include "io/track_file.hpp"

namespace vecgame::detail {

/// The options with which `track`, `line` and `race` are told how to read a track.
class TrackArguments {
 public:
  void declare(Arguments& command);
  TrackFileOptions options() const;

 private:
  bool open_ = false, closed_ = false;
  std::optional<double> width_;
  std::optional<std::string> columns_, start_;
};

/// A blank line and then a line for each, or nothing.
std::string warning_lines(std::span<const TrackWarning> warnings);

/// Prints a report, and the names of the files that were written unless it is JSON. Where one of
/// those is standard output, it prints only the warnings, on standard error.
void print_track_report(const std::string& report, bool json,
                        std::span<const TrackWarning> warnings,
                        const std::optional<std::string>& csv,
                        const std::optional<std::string>& html);

/// Exactly `count` numbers with commas between, as in `example`. Throws InputError.
std::vector<double> number_list(std::string_view option, std::string_view text, std::size_t count,
                                std::string_view example);

}  // namespace vecgame::detail
