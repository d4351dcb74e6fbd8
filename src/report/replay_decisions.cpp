#include "report/replay_decisions.hpp"

#include <algorithm>

#include "report/page_decision.hpp"
#include "report/page_frame.hpp"

namespace vecgame::detail {
namespace {

constexpr MatrixDetail kReplayDetail = {.exact_cells = 100, .levels = 100};
constexpr std::size_t kMostBytesHeld = 24'000'000;

/// How many decisions to each side of an event stay when others go, if the budget allows.
constexpr std::size_t kKeptAroundEvent = 20;

}  // namespace

void DecisionLog::add(const DecisionRecord& record) {
  if (record.game.ego.objectives.empty()) return;  // The driver does not explain itself.
  const int number = made_++;
  if (number % stride_ != 0) return;

  PageDecision page = page_decision(record.game, record.result, kReplayDetail);
  page.facts["remark"] = record.remark;
  NumberWriter paths;
  paths.paths(record.ego_paths, page.rows, path_quantum_);
  paths.paths(record.opponent_paths, page.columns, path_quantum_);
  entries_.push_back({number, record.step, page_text(page.facts), page.exact.bytes(),
                      page.matrices.bytes(), paths.bytes()});
  bytes_ += entries_.back().size();
  if (bytes_ <= kMostBytesHeld) return;

  stride_ *= 2;
  std::erase_if(entries_, [&](const Entry& entry) { return entry.number % stride_ != 0; });
  bytes_ = 0;
  for (const Entry& entry : entries_) bytes_ += entry.size();
}

PageJson DecisionLog::json(std::size_t budget, std::span<const int> event_steps) const {
  for (std::size_t count = entries_.size();;) {
    PageJson log = pack(keep_about(count, event_steps));
    const std::size_t size = page_text(log).size();
    if (size <= budget || count <= 1) return log;
    count = std::max<std::size_t>(count * budget / (size + size / 20), 1);
  }
}

std::vector<bool> DecisionLog::keep_about(std::size_t count,
                                          std::span<const int> event_steps) const {
  std::vector<bool> kept(entries_.size());
  for (const Index k : spread_indices(std::ssize(kept), static_cast<Index>(count))) kept[k] = true;
  const std::size_t reach = std::min(kKeptAroundEvent, count / 16);
  for (const int step : event_steps) {
    const std::size_t next =
        std::ranges::upper_bound(entries_, step, {}, &Entry::step) - entries_.begin();
    const std::size_t end = std::min(next + reach, kept.size());
    for (std::size_t k = next - std::min(next, reach); k < end; ++k) kept[k] = true;
  }
  return kept;
}

PageJson DecisionLog::pack(const std::vector<bool>& kept) const {
  Entry all;
  NumberWriter index;
  int count = 0;
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    if (!kept[k]) continue;
    const Entry& entry = entries_[k];
    ++count;
    index.integer(entry.number);
    index.integer(entry.step);
    for (const auto part : {&Entry::facts, &Entry::exact, &Entry::matrices, &Entry::paths}) {
      index.integer(std::ssize(entry.*part));
      all.*part += entry.*part;
    }
  }
  return {
      {"made", made_},
      {"count", count},
      {"index", packed(index.bytes())},
      {"parts", {packed(all.facts), packed(all.exact), packed(all.matrices), packed(all.paths)}}};
}

}  // namespace vecgame::detail
