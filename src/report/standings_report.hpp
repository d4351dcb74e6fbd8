#pragma once

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "race/scenario.hpp"

namespace vecgame::detail {

inline constexpr std::string_view kResultsHeader =
    "race,car,driver,place,laps,best_lap,passes,contacts,off_track,lap_times,touched\n";

/// A row for each car, in the order of their roles.
std::string results_csv_rows(std::int64_t race, const Scenario& scenario,
                             std::span<const Standing> standings);

/// The same as a JSON list.
std::string standings_json(const Scenario& scenario, std::span<const Standing> standings);

/// Each car's results over many races.
class FieldTotals {
 public:
  explicit FieldTotals(const Scenario& scenario);

  void add(std::span<const Standing> standings);
  std::string report() const;
  std::string json() const;

 private:
  struct Sums {
    double places = 0, laps = 0, best_lap = INFINITY;
    std::int64_t wins = 0, passes = 0, contacts = 0, off_track = 0;
  };

  std::vector<std::string> drivers_;
  double time_step_;
  double races_ = 0;
  std::vector<Sums> cars_;
};

}  // namespace vecgame::detail
