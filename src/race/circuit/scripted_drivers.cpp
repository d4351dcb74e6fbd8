#include "race/circuit/scripted_drivers.hpp"

#include <cmath>
#include <limits>

#include "race/circuit/lane_follower.hpp"
#include "race/circuit/road_surface.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

class Script : public Driver {
 public:
  bool scripted() const final { return true; }
};

class ParkedDriver final : public Script {
 public:
  void start(Random /*random*/, double /*own_s*/, double /*opponent_s*/) override {}
  DriverCommand drive(const Observation& seen) override {
    return {{std::numeric_limits<double>::lowest(), seen.own.steering},
            std::numeric_limits<int>::max()};
  }
};

class LineDriver final : public Script {
 public:
  LineDriver(const Track& track, const Car& own, double time_step)
      : follower_(track, own, LaneMap::Lanes::kCentreLine, time_step) {}

  void start(Random /*random*/, double own_s, double /*opponent_s*/) override {
    follower_.start(own_s);
  }
  DriverCommand drive(const Observation& seen) override {
    follower_.locate(seen.own);
    return {follower_.follow(seen.own, {})};
  }

 private:
  LaneFollower follower_;
};

/// Goes where it wishes, but holds its lane while the cars overlap lengthwise.
class LaneChanger : public Script {
 public:
  LaneChanger(const Track& track, const Car& own, const Car& opponent, double time_step)
      : track_(track),
        overlap_((own.length + opponent.length) / 2),
        follower_(track, own, LaneMap::Lanes::kWholeRoad, time_step) {}

  void start(Random /*random*/, double own_s, double opponent_s) override {
    follower_.start(own_s);
    opponent_s_ = opponent_s;
    rival_.reset();
  }

  DriverCommand drive(const Observation& seen) final {
    follower_.locate(seen.own);
    if (rival_ && rival_ != seen.rival) opponent_s_ = follower_.s();
    rival_ = seen.rival;
    const TrackPlace opponent = track_.project(position(seen.opponent), opponent_s_);
    opponent_s_ = opponent.s;
    const double gap = gap_along(track_, follower_.s(), opponent.s);
    LaneWish wish = choose(seen.time, gap, opponent.offset);
    if (keeps_the_rule() && must_hold_lane(seen, gap)) wish.lane.reset();
    return {follower_.follow(seen.own, wish)};
  }

 protected:
  /// `gap` is how far the opponent is ahead.
  virtual LaneWish choose(double time, double gap, double opponent_offset) = 0;

  virtual bool keeps_the_rule() const { return true; }

  const LaneFollower& follower() const { return follower_; }

 private:
  /// A car cannot stop moving across at once, so it starts to at the last moment that lets it be
  /// running straight when the overlap begins.
  bool must_hold_lane(const Observation& seen, double gap) const {
    const double closing = std::copysign(1.0, gap) * (seen.own.speed - seen.opponent.speed);
    const double reach = overlap_ + std::max(closing, 0.0) * follower_.settling_time();
    if (std::abs(gap) < reach) return true;
    // On the inside of a bend the bodies are nearer than the centre line makes them.
    const Point apart = between(position(seen.own), position(seen.opponent));
    return std::abs(gap) < 2 * reach && std::abs(dot(unit(seen.own.heading), apart)) < reach;
  }

  Track track_;
  double overlap_;
  LaneFollower follower_;
  double opponent_s_ = 0;
  std::optional<Role> rival_;
};

class Blocker final : public LaneChanger {
 public:
  using LaneChanger::LaneChanger;

 private:
  LaneWish choose(double /*time*/, double gap, double opponent_offset) override {
    return {gap < 0 ? opponent_offset : 0};
  }
};

class ErraticDriver : public LaneChanger {
 public:
  using LaneChanger::LaneChanger;

  void start(Random random, double own_s, double opponent_s) override {
    LaneChanger::start(random, own_s, opponent_s);
    random_ = random;
    next_whim_ = 0;
  }

 private:
  LaneWish choose(double time, double /*gap*/, double /*opponent_offset*/) override {
    if (time >= next_whim_) {
      const LaneMap& map = follower().map();
      wish_.lane = random_.uniform(map.at(map.rightmost(), follower().s()).offset,
                                   map.at(map.leftmost(), follower().s()).offset);
      wish_.speed_share = random_.uniform(0.7, 1);
      next_whim_ += random_.uniform(1, 3);
    }
    return wish_;
  }

  Random random_;
  double next_whim_ = 0;
  LaneWish wish_;
};

/// Changes lane even while the cars are alongside.
class Rogue final : public ErraticDriver {
 public:
  using ErraticDriver::ErraticDriver;

 private:
  bool keeps_the_rule() const override { return false; }
};

}  // namespace

std::unique_ptr<Driver> make_scripted_driver(std::string_view kind, const Track& track,
                                             const Car& own, const Car& opponent,
                                             double time_step) {
  if (kind == "line") return std::make_unique<LineDriver>(track, own, time_step);
  if (kind == "blocker") return std::make_unique<Blocker>(track, own, opponent, time_step);
  if (kind == "erratic") return std::make_unique<ErraticDriver>(track, own, opponent, time_step);
  if (kind == "rogue") return std::make_unique<Rogue>(track, own, opponent, time_step);
  return nullptr;
}

std::unique_ptr<Driver> make_parked_driver() { return std::make_unique<ParkedDriver>(); }

}  // namespace vecgame::detail
