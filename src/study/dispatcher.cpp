#include "study/dispatcher.hpp"

#include <algorithm>

namespace vecgame::detail {
namespace {

constexpr double kUnitSeconds = 0.04;
constexpr std::int64_t kMostUnitRaces = 2048;
constexpr int kEarlyUnitsPerPlace = 4;
constexpr std::chrono::milliseconds kCollectPatience(50);

}  // namespace

Dispatcher::Dispatcher(Crew& crew, std::int64_t first, std::int64_t end)
    : crew_(&crew), end_(end), next_due_(first), next_fresh_(first) {}

std::vector<Figures> Dispatcher::next() {
  // The crew comes first: the caller may take a while over what it is given.
  auto patience = early_.contains(next_due_) ? std::chrono::milliseconds(0) : kCollectPatience;
  hand_out_work();
  while (std::optional<DoneUnit> done = crew_->collect(patience)) {
    take(std::move(*done));
    patience = {};
  }
  hand_out_work();

  auto due = early_.extract(next_due_);
  if (!due) return {};
  next_due_ += std::ssize(due.mapped());
  return std::move(due.mapped());
}

void Dispatcher::hand_out_work() {
  const int capacity = crew_->capacity();
  for (; units_out_ < capacity; ++units_out_) {
    if (!unfinished_.empty()) {
      const auto [first, races] = *unfinished_.begin();
      unfinished_.erase(unfinished_.begin());
      const std::int64_t taken = std::min(races, unit_races_);
      if (taken < races) unfinished_[first + taken] = races - taken;
      crew_->hand_out({first, taken});
    } else if (next_fresh_ < end_ && std::ssize(early_) < kEarlyUnitsPerPlace * capacity) {
      // Units shrink toward the end, so that everyone finishes together.
      const std::int64_t races =
          std::clamp<std::int64_t>((end_ - next_fresh_) / capacity, 1, unit_races_);
      crew_->hand_out({next_fresh_, races});
      next_fresh_ += races;
    } else {
      return;
    }
  }
}

void Dispatcher::take(DoneUnit done) {
  --units_out_;
  const std::int64_t raced = std::ssize(done.figures);
  if (raced < done.unit.races) unfinished_[done.unit.first + raced] = done.unit.races - raced;
  if (raced == 0) return;
  early_[done.unit.first] = std::move(done.figures);

  const double fitting = kUnitSeconds * static_cast<double>(raced) / std::max(done.seconds, 1e-9);
  unit_races_ = std::clamp<std::int64_t>(static_cast<std::int64_t>(fitting), 1,
                                         std::min(2 * unit_races_, kMostUnitRaces));
}

}  // namespace vecgame::detail
