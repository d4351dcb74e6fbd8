#include "game/adjustment.hpp"

#include <cmath>

#include "game/security.hpp"

// With offsets counted from the target's, both methods bound row i's by
//   (a_i - a_r) + lead_i + epsilon,
// where lead_i is C2(r,c) - min_j C2(i,j) for `paper` and max_j (C2(r,j) - C2(i,j)) for
// `certified`.
namespace vecgame::detail {

void find_targets(WeightedSum& opponent, Index column, Workspace& work) {
  work.targets.clear();
  work.rows.moderate.for_each([&](Index row) {
    const double* costs = opponent.row(row).costs;
    const double least = work.kernels.least(costs, opponent.columns());
    const double cost = costs[column];
    if (cost - least <= kTie * std::max(std::abs(cost), std::abs(least))) {
      work.targets.push_back({row, cost, 0});
    }
  });
}

Adjuster::Adjuster(CostView adjusted, WeightedSum& opponent, const SolverSettings& settings,
                   Workspace& work)
    : adjusted_(adjusted),
      opponent_(opponent),
      work_(work),
      certified_(settings.method == Method::kCertified),
      survey_(survey(adjusted, opponent, settings.epsilon, work)) {}

void Adjuster::measure(std::span<Target> targets) { project_all(targets, method_leads()); }

void Adjuster::measure_contenders(std::span<Target> targets) {
  if (!certified_ || std::ssize(targets) <= kBatch) return measure(targets);

  // A certified batch takes a pass over C2, and its lower bound does not.
  project_all(targets, Leads::kBelowDominance);
  std::sort(targets.begin(), targets.end(),
            [](const Target& a, const Target& b) { return a.norm < b.norm; });
  double least = kNoLimit;
  while (!targets.empty() && targets.front().norm <= survey_.tied_with(survey_.tied_with(least))) {
    const auto batch = targets.first(std::min(std::ssize(targets), kBatch));
    project(batch, Leads::kDominance);
    for (const Target& target : batch) least = std::min(least, target.norm);
    targets = targets.subspan(batch.size());
  }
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
    work_.kernels.row_maxima(band, work_.column_effect, work_.maxima + band.first_row);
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

void Adjuster::project_all(std::span<Target> targets, Leads leads) {
  for (Index first = 0; first < std::ssize(targets); first += kBatch) {
    project(targets.subspan(first, std::min(std::ssize(targets) - first, kBatch)), leads);
  }
}

void Adjuster::project(std::span<Target> batch, Leads leads) {
  const Index count = std::ssize(batch);
  alignas(64) double costs[kBatch];
  for (Index t = 0; t < kBatch; ++t) {
    const Target& target = batch[std::min(t, count - 1)];  // Spare lanes repeat the last.
    batch_.target_row[t] = static_cast<double>(target.row);
    batch_.target_mean[t] = work_.row_mean[target.row];
    costs[t] = leads == Leads::kPaper ? target.cost : work_.row_least[target.row];
  }
  batch_.count = count;
  work_.kernels.least_leads(work_.row_least, adjusted_.rows(), costs, work_.bounds);
  if (leads == Leads::kDominance) find_dominance_leads(batch);
  work_.kernels.water_fill(work_.row_mean, adjusted_.rows(), survey_.epsilon, survey_.unit,
                           work_.bounds, batch_);
  const auto columns = static_cast<double>(adjusted_.columns());
  for (Index t = 0; t < count; ++t) {
    batch[t].norm = std::sqrt(survey_.residual + columns * batch_.spread[t]) / survey_.unit;
  }
  projected_ = leads == method_leads() ? count : 0;
}

void Adjuster::find_dominance_leads(std::span<const Target> batch) {
  const double* rows[kBatch];
  for (Index t = 0; t < std::ssize(batch); ++t) {
    rows[t] = opponent_.lasting_row(batch[t].row, work_.target_rows + t * work_.stride);
  }
  opponent_.for_each_band([&](const Band& band) {
    for (Index t = 0; t < std::ssize(batch); ++t) {
      work_.kernels.greatest_leads(band, rows[t], work_.bounds + band.first_row * kBatch + t);
    }
  });
}

Adjuster::Offsets Adjuster::offsets(Target target) {
  Index lane = 0;
  while (lane < projected_ && batch_.target_row[lane] != static_cast<double>(target.row)) ++lane;
  if (lane == projected_) {
    project({&target, 1}, method_leads());
    lane = 0;
  }
  return {work_.bounds + lane, target.row, batch_.level[lane]};
}

}  // namespace vecgame::detail
