#include "planner/map/layout.hpp"

#include <bit>
#include <utility>

namespace vecgame::detail::planning {
namespace {

/// Some tens of megabytes.
constexpr std::size_t kMostShelvedSections = 500'000;

thread_local LayoutShelf* lent_shelf = nullptr;

template <class Record>
void append_figures(const Record& record, std::vector<double>& figures) {
  for (const double each :
       std::bit_cast<std::array<double, sizeof(Record) / sizeof(double)>>(record))
    figures.push_back(each);
}

/// All that a layout depends on, but the track.
std::vector<double> layout_figures(const Car& own, const PlannerSettings& settings) {
  std::vector<double> figures = {1.0 * settings.lanes, settings.margin, settings.grip_share,
                                 settings.chassis ? settings.allowance : -1};
  append_figures(own, figures);
  append_figures(settings.opponent.value_or(own), figures);
  append_figures(settings.chassis.value_or(Chassis{}), figures);
  for (const RacePoint& point : settings.race_line) append_figures(point, figures);
  return figures;
}

}  // namespace

Layout::Layout(const Track& track, const Envelope& envelope, const Car& own,
               const PlannerSettings& settings)
    : road(track, own, settings.chassis ? settings.allowance * own.width : 0),
      lanes(lay_lanes(road, envelope, settings.opponent.value_or(own), settings)),
      chart(road, lanes) {}

void LayoutShelf::lend(const std::function<void()>& work) {
  LayoutShelf* const before = std::exchange(lent_shelf, this);
  try {
    work();
  } catch (...) {
    lent_shelf = before;
    throw;
  }
  lent_shelf = before;
}

std::shared_ptr<const Layout> LayoutShelf::find(const Track& track, const Envelope& envelope,
                                                const Car& own, const PlannerSettings& settings) {
  if (!lent_shelf) return std::make_shared<const Layout>(track, envelope, own, settings);
  std::deque<Entry>& entries = lent_shelf->entries_;
  Entry wanted{track, layout_figures(own, settings)};
  const auto same = std::ranges::find_if(entries, [&](const Entry& each) {
    return each.track.points().data() == track.points().data() && each.figures == wanted.figures;
  });
  wanted.layout = same == entries.end()
                      ? std::make_shared<const Layout>(track, envelope, own, settings)
                      : same->layout;
  if (same != entries.end()) entries.erase(same);
  entries.push_front(wanted);
  std::size_t held = 0;
  std::erase_if(entries, [&](const Entry& each) {
    return (held += each.layout->chart.own.size()) > kMostShelvedSections;
  });
  return wanted.layout;
}

}  // namespace vecgame::detail::planning
