#pragma once

// Include before any Highway header. The kernel counts on knowing a vector's size when it is
// compiled, which rules out the scalable instruction sets; the others left out would add little.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
