#include "cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>

namespace vecgame::detail {
namespace {

constexpr auto kRedrawInterval = std::chrono::milliseconds(200);

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string rough_duration(double seconds) {
  const auto whole = static_cast<std::int64_t>(std::ceil(std::min(seconds, 1e12)));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string progress_line(std::int64_t done, std::int64_t total, double rate) {
  const double share = static_cast<double>(done) / static_cast<double>(total);
  std::string line = fmt::format("{:3.0f} %  {} of {}", std::floor(100 * share), done, total);
  if (rate > 0) {
    line += fmt::format("  {:.{}f} races/s  {} left", rate, rate < 100 ? 1 : 0,
                        rough_duration(static_cast<double>(total - done) / rate));
  }
  // A line that wrapped could not be drawn over. The bar's width is steady, whatever the text's.
  const int columns = terminal_columns() - 1;
  if (const int width = std::min(columns - 64, 30); width >= 5) {
    const std::string filled(static_cast<std::size_t>(share * width), '#');
    line = fmt::format("[{:.<{}}] {}", filled, width, line);
  }
  return line.substr(0, columns);
}

}  // namespace

ProgressBar::ProgressBar(std::int64_t total, std::int64_t done)
    : total_(total), done_before_(done), on_terminal_(total > 0 && isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::fputs("\r\033[K", stderr);
}

void ProgressBar::update(std::int64_t done) {
  if (!on_terminal_) return;
  const Clock::time_point now = Clock::now();
  if (now - last_drawn_ < kRedrawInterval) return;
  last_drawn_ = now;
  drawn_ = true;
  const double seconds = std::chrono::duration<double>(now - started_).count();
  const double rate = static_cast<double>(done - done_before_) / seconds;
  std::fputs(fmt::format("\r{}\033[K", progress_line(done, total_, rate)).c_str(), stderr);
}

}  // namespace vecgame::detail
