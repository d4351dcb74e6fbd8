#include "report/replay_decisions.hpp"

#include <algorithm>

#include "report/page_decision.hpp"
#include "report/page_frame.hpp"

namespace vecgame::detail {
namespace {

constexpr MatrixDetail kReplayDetail = {.exact_cells = 100, .levels = 100};
constexpr std::size_t kMostBytesHeld = 24'000'000;

/// How many decisions to each side of the first events stay when others go, if the budget allows.
constexpr std::size_t kKeptAroundEvent = 20, kEventsInFullDetail = 8;
/// In decisions: a move that is dropped sooner was only a thought, and a shorter break is none.
constexpr int kShortestSpell = 5, kLongestBreak = 8;

}  // namespace

void DecisionLog::add(const DecisionRecord& record) {
  if (record.game.ego.objectives.empty()) return;  // The driver does not explain itself.
  const int number = made_++;
  if (record.move.starts_with("pass") || record.move.starts_with("cover")) {
    if (spells_.empty() || spells_.back().move != record.move ||
        number - spells_.back().last_number > kLongestBreak)
      spells_.push_back({record.move, record.step});
    spells_.back().last_number = number;
    spells_.back().last_step = record.step;
    ++spells_.back().decisions;
  }
  if (number % stride_ != 0) return;

  PageDecision page = page_decision(record.game, record.result, kReplayDetail);
  page.facts["remark"] = record.remark;
  page.facts["move"] = record.move;
  page.facts["summary"] = record.summary;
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

std::vector<Event> DecisionLog::moves(Role car) const {
  std::vector<Event> events;
  for (const Spell& spell : spells_) {
    if (spell.decisions >= kShortestSpell)
      events.push_back({Event::Kind::kMove, spell.first_step, car,
                        spell.move.starts_with("pass") ? 1 : 0, spell.last_step});
  }
  return events;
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
  for (std::size_t e = 0; e < std::min(event_steps.size(), count); ++e) {
    const std::size_t next =
        std::ranges::upper_bound(entries_, event_steps[e], {}, &Entry::step) - entries_.begin();
    const std::size_t around = e < kEventsInFullDetail ? reach : 0;
    for (std::size_t k = next - std::min(next, around + 1);
         k < std::min(next + around, kept.size()); ++k)
      kept[k] = true;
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
