#pragma once

#include "game/named_game.hpp"
#include "vecgame/game/field.hpp"

namespace vecgame::detail {

/// The two-player game against one opponent while the others keep to their columns, and the
/// field's decision as it looks there. Whatever shows a two-player game can show this.
struct FieldSlice {
  NamedGame game;  ///< Without names.
  Result result;
};

FieldSlice slice_of(const FieldGame& game, const FieldResult& result, std::size_t opponent);

/// A field with names, as a duel against each opponent.
struct NamedField {
  std::vector<NamedGame> duels;
  std::vector<Combine> combine;
  std::vector<std::string> opponents;  ///< Each is empty if it has no name.
  bool listed = true;                  ///< False for a game that was given as one of two players.
};

/// Lets the solver see a NamedField, which must outlive it.
class FieldView {
 public:
  explicit FieldView(const NamedField& field)
      : views_(field.duels.begin(), field.duels.end()),
        duels_(views_.begin(), views_.end()),
        combine_(field.combine) {}
  FieldView(const FieldView&) = delete;
  FieldView& operator=(const FieldView&) = delete;

  operator FieldGame() const { return {duels_, combine_}; }

 private:
  std::vector<GameView> views_;
  std::vector<Game> duels_;
  std::span<const Combine> combine_;
};

FieldSlice named_slice_of(const NamedField& field, const FieldResult& result, std::size_t opponent);

}  // namespace vecgame::detail
