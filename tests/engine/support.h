/* What the engine's tests share. */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include "shepard.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define TURN 6.283185307179586

#define assert_under(value, limit)                                                     \
    do {                                                                               \
        const double found = (value);                                                  \
        if (!(found < (limit)))                                                        \
            fail_msg("%s is %.10g, not under %.10g", #value, found, (double)(limit));  \
    } while (0)

/* A seeded stream that is the same on every platform: Knuth's MMIX generator. */
typedef uint64_t Random;

static inline double uniform(Random *random, double low, double high)
{
    *random = *random * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*random >> 11) * 0x1p-53;
}

static inline int below(Random *random, size_t count)
{
    return (int)uniform(random, 0, (double)count);
}

static inline int kernel_count(void)
{
    int count = 0;
    while (shepard_kernel_name(count))
        count++;
    return count;
}

static inline shepard *new_tone(double sample_rate, int channels, int kernel)
{
    shepard *const tone = shepard_new(sample_rate, channels);
    assert_non_null(tone);
    assert_int_equal(shepard_use_kernel(tone, shepard_kernel_name(kernel)), SHEPARD_OK);
    return tone;
}

#endif
