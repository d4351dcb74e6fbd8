#include "cli/track_arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/characters.hpp"
#include "io/output_file.hpp"
#include "io/table/number_text.hpp"
#include "io/text_file.hpp"

namespace vecgame::detail {

std::string warning_lines(std::span<const TrackWarning> warnings) {
  std::string text = warnings.empty() ? "" : "\n";
  for (const TrackWarning& warning : warnings)
    text += fmt::format("warning: {}\n", printable(warning.message));
  return text;
}

void print_track_report(const std::string& report, bool json,
                        std::span<const TrackWarning> warnings,
                        const std::optional<std::string>& csv,
                        const std::optional<std::string>& html) {
  if (html == "-" || csv == "-") {
    for (const TrackWarning& warning : warnings)
      fmt::print(stderr, "vecgame: warning: {}\n", printable(warning.message));
    return;
  }
  OutputFile out("-");
  out.write(report);
  for (const auto& written : {csv, html}) {
    if (written && !json) out.write(fmt::format("\nWrote {}\n", printable(*written)));
  }
  out.commit();
}

std::vector<double> number_list(std::string_view option, std::string_view text, std::size_t count,
                                std::string_view example) {
  std::vector<double> numbers;
  for (std::size_t from = 0; from <= text.size();) {
    const std::size_t comma = std::min(text.find(',', from), text.size());
    numbers.push_back(
        parse_plain_number(trim_blanks(text.substr(from, comma - from))).value_or(NAN));
    from = comma + 1;
  }
  const auto usable = [](double number) { return std::abs(number) <= 1e9; };
  if (numbers.size() == count && std::ranges::all_of(numbers, usable)) return numbers;
  throw InputError(fmt::format("{} needs {} numbers within 1e9 of zero, as in {}, not {}", option,
                               count == 2 ? "two" : "three", example, excerpt(text)));
}

void TrackArguments::declare(Arguments& command) {
  command.flag("--open", open_, "Take the track for a road with two ends, however near they are");
  command.flag("--closed", closed_, "Take the track for a loop, however far apart its ends are");
  command.option("--width", "W", width_,
                 "The road's total width in metres, in place of the file's");
  command.option("--columns", "NAMES", columns_,
                 "Name a table's columns in order, as in x,y,_,width");
  command.option("--start", "X,Y,HEADING", start_,
                 "A pose on the road, in metres and radians: picks a map's loop and the direction");
}

TrackFileOptions TrackArguments::options() const {
  if (open_ && closed_) throw InputError("give --open or --closed, not both");
  TrackFileOptions options{.width = width_, .columns = columns_.value_or("")};
  if (open_ || closed_) options.closed = closed_;
  if (start_) {
    const std::vector<double> pose = number_list("--start", *start_, 3, "2,-1.5,3.14");
    options.start = {{pose[0], pose[1]}, pose[2]};
  }
  return options;
}

}  // namespace vecgame::detail
