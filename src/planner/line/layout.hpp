#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "planner/line/frame.hpp"

namespace vecgame::detail::planning {

/// A planner's road, which takes as long to lay out as a whole race does to run.
struct Layout {
  Frame frame;
  RoomToWalls room;
  std::vector<TrackWarning> notes;  ///< Where a user's line was changed, or no line can be driven.
  bool on_tyres = false;  ///< The line is the tyre model's, and plans do best to keep to it.
};

/// Throws InputError for a race line that is not this track's.
Layout lay_out(const Track& track, const Envelope& envelope, const std::optional<Chassis>& chassis,
               const RaceLine& given);

/// Recent layouts, for whoever makes many planners that are alike. Use one for each thread.
class LayoutShelf {
 public:
  /// Calls `work`, and has the planners that it makes on this thread use the shelf.
  void lend(const std::function<void()>& work);

  /// From the shelf that is lent, if there is one, or from another planner of this thread's.
  static std::shared_ptr<const Layout> find(const Track& track, const Envelope& envelope,
                                            const std::optional<Chassis>& chassis,
                                            const RaceLine& given);

 private:
  std::deque<std::shared_ptr<const Layout>> kept_;
};

}  // namespace vecgame::detail::planning
