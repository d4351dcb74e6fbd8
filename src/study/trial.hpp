#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "race/referee.hpp"

namespace vecgame::detail {

inline constexpr std::size_t kMaxStudyAxes = 16;

enum class Goal { kContact, kOffTrack, kNoPass };
inline constexpr std::array<std::string_view, 3> kGoalNames = {"contact", "off_track", "no_pass"};

/// One race that a search has chosen. It is sent between ranks as its bytes.
struct Trial {
  int group = 0;
  std::int64_t start = 0;
  std::array<std::int64_t, kMaxStudyAxes + 2> picks{};  ///< With room for the two of a start.
};

/// Negative exactly when the race is the failure that is sought, and small when it nearly was.
inline double score_of(Goal goal, const Figures& figures, const Closeness& near) {
  const auto signed_by = [](bool failed, double size) {
    return failed ? std::min(size, -1e-9) : std::max(size, 0.0);
  };
  if (goal == Goal::kContact) return signed_by(figures.contact, near.gap);
  return goal == Goal::kOffTrack ? signed_by(figures.off_track, near.margin)
                                 : signed_by(!figures.passed, near.lead);
}

}  // namespace vecgame::detail
