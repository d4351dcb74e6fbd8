#include "planner/pass_plan.hpp"

namespace vecgame::detail::planning {
namespace {

enum PassObjective : std::size_t { kWait, kLacking, kTightness };

/// By each answer: the share that the car adds to its speed, and the widths of room that it gives.
constexpr Chances kAddedSpeed = {0, -0.03, 0.03, 0, 0}, kGivenRoom = {0, 0, 0, 0.5, -0.5};
/// More widths of room than this are no better.
constexpr double kAmpleRoom = 1;
/// The car drops back over this many time scales, and closes up again over as many.
constexpr double kRunTime = 4;

}  // namespace

PassPlan::PassPlan(const Setup& setup)
    : setup_(setup), openings_(kMostOpenings), solver_({setup.settings.method}) {
  const std::size_t cells = kMostOpenings * kAnswers;
  own_.add("wait", 1, kNoLimit, cells);
  own_.add("lacking", 1, 0, cells);
  own_.add("tightness", 0.2, kNoLimit, cells);
  its_.add("surprise", 1, kNoLimit, cells);
  choose(kFirstChances);  // Sizes the solver's memory.
}

const Opening& PassPlan::choose(const Chances& belief) {
  for (CostTable* table : {&own_, &its_}) table->reshape(std::ssize(openings_), kAnswers);
  for (Index i = 0; i < std::ssize(openings_); ++i) {
    const Opening& opening = openings_[i];
    for (int j = 0; j < kAnswers; ++j) {
      own_.costs(kWait)(i, j) = opening.ends / setup_.frame.lap_time();
      own_.costs(kLacking)(i, j) =
          (opening.lacking + kAddedSpeed[j] * opening.lasts) / setup_.time_unit;
      own_.costs(kTightness)(i, j) =
          std::max(kAmpleRoom - opening.room / setup_.car.width - kGivenRoom[j], 0.0);
      its_.costs(0)(i, j) = -std::log(belief[j]);
    }
  }
  Game game{own_.objectives(), its_.objectives()};
  if (setup_.settings.method != Method::kJoint)
    game = {game.ego, game.opponent, kBestReply, belief, setup_.settings.game.limit_risk, true};
  return openings_[solver_.choose(game).row];
}

void PassPlan::update(std::span<const Thing> things, Window& window) {
  opening_.reset();
  const auto ahead = std::ranges::find_if(
      things, [](const Thing& thing) { return !thing.stands && !thing.must_yield(); });
  const PlannerSettings& settings = setup_.settings;
  if (ahead == things.end() || !settings.game.lap_plan || !settings.safety.opponent_check) return;
  target_ = ahead - things.begin();
  find_openings(setup_, window, *ahead, target_, openings_);
  std::erase_if(openings_, [](const Opening& each) { return !(each.lacking < 0); });
  if (openings_.empty()) return;
  opening_ = choose(ahead->belief);
  leave_a_run(window);
}

void PassPlan::leave_a_run(Window& window) const {
  const double closing = std::max(opening_->own_speed - opening_->its_speed, 0.0);
  const double run = closing * closing / (2 * setup_.envelope.drive),
               way = opening_->its_speed * kRunTime * setup_.time_unit;
  for (int t = 1; t <= window.problem.steps; ++t) {
    KeepOut& it = window.problem.things[target_][t];
    const double before = (opening_->from - window.s_of(it.standoff)) / way;
    if (it.wake.most > 0)
      it.wake.lengthen(window.length(run * std::max(1 - std::abs(before - 1), 0.0)));
  }
}

double PassPlan::credit(const Window& window, const Path& path) const {
  if (!opening_) return 0;
  const Node& end = path[window.problem.steps];
  const KeepOut& it = window.problem.things[target_][window.problem.steps];
  // Waiting for the opening must never outbid a pass that is made before it.
  if (end.s > it.s) return setup_.time_unit;
  const double s = window.s_of(end.s);
  if (s < opening_->from || s > opening_->to) return 0;
  return setup_.time_unit *
         std::clamp(opening_->side * (end.offset - it.offset) / it.half_width, 0.0F, 1.0F);
}

}  // namespace vecgame::detail::planning
