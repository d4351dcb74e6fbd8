#pragma once

#include <optional>

#include "estimation/wall_fit.hpp"

namespace vecgame::detail {

/// Finds a car that has been put down anywhere on the road. While the car stands it tries the scan
/// from all over the road, a part at each scan. Where several places fit, it follows them all as
/// the car creeps on, until their scans differ. Every place is the lidar's.
class PlaceFinder {
 public:
  enum State {
    kSure,
    kSearching,  ///< The car must stand.
    kCreeping,   ///< It is at one of several places, which look alike.
    kBaffled,    ///< They still do, so it waits to be moved or told.
  };

  PlaceFinder(Track track, const Car& car);

  State state() const { return state_; }
  void reset(State state);

  struct Facts {
    bool stands = false;
    bool adrift = false;   ///< No scan has fitted for a while.
    bool upright = false;  ///< The scans have been shown not to be mirrored.
    std::optional<Placement> believed;
  };
  /// Takes a scan that has been read. Gives a place at which the car must now be taken to be.
  std::optional<Placement> look(const WallFit& walls, const Facts& facts);

 private:
  struct Place {
    Placement lidar;
    double surprise = 0;
    bool mirrored = false;
    int doubts = 0;  ///< Scans in a row that fitted the believed place better; negative for worse.
  };
  /// The nearest echo in each direction.
  using View = std::array<double, 36>;

  static View view_of(const WallFit& walls);
  double change(const View& from, const View& to) const;
  bool same_place(const Placement& a, const Placement& b) const;
  void begin_search(const View& view);
  void try_from(const WallFit& walls, const Placement& guess, bool mirrored);
  bool search_on(const WallFit& walls, bool upright);
  void consider(Place place);
  std::optional<Placement> choose(const WallFit& walls);
  std::optional<Placement> follow(const WallFit& walls, const Placement& believed);

  Track track_;
  Car car_;
  State state_ = kSearching;
  std::optional<View> last_view_;  ///< While the car stands.
  View searched_view_{};
  int effort_ = 0;  ///< In guesses, for this scan.
  double s_ = 0;    ///< How far along the track the search has got.
  std::vector<Place> places_;
  bool overflowed_ = false;  ///< More places fitted than can be followed.
  std::optional<Placement> last_sure_;
  Placement followed_;
  double crept_ = 0;
};

}  // namespace vecgame::detail
