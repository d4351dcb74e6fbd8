#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "planner/map/chart.hpp"

namespace vecgame::detail::planning {

/// A planner's map, which takes as long to make as a whole race does to run.
struct Layout {
  Layout(const Track& track, const Envelope& envelope, const Car& own,
         const PlannerSettings& settings);

  Road road;
  Lanes lanes;
  Chart chart;
};

/// Recent layouts, for whoever makes many planners that are alike. Use one for each thread.
class LayoutShelf {
 public:
  /// Calls `work`, and has the planners that it makes on this thread use the shelf.
  void lend(const std::function<void()>& work);

  /// From the shelf that is lent, if there is one.
  static std::shared_ptr<const Layout> find(const Track& track, const Envelope& envelope,
                                            const Car& own, const PlannerSettings& settings);

 private:
  struct Entry {
    Track track;
    std::vector<double> figures;
    std::shared_ptr<const Layout> layout;
  };

  std::deque<Entry> entries_;
};

}  // namespace vecgame::detail::planning
