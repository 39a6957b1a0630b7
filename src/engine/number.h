/* Small arithmetic that the whole engine shares. */
#ifndef SHEPARD_NUMBER_H
#define SHEPARD_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* The engine finds bad input by testing for NaN and infinity. With -ffinite-math-only,
 * which -ffast-math implies, the compiler may drop those tests. */
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "shepard~ needs NaN and infinity: add -fno-finite-math-only after -ffast-math"
#endif

#define PI 3.14159265358979323846
#define LN2 0.69314718055994530942
#define LN10 2.30258509299404568402

/* Smaller values count as 0, so that no product of them is ever denormal. */
#define TINY 1e-12

#define EXPONENT_BITS UINT64_C(0x7ff0000000000000)

/* Tests the exponent's bits, so that no floating-point exception is raised. */
static inline bool is_finite(double x)
{
    const union {
        double number;
        uint64_t bits;
    } view = {x};
    return (view.bits & EXPONENT_BITS) != EXPONENT_BITS;
}

static inline double finite_or_zero(double x)
{
    return is_finite(x) ? x : 0.0;
}

static inline bool is_sample_rate(double sample_rate)
{
    return is_finite(sample_rate) && sample_rate >= 1.0 && sample_rate <= 1e8;
}

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline int lesser_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int greater_int(int a, int b)
{
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high)
{
    return lesser(greater(x, low), high);
}

static inline double flush_tiny(double x)
{
    return x > -TINY && x < TINY ? 0.0 : x;
}

/* A floor() that needs no library call on plain SSE2. x must fit in an int. */
static inline int floor_int(double x)
{
    const int truncated = (int)x;
    return truncated - (x < truncated);
}

/* x modulo 1, in [0, 1) for every finite x. */
static inline double fraction(double x)
{
    if (x <= -0x1p52 || x >= 0x1p52)
        return 0.0;
    const double rest = x - (double)(int64_t)x;
    const double wrapped = rest < 0.0 ? rest + 1.0 : rest;
    return wrapped < 1.0 ? wrapped : 0.0;
}

/* The smootherstep curve, 6 x^5 - 15 x^4 + 10 x^3. It rises from 0 to 1 as x does, and
 * its first two derivatives are 0 at both ends. */
static inline double fade_in(double x)
{
    const double u = clamp(x, 0.0, 1.0);
    return u * u * u * (10.0 + u * (6.0 * u - 15.0));
}

#endif
