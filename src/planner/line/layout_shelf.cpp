#include <bit>
#include <utility>

#include "planner/line/layout.hpp"

namespace vecgame::detail::planning {
namespace {

/// Some tens of megabytes.
constexpr std::size_t kMostShelvedStations = 300'000;

struct Shared {
  Track track;
  std::vector<double> figures;
  Layout layout;
};

thread_local LayoutShelf* lent_shelf = nullptr;
thread_local std::vector<std::weak_ptr<const Shared>> in_use;

template <class Record>
void append_figures(const Record& record, std::vector<double>& figures) {
  for (const double each :
       std::bit_cast<std::array<double, sizeof(Record) / sizeof(double)>>(record))
    figures.push_back(each);
}

std::shared_ptr<const Shared> shared_layout(const Track& track, const Envelope& envelope,
                                            const std::optional<Chassis>& chassis,
                                            const RaceLine& given) {
  std::vector<double> figures;
  append_figures(envelope, figures);
  append_figures(chassis.value_or(Chassis{.mass = 0}), figures);
  for (const RacePoint& point : given) append_figures(point, figures);
  std::erase_if(in_use, [](const auto& each) { return each.expired(); });
  for (const auto& each : in_use) {
    auto held = each.lock();
    if (held && held->track.points().data() == track.points().data() &&
        held->track.walls() == track.walls() && held->figures == figures)
      return held;
  }
  auto made = std::make_shared<const Shared>(
      Shared{track, std::move(figures), lay_out(track, envelope, chassis, given)});
  in_use.push_back(made);
  return made;
}

}  // namespace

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
                                                const std::optional<Chassis>& chassis,
                                                const RaceLine& given) {
  const std::shared_ptr<const Shared> shared = shared_layout(track, envelope, chassis, given);
  std::shared_ptr<const Layout> layout(shared, &shared->layout);
  if (!lent_shelf) return layout;
  auto& kept = lent_shelf->kept_;
  std::erase(kept, layout);
  kept.push_front(layout);
  std::size_t held = 0;
  std::erase_if(kept, [&](const auto& each) {
    return (held += each->frame.stations().size()) > kMostShelvedStations;
  });
  return layout;
}

}  // namespace vecgame::detail::planning
