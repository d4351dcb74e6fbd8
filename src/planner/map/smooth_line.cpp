#include "planner/map/smooth_line.hpp"

#include <array>

#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// A row of a symmetric system with five diagonals: the entries from the diagonal rightwards.
struct BandRow {
  std::array<double, 3> entry{};
  double value = 0;
};

/// Solves for rows `first` to `last`, with the other unknowns zero. The answer replaces `value`.
void solve_band(std::vector<BandRow>& rows, std::size_t first, std::size_t last) {
  for (std::size_t i = first; i <= last; ++i) {
    const BandRow& row = rows[i];
    const double next = row.entry[1] / row.entry[0];
    const double after = row.entry[2] / row.entry[0];
    rows[i + 1].entry[0] -= next * row.entry[1];
    rows[i + 1].entry[1] -= next * row.entry[2];
    rows[i + 1].value -= next * row.value;
    rows[i + 2].entry[0] -= after * row.entry[2];
    rows[i + 2].value -= after * row.value;
  }
  rows[last + 1].value = rows[last + 2].value = 0;
  for (std::size_t i = last + 1; i-- > first;) {
    BandRow& row = rows[i];
    row.value = (row.value - row.entry[1] * rows[i + 1].value - row.entry[2] * rows[i + 2].value) /
                row.entry[0];
  }
}

/// Gauss-Newton on the squared curvature, with springs at the gates that stiffen pass by pass.
/// A loop is cut open and held still at a seam, which keeps the system banded; the seam moves
/// between passes so that no part stays held.
class LineSmoother {
 public:
  LineSmoother(const Road& road, const std::vector<Gate>& gates, double scale, LinePrices prices)
      : road_(road),
        prices_(prices),
        gates_(gates),
        scale_(scale),
        line_(gates.size()),
        sprung_(gates.size()),
        rows_(road.pieces() + (road.closed() ? 2 : 1)) {
    for (std::size_t i = 0; i < line_.size(); ++i) line_[i] = middle(i);
  }

  std::vector<double> run() {
    // Soft springs first find which gates bind. They end with a reach of a third of the scale.
    constexpr int kStiffening = 18;
    constexpr int kSettling = 4;
    double reach = 8 * scale_;  // A spring's stiffness is 1 / reach^4.
    for (int pass = 0; pass < kStiffening + kSettling; ++pass) {
      seam_ = road_.closed() && pass % 2 == 1 ? road_.pieces() / 2 : 0;
      std::fill(rows_.begin(), rows_.end(), BandRow{});
      add_bending();
      add_springs(1 / std::pow(reach, 4), pass >= kStiffening);
      solve_band(rows_, 2, rows_.size() - 3);
      move_line();
      if (pass < kStiffening) reach *= 0.84;
    }
    if (road_.closed()) line_.back() = line_.front();
    return std::move(line_);
  }

 private:
  std::size_t station(std::size_t row) const {
    return road_.neighbour(seam_, static_cast<std::ptrdiff_t>(row));
  }
  double middle(std::size_t i) const { return (gates_[i].left + gates_[i].right) / 2; }

  void add_bending() {
    const double shortest = road_.step() / 16;
    for (std::size_t row = 0; row + 2 < rows_.size(); ++row) {
      const std::array at = {station(row), station(row + 1), station(row + 2)};
      const auto point = [&](int k) { return road_[at[k]].across(line_[at[k]]); };
      const Point in = between(point(0), point(1));
      const Point out = between(point(1), point(2));
      const double before = std::max(norm(in), shortest);
      const double after = std::max(norm(out), shortest);
      const double length = (before + after) / 2;
      const double turn = cross(in, out) / (before * after);
      const double first = dot(road_[at[0]].along, in) / (before * before);
      const double last = dot(road_[at[2]].along, out) / (after * after);
      const double mid = -dot(road_[at[1]].along, in) / (before * before) -
                         dot(road_[at[1]].along, out) / (after * after);
      const std::array slope = {first, mid, last};
      // Moving a point towards the inside of its turn shortens the line.
      rows_[row + 1].value +=
          (prices_.length - prices_.widening * std::pow(turn / length, 2)) / 2 * turn;
      rows_[row + 1].entry[0] += prices_.length / 2 * (1 / before + 1 / after);
      rows_[row + 1].entry[1] -= prices_.length / 2 / after;
      for (std::size_t a = 0; a < 3; ++a) {
        const double weighted = slope[a] / length;
        rows_[row + a].value -= weighted * turn;
        for (std::size_t b = a; b < 3; ++b) rows_[row + a].entry[b - a] += weighted * slope[b];
      }
    }
  }

  /// While settling, a spring that has caught the line keeps it, so that the passes cannot cycle.
  void add_springs(double stiffness, bool settling) {
    // Too weak to bend the line, but it fixes where a straight one lies.
    const double centring = road_.step() / std::pow(60 * scale_, 4);
    for (std::size_t row = 2; row + 2 < rows_.size(); ++row) {
      const std::size_t i = station(row);
      rows_[row].entry[0] += centring;
      rows_[row].value += centring * (middle(i) - line_[i]);
      const bool outside = line_[i] > gates_[i].left || line_[i] < gates_[i].right;
      sprung_[i] = outside || (settling && sprung_[i]);
      if (!sprung_[i]) continue;
      const double post = line_[i] > middle(i) ? gates_[i].left : gates_[i].right;
      rows_[row].entry[0] += stiffness * road_.step();
      rows_[row].value += stiffness * road_.step() * (post - line_[i]);
    }
  }

  void move_line() {
    // Far outside its gate the line could reach a fold, where the linear model means nothing.
    const double leeway = scale_ / 8;
    for (std::size_t row = 2; row + 2 < rows_.size(); ++row) {
      const std::size_t i = station(row);
      if (!std::isfinite(rows_[row].value)) continue;
      line_[i] = std::clamp(line_[i] + rows_[row].value, gates_[i].right - leeway,
                            gates_[i].left + leeway);
    }
  }

  const Road& road_;
  LinePrices prices_;
  const std::vector<Gate>& gates_;
  double scale_;
  std::size_t seam_ = 0;
  std::vector<double> line_;
  std::vector<bool> sprung_;
  std::vector<BandRow> rows_;
};

}  // namespace

std::vector<double> smoothest_line(const Road& road, const std::vector<Gate>& gates, double scale,
                                   LinePrices prices) {
  return LineSmoother(road, gates, scale, prices).run();
}

}  // namespace vecgame::detail::planning
