#pragma once

// The files that a study names: its tracks and its starts.

#include <string>

#include "study/study.hpp"

namespace vecgame::detail {

inline constexpr std::string_view kBuiltInTracks = "built-in";
inline constexpr std::string_view kBuiltInStarts = "paper";

/// The tracks of a folder in order of name, or for `kBuiltInTracks` our own circuits that suit the
/// scenario's car. A file that is not a track is left out, with a warning in `study`.
Axis track_axis(const std::string& folder, Study& study);

/// Reads every track and start that the study can use, once, and notes their digests.
void load_study_inputs(Study& study);

}  // namespace vecgame::detail
