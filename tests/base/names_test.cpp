#include "base/names.hpp"

#include <gtest/gtest.h>

namespace vecgame::detail {

TEST(UnknownName, SuggestsTheNearest) {
  EXPECT_EQ(unknown_name("method", "Certifed", {"scalar", "certified"}),
            "unknown method \"Certifed\"; did you mean \"certified\"?");
}

TEST(UnknownName, FindsAKeyWithoutItsTable) {
  EXPECT_EQ(unknown_name("key", "width", {"steps", "car.width"}),
            "unknown key \"width\"; did you mean \"car.width\"?");
}

TEST(UnknownName, ListsAllWhenNoneIsNear) {
  EXPECT_EQ(unknown_name("method", "xyz", {"scalar", "paper"}),
            "unknown method \"xyz\"; choose from scalar, paper");
}

}  // namespace vecgame::detail
