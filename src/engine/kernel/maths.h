/* Functions of a vector. The polynomials are minimax fits that
 * scripts/fit_constants.py prints; each error is before rounding to float. */
#ifndef SHEPARD_MATHS_H
#define SHEPARD_MATHS_H

#include "vector.h"

/* sin(pi x / 2) for |x| <= 1; relative error 5.3e-9. */
INLINE Floats quarter_sine(Floats x)
{
    const Floats x2 = x * x;
    Floats sum = x2 * 0.000151485096f - 0.00467376655f;
    sum = sum * x2 + 0.0796896789f;
    sum = sum * x2 - 0.645963711f;
    return (sum * x2 + 1.57079632f) * x;
}

/* 2 cos(pi x / 2) for |x| <= 1; error 1.1e-7. The fit is exact at x = 0, where the
 * double-angle formula in sines/locked.h magnifies an error most. */
INLINE Floats twice_quarter_cosine(Floats x)
{
    const Floats x2 = x * x;
    Floats sum = x2 * 0.00171937953f - 0.0416279323f;
    sum = sum * x2 + 0.507306417f;
    sum = sum * x2 - 2.46739776f;
    return sum * x2 + 2.0f;
}

/* 2^-x for 0 <= x < 126. A polynomial covers the fraction of x, with an error of
 * 1.4e-9, and the whole part is subtracted from the result's exponent. For x from 126
 * to 2^31 the result is meaningless, and the caller must mask it. */
INLINE Floats exp2_of_minus(Floats x)
{
    const Ints whole = __builtin_convertvector(x, Ints);
    const Floats rest = x - __builtin_convertvector(whole, Floats);
    Floats sum = rest * 0.000109935926f - 0.00127747276f;
    sum = sum * rest + 0.00958221386f;
    sum = sum * rest - 0.0554922972f;
    sum = sum * rest + 0.240224711f;
    sum = sum * rest - 0.693147089f;
    return (Floats)((Bits)(sum * rest + 1.0f) - ((Bits)whole << 23));
}

/* The vector form of fade_in() in number.h. */
INLINE Floats fades_in(Floats x)
{
    const Floats u = only_where(x > 1e-4f, at_most(x, 1.0f));
    return u * u * u * (10.0f + u * (6.0f * u - 15.0f));
}

#endif
