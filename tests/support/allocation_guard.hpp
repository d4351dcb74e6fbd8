#pragma once

#include <cstddef>

namespace vecgame::test {

/// Counts this thread's heap allocations from its construction on, whether they come through
/// `new` or, as Eigen's do, straight from `malloc`.
class AllocationGuard {
 public:
  AllocationGuard();
  std::size_t allocations() const;
  std::size_t bytes() const;  ///< Asked for in all, whether or not they have been freed since.

 private:
  std::size_t allocations_before_;
  std::size_t bytes_before_;
};

}  // namespace vecgame::test
