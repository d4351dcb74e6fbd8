#include "planner/candidates.hpp"

#include "planner/paths.hpp"

namespace vecgame::detail::planning {
namespace {

/// Slower paces are rungs of a fixed ladder, each this share of the one above. So a car that a
/// limit holds back settles on one, and does not hunt.
constexpr double kRung = 0.9;
/// A rung that was refused is tried again after some twenty calls.
constexpr double kRetry = 1.0005;

}  // namespace

Candidates::Candidates(const Setup& setup)
    : setup_(setup),
      paces_(setup.settings.speeds),
      optimised_paces_(setup.has_user_critics() ? paces_ - 1 : 1),
      manoeuvres_(setup, optimised_paces_),
      caps_(paces_),
      paths_(setup.actions()) {}

void Candidates::reset() {
  manoeuvres_.reset();
  chosen_ = 0;
  refused_ = kNoLimit;
}

void Candidates::hear_verdict(bool refused) { refused_ = refused ? caps_[1] : kRetry * refused_; }

void Candidates::lay_out(const Window& window, std::span<const Thing> things, double speed_limit) {
  const double top = std::min(speed_limit, setup_.car.top_speed), speed = window.state().speed;
  // The first is the next rung up, the second the rung that the car is on, and the rest are lower.
  double rung = kRung * setup_.car.top_speed;
  while (kRung * rung > std::max(1.03 * speed, setup_.envelope.creep() / 2)) rung *= kRung;
  caps_.front() = window.speed(top);
  for (std::size_t pace = 1; pace + 1 < paces_; rung *= pace++ == 1 ? kRung : kRung * kRung)
    caps_[pace] = window.speed(std::min(rung, top));
  // Under a user's limit the first is the highest that may be allowed. Were it lower, it would pay
  // to brake now, and sprint where the critic cannot see.
  while (setup_.has_user_critics() && caps_[1] / kRung < std::min(0.99 * refused_, 0.99 * caps_[0]))
    caps_[1] /= static_cast<float>(kRung);

  manoeuvres_.optimise(window, things, caps_, lane(chosen_));
  for (std::size_t row = 0; row < size(); ++row) {
    const std::size_t pace = row % paces_;
    if (pace < optimised_paces_) {
      paths_[row] = manoeuvres_(lane(row), pace).path;
    } else {
      slow_down(manoeuvres_(lane(row)).path, window.problem, caps_[pace], paths_[row]);
    }
  }
}

Move Candidates::move(std::size_t row) const {
  Move move = manoeuvres_.move(lane(row));
  move.pace = flat_out(row) ? Move::kFlatOut : stops(row) ? Move::kStops : Move::kEased;
  return move;
}

std::string Candidates::name(std::size_t row) const {
  const std::string way =
      move_name(move(row)) + (lane(row) > 0 ? " " + std::to_string(lane(row)) : "");
  if (flat_out(row) || stops(row)) return way + (stops(row) ? ", stop" : ", flat out");
  const std::size_t pace = row % paces_;
  return way + (pace == 1   ? ", gently"
                : pace == 2 ? ", hold back"
                            : ", slower " + std::to_string(pace - 2));
}

}  // namespace vecgame::detail::planning
