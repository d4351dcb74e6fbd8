#include "report/standings_report.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/page_json.hpp"
#include "report/solve_words.hpp"

namespace vecgame::detail {
namespace {

/// Rounded, to drop the error of the product, as in 3 × 0.05.
double seconds_of(int steps, double time_step) { return std::round(1e9 * steps * time_step) / 1e9; }

std::vector<double> lap_times(const Standing& standing, double time_step) {
  std::vector<double> times;
  times.reserve(standing.lap_ends.size());
  int began = 0;
  for (const int end : standing.lap_ends)
    times.push_back(seconds_of(end - std::exchange(began, end), time_step));
  return times;
}

}  // namespace

std::string results_csv_rows(std::int64_t race, const Scenario& scenario,
                             std::span<const Standing> standings) {
  const std::vector<std::string> drivers = drivers_of(scenario);
  std::string rows;
  for (const Role role : roles_of(standings.size())) {
    const Standing& car = standings[role];
    const std::vector<double> times = lap_times(car, scenario.time_step);
    std::vector<std::string> touched;
    touched.reserve(car.contacts.size());
    for (const Event& contact : car.contacts) {
      touched.push_back(fmt::format("{}@{}", party_name(contact.other),
                                    seconds_of(contact.step, scenario.time_step)));
    }
    rows += fmt::format(
        "{},{},{},{},{},{},{},{},{},{},{}\n", race, role_name(role), drivers[role], car.place,
        car.laps, times.empty() ? "" : fmt::to_string(std::ranges::min(times)), car.passes,
        touched.size(), car.off_track, fmt::join(times, " "), fmt::join(touched, " "));
  }
  return rows;
}

std::string standings_json(const Scenario& scenario, std::span<const Standing> standings) {
  PageJson list = PageJson::array();
  for (const Role role : roles_of(standings.size())) {
    const Standing& car = standings[role];
    PageJson contacts = PageJson::array();
    for (const Event& contact : car.contacts) {
      contacts.push_back({{"time", seconds_of(contact.step, scenario.time_step)},
                          {"with", party_name(contact.other)}});
    }
    list.push_back({{"car", role_name(role)},
                    {"place", car.place},
                    {"laps", car.laps},
                    {"lap_times", lap_times(car, scenario.time_step)},
                    {"passes", car.passes},
                    {"contacts", std::move(contacts)},
                    {"off_track", car.off_track}});
  }
  return page_text(list);
}

FieldTotals::FieldTotals(const Scenario& scenario)
    : drivers_(drivers_of(scenario)), time_step_(scenario.time_step), cars_(drivers_.size()) {}

void FieldTotals::add(std::span<const Standing> standings) {
  ++races_;
  for (std::size_t k = 0; k < standings.size(); ++k) {
    const Standing& car = standings[k];
    Sums& sums = cars_[k];
    sums.places += car.place;
    sums.laps += car.laps;
    sums.wins += car.place == 1;
    sums.passes += car.passes;
    sums.contacts += std::ssize(car.contacts);
    sums.off_track += car.off_track;
    for (const double time : lap_times(car, time_step_))
      sums.best_lap = std::min(sums.best_lap, time);
  }
}

std::string FieldTotals::report() const {
  std::vector<std::vector<std::string>> rows = {{"car", "driver", "starts", "mean place", "wins",
                                                 "laps", "best lap", "passes", "contacts",
                                                 "off track"}};
  for (const Role role : roles_of(cars_.size())) {
    const Sums& car = cars_[role];
    rows.push_back({party_name(role), drivers_[role], fmt::to_string(cars_.size() - role),
                    fmt::format("{:.2f}", car.places / races_), fmt::to_string(car.wins),
                    fmt::format("{:.1f}", car.laps),
                    std::isfinite(car.best_lap) ? fmt::format("{:.2f} s", car.best_lap) : "-",
                    fmt::to_string(car.passes), fmt::to_string(car.contacts),
                    fmt::to_string(car.off_track)});
  }
  return (cars_.size() > 1 ? "\nThe field\n" : "\n") + aligned_table(rows, "llrrrrrrrr");
}

std::string FieldTotals::json() const {
  PageJson list = PageJson::array();
  for (const Role role : roles_of(cars_.size())) {
    const Sums& car = cars_[role];
    list.push_back({{"car", role_name(role)},
                    {"driver", drivers_[role]},
                    {"mean_place", car.places / races_},
                    {"wins", car.wins},
                    {"laps", car.laps},
                    {"best_lap", std::isfinite(car.best_lap) ? PageJson(car.best_lap) : PageJson()},
                    {"passes", car.passes},
                    {"contacts", car.contacts},
                    {"off_track", car.off_track}});
  }
  return page_text(list);
}

}  // namespace vecgame::detail
