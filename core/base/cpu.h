/* Chooses between vector code and its portable twin at run time. */
#pragma once

#include "core/base/options.h"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(THICKET_PORTABLE)
#define HAVE_AVX2 1
#define TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#else
#define HAVE_AVX2 0
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* GCC drops the calls of a function that only prefetches, unless it seems to do more. */
ALWAYS_INLINE void prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile("");
}

static inline bool cpu_use_avx2(const thicket_options *options) {
#if HAVE_AVX2
    return options->vector && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
#else
    (void)options;
    return false;
#endif
}
