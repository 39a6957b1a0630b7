/* Reading input signals. */
#ifndef SHEPARD_READ_INPUTS_H
#define SHEPARD_READ_INPUTS_H

#include "../number.h"
#include "vector.h"

enum { SAMPLES_A_VECTOR = sizeof(WideBits) / sizeof(shepard_sample) };
typedef shepard_sample PackedSamples VECTOR_OF(shepard_sample, SAMPLES_A_VECTOR);

/* The bits in which some sample of a tile differs from `value`. */
INLINE WideBits differences(const shepard_sample *in, shepard_sample value)
{
    const WideBits held = (WideBits)(value - (PackedSamples){0});
    WideBits changed = {0};
    EACH (v, TILE / SAMPLES_A_VECTOR) {
        WideBits bits;
        memcpy(&bits, in + (size_t)v * SAMPLES_A_VECTOR, sizeof bits);
        changed |= bits ^ held;
    }
    return changed;
}

ENTRY bool input_holds(const shepard_sample *in, shepard_sample value, size_t frames)
{
    size_t n = 0;
    ROLLED
    for (; n + TILE <= frames; n += TILE)
        if (any_lane(differences(in + n, value)))
            return false;
    ROLLED
    for (; n < frames; n++)
        if (!same_bits(in[n], value))
            return false;
    return true;
}

ENTRY bool tile_holds(const shepard_sample *const *inputs, const shepard_sample *values)
{
    WideBits changed = {0};
    EACH (i, SHEPARD_INPUT_COUNT)
        if (inputs[i])
            changed |= differences(inputs[i], values[i]);
    return any_lane(changed) == 0;
}

/* Samples are copied before it is known whether all are valid. The CPU can then start
 * on the sweep without waiting for the result of the check. */
ENTRY bool read_signal(double *out, const shepard_sample *in, int count, double low,
                       double high)
{
    const shepard_sample least = (shepard_sample)low, most = (shepard_sample)high;
    const shepard_sample tiny = (shepard_sample)(2 * TINY);
    WideBits unfit = {0};
    int n = 0;
    for (; n + SAMPLES_A_VECTOR <= count; n += SAMPLES_A_VECTOR) {
        PackedSamples x;
        memcpy(&x, in + n, sizeof x);
        unfit |= ~(WideBits)((x >= least) & (x <= most) &
                             ((x >= tiny) | (x <= -tiny) | (x == 0)));
        EACH (half, SAMPLES_A_VECTOR / HALF) {
            HalfSamples samples;
            memcpy(&samples, in + n + (size_t)half * HALF, sizeof samples);
            store_doubles(out + n + (size_t)half * HALF,
                          __builtin_convertvector(samples, Doubles));
        }
    }
    return n == count && any_lane(unfit) == 0;
}

#endif
