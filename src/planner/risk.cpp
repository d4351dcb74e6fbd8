#include "planner/risk.hpp"

#include "planner/critics.hpp"
#include "planner/keep_outs.hpp"
#include "planner/paths.hpp"

namespace vecgame::detail::planning {
namespace {

// In car lengths and time scales.
/// Gaps are exact only up to this.
constexpr float kFarGap = 1;
constexpr float kNearTerm = 0.9F;
/// A plan may ask this share more than the planned grip. Beyond that it runs wide.
constexpr float kGripSlack = 0.09F;

/// The share of the car's straying that counts against the margin. The optimiser aims for all of
/// it.
constexpr float kStrayJudged = 0.5F;

/// The weight of progress beyond what a user's critic sees.
constexpr double kUnseenShare = 0.15;

/// The least gap along a path. One that begins nearer than is `wanted` answers only for coming
/// nearer still, until it has got clear.
class LeastGap {
 public:
  LeastGap(float wanted, float present)
      : wanted_(wanted), owed_(std::max(wanted - present, 0.0F)) {}

  void add(float gap) {
    if (gap >= wanted_) owed_ = 0;
    least = std::min(least, gap + owed_);
  }

  float least = INFINITY;

 private:
  float wanted_, owed_;
};

Box box_of(const Node& node, const Limits& limits, float half_width) {
  const float slip = node.curvature * (limits.rear - limits.drift * node.speed * node.speed),
              cos = 1 - slip * slip / 2;
  return {node.x, node.y,    node.cos * cos + node.sin * slip, node.sin * cos - node.cos * slip,
          0.5F,   half_width};
}

/// The speed of one body against the other when they first touch, and less the later that is. So
/// the car brakes for what is ahead, and not in front of what is behind.
float impact(const Problem& problem, const Path& path, const Thing::Future& future,
             float half_width) {
  for (int t = 1; t <= problem.steps; ++t) {
    const Node& own = path[t];
    const Ghost& it = future[t];
    if (body_gap(box_of(own, problem.limits, half_width), it) >= 0) continue;
    return std::hypot(own.speed * own.cos - it.speed * it.cos,
                      own.speed * own.sin - it.speed * it.sin) *
           (1 - static_cast<float>(t - 1) / static_cast<float>(problem.steps));
  }
  return 0;
}

/// A car that is well alongside already finishes its pass, which is safer than dropping back. Any
/// other keeps some way short of that, so that noise cannot carry it there.
bool breaks_ban(const Window& window, const Path& path, const Thing& thing) {
  if (thing.stands || thing.lead < thing.level / 3) return false;
  const float least_lead = std::min(1.2F * thing.level, 0.95F * thing.lead);
  for (int t = 1; t <= window.problem.steps; ++t) {
    if (window.post(path[t].s).passing == 0 &&
        std::abs(thing.futures[kExpected][t].s - path[t].s) < least_lead)
      return true;
  }
  return false;
}

bool passes_on_left(const Problem& problem, const Path& path, const Thing::Future& future) {
  int level = 0;
  const auto apart = [&](int t) { return std::abs(future[t].s - path[t].s); };
  for (int t = 1; t <= problem.steps; ++t) level = apart(t) < apart(level) ? t : level;
  return path[level].offset > future[level].offset;
}

/// The greatest gap that is undercut with no more than this chance.
double gap_at_risk(const Risk::Meeting& meeting, const Chances& belief, double risk) {
  double greatest = -kNoLimit;
  for (const double gap : meeting.gaps) {
    double under = 0;
    for (int answer = 0; answer < kAnswers; ++answer)
      under += meeting.gaps[hypothesis_of(answer, meeting.on_left)] < gap ? belief[answer] : 0;
    if (under <= risk) greatest = std::max(greatest, gap);
  }
  return greatest;
}

}  // namespace

Risk::Risk(const Setup& setup)
    : setup_(setup),
      half_width_(static_cast<float>(setup.car.width / setup.car.length / 2)),
      measures_(setup.actions()),
      meetings_(Traffic::kCapacity * setup.actions()),
      nearest_(setup.actions()),
      banned_(setup.actions()) {}

float Risk::least_gap(const Window& window, const Path& path, const Thing::Future& future,
                      float until) const {
  const Problem& problem = window.problem;
  const auto own_at = [&](int t) { return box_of(path[t], problem.limits, half_width_); };
  const int steps = static_cast<int>(
      std::min(std::ceil(until / problem.step), static_cast<float>(problem.steps)));
  LeastGap found(window.length((setup_.settings.clearance + kClearanceComfort) * setup_.car.width),
                 body_gap(own_at(0), future[0]));
  found.least = kFarGap;
  for (int t = 1; t <= steps; ++t) {
    const Node &own = path[t], &before = path[t - 1];
    const Ghost &it = future[t], &was = future[t - 1];
    const float dx = it.x - own.x, dy = it.y - own.y, by_x = dx - was.x + before.x,
                by_y = dy - was.y + before.y;
    const float sizes = 0.6F + it.half_length + it.half_width / 2,
                swept = std::abs(by_x) + std::abs(by_y);
    const float reach = sizes + swept + std::max(found.least, 0.0F);
    if (dx * dx + dy * dy > reach * reach ||
        std::abs(it.s - own.s) > safety::kSameRoad + sizes + swept) {
      found.add(kFarGap);
      continue;
    }
    float gap = body_gap(own_at(t), it);
    const int looks = setup_.settings.safety.swept && gap - swept < found.least
                          ? static_cast<int>(std::min(5 * swept, 24.0F))
                          : 0;
    for (int look = 1; look <= looks; ++look) {
      const float share = static_cast<float>(look) / static_cast<float>(looks + 1);
      gap = std::min(gap,
                     body_gap(blend(own_at(t - 1), own_at(t), share), blend<Box>(was, it, share)));
    }
    found.add(gap);
  }
  return found.least;
}

void Risk::measure_road(const Window& window, const Candidates& own, std::size_t row) {
  const Problem& problem = window.problem;
  const Path& path = own[row];
  const float aim = window.length(setup_.envelope.wall_aim),
              stray = kStrayJudged * window.length(window.stray());
  // A slow car strays less, and so does one whose road leaves it no choice.
  const auto spare = [&](const Node& node) {
    return node.wall_gap - stray * std::clamp(node.speed, 0.2F, 1.0F) *
                               std::clamp(window.post(node.s).gap / aim, 0.0F, 1.0F);
  };
  LeastGap gap(window.length((setup_.settings.margin + kMarginComfort) * setup_.car.width),
               spare(path[0]));
  float grip = 0;
  for (int t = 1; t <= problem.steps; ++t) {
    gap.add(spare(path[t]));
    grip = std::max(grip, path[t].grip_used);
  }
  const Node& end = path[problem.steps];
  const float usual = std::max(window.post(end.s).speed, 0.1F),
              lacking = std::max(usual - std::min(end.speed, own.held_to(row)), 0.0F);
  const double lost =
      lacking * lacking / (2 * std::min(problem.limits.drive, problem.limits.grip) * usual);
  Measures& measures = measures_[row] = {
      .progress = window.time_at(end.s) - setup_.time_unit * lost,
      .edge_gap = gap.least * setup_.car.length,
      .overrun = 3 * std::max(grip - 1 - kGripSlack, 0.0F) * setup_.car.length,
      .changes_lane = own.leans(row) || (row > 0 && own.lane(row) != own.lane(own.chosen()))};
  // What a user's critic does not see counts for little, or the car would put off for ever a move
  // that breaks its limit.
  if (setup_.has_user_critics()) {
    const double judged = std::min(setup_.judged.step * setup_.judged.steps, window.duration());
    const Node seen = node_at(path, problem, static_cast<float>(judged / setup_.optimised.step));
    measures.progress = std::lerp(window.time_at(seen.s) + window.duration() - judged,
                                  measures.progress, kUnseenShare);
  }
  // Keeping to one side may be quicker than a user's line, and is still not what was asked for.
  if (own.leans(row))
    measures.progress =
        std::min(measures.progress, measures_[row % setup_.settings.speeds].progress);
}

void Risk::measure_things(const Window& window, const Candidates& own, const Traffic& traffic,
                          std::size_t row) {
  const PlannerSafety& safety = setup_.settings.safety;
  const Path& path = own[row];
  const double size = setup_.car.length;
  Measures& measures = measures_[row];
  banned_[row] = false;
  double to_obstacles = nearest_[row] = kFarGap * size;
  for (std::size_t k = traffic.things().size(); k-- > 0;) {
    const Thing& thing = traffic.things()[k];
    const auto gap = [&](int hypothesis, float until) {
      return least_gap(window, path, thing.future(hypothesis), until) * size;
    };
    Meeting meeting = {.on_left = passes_on_left(window.problem, path, thing.futures[kExpected])};
    meeting.gaps.fill(gap(kExpected, thing.must_yield() ? kWatchedTime : INFINITY));
    for (int each = 1; each < kHypotheses && !thing.stands; ++each) {
      meeting.gaps[each] = gap(each, kWatchedTime);
      if (safety.near_term && meeting.gaps[each] < 0 && !thing.must_yield())
        measures.near_term = std::max(measures.near_term, -gap(each, kNearTerm));
    }
    if (k < traffic.cars()) meetings_[k * measures_.size() + row] = meeting;
    if (k >= traffic.cars()) to_obstacles = std::min(to_obstacles, meeting.gaps[kExpected]);
    // A car behind must keep clear of one that races, but not of one that brakes in its face.
    if (meeting.gaps[kExpected] < 0 && !(thing.must_yield() && own.flat_out(row))) {
      const double pushed =
          impact(window.problem, path, thing.futures[kExpected], half_width_) * size;
      measures.contact = std::max(measures.contact, pushed - meeting.gaps[kExpected]);
    }
    if (thing.must_yield()) continue;
    // A car that follows can still drop back later, but a pass must work to its end.
    const float until = own.lane(row) == 0 ? kWatchedTime : INFINITY;
    measures.way_out =
        std::max(measures.way_out, depth_in_wake(setup_, window, k, path, until) * size);
    nearest_[row] = std::min(nearest_[row],
                             gap_at_risk(meeting, thing.belief, setup_.settings.game.limit_risk));
    banned_[row] = banned_[row] || (own.lane(row) > 0 && breaks_ban(window, path, thing));
  }
  for (double& gap : meetings_[row].gaps)
    gap = traffic.cars() > 0 ? std::min(gap, to_obstacles) : to_obstacles;
}

void Risk::measure(const Window& window, const Candidates& own, const Traffic& traffic,
                   const PassPlan& pass) {
  for (std::size_t row = 0; row < own.size(); ++row) {
    measure_road(window, own, row);
    measures_[row].progress += pass.credit(window, own[row]);
    measure_things(window, own, traffic, row);
  }
}

Fault Risk::fault(std::size_t row) const {
  const Measures& found = measures_[row];
  const double margin = setup_.settings.margin * setup_.car.width,
               clearance = setup_.settings.clearance * setup_.car.width;
  if (found.contact > 0) return {Fault::kHits, found.contact};
  if (found.edge_gap < 0) return {Fault::kOffRoad, -found.edge_gap};
  if (found.overrun > 0) return {Fault::kGrip, found.overrun};
  if (found.near_term > 0) return {Fault::kSwerve, found.near_term};
  if (found.way_out > 0) return {Fault::kNoWayOut, found.way_out};
  if (found.edge_gap < margin) return {Fault::kNearWall, found.edge_gap, margin};
  if (banned_[row]) return {Fault::kBanned};
  if (nearest_[row] < clearance) return {Fault::kNearThing, nearest_[row], clearance};
  return {};
}

}  // namespace vecgame::detail::planning
