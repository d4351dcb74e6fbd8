#include "report/page_account.hpp"

#include "report/page_frame.hpp"
#include "report/page_numbers.hpp"

namespace vecgame::detail {
namespace {

constexpr Index kSnapshotsToAView = 10;
constexpr std::size_t kMostStatusesShown = 50'000;
/// Seconds before the trouble began, and after the incident.
constexpr double kDetailBefore = 2, kDetailAfter = 1;

std::int64_t step_of(double time, double time_step) { return std::llround(time / time_step); }

/// Half of `most` go round the incidents, and the rest are spread over the run.
template <class Timed>
std::vector<const Timed*> shown_of(const std::vector<Timed>& all, std::vector<Incident> incidents,
                                   Index most) {
  std::vector<bool> kept(all.size());
  std::ranges::stable_sort(incidents, {}, &Incident::kind);
  Index left = most / 2;
  for (const Incident& each : incidents) {
    for (auto at = std::ranges::lower_bound(all, each.began - kDetailBefore, {}, &Timed::time);
         left > 0 && at != all.end() && at->time < each.time + kDetailAfter; ++at) {
      if (!kept[at - all.begin()]) --left;
      kept[at - all.begin()] = true;
    }
  }
  for (const Index k :
       spread_indices(std::ssize(all), std::ssize(all) <= most ? most : most / 2 + left))
    kept[k] = true;
  std::vector<const Timed*> shown;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (kept[k]) shown.push_back(&all[k]);
  }
  return shown;
}

std::string packed_snapshots(std::span<const Snapshot* const> shown, const Car& car,
                             double time_step) {
  NumberWriter numbers;
  const auto write = [&](auto value, double quantum) {
    std::vector<double> values;
    for (const Snapshot* each : shown) {
      const double found = std::invoke(value, *each);
      values.push_back(std::isnan(found) ? 0 : found);
    }
    numbers.series(values, quantum);
  };
  write([&](const Snapshot& each) { return each.time / time_step; }, 1);
  write(&Snapshot::error, 1e-3);
  write([](const Snapshot& each) { return each.own.slip; }, 1e-3);
  write([&](const Snapshot& each) { return std::clamp(each.wall_gap(), 0.0, 100 * car.length); },
        1e-3);
  write(&Snapshot::guarded, 1);
  using Learnt = Snapshot::Learnt;
  for (const auto figure : {&Learnt::grip_scale, &Learnt::braking, &Learnt::steering_gain,
                            &Learnt::steering_offset, &Learnt::pose_delay})
    write([&](const Snapshot& each) { return each.learnt.*figure; }, 1e-3);
  return packed(numbers.bytes());
}

/// Bodies are in thousandths, and each point is in hundredths from the one before.
std::string packed_views(std::span<const View* const> shown, double time_step) {
  NumberWriter numbers;
  numbers.integer(std::ssize(shown));
  for (const View* view : shown) {
    numbers.integer(step_of(view->time, time_step));
    numbers.integer(std::ssize(view->bodies));
    for (const auto& [at, velocity, heading, error] : view->bodies) {
      for (const double value : {at.x, at.y, velocity.x, velocity.y, heading, error})
        numbers.integer(std::llround(1000 * value));
    }
    for (const View::Points* points : {&view->echoes, &view->plan, &view->stop}) {
      numbers.integer(std::ssize(*points));
      std::array<std::int64_t, 2> last{};
      for (const std::array<float, 2>& point : *points) {
        for (const std::size_t axis : {0, 1}) {
          const std::int64_t place = std::llround(100 * point[axis]);
          numbers.integer(place - std::exchange(last[axis], place));
        }
      }
    }
  }
  return packed(numbers.bytes());
}

}  // namespace

PageJson account_json(const Account& account, std::span<const Incident> incidents, double time_step,
                      Index views) {
  if (account.snapshots.empty() && account.statuses.empty()) return {};
  const std::vector<Incident> all(incidents.begin(), incidents.end());
  PageJson statuses = PageJson::array(), advice = PageJson::object();
  for (const auto& [time, status] :
       std::span(account.statuses).last(std::min(account.statuses.size(), kMostStatusesShown))) {
    statuses.push_back({step_of(time, time_step), name_of(status)});
    advice[std::string(name_of(status))] = advice_on(status);
  }
  return {
      {"piloted", account.settings.has_value()},
      {"hasGaps", knows_walls(account)},
      {"statuses", std::move(statuses)},
      {"advice", std::move(advice)},
      {"snapshots", packed_snapshots(shown_of(account.snapshots, all, kSnapshotsToAView * views),
                                     account.car, time_step)},
      {"views", packed_views(shown_of(account.views, all, views), time_step)}};
}

PageJson incident_event(const Incident& incident, bool walled, int car, double time_step) {
  constexpr std::array<const char*, Incident::kKinds> kMarks = {
      "wall", "contact", "contact", "contact", "fault", "slide", "near-miss", "guard"};
  return {
      {"kind", incident.kind == Incident::kWall && !walled ? "off-track" : kMarks[incident.kind]},
      {"step", step_of(incident.time, time_step)},
      {"car", car},
      {"other", car},
      {"began", step_of(incident.began, time_step)},
      {"what", incident.what},
      {"why", incident.why}};
}

}  // namespace vecgame::detail
