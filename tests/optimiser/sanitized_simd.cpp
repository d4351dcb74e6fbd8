// Under the sanitizers, this unoptimised copy of the kernel takes the place of the library's. That
// one has no checks, since with them it takes over ten minutes to compile.
#include "planner/optimiser/simd_targets.hpp"

// It must come after the targets.
#include <hwy/base.h>

#if HWY_IS_ASAN
#undef HWY_INLINE
#define HWY_INLINE inline
#include "planner/optimiser/ilqr_simd.cpp"
#endif
