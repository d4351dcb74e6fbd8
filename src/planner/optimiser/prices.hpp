#pragma once

// The optimiser's prices, in the units of problem.hpp: time for half the square of what is priced.
// Limits are soft, since stiff ones take many more iterations. The guard checks whatever is
// chosen, so a price decides only how good a candidate is, and never whether it is safe.

namespace vecgame::detail::planning {

inline constexpr float kGripPrice = 50, kLockPrice = 30, kWallPrice = 140;
inline constexpr float kThingPrice = 140, kFollowPrice = 40;
inline constexpr float kPedalPrice = 0.025F, kSteerPrice = 0.05F;
inline constexpr float kEndOffsetPrice = 0.35F, kEndAnglePrice = 5, kEndBendPrice = 1.9F;
inline constexpr float kEndFastPrice = 10, kEndSlowPrice = 0.5F;
/// For a pass that ends less than `kPassLead` ahead. Without it the optimiser settles for
/// following.
inline constexpr float kPassPrice = 1.3F;
inline constexpr float kPassLead = 0.6F;
/// Where it is cheap, a car keeps this much more room from a thing, at this share of the price.
inline constexpr float kRoom = 0.4F, kRoomShare = 0.01F;
/// The share of progress that counts along the way, so that the car does not put it off.
inline constexpr float kEarlyProgress = 0.24F;
/// Later steps count on less braking, so that each call finds the last plan a little easier, and
/// some is in hand for what it did not foresee.
inline constexpr float kLaterBrakeLoss = 0.12F;
/// A limit is felt from this far inside it, and grows only steadily from this far beyond it.
inline constexpr float kOnset = 0.04F, kKnee = 0.7F;
/// The corner of the friction limit, where the pedal changes sign, is rounded over this much.
inline constexpr float kRounding = 0.1F;
/// A thing's corners are rounded over this much, and it is not felt from further than this.
inline constexpr float kCorner = 0.55F, kThingReach = 2;

}  // namespace vecgame::detail::planning
