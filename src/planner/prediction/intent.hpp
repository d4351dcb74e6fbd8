#pragma once

#include <array>
#include <cmath>
#include <numeric>

namespace vecgame::detail::planning {

/// How a car may answer the own one. These are its columns in the game. To yield is to move away
/// from the side on which a candidate passes, and to block is to move towards it.
enum Answer { kHolds, kLifts, kPushes, kYields, kBlocks, kAnswers };
inline constexpr std::array<const char*, kAnswers> kAnswerNames = {"holds its line", "lifts",
                                                                   "speeds up", "yields", "blocks"};

using Chances = std::array<double, kAnswers>;
inline constexpr Chances kFirstChances = {0.7, 0.075, 0.075, 0.075, 0.075};

/// The belief over a car's answers: a Dirichlet posterior whose evidence fades.
class Intent {
 public:
  /// Takes how far a car came to be from its prediction while it was attacked: ahead in its
  /// lengths, and towards the attacker in its widths.
  void learn(double ahead, double towards) {
    const Answer seen = std::max(std::abs(ahead), std::abs(towards)) < kDeliberate ? kHolds
                        : std::abs(ahead) > std::abs(towards) ? (ahead > 0 ? kPushes : kLifts)
                                                              : (towards > 0 ? kBlocks : kYields);
    for (double& count : counts_) count *= kFading;
    counts_[seen] += 1;
  }

  Chances belief() const {
    const double total = std::accumulate(counts_.begin(), counts_.end(), kPriorCount);
    Chances chances{};
    for (int k = 0; k < kAnswers; ++k)
      chances[k] = (kPriorCount * kFirstChances[k] + counts_[k]) / total;
    return chances;
  }

 private:
  /// A smaller miss is the tracker's or the prediction's.
  static constexpr double kDeliberate = 0.7;
  static constexpr double kPriorCount = 6, kFading = 0.97;

  Chances counts_{};
};

}  // namespace vecgame::detail::planning
