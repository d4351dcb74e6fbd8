#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "vecgame/game/game.hpp"

namespace vecgame::detail {

/// A set of one player's actions, a bit for each.
class ActionSet {
 public:
  static Index words_for(Index actions) { return (actions + 63) / 64; }

  void reserve(Index actions) { words_.resize(words_for(actions)); }

  /// Leaves the members for the caller to write.
  std::uint64_t* overwrite(Index actions) {
    used_ = words_for(actions);
    return words_.data();
  }

  void fill(Index actions) {
    std::uint64_t* words = overwrite(actions);
    for (Index w = 0; w + 1 < used_; ++w) words[w] = ~std::uint64_t{0};
    words[used_ - 1] = ~std::uint64_t{0} >> (used_ * 64 - actions);
  }

  /// Becomes the members of `all` that are not in `excluded`.
  void assign_difference(const ActionSet& all, const ActionSet& excluded) {
    used_ = all.used_;
    for (Index w = 0; w < used_; ++w) words_[w] = all.words_[w] & ~excluded.words_[w];
  }

  void insert(Index action) { words_[action / 64] |= std::uint64_t{1} << (action % 64); }
  void erase(Index action) { words_[action / 64] &= ~(std::uint64_t{1} << (action % 64)); }
  bool contains(Index action) const { return ((words_[action / 64] >> (action % 64)) & 1) != 0; }

  /// The members below 64, a bit for each.
  std::uint64_t first_word() const { return words_[0]; }

  Index size() const {
    Index count = 0;
    for (Index w = 0; w < used_; ++w) count += std::popcount(words_[w]);
    return count;
  }

  /// In rising order. `visit` may erase the action that it is given.
  template <class Visit>
  void for_each(Visit visit) const {
    for (Index w = 0; w < used_; ++w) {
      for (std::uint64_t rest = words_[w]; rest != 0; rest &= rest - 1) {
        visit(w * 64 + std::countr_zero(rest));
      }
    }
  }

 private:
  std::vector<std::uint64_t> words_;
  Index used_ = 0;
};

/// The sets of docs/method.md, for one player against one action of the other.
struct ActionSets {
  ActionSet admissible, dominated, pareto, worst, moderate;

  void reserve(Index actions) {
    for (ActionSet* set : {&admissible, &dominated, &pareto, &worst, &moderate}) {
      set->reserve(actions);
    }
  }
};

}  // namespace vecgame::detail
