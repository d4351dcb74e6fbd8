#include "study/guide.hpp"

#include <algorithm>
#include <cmath>

namespace vecgame::detail {
namespace {

constexpr std::size_t kRacesOfARound = 4;  // For each hunt.
constexpr std::size_t kFirstDrawn = 12, kLongestHunt = 320;
constexpr int kFailuresOfAHunt = 6;
/// Another hunt joins after each so many races.
constexpr std::int64_t kRacesForAHunt = 500, kMostHunts = 64;
constexpr double kShareDrawn = 0.15;
/// The chance that a child differs from its parent in a value from a list.
constexpr double kChanceOfAnother = 0.15;

}  // namespace

std::int64_t Guide::any_start() {
  return static_cast<std::int64_t>(random_.next() %
                                   (study_->starts.empty() ? 1'000'000 : study_->starts.size()));
}

Trial Guide::drawn() {
  Trial trial{static_cast<int>(random_.next() % study_->groups.size()), any_start()};
  for (std::size_t k = 0; k < study_->axes.size(); ++k)
    trial.picks[k] = static_cast<std::int64_t>(random_.next() % study_->axes[k].count());
  return trial;
}

Trial Guide::bred(const Hunt& hunt) {
  const std::vector<Known>& known = hunt.known;
  std::size_t rank = 0;
  while (rank + 1 < known.size() && random_.uniform() < 0.6) ++rank;
  const Trial &parent = known[rank].trial, other = drawn();
  // Away from a race that was safer, which follows any trend, and then a random step.
  const Trial& safer = known[rank + random_.next() % (known.size() - rank)].trial;
  const double away = random_.uniform(0, 0.8), root = random_.uniform(0.1, 0.55),
               step = root * root;
  Trial child = parent;
  if (random_.uniform() < kChanceOfAnother) child.group = other.group;
  if (random_.uniform() < 2 * kChanceOfAnother) child.start = other.start;
  for (std::size_t k = 0; k < study_->axes.size(); ++k) {
    const Axis& axis = study_->axes[k];
    if (!axis.listed.empty()) {
      if (random_.uniform() < kChanceOfAnother) child.picks[k] = other.picks[k];
    } else if (random_.uniform() < 0.6) {
      const auto last = static_cast<double>(axis.count() - 1);
      const double moved = static_cast<double>(parent.picks[k]) +
                           away * static_cast<double>(parent.picks[k] - safer.picks[k]) +
                           random_.normal(step * last);
      child.picks[k] = std::llround(std::clamp(moved, 0.0, last));
    }
  }
  return child.picks == parent.picks && child.start == parent.start ? other : child;
}

std::vector<Trial> Guide::next_round() {
  hunts_.resize(std::min(proposed_ / kRacesForAHunt + 1, kMostHunts));
  std::vector<Trial> round;
  for (Hunt& hunt : hunts_) {
    if (hunt.failures >= kFailuresOfAHunt || hunt.known.size() >= kLongestHunt) hunt = {};
    for (std::size_t k = 0; k < kRacesOfARound; ++k) {
      round.push_back(hunt.known.size() < kFirstDrawn || random_.uniform() < kShareDrawn
                          ? drawn()
                          : bred(hunt));
    }
  }
  proposed_ += std::ssize(round);
  learnt_ = 0;
  return round;
}

void Guide::learn(const Trial& trial, double score) {
  Hunt& hunt = hunts_[learnt_++ / kRacesOfARound];
  hunt.failures += score < 0;
  hunt.known.insert(std::ranges::upper_bound(hunt.known, score, {}, &Known::score), {trial, score});
}

}  // namespace vecgame::detail
