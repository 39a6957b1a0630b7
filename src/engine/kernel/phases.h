/* Fixed-point phases and gain ramps, shared by all the code that plays layers. */
#ifndef SHEPARD_PHASES_H
#define SHEPARD_PHASES_H

#include "maths.h"

/* After this bias is added to a number of turns, the double's last bit is worth 2^-32
 * turn. Its low 32 bits are then the phase in fixed point. */
#define PHASE_BIAS 0x1p20

/* A layer's phases at LANES samples, in units of 2^-32 turn, which wrap for free. */
INLINE Bits phases_at(const double *turns, double start_turns, double frequency)
{
    const double start = start_turns + PHASE_BIAS;
    const Bits early = (Bits)(load_doubles(turns) * frequency + start);
    const Bits late = (Bits)(load_doubles(turns + HALF) * frequency + start);
    return SHUFFLE(early, late, LOW_WORD);
}

/* Range reduction. Any phase is x quarter turns, with |x| <= 1, plus perhaps half a
 * turn. quarter_turns() gives x. The half turn only changes the sign of the sine and
 * cosine, and flipped_by() applies that sign. */
INLINE Floats quarter_turns(Bits phase)
{
    return __builtin_convertvector((Ints)(phase << 1), Floats) * 0x1p-31f;
}

INLINE Floats flipped_by(Bits phase, Floats x)
{
    return (Floats)((Bits)x ^ ((phase ^ (phase << 1)) & SIGN_BIT));
}

INLINE Floats gain_at(const Oscillators *layers, int layer, Floats sample)
{
    return layers->gain[layer] + layers->slope[layer] * sample;
}

#endif
