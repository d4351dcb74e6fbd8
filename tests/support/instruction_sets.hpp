#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace vecgame::test {

/// Runs `check` once with each instruction set that this processor has.
template <class Check>
void on_each_instruction_set(Check check) {
  const auto dispatch_among = [](std::int64_t targets) {
    hwy::SetSupportedTargetsForTest(targets);
    hwy::GetChosenTarget().DeInit();
  };
  for (std::int64_t rest = hwy::SupportedTargets(); rest != 0; rest &= rest - 1) {
    SCOPED_TRACE(hwy::TargetName(rest & -rest));
    dispatch_among(rest);
    check();
  }
  dispatch_among(0);
}

}  // namespace vecgame::test
