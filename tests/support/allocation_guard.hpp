#pragma once

#include <cstddef>

namespace vecgame::test {

/// Counts this thread's heap allocations from its construction on, whether they come through
/// `new` or, as Eigen's do, straight from `malloc`.
class AllocationGuard {
 public:
  AllocationGuard();
  std::size_t allocations() const;

 private:
  std::size_t before_;
};

}  // namespace vecgame::test
