/* Vectors of LANES floats, or of half as many doubles, in the vector extensions that
 * GCC and Clang share. Lanes are usually successive samples or table points. They are
 * layers in gains.h and in part of pan.h, and filter sections in waves/resonate.h. */
#ifndef SHEPARD_VECTOR_H
#define SHEPARD_VECTOR_H

#include "kernel.h"

#include <string.h>

#ifndef KERNEL_TARGET
#define KERNEL_TARGET
#endif
#define ENTRY static KERNEL_TARGET
#define INLINE static inline __attribute__((always_inline)) KERNEL_TARGET
#define UNROLLED _Pragma("GCC unroll 16")
#define ROLLED _Pragma("GCC unroll 1")
/* A loop that is fully unrolled, so that its arrays can live in registers. */
/* NOLINTBEGIN(bugprone-macro-parentheses): it declares `index` */
#define EACH(index, count)                                                             \
    UNROLLED                                                                           \
    for (int index = 0; index < (count); index++)
/* NOLINTEND(bugprone-macro-parentheses) */

enum { HALF = LANES / 2 };

#define VECTOR_OF(type, lanes) __attribute__((vector_size(sizeof(type) * (lanes))))
typedef float Floats VECTOR_OF(float, LANES);
typedef float HalfFloats VECTOR_OF(float, HALF);
typedef int32_t Ints VECTOR_OF(int32_t, LANES);
typedef uint32_t Bits VECTOR_OF(uint32_t, LANES);
typedef double Doubles VECTOR_OF(double, HALF);
typedef uint64_t WideBits VECTOR_OF(uint64_t, HALF);
typedef shepard_sample Samples VECTOR_OF(shepard_sample, LANES);
typedef shepard_sample HalfSamples VECTOR_OF(shepard_sample, HALF);

/* EACH_LANE(f) lists f(0), f(1) and so on, for every lane. The macros from SAME on are
 * shuffle patterns: each gives the source lane for a lane of the result. With LATER_n,
 * the second vector of doubles moves up by n lanes, and the last n lanes of the first
 * vector fill the gap. */
#if LANES == 4
#define EACH_HALF_LANE(f) f(0), f(1)
#define EACH_LANE(f) EACH_HALF_LANE(f), f(2), f(3)
#elif LANES == 8
#define EACH_HALF_LANE(f) f(0), f(1), f(2), f(3)
#define EACH_LANE(f) EACH_HALF_LANE(f), f(4), f(5), f(6), f(7)
#else
#define EACH_HALF_LANE(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#define EACH_LANE(f)                                                                   \
    EACH_HALF_LANE(f), f(8), f(9), f(10), f(11), f(12), f(13), f(14), f(15)
#endif
#define SAME(lane) (lane)
#define LAST(lane) (HALF - 1)
#define LATER_1(lane) ((lane) + HALF - 1)
#define LATER_2(lane) (((lane) + 2 * HALF - 2) % HALF + ((lane) < 2 ? 0 : HALF))
#define LATER_4(lane) (((lane) + 2 * HALF - 4) % HALF + ((lane) < 4 ? 0 : HALF))
#define EVEN(lane) (2 * (lane))
#define ODD(lane) (2 * (lane) + 1)
#define ZIP_LOW(lane) ((lane) / 2 + (lane) % 2 * LANES)
#define ZIP_HIGH(lane) (ZIP_LOW(lane) + HALF)
#define LOW_HALVES(lane) ((lane) % HALF + (lane) / HALF * LANES)
#define HIGH_HALVES(lane) (LOW_HALVES(lane) + HALF)
#define LOW_WORD(lane) (2 * (lane) + (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__))

/* Picks lanes from a and b, laid end to end. */
#ifdef __clang__
#define SHUFFLE(a, b, pick) __builtin_shufflevector(a, b, EACH_LANE(pick))
#define SHUFFLE_DOUBLES(a, b, pick) __builtin_shufflevector(a, b, EACH_HALF_LANE(pick))
#else
#define SHUFFLE(a, b, pick) __builtin_shuffle(a, b, (Bits){EACH_LANE(pick)})
#define SHUFFLE_DOUBLES(a, b, pick)                                                    \
    __builtin_shuffle(a, b, (WideBits){EACH_HALF_LANE(pick)})
#endif

#define LANE_NUMBERS ((Floats){EACH_LANE(SAME)})
#define HALF_LANE_NUMBERS ((Doubles){EACH_HALF_LANE(SAME)})
#define SIGN_BIT 0x80000000U

/* Broadcasts x to every lane. The compiler can drop a subtraction of zero, but not an
 * addition, which would turn -0 into +0. */
INLINE Floats all_floats(float x)
{
    return x - (Floats){0};
}

INLINE Doubles all_doubles(double x)
{
    return x - (Doubles){0};
}

INLINE Floats load_floats(const float *from)
{
    Floats v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store_floats(float *to, Floats v)
{
    memcpy(to, &v, sizeof v);
}

INLINE Floats load_samples(const shepard_sample *from)
{
    Samples samples;
    memcpy(&samples, from, sizeof samples);
    return __builtin_convertvector(samples, Floats);
}

INLINE Doubles load_doubles(const double *from)
{
    Doubles v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store_doubles(double *to, Doubles v)
{
    memcpy(to, &v, sizeof v);
}

INLINE Floats magnitude(Floats x)
{
    return (Floats)((Bits)x & ~SIGN_BIT);
}

/* x where the mask is set, 0 elsewhere. */
INLINE Floats only_where(Ints mask, Floats x)
{
    return (Floats)(mask & (Ints)x);
}

INLINE Floats at_most(Floats x, float limit)
{
    const Ints under = x < limit;
    return (Floats)((under & (Ints)x) | (~under & (Ints)all_floats(limit)));
}

/* Compilers turn this loop into one maximum instruction. They do not do so when the
 * same choice is written with masks. */
INLINE Doubles greater_doubles(Doubles a, Doubles b)
{
    Doubles result;
    ROLLED
    for (int lane = 0; lane < HALF; lane++)
        result[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
    return result;
}

INLINE double greatest_lane(Doubles x)
{
    x = greater_doubles(x, SHUFFLE_DOUBLES(x, x, LATER_1));
#if LANES > 4
    x = greater_doubles(x, SHUFFLE_DOUBLES(x, x, LATER_2));
#endif
#if LANES > 8
    x = greater_doubles(x, SHUFFLE_DOUBLES(x, x, LATER_4));
#endif
    return x[HALF - 1];
}

/* The bits that are set in any lane. */
INLINE uint64_t any_lane(WideBits v)
{
    uint64_t bits = 0;
    for (int lane = 0; lane < HALF; lane++)
        bits |= v[lane];
    return bits;
}

/* Writes the first `count` lanes to `out`, or all lanes if `count` is greater. With
 * `add`, the lanes are added to what `out` already holds. */
INLINE void put_samples(shepard_sample *out, bool add, Floats sound, int count)
{
    Samples samples = __builtin_convertvector(sound, Samples);
    if (__builtin_expect(count >= LANES, 1)) {
        if (add) {
            Samples there;
            memcpy(&there, out, sizeof there);
            samples += there;
        }
        memcpy(out, &samples, sizeof samples);
        return;
    }
    shepard_sample lanes[LANES];
    memcpy(lanes, &samples, sizeof lanes);
    for (int lane = 0; lane < count; lane++)
        out[lane] = add ? out[lane] + lanes[lane] : lanes[lane];
}

#endif
