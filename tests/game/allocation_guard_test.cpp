#include "support/allocation_guard.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <memory>

#include "vecgame/game/game.hpp"

namespace vecgame::test {
namespace {

// Compilers may drop an allocation whose address goes nowhere.
const void* volatile escaped = nullptr;

TEST(AllocationGuard, CountsEveryWayToAllocate) {
  struct alignas(128) Aligned {
    char byte;
  };
  const AllocationGuard guard;
  EXPECT_EQ(guard.allocations(), 0U);

  const auto plain = std::make_unique<int>();
  escaped = plain.get();
  EXPECT_EQ(guard.allocations(), 1U);

  const auto aligned = std::make_unique<Aligned>();
  escaped = aligned.get();
  EXPECT_EQ(guard.allocations(), 2U);

  Matrix matrix(9, 9);
  escaped = matrix.data();
  EXPECT_EQ(guard.allocations(), 3U);

  matrix.conservativeResize(900, 9);
  escaped = matrix.data();
  EXPECT_EQ(guard.allocations(), 4U);

  void* zeroed = std::calloc(3, 8);
  escaped = zeroed;
  std::free(zeroed);
  EXPECT_EQ(guard.allocations(), 5U);
  EXPECT_GT(guard.bytes(), (9 + 900) * 9 * sizeof(double));
  EXPECT_EQ(AllocationGuard().allocations(), 0U);
}

}  // namespace
}  // namespace vecgame::test
