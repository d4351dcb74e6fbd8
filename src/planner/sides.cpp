#include "planner/sides.hpp"

namespace vecgame::detail::planning {
namespace {

/// A gap may be this many car lengths narrower than plans would like, and still be tried.
constexpr float kSqueeze = 0.3F;

struct Room {
  float left = INFINITY, right = INFINITY;  ///< For the own car's centre, on each side of a thing.
};

Room room_to_walls(const Window& window, const KeepOut& it) {
  Room room;
  for (const float along : {-0.5F, 0.0F, 0.5F}) {
    const Post& post = window.post(it.s + along * it.half_length);
    room = {std::min(room.left, post.left - it.offset - it.half_width),
            std::min(room.right, it.offset - it.half_width - post.right)};
  }
  return room;
}

}  // namespace

float side_taken(const Problem& problem, int k, const Manoeuvre& manoeuvre) {
  float nearest = INFINITY, side = 0;
  for (int t = 0; t < manoeuvre.guided; ++t) {
    const KeepOut& it = problem.things[k][t];
    const Node& node = manoeuvre.path[t];
    const float along = std::abs(node.s - it.s), apart = node.offset - it.offset;
    if (along >= std::min(nearest, it.half_length + 0.25F + node.speed * problem.step / 2))
      continue;
    nearest = along;
    side = std::abs(apart) > it.half_width / 2 ? std::copysign(1.0F, apart) : 0;
  }
  return side;
}

float roomier_side(const Window& window, int k, float apart) {
  const Room room = room_to_walls(window, window.problem.things[k][0]);
  return std::copysign(1.0F, apart + 0.1F * (room.left - room.right));
}

void settle_standing(const Window& window, std::span<const Thing> things, Manoeuvre& m) {
  const auto outline = [&](std::size_t k) -> const KeepOut& { return window.problem.things[k][0]; };
  std::array<Room, kMostThings> rooms;
  std::array<bool, kMostThings> open{};
  for (std::size_t k = 0; k < things.size(); ++k) {
    open[k] = things[k].stands && m.behind[k] == 0;
    if (open[k]) rooms[k] = room_to_walls(window, outline(k));
  }
  // Those that leave no choice come first, since each narrows the choice for its neighbours.
  const auto urgency = [&](std::size_t k) {
    const bool forced = std::min(rooms[k].left, rooms[k].right) < -kSqueeze;
    return std::pair(!open[k] ? 2 : forced ? 0 : 1, things[k].lead);
  };
  for (;;) {
    std::size_t next = 0;
    for (std::size_t k = 1; k < things.size(); ++k) next = urgency(k) < urgency(next) ? k : next;
    if (things.empty() || !open[next]) return;
    open[next] = false;
    const KeepOut& it = outline(next);
    const Room room = rooms[next];
    float& side = m.side[next];
    if (std::abs(things[next].lead) < things[next].level) {
      side = std::copysign(1.0F, window.problem.start.offset - it.offset);
    } else if (std::max(room.left, room.right) < -kSqueeze) {
      side = 0;
      m.behind[next] = things[next].lead > 0 ? 1 : 0;
    } else if (side == 0 || (side > 0 ? room.left : room.right) < -kSqueeze) {
      // What is lacking on one side counts for more than what is spare on the other.
      side = std::copysign(1.0F, m.aside - it.offset +
                                     20 * (std::min(room.left, 0.0F) - std::min(room.right, 0.0F)));
    }
    for (std::size_t k = 0; k < things.size() && side != 0; ++k) {
      const KeepOut& other = outline(k);
      if (!open[k] || std::abs(other.s - it.s) > other.half_length + it.half_length) continue;
      float& between = side > 0 ? rooms[k].right : rooms[k].left;
      between =
          std::min(between, side * (other.offset - it.offset) - other.half_width - it.half_width);
    }
  }
}

}  // namespace vecgame::detail::planning
