#pragma once

#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// Throws InputError, naming the zone and the figure, for one that cannot be used.
void check_zones(std::span<const Zone> zones, const Track& track);

/// What the zones make of each station of the race line. The line itself stays, since laying it out
/// takes too long for a car that is driving.
class Zoning {
 public:
  struct Terms {
    double grip = 1;  ///< A factor on the planned grip.
    double speed = 0, cap = 0;
    double room = 0;
    bool passing = true;
  };

  explicit Zoning(const Setup& setup);

  /// A car that is in a bend cannot give up grip at once, so a change takes effect over some time.
  void change(std::span<const Zone> zones);
  void advance(double elapsed);

  Terms at(const Station& station) const;
  /// The same once any change has taken effect.
  Terms settled(const Station& station) const { return terms_in(wanted_, station); }

 private:
  Terms terms_in(const std::vector<Terms>& all, const Station& station) const;
  Terms terms_of(std::span<const Zone> zones, const Station& station) const;
  void join_up(std::vector<Terms>& all) const;

  const Setup& setup_;
  std::vector<Terms> before_, wanted_;  ///< Empty for no zones.
  double share_ = 1;
};

}  // namespace vecgame::detail::planning
