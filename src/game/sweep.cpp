#include "game/sweep.hpp"

#include <algorithm>

// In lexicographic order, whatever dominates an action comes before it. A Fenwick tree over the
// second objective holds the least third cost so far (Kung, Luccio and Preparata, 1975).

namespace vecgame::detail {

void sweep_dominated(const Outcomes& outcomes, Workspace& work, std::uint64_t* dominated) {
  const Index count = outcomes.actions;
  const auto cost = [&](Index objective, Index action) {
    return objective < outcomes.objectives ? outcomes.costs[objective * outcomes.stride + action]
                                           : 0.0;
  };
  std::vector<Ranked>& order = work.ranked;
  const auto sort_by = [&](Index objective, auto before) {
    order.resize(count);
    for (Index i = 0; i < count; ++i) order[i] = {cost(objective, i), i};
    std::sort(order.begin(), order.end(), before);
  };
  const auto rest = [&](const Ranked& each) {
    return std::pair(cost(1, each.action), cost(2, each.action));
  };

  // With two objectives the tree has one entry, which holds the least second cost.
  const bool flat = outcomes.objectives < 3;
  std::fill_n(work.rank.begin(), count, 0);
  if (!flat) {
    sort_by(1, [](const Ranked& a, const Ranked& b) { return a.key < b.key; });
    for (Index k = 1; k < count; ++k)
      work.rank[order[k].action] =
          order[k].key == order[k - 1].key ? work.rank[order[k - 1].action] : k;
  }
  sort_by(0, [&](const Ranked& a, const Ranked& b) {
    return a.key != b.key ? a.key < b.key : rest(a) < rest(b);
  });

  const Index entries = flat ? 1 : count;
  double* const least = work.row_lift;
  std::fill_n(least, entries, kNoLimit);
  std::fill_n(dominated, ActionSet::words_for(count), 0);
  bool beaten = false;
  for (Index k = 0; k < count; ++k) {
    const Index action = order[k].action;
    // Equal actions do not dominate each other, and share one verdict.
    if (k == 0 || order[k].key != order[k - 1].key || rest(order[k]) != rest(order[k - 1])) {
      const double last = cost(flat ? 1 : 2, action);
      beaten = false;
      for (Index i = work.rank[action]; i >= 0 && !beaten; i = (i & (i + 1)) - 1)
        beaten = least[i] <= last;
      for (Index i = work.rank[action]; i < entries && !beaten; i |= i + 1)
        least[i] = std::min(least[i], last);
    }
    dominated[action / 64] |= std::uint64_t{beaten} << (action % 64);
  }
}

}  // namespace vecgame::detail
