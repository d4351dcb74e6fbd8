#pragma once

#include <cstddef>
#include <cstdint>

namespace vecgame::detail {

// What the readers accept. docs/files.md states the same figures.

inline constexpr std::uint64_t kMebibyte = 1 << 20;
inline constexpr std::uint64_t kMaxGameBytes = 4096 * kMebibyte;
inline constexpr std::uint64_t kMaxTableBytes = 512 * kMebibyte;  ///< Tracks and starts.
inline constexpr std::uint64_t kMaxJsonBytes = 64 * kMebibyte;    ///< Tracks in JSON or XML.
inline constexpr std::uint64_t kMaxSettingsBytes = kMebibyte;     ///< Scenarios and studies.

inline constexpr std::uint64_t kMaxLogBytes = 8192 * kMebibyte;

inline constexpr int kMaxNesting = 32;
inline constexpr std::size_t kMaxLabelBytes = 1000;

inline constexpr std::int64_t kMaxFileActions = 100'000;  ///< For each player.
inline constexpr std::int64_t kMaxFileObjectives = 100;   ///< For each player.
inline constexpr std::int64_t kMaxMatrixCosts = 64'000'000;
inline constexpr std::int64_t kMaxGameCosts = 256'000'000;

inline constexpr std::size_t kMaxTableRows = 4'000'000;  ///< Track points, starts or commands.

inline constexpr std::size_t kMaxCones = 5000;
inline constexpr std::uint64_t kMaxMapCells = 100'000'000;
inline constexpr std::uint64_t kMaxMapSide = 50'000;

}  // namespace vecgame::detail
