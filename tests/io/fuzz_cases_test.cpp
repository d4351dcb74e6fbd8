#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "../../fuzz/targets.cpp"
#include "support/paths.hpp"

namespace vecgame::fuzz {
namespace {

// The files named good-* seed the fuzzer. The others once showed a fault, and are bad input.
TEST(FuzzCases, AreReadOrRefusedAsTheirNamesSay) {
  for (const Target& target : targets()) {
    for (const auto& entry :
         std::filesystem::directory_iterator(test::source_dir() / "fuzz/cases" / target.name)) {
      SCOPED_TRACE(entry.path());
      std::ostringstream bytes;
      bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
      EXPECT_EQ(target.run(bytes.str()), entry.path().filename().string().starts_with("good-"));
    }
  }
}

}  // namespace
}  // namespace vecgame::fuzz
