#include "support/allocation_guard.hpp"

#include <cerrno>
#include <cstdlib>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define VECGAME_SANITIZER_OWNS_MALLOC
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define VECGAME_SANITIZER_OWNS_MALLOC
#endif
#endif

namespace {

thread_local std::size_t allocations_by_thread = 0;
thread_local std::size_t bytes_by_thread = 0;

void count_allocation(std::size_t size) {
  ++allocations_by_thread;
  bytes_by_thread += size;
}

}  // namespace

// NOLINTBEGIN(clang-diagnostic-reserved-identifier): these names are the run-time libraries' own.
// Visible, so that calls from inside the standard library's `new` arrive here too.
#pragma GCC visibility push(default)
extern "C" {
#ifdef VECGAME_SANITIZER_OWNS_MALLOC

void __sanitizer_malloc_hook(const volatile void* /*block*/, std::size_t size) {
  count_allocation(size);
}

#else

// The GNU C library lets a program replace its allocator, and keeps the original under these names.
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* block, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept {
  count_allocation(size);
  return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept {
  count_allocation(count * size);
  return __libc_calloc(count, size);
}

void* realloc(void* block, std::size_t size) noexcept {
  count_allocation(size);
  return __libc_realloc(block, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  count_allocation(size);
  return __libc_memalign(alignment, size);
}

int posix_memalign(void** block, std::size_t alignment, std::size_t size) noexcept {
  *block = aligned_alloc(alignment, size);
  return *block ? 0 : ENOMEM;
}

#endif
}
#pragma GCC visibility pop
// NOLINTEND(clang-diagnostic-reserved-identifier)

namespace vecgame::test {

AllocationGuard::AllocationGuard()
    : allocations_before_(allocations_by_thread), bytes_before_(bytes_by_thread) {}

std::size_t AllocationGuard::allocations() const {
  return allocations_by_thread - allocations_before_;
}

std::size_t AllocationGuard::bytes() const { return bytes_by_thread - bytes_before_; }

}  // namespace vecgame::test
