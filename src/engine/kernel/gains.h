/* The gains of all layers at one moment. Here a lane is a layer. */
#ifndef SHEPARD_GAINS_H
#define SHEPARD_GAINS_H

#include "maths.h"

INLINE Floats shape_at(Shape shape, Floats offset)
{
    if (shape == SHAPE_GAUSS) {
        const float log2_e = 1.44269504f;
        return only_where(magnitude(offset) <= 1.25f,
                          exp2_of_minus(8 * log2_e * offset * offset));
    }
    const Floats inside = 1.0f - 2.0f * magnitude(offset);
    const Floats root = quarter_sine(only_where(inside > 1e-5f, inside));
    return root * root;
}

ENTRY void plan_gains(Oscillators *layers, float *end_gain, const Bell *bell,
                      int frames)
{
    const float per_frame = 1.0f / (float)frames;
    /* A gain is set to 0 if it is 240 dB under top_gain, or 360 dB under 1. This keeps
     * denormals out of the sum of the layers. */
    const float least =
        bell->top_gain > 1e-6f ? 1e-12f : 1e-18f / (bell->top_gain + 1e-30f);
    for (int i = 0; i < layers->count; i += LANES) {
        const Floats layer = LANE_NUMBERS + (float)i;
        Floats gain =
            bell->shape == SHAPE_GIVEN
                ? load_floats(end_gain + i)
                : shape_at(bell->shape, bell->offset.x + layer * bell->offset.step);
        gain *= fades_in(bell->above_floor.x + layer * bell->above_floor.step) *
                fades_in(bell->below_ceiling.x + layer * bell->below_ceiling.step);
        gain = only_where((gain > least) & (layer < (float)layers->count), gain) *
               bell->top_gain;
        store_floats(end_gain + i, gain);
        store_floats(layers->slope + i,
                     (gain - load_floats(layers->gain + i)) * per_frame);
    }
}

#endif
