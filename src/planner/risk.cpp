#include "planner/risk.hpp"

#include "planner/body_gap.hpp"
#include "planner/critics.hpp"
#include "planner/keep_outs.hpp"
#include "planner/paths.hpp"

namespace vecgame::detail::planning {
namespace {

// In car lengths and time scales.
/// Gaps are exact only up to this.
constexpr float kFarGap = 1;
/// Two things that are further apart along the road are on different levels, or either side of a
/// wall.
constexpr float kSameRoad = 5;
constexpr float kNearTerm = 0.9F;
/// A car that starts inside a limit has this long to move away, and is not blamed until then.
constexpr float kRecovery = 4;
constexpr float kAtRest = 0.1F;
/// What the horizon's end may lack, since later calls will still mend it.
constexpr float kLaterSlack = 0.25F, kLaterWallSlack = 0.15F;
/// A new lane must be this much clearer, and quicker, than the one being driven.
constexpr float kSwitchGap = 0.03F;
constexpr double kSwitchTime = 0.15;
/// A plan may ask this share more than the planned grip. Beyond that it runs wide.
constexpr float kGripSlack = 0.07F;

float slack_at(const Problem& problem, float t, float excused, float later) {
  return later * t / static_cast<float>(problem.steps) +
         excused * std::max(1 - t * problem.step / kRecovery, 0.0F);
}

Box box_of(const Ghost& it) { return {it.x, it.y, it.cos, it.sin, it.half_length, it.half_width}; }

Box box_of(const Node& node, const Limits& limits, float half_width) {
  const float slip = node.curvature * (limits.rear - limits.drift * node.speed * node.speed),
              cos = 1 - slip * slip / 2;
  return {node.x, node.y,    node.cos * cos + node.sin * slip, node.sin * cos - node.cos * slip,
          0.5F,   half_width};
}

Box blend(Box from, const Box& to, float share) {
  for (const auto field :
       {&Box::x, &Box::y, &Box::cos, &Box::sin, &Box::half_length, &Box::half_width})
    from.*field += share * (to.*field - from.*field);
  return from;
}

/// A car that is well alongside already finishes its pass, which is safer than dropping back. Any
/// other keeps some way short of that, so that noise cannot carry it there.
float banned_overlap(const Window& window, const Path& path, const Thing& thing) {
  if (thing.stands || thing.lead < thing.level / 3) return 0;
  const float least_lead = std::min(1.2F * thing.level, 0.95F * thing.lead);
  float most = 0;
  for (int t = 1; t <= window.problem.steps; ++t) {
    if (window.post(path[t].s).passing == 0)
      most = std::max(most, least_lead - std::abs(thing.futures[kExpected][t].s - path[t].s));
  }
  return most;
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

/// The harder the bodies meet, the lower it is.
float Risk::least_gap(const Problem& problem, const Path& path, const Thing::Future& future,
                      float until, float excused) const {
  const int steps = static_cast<int>(
      std::min(std::ceil(until / problem.step), static_cast<float>(problem.steps)));
  float least = kFarGap;
  for (int t = 1; t <= steps; ++t) {
    const Node &own = path[t], &before = path[t - 1];
    const Ghost &it = future[t], &was = future[t - 1];
    const float dx = it.x - own.x, dy = it.y - own.y, by_x = dx - was.x + before.x,
                by_y = dy - was.y + before.y;
    const float sizes = 0.6F + it.half_length + it.half_width / 2,
                swept = std::abs(by_x) + std::abs(by_y);
    const float reach = sizes + swept + std::max(least, 0.0F);
    if (dx * dx + dy * dy > reach * reach || std::abs(it.s - own.s) > kSameRoad + sizes + swept)
      continue;
    const Box own_end = box_of(own, problem.limits, half_width_);
    // Nothing that stands will make room, so the own car is blamed only for coming nearer.
    const float slack = std::max(slack_at(problem, static_cast<float>(t), excused, kLaterSlack),
                                 it.speed == 0 ? excused : 0);
    float gap = body_gap(own_end, box_of(it));
    const int looks = setup_.settings.safety.swept && gap + slack - swept < least
                          ? static_cast<int>(std::min(5 * swept, 24.0F))
                          : 0;
    for (int look = 1; look <= looks; ++look) {
      const float share = static_cast<float>(look) / static_cast<float>(looks + 1);
      gap =
          std::min(gap, body_gap(blend(box_of(before, problem.limits, half_width_), own_end, share),
                                 blend(box_of(was), box_of(it), share)));
    }
    gap += slack;
    // Head on, it is better to be hit at rest than a little less squarely.
    if (gap < 0 && it.speed > 0 && own.cos * it.cos + own.sin * it.sin < -0.5F)
      gap *= 1 + 10 * own.speed;
    least = std::min(least, gap < 0 ? gap * (1 + swept / problem.step) : gap);
  }
  return least;
}

void Risk::measure_road(const Window& window, const Candidates& own, std::size_t row) {
  const Problem& problem = window.problem;
  const Envelope& envelope = setup_.envelope;
  const Path& path = own[row];
  const bool switches = own.lane(row) != own.lane(own.chosen());
  const float aim = window.length(envelope.wall_aim), stray = window.length(envelope.stray);
  // A slow car strays less, and so does one whose road leaves it no choice.
  const auto spare = [&](const Node& node) {
    return node.wall_gap - stray * std::clamp(node.speed, 0.2F, 1.0F) *
                               std::clamp(window.post(node.s).gap / aim, 0.0F, 1.0F);
  };
  const float wanted = window.length((setup_.settings.margin + kMarginComfort) * setup_.car.width);
  const float excused = std::max(wanted - spare(path[0]), 0.0F);
  float gap = INFINITY, grip = 0;
  for (int t = 1; t <= problem.steps; ++t) {
    // Standing where it is must cost nothing, or the car would scrape along a wall to get clear.
    const float slack = path[t].speed == 0 && path[0].speed < kAtRest
                            ? excused
                            : slack_at(problem, static_cast<float>(t), excused,
                                       path[0].wall_gap < 0 ? 0 : kLaterWallSlack);
    gap = std::min(gap, spare(path[t]) + slack);
    grip = std::max(grip, path[t].grip_used);
  }
  const Node& end = path[problem.steps];
  const float usual = std::max(window.post(end.s).speed, 0.1F),
              lacking = std::max(usual - std::min(end.speed, own.held_to(row)), 0.0F);
  const double lost =
      lacking * lacking / (2 * std::min(problem.limits.drive, problem.limits.grip) * usual);
  Measures& measures = measures_[row] = {};
  measures.progress =
      window.time_at(end.s) - setup_.time_unit * (lost + (switches && row > 0 ? kSwitchTime : 0));
  // Keeping to one side may be quicker than a user's line, and is still not what was asked for.
  if (own.leans(row))
    measures.progress =
        std::min(measures.progress, measures_[row % setup_.settings.speeds].progress -
                                        setup_.time_unit * 2 * kSwitchTime);
  measures.edge_gap =
      (gap - (switches && own.lane(row) > 0 ? kSwitchGap / 2 : 0)) * setup_.car.length;
  measures.overrun = 3 * std::max(grip - 1 - kGripSlack, 0.0F) * setup_.car.length;
}

void Risk::measure_things(const Window& window, const Candidates& own, const Traffic& traffic,
                          std::size_t row) {
  const Problem& problem = window.problem;
  const PlannerSafety& safety = setup_.settings.safety;
  const Path& path = own[row];
  const double size = setup_.car.length;
  const float clearance = window.length(setup_.settings.clearance * setup_.car.width);
  const float handicap =
      own.lane(row) != own.lane(own.chosen()) && own.lane(row) > 0 ? kSwitchGap : 0;
  Measures& measures = measures_[row];
  Path bail_out;
  bool braked = false;
  banned_[row] = 0;
  double to_obstacles = nearest_[row] = kFarGap * size;
  for (std::size_t k = traffic.things().size(); k-- > 0;) {
    const Thing& thing = traffic.things()[k];
    const float present =
        body_gap(box_of(path[0], problem.limits, half_width_), box_of(thing.futures[0][0]));
    const float excused = std::max(clearance - present, 0.0F);
    const auto gap = [&](const Path& of, int hypothesis, float until) {
      return least_gap(problem, of, thing.future(hypothesis), until, excused) - handicap;
    };
    std::array<double, kHypotheses> gaps{};
    gaps.fill(gap(path, kExpected, thing.must_yield() ? kGuardTime : INFINITY) * size);
    if (!thing.must_yield()) measures.contact = std::max(measures.contact, -gaps[kExpected]);
    for (int each = 1; each < kHypotheses && !thing.stands; ++each) {
      const float until = each == kBrakes && !thing.must_yield() ? INFINITY : kGuardTime;
      const float going_on = gap(path, each, until);
      gaps[each] = going_on * size;
      if (going_on >= 0 || thing.must_yield()) continue;
      if (safety.near_term)
        measures.near_term = std::max(measures.near_term, -gap(path, each, kNearTerm) * size);
      if (!safety.way_out) continue;
      if (!std::exchange(braked, true))
        slow_down(path, problem, 0, own.stops(row) ? 0 : kReaction, bail_out);
      measures.way_out =
          std::max(measures.way_out, -std::max(going_on, gap(bail_out, each, until)) * size);
    }
    if (k >= traffic.cars()) to_obstacles = std::min(to_obstacles, gaps[kExpected]);
    const Meeting meeting = {gaps, passes_on_left(problem, path, thing.futures[kExpected])};
    if (k < traffic.cars()) meetings_[k * measures_.size() + row] = meeting;
    if (!thing.must_yield())
      nearest_[row] = std::min(nearest_[row],
                               gap_at_risk(meeting, thing.belief, setup_.settings.game.limit_risk));
    banned_[row] = std::max(banned_[row], banned_overlap(window, path, thing) * size);
  }
  measures.overrun += banned_[row];
  for (double& gap : meetings_[row].gaps)
    gap = traffic.cars() > 0 ? std::min(gap, to_obstacles) : to_obstacles;
}

void Risk::measure(const Window& window, const Candidates& own, const Traffic& traffic) {
  for (std::size_t row = 0; row < own.size(); ++row) {
    measure_road(window, own, row);
    measure_things(window, own, traffic, row);
  }
}

bool Risk::breaks_limits(std::size_t row) const {
  const Measures& found = measures_[row];
  return found.overrun + found.way_out + found.near_term > 0 ||
         found.edge_gap < setup_.settings.margin * setup_.car.width ||
         nearest_[row] < setup_.settings.clearance * setup_.car.width;
}

}  // namespace vecgame::detail::planning
