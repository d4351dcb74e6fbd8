#pragma once

#include "planner/manoeuvres.hpp"

namespace vecgame::detail::planning {

/// The own car's rows in the game: each lane flat out, at some slower paces, and braking to a stop.
/// A slower pace is its lane's path, driven under a cap. Where a user's critic may ask for one, it
/// is optimised for itself, so that it can pass too.
class Candidates {
 public:
  explicit Candidates(const Setup& setup);

  void reset();
  void lay_out(const Window& window, std::span<const Thing> things, double speed_limit);

  std::size_t size() const { return paths_.size(); }
  const Path& operator[](std::size_t row) const { return paths_[row]; }
  std::size_t lane(std::size_t row) const { return row / paces_; }
  bool flat_out(std::size_t row) const { return row % paces_ == 0; }
  bool stops(std::size_t row) const { return row % paces_ == paces_ - 1; }
  /// Whether it keeps to one side of the road for no car's sake.
  bool leans(std::size_t row) const { return manoeuvres_(lane(row)).lean != 0; }
  float held_to(std::size_t row) const { return manoeuvres_(lane(row)).held_to; }
  Move move(std::size_t row) const;
  std::string name(std::size_t row) const;

  std::size_t chosen() const { return chosen_; }
  void choose(std::size_t row) { chosen_ = row; }
  std::size_t chosen_stop() const { return (lane(chosen_) + 1) * paces_ - 1; }
  std::size_t chosen_gently() const { return lane(chosen_) * paces_ + 1; }
  /// Says whether that row broke a limit of the user's.
  void hear_verdict(bool refused);
  void reject(std::size_t row) { manoeuvres_.reject(lane(row)); }

 private:
  const Setup& setup_;
  std::size_t paces_, optimised_paces_;
  Manoeuvres manoeuvres_;
  std::vector<float> caps_;
  std::vector<Path> paths_;
  std::size_t chosen_ = 0;
  double refused_ = kNoLimit;  ///< The lowest cap that was too high.
};

}  // namespace vecgame::detail::planning
