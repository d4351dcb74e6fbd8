#include "planner/manoeuvres.hpp"

#include "planner/paths.hpp"
#include "planner/sides.hpp"

namespace vecgame::detail::planning {
namespace {

constexpr int kIterations = 12;
/// A lane has this many calls to come good.
constexpr int kPatience = 8;
/// The price of being off the line that is aimed for: where it is only a hint, where a lane keeps
/// to one side, on a line that was found on the tyres, and on a user's line.
constexpr float kLightPull = 0.005F;
constexpr float kSidePull = 0.3F, kLinePull = 1, kFirmPull = 4;
/// The share of the room on the inside that a defender takes. More would open the outside.
constexpr float kCoverLean = 0.3F;

float side_of(std::size_t lane) { return lane % 2 == 1 ? 1 : -1; }
std::size_t rank_of(std::size_t lane) { return (lane - 1) / 2; }

/// Until the own car is this share of the way past, it can still drop back.
constexpr float kPointOfNoReturn = 0.8F;
/// A new guess passes this many car lengths to one side of the line.
constexpr float kFirstAside = 0.8F;
bool can_follow(const Thing& thing) {
  return thing.lead > (thing.stands ? 0 : -kPointOfNoReturn * thing.level);
}

/// Whether a flying lap would come up behind a thing within the horizon.
bool caught(const Window& window, std::size_t k) {
  const Problem& problem = window.problem;
  return window.time_at(problem.things[k][problem.steps].standoff) <
         window.time_at(problem.start.s) + window.duration();
}

/// Moves a path into the terms of this call, and on by the time that has passed.
void carry_over(const Problem& problem, const Window::Shift& shift, Manoeuvre& manoeuvre) {
  const Path before = manoeuvre.path;
  const float passed = shift.time / problem.step;
  manoeuvre.guided = std::max(problem.steps - static_cast<int>(std::ceil(passed)), 0);
  for (int t = 0; t <= problem.steps; ++t) {
    Node& node = manoeuvre.path[t] = node_at(before, problem, static_cast<float>(t) + passed);
    node.x += shift.x;
    node.y += shift.y;
    node.s += shift.s;
    node.course += shift.course;
  }
}

}  // namespace

Manoeuvres::Manoeuvres(const Setup& setup, std::size_t paces)
    : setup_(setup), cover_(setup), lanes_(setup.settings.lanes), all_(paces * lanes_.size()) {}

void Manoeuvres::reset() {
  std::ranges::fill(lanes_, Lane{});
  cover_.reset();
  begun_ = false;
}

std::optional<int> Manoeuvres::first_in_the_way(const Window& window,
                                                std::span<const Thing> things) const {
  const Problem& problem = window.problem;
  std::optional<int> first;
  for (int k = 0; k < std::ssize(things); ++k) {
    const KeepOut& end = problem.things[k][problem.steps];
    const bool blocks = !things[k].stands || std::abs(end.offset) < end.half_width;
    const bool ahead =
        things[k].lead > -(things[k].stands ? 1 : kPointOfNoReturn) * things[k].level;
    if (blocks && ahead && (caught(window, k) || things[k].lead < 3) &&
        (!first || things[k].lead < things[*first].lead))
      first = k;
  }
  return first;
}

void Manoeuvres::aim(const Window& window, std::span<const Thing> things, std::size_t lane,
                     Manoeuvre& m) const {
  const Problem& problem = window.problem;
  const bool passes = lanes_[lane].passes, leans = lane > 0 && !passes;
  const float on_line = !setup_.settings.race_line.empty() ? kFirmPull
                        : setup_.layout->on_tyres          ? kLinePull
                                                           : kLightPull;
  // A car at rest cannot steer, and a firm pull would keep it from moving off beside the line.
  const float under_way =
      std::min(2 * problem.start.speed / std::max(window.post(problem.start.s).speed, 0.1F), 1.0F);
  const float ranks = std::floor(static_cast<float>(lanes_.size()) / 2);
  m.target = passes ? target_.value_or(-1) : -1;
  m.lean = leans ? 0.9F * side_of(lane) * (1 - static_cast<float>(rank_of(lane)) / ranks) : 0;
  m.pull = leans          ? kSidePull
           : m.target < 0 ? std::max(on_line * under_way * under_way, kLightPull)
                          : kLightPull;
  if (lane == 0 && cover_.side() != 0 && !target_)
    m.lean = kCoverLean * cover_.side(), m.pull = kSidePull;
  m.aside = lane == 0 ? 0 : side_of(lane) * kFirstAside;
  m.wait = lane == 0
               ? 0
               : static_cast<int>((rank_of(lane) + lanes_[lane].tries) % 3) * problem.steps / 6;
  for (int k = 0; k < std::ssize(things); ++k) {
    const Thing& thing = things[k];
    const float apart = problem.start.offset - problem.things[k][0].offset;
    const float taken = side_taken(problem, k, m);
    const bool alongside = std::abs(thing.lead) < 1.5F * thing.level;
    // A car behind that has pulled out is never crossed, wherever it is expected to go.
    const bool pulled_out = !thing.stands && std::abs(apart) > thing.futures[0][0].half_width;
    const bool settled = can_follow(thing) ? alongside && lane == 0 : alongside || pulled_out;
    float& side = m.side[k] = settled ? std::copysign(1.0F, apart) : taken;
    if (side == 0 && k == m.target) side = side_of(lane);
    // A new guess may try to pass further cars too: on the same side, or on the other.
    if (side == 0 && passes && m.guided == 0 && rank_of(lane) > 0 && !thing.stands &&
        can_follow(thing))
      side = rank_of(lane) % 2 == 1 ? side_of(lane) : -side_of(lane);
    const bool follows = thing.stands ? lane == 0 && k == target_ : lane == 0 || side == 0;
    m.behind[k] = follows && can_follow(thing) ? 1 : 0;
    if (m.behind[k] > 0 && !alongside) side = 0;
    if (!thing.stands && !can_follow(thing) && side == 0) side = roomier_side(window, k, apart);
  }
  settle_standing(window, things, m);
  // With a reward for ending fast it would hang back, to take a run at what it cannot pass.
  m.held_to = m.cap;
  for (std::size_t k = 0; k < things.size(); ++k) {
    const float speed = things[k].future(kExpected)[problem.steps].speed;
    if (m.behind[k] > 0 && caught(window, k)) m.held_to = std::min(m.held_to, speed);
  }
}

void Manoeuvres::optimise(const Window& window, std::span<const Thing> things,
                          std::span<const float> caps, std::size_t chosen) {
  const Problem& problem = window.problem;
  const bool continued = begun_ && window.shift();
  const bool had_target = target_.has_value();
  target_ = first_in_the_way(window, things);
  cover_.update(window, things);
  // Once a pass is made, the lanes that gave it up are no guide to the way on.
  const bool handover = continued && had_target && !target_;
  for (std::size_t k = 0; handover && k < all_.size(); ++k)
    all_[k].path = (*this)(chosen, k / lanes_.size()).path;
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    Lane& lane = lanes_[index];
    const bool passes = index > 0 && target_;
    const bool stale = lane.passes != passes || (lane.failed && lane.age >= kPatience);
    const bool afresh = !continued || (stale && index != chosen);
    if (afresh)
      lane = {passes, false, -static_cast<int>(continued ? 0 : index % kPatience),
              lane.tries + (continued && had_target)};
    lane.passes = lane.passes || passes;
    ++lane.age;
    for (std::size_t pace = 0; pace < caps.size() && pace * lanes_.size() < all_.size(); ++pace) {
      Manoeuvre& manoeuvre = all_[pace * lanes_.size() + index];
      manoeuvre.guided = 0;
      if (!afresh || handover) carry_over(problem, *window.shift(), manoeuvre);
      manoeuvre.cap = caps[pace];
      aim(window, things, index, manoeuvre);
    }
  }
  planning::optimise(problem, all_, continued ? kIterations : 2 * kIterations);
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    const Manoeuvre& made = all_[index];
    lanes_[index].failed = lanes_[index].falls_short =
        made.target >= 0 &&
        made.path[problem.steps].s < problem.things[made.target][problem.steps].s;
    // A run that is not finished within the horizon would be put off for ever.
    for (std::size_t k = index; lanes_[index].falls_short && k < all_.size(); k += lanes_.size())
      all_[k].held_to =
          std::min(all_[k].held_to, things[made.target].future(kExpected)[problem.steps].speed);
  }
  // Paths that were made to stand are no guide to moving off.
  begun_ = caps[0] > 0 || problem.start.speed > 0.1F;
}

Move Manoeuvres::move(std::size_t lane) const {
  if (lane == 0 && all_[0].lean != 0) return {Move::kCover, static_cast<int>(cover_.side())};
  if (lane == 0) return {target_ ? Move::kFollow : Move::kLine};
  const Manoeuvre& manoeuvre = all_[lane];
  if (manoeuvre.lean != 0) return {Move::kKeep, static_cast<int>(side_of(lane))};
  // A lane that has finished its pass drives on as the racing line does.
  if (manoeuvre.target < 0) return {Move::kLine};
  const auto side = static_cast<int>(manoeuvre.side[manoeuvre.target]);
  return side == 0 || lanes_[lane].falls_short ? Move{Move::kWait} : Move{Move::kPass, side};
}

}  // namespace vecgame::detail::planning
