#include "planner/line/layout.hpp"

#include "planner/line/given_line.hpp"
#include "planner/line/line_optimiser.hpp"
#include "planner/line/tyre_line.hpp"
#include "planner/optimiser/prices.hpp"
#include "world/number_text.hpp"

namespace vecgame::detail::planning {
namespace {

// In car lengths. A long track is optimised in longer steps, up to a limit.
constexpr double kFinestStep = 0.28, kCoarsestStep = 0.9, kFrameStep = 0.2;
constexpr double kUsualKnots = 1000, kMostKnots = 20'000, kMostStations = 200'000;
constexpr double kLongestOnTyres = 2000;
/// The first and last barrier of each round. Every round takes the line before it as its frame.
constexpr std::array<std::array<double, 2>, 5> kRounds = {
    {{0.064, 0.064}, {0.016, 0.016}, {0.016, 0.004}, {0.004, 0.001}, {0.001, 0.0000625}}};
constexpr double kSmoothestBendPrice = 60;
/// How firmly a user's line is held about a place where it cannot be driven.
constexpr double kLooseHold = 0.004;
/// A user's line counts as changed where it is moved by this many car widths.
constexpr double kNoticeableMove = 0.1;
constexpr std::size_t kMostNotes = 12;

/// The centre line, moved towards the middle of the road and with the corners taken off. Each
/// knot's anchor stays on the centre line.
Loop middle_of(const Track& track, const Car& car, double step, double most_aside) {
  Loop loop{{}, track.closed()};
  const int count = static_cast<int>(std::max(track.length() / step, 16.0));
  for (int i = 0; i < count + (loop.closed ? 0 : 1); ++i) {
    const TrackSample road = track.at(track.length() * i / count);
    const Point left = unit(road.heading + std::numbers::pi / 2);
    const double aside = std::clamp((road.left - road.right) / 2, -most_aside, most_aside);
    loop.knots.push_back({moved(position(road), left, aside), 0, car.top_speed, position(road)});
  }
  for (int round = 0; round < 2 + 2 * std::pow(car.length / step, 2); ++round) {
    const Loop before = loop;
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i) {
      const Point halfway =
          moved(before.at(i - 1), between(before.at(i - 1), before.at(i + 1)), 0.5);
      loop.knots[i].at = moved(before.at(i), between(before.at(i), halfway), 0.5);
    }
  }
  return loop;
}

Loop centre_line(const Track& track, const Envelope& envelope, double step) {
  Loop loop = middle_of(track, envelope.car, step, 0);
  loop.find_speeds(envelope, false);
  for (Knot& knot : loop.knots) knot.at = knot.anchor;
  return loop;
}

/// The line of least curvature, which is what most tools for race lines give.
Loop smoothest_line(Loop loop, const Corridor& corridor, double first_s, const Envelope& envelope) {
  for (Knot& knot : loop.knots) knot.hold = 0, knot.cap = envelope.car.top_speed;
  optimise_line(loop, corridor.gates(loop, first_s), envelope, kRounds[2][0], kRounds[3][1],
                kSmoothestBendPrice);
  loop.find_speeds(envelope, false);
  return loop;
}

bool too_tight(const Loop& loop, std::ptrdiff_t i, const Envelope& envelope) {
  return std::abs(loop.curvature(i)) > 1.02 * envelope.lock;
}

/// Lets go of a user's line about each place where the car cannot drive it.
void loosen_faults(Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope) {
  const Car& car = envelope.car;
  loop.find_speeds(envelope, false);
  for (std::ptrdiff_t i = 0; i < loop.size(); ++i) {
    const double outside = std::max(-gates[i].left, gates[i].right);
    if (outside < car.width / 30 && !too_tight(loop, i, envelope)) continue;
    const double reach = 2 * car.length + 3 * time_scale(car) * loop[i].speed;
    const auto knots = static_cast<std::ptrdiff_t>(reach / loop.piece(i));
    for (std::ptrdiff_t k = i - knots; k <= i + knots; ++k)
      loop.knots[loop.index(k)].hold = kLooseHold;
  }
}

/// Calls `note` with the worst knot of each stretch in which `size` is above 0.
template <class Size, class Note>
void for_each_stretch(const Loop& loop, const Size& size, const Note& note) {
  for (std::ptrdiff_t i = 0; i < loop.size(); ++i) {
    std::ptrdiff_t worst = i;
    for (; i < loop.size() && size(i) > 0; ++i) worst = size(i) > size(worst) ? i : worst;
    if (size(worst) > 0) note(worst);
  }
}

std::vector<TrackWarning> notes_on(const Loop& loop, const std::vector<Gate>& gates,
                                   const Envelope& envelope, bool given) {
  std::vector<TrackWarning> notes;
  std::size_t count = 0;
  const auto note = [&](std::ptrdiff_t i, const std::string& what, const std::string& why) {
    if (++count > kMostNotes) return;
    const Point at = loop.at(i);
    notes.push_back(
        {what + " near (" + place_text(at.x) + ", " + place_text(at.y) + "): " + why, at});
  };
  const auto fault = [&](std::ptrdiff_t i) {
    const double outside = std::max(-gates[i].left, gates[i].right) - gates[i].gap;
    return std::max(too_tight(loop, i, envelope) ? std::abs(loop.curvature(i)) : 0, outside);
  };
  for_each_stretch(loop, fault, [&](std::ptrdiff_t i) {
    note(i, "no line can be driven", "the road is too narrow or too tight for this car");
  });
  const auto move = [&](std::ptrdiff_t i) {
    return std::abs(cross(loop.along(i), between(loop.at(i), loop[i].anchor)));
  };
  const double noticeable = kNoticeableMove * envelope.car.width;
  const auto excess = [&](std::ptrdiff_t i) { return given ? move(i) - noticeable : 0; };
  for_each_stretch(loop, excess, [&](std::ptrdiff_t i) {
    note(i, "the race line was moved by " + number_text(move(i), 2) + " m",
         "about there it is too near a wall, or bends more sharply than the car can");
  });
  if (count > kMostNotes)
    notes.push_back({"and so on, in " + std::to_string(count - kMostNotes) + " more places"});
  return notes;
}

}  // namespace

Layout lay_out(const Track& track, const Envelope& envelope, const std::optional<Chassis>& chassis,
               const RaceLine& given) {
  const Car& car = envelope.car;
  const double step = std::max(std::clamp(track.length() / kUsualKnots, kFinestStep * car.length,
                                          kCoarsestStep * car.length),
                               track.length() / kMostKnots);
  const Corridor corridor(track, envelope);
  auto [loop, first_s, notes] = given.empty()
                                    ? GivenLine{middle_of(track, car, step, car.length)}
                                    : read_given_line(track, corridor.room(), envelope, given);
  bool anchored = given.empty();
  for (const auto& [barrier, last_barrier] : std::span(kRounds).subspan(given.empty() ? 0 : 2)) {
    loop = loop.resampled(step);
    if (!anchored) {
      for (Knot& knot : loop.knots) knot.anchor = knot.at;
    }
    const std::vector<Gate> gates = corridor.gates(loop, first_s);
    if (!anchored) loosen_faults(loop, gates, envelope);
    anchored = true;
    optimise_line(loop, gates, envelope, barrier, last_barrier);
  }
  loop.find_speeds(envelope, true);
  const double finest = kFinestStep * car.length;
  bool on_tyres = chassis && loop.closed && track.length() <= kLongestOnTyres * car.length;
  // Longer steps would miss how the body swings.
  if (on_tyres && step > finest) loop = loop.resampled(finest);
  on_tyres = on_tyres && optimise_on_tyres(loop, corridor, first_s, envelope, *chassis);
  // Where a cap falls, candidates must have braked for it.
  const bool capped = !loop.closed || std::ranges::any_of(given, &RacePoint::speed);
  const double brake = (1 - kLaterBrakeLoss) * envelope.brake;
  double lowest = capped && !loop.closed ? 0 : kNoLimit;
  for (std::ptrdiff_t i = (loop.closed ? 2 : 1) * loop.size(); capped && i-- > 0;) {
    Knot& knot = loop.knots[loop.index(i)];
    const double gained = std::sqrt(lowest * lowest + 2 * brake * loop.piece(i));
    lowest = knot.cap =
        knot.speed == 0 ? 0 : std::min(knot.cap, on_tyres ? std::max(gained, knot.speed) : gained);
  }
  loop = loop.resampled(std::max(kFrameStep * car.length, track.length() / kMostStations));
  const std::vector<Gate> gates = corridor.gates(loop, first_s);
  std::ranges::move(notes_on(loop, gates, envelope, !given.empty()), std::back_inserter(notes));
  Frame frame(loop, gates, track);
  if (on_tyres) frame.find_efforts(envelope);
  frame.add_way(&Station::smoothest,
                smoothest_line(loop.resampled(2 * step), corridor, first_s, envelope), 0);
  frame.add_way(&Station::centre, centre_line(track, envelope, step), frame.s_for(0));
  return {std::move(frame), corridor.room(), std::move(notes), on_tyres};
}

}  // namespace vecgame::detail::planning
