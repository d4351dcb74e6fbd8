#include <fmt/format.h>

#include "report/drive_report.hpp"
#include "report/page_frame.hpp"
#include "report/page_numbers.hpp"
#include "report/page_track.hpp"
#include "report/replay.hpp"
#include "report/solve_words.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kLapsListed = 40, kLossesListed = 3, kIncidentsListed = 8;
/// Seconds. A smaller loss would be shown as none.
constexpr double kLeastLoss = 0.005;
constexpr std::size_t kMostMomentsShown = 120'000, kMostEventsShown = 5000;

using Cells = std::vector<std::vector<std::string>>;

std::string figure_text(double value, int decimals) {
  return std::isnan(value) ? "-" : fmt::format("{:.{}f}", value, decimals);
}

std::string_view reference_name(const Review& review) {
  return review.against_line ? "the race line" : "the best lap";
}

std::string incident_text(const PlacedIncident& each) {
  return fmt::format(
      "  {:.2f} s, at s = {} m ({:.1f}, {:.1f}): it {}.\n    Likeliest cause: {}. {}\n", each.time,
      figure_text(each.s, 1), each.at.x, each.at.y, each.what, kCauseNames[each.cause], each.why);
}

/// The gravest first. The guard acts often in traffic, so it is only counted.
std::string incidents_section(const Review& review) {
  std::vector<PlacedIncident> all = review.incidents;
  const auto guarded =
      std::erase_if(all, [](const Incident& each) { return each.kind == Incident::kGuard; });
  std::ranges::stable_sort(all, {},
                           [](const Incident& each) { return each.is_touch() ? 0 : each.kind; });
  std::string text = !all.empty() ? "What went wrong:\n"
                     : knows_walls(review.account)
                         ? "Nothing went wrong: no touch, slide, near miss or fault.\n"
                         : "No slide or knock shows. To find touches of the walls, give --track.\n";
  for (const PlacedIncident& each : std::span(all).first(std::min(all.size(), kIncidentsListed)))
    text += incident_text(each);
  if (all.size() > kIncidentsListed)
    text += fmt::format("  And {} more, which --html and --json list.\n",
                        all.size() - kIncidentsListed);
  if (guarded > 0)
    text += fmt::format("The guard braked {} time{}; --html and --json say where and why.\n",
                        guarded, guarded == 1 ? "" : "s");
  return text;
}

std::string laps_section(const Review& review) {
  Cells cells = {{"lap", "time", "lost"}};
  for (const Lap& lap : review.laps) {
    if (lap.number == 0 || cells.size() > kLapsListed) continue;
    cells.push_back({std::to_string(lap.number), figure_text(lap.time, 2),
                     fmt::format("{:+.2f}", lap.moments.back().lost)});
    for (const double sector : lap.sectors) {
      cells.back().push_back(figure_text(sector, 2));
      if (cells.size() == 2) cells[0].push_back(fmt::format("sector {}", cells[0].size() - 2));
    }
  }
  if (cells.size() == 1) return "No lap runs from the finish line to the finish line.\n";
  std::vector<TimeLoss> losses = review.losses;
  std::erase_if(losses, [](const TimeLoss& each) { return each.seconds < kLeastLoss; });
  std::ranges::stable_sort(losses, std::greater(), &TimeLoss::seconds);
  std::string text =
      fmt::format("Laps, in seconds, against {}'s {:.2f}{}:\n{}{}", reference_name(review),
                  review.reference_time, cells.size() > kLapsListed ? " (--json has them all)" : "",
                  aligned_table(cells, std::string(cells[0].size(), 'r')),
                  losses.empty() ? "" : "\nA usual lap loses most:\n");
  for (const auto& [from, to, seconds] :
       std::span(losses).first(std::min(losses.size(), kLossesListed)))
    text += fmt::format("  {:.2f} s from s = {:.1f} to {:.1f} m\n", seconds, from, to);
  return text;
}

std::string statuses_section(const Review& review) {
  struct Total {
    int spells = 0;
    double seconds = 0;
    const StatusSpell* longest = nullptr;
  };
  std::map<PilotStatus, Total> totals;
  for (const StatusSpell& spell : review.statuses) {
    Total& total = totals[spell.status];
    ++total.spells;
    total.seconds += spell.duration;
    if (!total.longest || spell.duration > total.longest->duration) total.longest = &spell;
  }
  std::string text = totals.empty() ? "" : "\nStatuses:\n";
  for (const auto& [status, total] : totals) {
    text += fmt::format("  {}: {:.1f} s", name_of(status), total.seconds);
    text += status == PilotStatus::kOk
                ? "\n"
                : fmt::format(" in {} spell{}, the longest from {:.1f} s. {}\n", total.spells,
                              total.spells == 1 ? "" : "s", total.longest->time, advice_on(status));
  }
  return text;
}

std::string sensors_section(const Review& review) {
  Cells cells = {{"", "a second", "longest gap (ms)", "usual delay (ms)", "99 % within (ms)"}};
  for (const SensorFeed& feed : review.sensors) {
    cells.push_back({printable(feed.name), figure_text(feed.rate, 1),
                     figure_text(1000 * feed.longest_gap, 0), figure_text(1000 * feed.usual_age, 0),
                     figure_text(1000 * feed.high_age, 0)});
  }
  return "\nReadings:\n" + aligned_table(cells, "lrrrr");
}

/// `most` bounds the lists that grow with the log.
PageJson review_facts(const Review& review, std::size_t most) {
  PageJson facts = {{"log", review.name},
                    {"duration", review.duration},
                    {"knows_walls", knows_walls(review.account)},
                    {"reference", review.against_line ? "race line" : "best lap"},
                    {"reference_time", review.reference_time},
                    {"tracking_error",
                     {{"from", review.against_plan ? "the plan" : reference_name(review)},
                      {"median", review.usual_error},
                      {"p95", review.high_error},
                      {"max", review.most_error}}},
                    {"grip_used", {{"median", review.usual_grip}, {"p95", review.high_grip}}},
                    {"decision_count", review.decisions.size()},
                    {"warnings", review.notes}};
  for (const char* list : {"incidents", "laps", "losses", "statuses", "sensors", "decisions"})
    facts[list] = PageJson::array();
  for (const PlacedIncident& each : review.incidents) {
    if (facts["incidents"].size() >= (each.is_touch() ? most : most / 2)) continue;
    facts["incidents"].push_back({{"kind", kIncidentNames[each.kind]},
                                  {"touch", each.is_touch()},
                                  {"time", each.time},
                                  {"duration", each.duration},
                                  {"began", each.began},
                                  {"s", each.s},
                                  {"x", each.at.x},
                                  {"y", each.at.y},
                                  {"what", each.what},
                                  {"cause", kCauseNames[each.cause]},
                                  {"why", each.why}});
  }
  for (const Lap& lap : review.laps) {
    if (lap.number == 0) continue;
    facts["laps"].push_back({{"number", lap.number},
                             {"start", lap.moments[0].time},
                             {"time", lap.time},
                             {"lost", lap.moments.back().lost},
                             {"sectors", lap.sectors}});
  }
  for (const auto& [from, to, seconds] : review.losses)
    facts["losses"].push_back({{"from", from}, {"to", to}, {"seconds", seconds}});
  for (const auto& [status, time, duration, s] : review.statuses) {
    // Brief spells over a limit are usual, and must not crowd out a stop.
    if (facts["statuses"].size() >= (status <= PilotStatus::kOverLimit ? most / 2 : most)) continue;
    facts["statuses"].push_back({{"status", name_of(status)},
                                 {"cause", advice_on(status)},
                                 {"time", time},
                                 {"duration", duration},
                                 {"s", s}});
  }
  for (const SensorFeed& feed : review.sensors) {
    facts["sensors"].push_back({{"name", feed.name},
                                {"readings", feed.readings},
                                {"rate", feed.rate},
                                {"longest_gap", feed.longest_gap},
                                {"delay", feed.usual_age},
                                {"delay_p99", feed.high_age}});
  }
  // The end of a run is what is asked about.
  for (const auto& [time, s, reason] :
       std::span(review.decisions).last(std::min(review.decisions.size(), most))) {
    facts["decisions"].push_back({{"time", time},
                                  {"s", s},
                                  {"move", move_name(reason.chosen)},
                                  {"reason", sentence_for(reason)}});
  }
  return facts;
}

PageJson lap_json(const Lap& lap, std::size_t stride, double quantum) {
  const std::vector<Index> shown =
      spread_indices(std::ssize(lap.moments),
                     std::max<Index>(std::ssize(lap.moments) / static_cast<Index>(stride), 2));
  NumberWriter numbers;
  const auto write = [&](auto value, double step) {
    std::vector<double> values;
    values.reserve(shown.size());
    for (const Index k : shown) values.push_back(std::invoke(value, lap.moments[k]));
    numbers.series(values, step);
  };
  write([](const LapMoment& moment) { return moment.at.x; }, quantum);
  write([](const LapMoment& moment) { return moment.at.y; }, quantum);
  for (const auto figure : {&LapMoment::time, &LapMoment::s, &LapMoment::speed, &LapMoment::error,
                            &LapMoment::grip, &LapMoment::lost})
    write(figure, 1e-3);
  return {{"number", lap.number}, {"time", lap.time}, {"moments", packed(numbers.bytes())}};
}

}  // namespace

std::string review_report(const Review& review) {
  std::string text = fmt::format("{}: {:.1f} s\n\n{}\n{}\n", printable(review.name),
                                 review.duration, incidents_section(review), laps_section(review));
  text +=
      fmt::format("Off {}: {} cm as a rule, within {} cm 95 % of the time, and {} cm at most\n",
                  review.against_plan ? "its plan" : reference_name(review),
                  figure_text(100 * review.usual_error, 1), figure_text(100 * review.high_error, 1),
                  figure_text(100 * review.most_error, 1));
  text +=
      fmt::format("Grip used: {} % as a rule, and under {} % 95 % of the time\n",
                  figure_text(100 * review.usual_grip, 0), figure_text(100 * review.high_grip, 0));
  text += statuses_section(review) + sensors_section(review);
  for (const std::string& note : review.notes)
    text += fmt::format("\nwarning: {}\n", printable(note));
  return text;
}

std::string review_json(const Review& review) {
  return page_text(review_facts(review, SIZE_MAX)) + '\n';
}

std::string review_page(const ReviewedDrive& reviewed) {
  constexpr std::size_t kMostLapsShown = 2000;
  const Review& review = reviewed.review;
  PageJson data = track_page_json(review.name, reviewed.track, reviewed.zones);
  data["review"] = review_facts(review, kMostEventsShown);
  if (!review.account.snapshots.empty()) {
    data["run"] = account_run_json(
        review.account, std::vector<Incident>(review.incidents.begin(), review.incidents.end()),
        reviewed.track.track, reviewed.zones, review.duration);
  }
  std::size_t moments = 0;
  for (const Lap& lap : review.laps) moments += lap.moments.size();
  for (const Lap& lap : std::span(review.laps).last(std::min(review.laps.size(), kMostLapsShown)))
    data["pieces"].push_back(lap_json(lap, moments / kMostMomentsShown + 1, 1e-3));
  return framed_page(review.name, "web/review/main.js", page_text(data));
}

}  // namespace vecgame::detail
