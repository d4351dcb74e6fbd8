#include "review/drive.hpp"

#include <fmt/format.h>

#include "io/log_records.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

Drive read_drive(InputFile file, std::string_view columns, Motions motions) {
  const std::string name = file.name();
  if (file.head().starts_with("#ROSBAG"))
    throw InputError(name + ": a ROS 1 bag is read from Python, as in vecgame.review(\"run.bag\")");
  if (file.head().starts_with("SQLite format") || file.head().starts_with("\x89MCAP"))
    throw InputError(name + ": a ROS bag is read from Python, as in vecgame.review(\"bag\")");
  const bool logged = is_run_log(file.head());
  if (!logged && file.size() > kMaxTableBytes) {
    throw InputError(fmt::format("{}: too large; the limit for a table is {} MiB", name,
                                 kMaxTableBytes / kMebibyte));
  }
  Drive drive = logged ? read_logged_drive(std::move(file), motions)
                       : read_tabled_drive(read_text(file), name, columns);
  settle_drive(drive);
  return drive;
}

}  // namespace vecgame::detail
