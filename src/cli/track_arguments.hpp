#pragma once

#include "cli/arguments.hpp"
#include "io/track_file.hpp"

namespace vecgame::detail {

/// The options with which `track` and `race` are told how to read a track.
class TrackArguments {
 public:
  void declare(Arguments& command);
  TrackFileOptions options() const;

 private:
  bool open_ = false, closed_ = false;
  std::optional<double> width_;
  std::optional<std::string> columns_, start_;
};

/// Exactly `count` numbers with commas between, as in `example`. Throws InputError.
std::vector<double> number_list(std::string_view option, std::string_view text, std::size_t count,
                                std::string_view example);

}  // namespace vecgame::detail
