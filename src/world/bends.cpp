#include "world/bends.hpp"

#include <algorithm>
#include <cmath>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

using Knots = std::vector<Bends::Knot>;

Knots choose_knots(const Polyline& line, double spacing) {
  const auto nodes = line.nodes();
  Knots knots = {{}};
  for (std::uint32_t i = 1; i < line.pieces(); ++i) {
    const bool apart = distance(nodes[knots.back().node].at, nodes[i].at) >= spacing;
    const bool at_the_end = line.length() - nodes[i].s < 4 * spacing &&
                            distance(nodes[i].at, nodes.back().at) < spacing;
    if (apart && !at_the_end) knots.push_back({i, nodes[i].s});
  }
  knots.push_back({static_cast<std::uint32_t>(line.pieces()), line.length()});
  return knots;
}

/// A sharp corner between long pieces is a corner, not a long bend: its turn is kept close enough
/// that the smooth road stays near the pieces.
void spread_turn(Bends::Knot& knot, double before, double after, double width) {
  const double limit = width / 2 / std::clamp(std::abs(knot.turn), 1e-9, 1.0);
  knot.reach_back = std::min({before, 4 * after, limit});
  knot.reach_on = std::min({after, 4 * before, limit});
  knot.curvature = 2 * knot.turn / (knot.reach_back + knot.reach_on);
}

Knots measure_knots(const Polyline& line, double spacing, double width) {
  Knots knots = choose_knots(line, spacing);
  const std::size_t chords = knots.size() - 1;
  const auto chord = [&](std::size_t k) {
    return between(line.nodes()[knots[k].node].at, line.nodes()[knots[k + 1].node].at);
  };
  const auto size = [&](std::size_t k) { return std::max(knots[k + 1].s - knots[k].s, 1e-12); };

  double heading = std::atan2(chord(0).y, chord(0).x);
  for (std::size_t k = 0; k <= chords; ++k) {
    if (line.closed() || (k > 0 && k < chords)) {
      const std::size_t before = (k + chords - 1) % chords;
      knots[k].turn = turn_between(chord(before), chord(k % chords));
      spread_turn(knots[k], size(before), size(k % chords), width);
    }
    if (k > 0) heading += knots[k].turn;
    knots[k].heading = heading;
  }
  return knots;
}

/// Independent errors in the points make the changes in curvature alternate in sign, with a
/// correlation of -0.75 between neighbours. A lone corner gives -0.5, and real bends more.
bool looks_noisy(const Knots& knots, double width) {
  double squares = 0;
  double products = 0;
  double last = 0;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const double change = (knots[k].curvature - knots[k - 1].curvature) * width;
    squares += change * change;
    products += change * last;
    last = change;
  }
  const auto count = static_cast<double>(knots.size());
  return count >= 32 && std::sqrt(squares / count) > 0.03 && products < -0.55 * squares;
}

/// The integral of the squared curvature. On a smooth road it hardly depends on the knots' spacing.
/// It does where many points lie along each straight piece of a coarser line.
double bending_energy(const Knots& knots) {
  double energy = 0;
  for (const Bends::Knot& knot : knots) energy += knot.curvature * knot.turn;
  return energy;
}

}  // namespace

Bends::Bends(const Polyline& line, double width)
    : spacing_(std::min(width / 8, line.length() / 64)),
      knots_(measure_knots(line, spacing_, width)) {
  const std::size_t usual_count = knots_.size();
  const double widest = std::min(width, line.length() / 64);
  const double coarse_energy = bending_energy(measure_knots(line, widest / 2, width));
  const double most_energy = 1.4 * coarse_energy + 1e-5 * line.length() / (width * width);
  while (spacing_ < widest &&
         (looks_noisy(knots_, width) || bending_energy(knots_) > most_energy)) {
    spacing_ = std::min(1.5 * spacing_, widest);
    knots_ = measure_knots(line, spacing_, width);
  }
  noisy_ = knots_.size() < usual_count;

  knot_of_piece_.reserve(line.pieces());
  for (std::uint32_t k = 0; k + 1 < knots_.size(); ++k)
    knot_of_piece_.resize(knots_[k + 1].node, k);
}

void Bends::describe(std::size_t piece, double s, TrackSample& sample) const {
  const Knot& from = knots_[knot_of_piece_[piece]];
  const Knot& to = knots_[knot_of_piece_[piece] + 1];
  const double leaving = std::max(0.0, 1 - (s - from.s) / from.reach_on);
  const double entering = std::max(0.0, 1 - (to.s - s) / to.reach_back);
  sample.curvature = from.curvature * leaving + to.curvature * entering;
  sample.heading = from.heading + (to.curvature * to.reach_back * entering * entering -
                                   from.curvature * from.reach_on * leaving * leaving) /
                                      2;
}

}  // namespace vecgame::detail
