/* Reading input signals. */
#ifndef SHEPARD_INPUTS_H
#define SHEPARD_INPUTS_H

#include "../number.h"
#include "vector.h"

#define SAMPLES_A_VECTOR (sizeof(WideBits) / sizeof(shepard_sample))
typedef shepard_sample PackedSamples VECTOR_OF(shepard_sample, SAMPLES_A_VECTOR);

ENTRY bool inputs_hold(const shepard_sample *const *inputs,
                       const shepard_sample *values, int input_count, size_t frames)
{
    const size_t whole = frames - frames % TILE;
    WideBits changed = {0};

    for (int i = 0; i < input_count; i++) {
        const shepard_sample *const in = inputs[i];
        if (!in)
            continue;
        const WideBits held = (WideBits)(values[i] - (PackedSamples){0});
        for (size_t tile = 0; tile < whole; tile += TILE) {
            UNROLLED
            for (size_t n = 0; n < TILE; n += SAMPLES_A_VECTOR) {
                WideBits bits;
                memcpy(&bits, in + tile + n, sizeof bits);
                changed |= bits ^ held;
            }
        }
#pragma GCC unroll 1
        for (size_t n = whole; n < frames; n++)
            if (!same_bits(in[n], values[i]))
                return false;
    }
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
