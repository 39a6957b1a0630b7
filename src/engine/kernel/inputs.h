/* Reading input signals. */
#ifndef SHEPARD_INPUTS_H
#define SHEPARD_INPUTS_H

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

ENTRY bool read_signal(double *out, const shepard_sample *in, int count, double low,
                       double high)
{
    const uint64_t sign_bit = UINT64_C(1) << 63;
    WideBits overflow = {0};
    int n = 0;
    for (; n + HALF <= count; n += HALF) {
        HalfSamples samples;
        memcpy(&samples, in + n, sizeof samples);
        Doubles x = __builtin_convertvector(samples, Doubles);
        /* One more than the exponent of NaN or infinity carries into the sign. */
        overflow |= ((WideBits)x & EXPONENT_BITS) + (UINT64_C(1) << 52);
        const Doubles size = (Doubles)((WideBits)x & ~sign_bit);
        x = (Doubles)((WideBits)x & (WideBits)(size >= TINY));
        x = choose_doubles((WideBits)(x > low), x, all_doubles(low));
        store_doubles(out + n,
                      choose_doubles((WideBits)(x < high), x, all_doubles(high)));
    }
    for (; n < count; n++) {
        if (!is_finite(in[n]))
            return false;
        out[n] = clamp(flush_tiny(in[n]), low, high);
    }
    return (any_lane(overflow) & sign_bit) == 0;
}

#endif
