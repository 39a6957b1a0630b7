/* The envelope: a layer's gain as a function of d / octaves, where d is the layer's
 * distance in octaves from the bell's centre. The Gaussian and cosine bells are
 * formulas in the kernel. A user's curve is a table, which is kept here. */
#ifndef SHEPARD_ENVELOPE_H
#define SHEPARD_ENVELOPE_H

#include "kernel/kernel.h"

enum { CURVE_ROOM = 512 };

typedef struct {
    Shape shape;
    /* The other fields are for SHAPE_GIVEN. The curve is piecewise linear through
     * segments + 1 points, over a width of 1. It is 0 at both ends and 1 at its
     * highest. level.c uses its area and variations to bound the peak. */
    int segments;
    double area;
    double variation;       /* total variation: the sum of all rises and falls */
    double slope_variation; /* the total variation of the slope */
    float curve[CURVE_ROOM + 1];
} Envelope;

/* count is at least 2. */
void shep_envelope_from_points(Envelope *envelope, const double *points, size_t count);

/* Any envelope's gain at x = d / octaves. */
double shep_envelope_gain(const Envelope *envelope, double x);

/* Looks up the curve for `count` layers. */
void shep_envelope_read(const Envelope *envelope, Series offset, float *gains,
                        int count);

#endif
