/* The default tone, computed as the model is written: libm for every layer and sample.
 */
#ifndef BENCH_DIRECT_H
#define BENCH_DIRECT_H

#include <stddef.h>

enum { DIRECT_LAYERS = 32 };

typedef struct {
    double sample;
    double phase[DIRECT_LAYERS];
} Direct;

void direct_render(Direct *state, double *output, size_t count, double sample_rate);

#endif
