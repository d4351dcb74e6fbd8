#pragma once

#include <memory>

#include "study/crew.hpp"
#include "study/study.hpp"
#include "study/thread_pool.hpp"

namespace vecgame::detail {

/// Races on `threads` threads besides the caller's. `study` must outlive the crew. Its destructor
/// drops the units that it holds, and waits only for the races under way.
std::unique_ptr<Crew> make_thread_crew(const Study& study, int threads);

}  // namespace vecgame::detail
