#pragma once

#include <vector>

#include "game/named_game.hpp"
#include "python/bindings.hpp"

namespace vecgame::python {

/// A game in the memory of the caller's NumPy arrays, which it keeps alive.
class BorrowedGame {
 public:
  /// Takes arguments in their plainest form only: aligned, C-ordered float64 arrays, and None or a
  /// list, tuple or array of numbers, one for each objective. For anything else it returns false,
  /// and leaves Python to convert the arguments or to say what is wrong with them.
  bool borrow(nb::handle ego, nb::handle opponent, nb::handle weights, nb::handle opponent_weights,
              nb::handle limits);

  Game view() const;

  detail::Outlook outlook;

 private:
  bool borrow_player(nb::handle costs);
  bool borrow_array(nb::handle array, int most_dimensions);

  std::vector<Objective> objectives_;  ///< Ego's, then the opponent's.
  std::size_t ego_count_ = 0;
  std::vector<nb::object> arrays_;
};

}  // namespace vecgame::python
