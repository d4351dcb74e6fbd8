#include "game/adjustment.hpp"

#include <cmath>
#include <utility>

#include "game/security.hpp"

// With offsets counted from the target's, both methods bound row i's by
//   (a_i - a_r) + lead_i + epsilon,
// where lead_i is C2(r,c) - min_j C2(i,j) for `paper` and max_j (C2(r,j) - C2(i,j)) for
// `certified`.
namespace vecgame::detail {

/// Enough to tell most losing targets from the winner.
constexpr Index kFirstRowsTried = 32;

void find_targets(WeightedSum& opponent, Expected columns, Workspace& work) {
  work.targets.clear();
  work.rows.moderate.for_each([&](Index row) {
    const double* costs = opponent.row(row).costs;
    const double cost = costs[columns[row]];
    const double least = columns.replies ? cost : kernels::least(costs, opponent.columns());
    if (cost - least <= kTie * std::max(std::abs(cost), std::abs(least))) {
      work.targets.push_back({row, cost, 0});
    }
  });
}

Adjuster::Adjuster(CostView adjusted, WeightedSum& opponent, std::span<const double> belief,
                   const SolverSettings& settings, Workspace& work)
    : adjusted_(adjusted),
      opponent_(opponent),
      work_(work),
      certified_(settings.method == Method::kCertified),
      survey_(survey(adjusted, opponent, settings.epsilon, work, belief)) {}

void Adjuster::measure(std::span<Target> targets, bool contenders_only) {
  const bool ranks = std::ssize(targets) > kBatch && adjusted_.rows() > 2 * kFirstRowsTried;
  if (ranks) {
    rank_rows();
    // The likeliest winners go first, and like targets share a batch.
    const auto promise = [&](const Target& each) { return each.cost - work_.row_mean[each.row]; };
    std::ranges::sort(targets, {}, promise);
  }
  double least = kNoLimit;
  for (Index first = 0; first < std::ssize(targets); first += kBatch) {
    const auto batch = targets.subspan(first, std::min(std::ssize(targets) - first, kBatch));
    if (ranks) {
      least =
          std::min(least, project_by_rank(batch, contenders_only
                                                     ? survey_.tied_with(survey_.tied_with(least))
                                                     : kNoLimit));
    } else {
      project(batch);
    }
  }
  if (ranks && !contenders_only) std::ranges::sort(targets, {}, &Target::row);
}

Target Adjuster::least(std::span<const Target> targets) const {
  double least = kNoLimit;
  for (const Target& target : targets) least = std::min(least, target.norm);
  const double tied = survey_.tied_with(least);
  Target first{adjusted_.rows()};
  for (const Target& target : targets) {
    if (target.norm <= tied && target.row < first.row) first = target;
  }
  return first;
}

Index Adjuster::security_row(const Target& target) {
  // Up to a constant, (A + E)(i,j) = C2(i,j) - column_effect_j + u_i - a_i.
  const Offsets offset = offsets(target);
  opponent_.for_each_band([&](const Band& band) {
    kernels::row_maxima(band, work_.column_effect, work_.maxima + band.first_row);
  });
  for (Index i = 0; i < adjusted_.rows(); ++i) work_.maxima[i] += offset[i] - work_.row_mean[i];
  const double rounding = std::min(kRounding * survey_.scale, survey_.epsilon / 2);
  return first_least(work_.maxima, adjusted_.rows(), rounding);
}

void Adjuster::form_matrices(const Target& target, Result& result) {
  const Offsets offset = offsets(target);
  result.epsilon = survey_.epsilon;
  result.adjustment.resize(adjusted_.rows(), adjusted_.columns());
  result.potential.resize(adjusted_.rows(), adjusted_.columns());
  for (Index i = 0; i < adjusted_.rows(); ++i) {
    const double* costs = opponent_.row(i).costs;
    const double mean = work_.row_mean[i];
    const double height = offset[i] - (mean - work_.row_mean[target.row]);
    const double lift = offset[i] - offset.level;
    for (Index j = 0; j < adjusted_.columns(); ++j) {
      result.potential(i, j) = (costs[j] - target.cost) + height;
      result.adjustment(i, j) = (costs[j] - adjusted_(i, j) - mean - work_.column_effect[j]) + lift;
    }
  }
}

/// Spare lanes repeat the last target.
void Adjuster::aim(std::span<const Target> batch) {
  batch_.count = std::ssize(batch);
  for (Index t = 0; t < kBatch; ++t) {
    const Target& target = batch[std::min(t, batch_.count - 1)];
    batch_.target_row[t] = static_cast<double>(target.row);
    batch_.target_mean[t] = work_.row_mean[target.row];
    target_costs_[t] = target.cost;
    if (certified_ && t < batch_.count)
      target_rows_[t] = opponent_.lasting_row(target.row, work_.target_rows + t * work_.stride);
  }
}

void Adjuster::fill(std::span<Target> batch, const double* row_means, Index rows) {
  kernels::water_fill(row_means, rows, survey_.epsilon, survey_.unit, work_.bounds, batch_);
  const auto columns = static_cast<double>(adjusted_.columns());
  for (Index t = 0; t < batch_.count; ++t) {
    batch[t].norm = std::sqrt(survey_.residual + columns * batch_.spread[t]) / survey_.unit;
  }
}

void Adjuster::project(std::span<Target> batch) {
  aim(batch);
  kernels::least_leads(work_.row_least, adjusted_.rows(), target_costs_.data(), work_.bounds);
  if (certified_) {
    opponent_.for_each_band([&](const Band& band) {
      for (Index t = 0; t < batch_.count; ++t) {
        kernels::greatest_leads(band, target_rows_[t], work_.bounds + band.first_row * kBatch + t);
      }
    });
  }
  fill(batch, work_.row_mean, adjusted_.rows());
  projected_ = batch_.count;
}

/// By the most that each row's bound can be, for any one target.
void Adjuster::rank_rows() {
  std::vector<Ranked>& order = work_.ranked;
  order.resize(adjusted_.rows());
  for (Index i = 0; i < adjusted_.rows(); ++i)
    order[i] = {work_.row_mean[i] - work_.row_least[i], i};
  std::sort(order.begin(), order.end(), [](const Ranked& a, const Ranked& b) {
    return a.key != b.key ? a.key > b.key : a.action < b.action;
  });
  for (Index k = 0; k < adjusted_.rows(); ++k) {
    work_.rank[order[k].action] = k;
    work_.row_shift[k] = work_.row_mean[order[k].action];
    work_.row_lift[k] = work_.row_least[order[k].action];
  }
}

/// Only bounds above the water's level count, and leaving any out can only lower a norm. So rows
/// are taken in rank, until the rest are under water or the norms are past `cutoff`. Returns the
/// least norm, if that is within the cutoff.
double Adjuster::project_by_rank(std::span<Target> batch, double cutoff) {
  aim(batch);
  projected_ = 0;
  std::array<double, kBatch> reach = target_costs_;
  for (Index t = 0; t < kBatch; ++t) {
    batch_.target_row[t] =
        static_cast<double>(work_.rank[static_cast<Index>(batch_.target_row[t])]);
    if (certified_ && t < batch_.count)
      reach[t] = *std::max_element(target_rows_[t], target_rows_[t] + adjusted_.columns());
  }
  for (Index done = 0, rows = kFirstRowsTried;;
       done = std::exchange(rows, std::min(2 * rows, adjusted_.rows()))) {
    kernels::least_leads(work_.row_lift + done, rows - done, target_costs_.data(),
                         work_.leads + done * kBatch);
    for (Index k = done; certified_ && k < rows; ++k) {
      const Band row = opponent_.row(work_.ranked[k].action);
      for (Index t = 0; t < batch_.count; ++t)
        kernels::greatest_leads(row, target_rows_[t], work_.leads + k * kBatch + t);
    }
    std::copy_n(work_.leads, rows * kBatch, work_.bounds);
    fill(batch, work_.row_shift, rows);
    bool settled = true;
    for (Index t = 0; rows < adjusted_.rows() && t < batch_.count; ++t) {
      const double most =
          work_.ranked[rows].key + (reach[t] - batch_.target_mean[t]) + survey_.epsilon;
      settled = settled &&
                (batch[t].norm > cutoff || most + kRounding * survey_.scale <= batch_.level[t]);
    }
    if (settled) return std::ranges::min(batch, {}, &Target::norm).norm;
  }
}

Adjuster::Offsets Adjuster::offsets(Target target) {
  Index lane = 0;
  while (lane < projected_ && batch_.target_row[lane] != static_cast<double>(target.row)) ++lane;
  if (lane == projected_) {
    project({&target, 1});
    lane = 0;
  }
  return {work_.bounds + lane, target.row, batch_.level[lane]};
}

}  // namespace vecgame::detail
