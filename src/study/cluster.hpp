#pragma once

// A study across the ranks of an MPI job. Rank 0 hands out the work, takes the results, and races
// too. The others offer their threads, and race what they are sent until they are dismissed.

#include <functional>
#include <memory>

#include "study/crew.hpp"
#include "study/network.hpp"
#include "study/study.hpp"

namespace vecgame::detail {

/// For rank 0. `threads` is for each rank; 0 means its share of the cores. A rank that fails, or
/// that read a different study, makes `collect` throw.
std::unique_ptr<Crew> make_cluster_crew(Network& network, const Study& study, int threads);

/// For rank 0, last of all. After a failure some rank may be dead, so then this gives up soon
/// and leaves the rest to the launcher.
void dismiss_ranks(Network& network, bool after_failure);

/// All that the other ranks do. Failures, `read_study`'s too, go to rank 0 to be reported once.
void serve_rank_zero(Network& network, const std::function<Study()>& read_study, int threads);

}  // namespace vecgame::detail
