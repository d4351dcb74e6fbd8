#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace vecgame::detail {

/// What one race counts. docs/scenarios.md has the rules.
struct Figures {
  int passes = 0;
  int collisions = 0;
  int attacker_off_track = 0;
  int defender_off_track = 0;
  double attacker_lead_share = 0;
  double attacker_laps = 0;
  double defender_laps = 0;
  double adjusted_share = 0;
  bool passed = false;
  bool off_track = false;
  bool contact = false;

  bool clean() const { return passed && !off_track && !contact; }
  bool operator==(const Figures&) const = default;
};

/// How a figure is written, and how it adds up over races.
enum class FigureKind {
  kCount,  ///< Summed.
  kMean,   ///< Averaged.
  kYesNo,  ///< 0 or 1; becomes a count of races.
};

struct FigureColumn {
  std::string_view name;
  FigureKind kind;
  double (*of)(const Figures&);
};

/// The figures by name, in the order in which every table lists them.
inline constexpr std::array<FigureColumn, 12> kFigureColumns = {{
    {"passes", FigureKind::kCount, [](const Figures& f) -> double { return f.passes; }},
    {"collisions", FigureKind::kCount, [](const Figures& f) -> double { return f.collisions; }},
    {"attacker_off_track", FigureKind::kCount,
     [](const Figures& f) -> double { return f.attacker_off_track; }},
    {"defender_off_track", FigureKind::kCount,
     [](const Figures& f) -> double { return f.defender_off_track; }},
    {"attacker_lead_share", FigureKind::kMean,
     [](const Figures& f) { return f.attacker_lead_share; }},
    {"attacker_laps", FigureKind::kMean, [](const Figures& f) { return f.attacker_laps; }},
    {"defender_laps", FigureKind::kMean, [](const Figures& f) { return f.defender_laps; }},
    {"adjusted_share", FigureKind::kMean, [](const Figures& f) { return f.adjusted_share; }},
    {"passed", FigureKind::kYesNo, [](const Figures& f) -> double { return f.passed; }},
    {"off_track", FigureKind::kYesNo, [](const Figures& f) -> double { return f.off_track; }},
    {"contact", FigureKind::kYesNo, [](const Figures& f) -> double { return f.contact; }},
    {"clean", FigureKind::kYesNo, [](const Figures& f) -> double { return f.clean(); }},
}};

/// Figures over many races. Add them in the races' order: rounding depends on it.
class Totals {
 public:
  void add(const Figures& figures);

  std::int64_t races() const { return races_; }

  /// The sum or the mean of `kFigureColumns[column]`, as its kind says.
  double operator[](std::size_t column) const;

  /// The same by name. Throws std::out_of_range if there is no such figure.
  double of(std::string_view name) const;

 private:
  std::int64_t races_ = 0;
  std::array<double, kFigureColumns.size()> sums_{};
};

}  // namespace vecgame::detail
