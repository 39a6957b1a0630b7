#include "page/octaves.h"

#include <math.h>
#include <stdlib.h>

/* The decimation filter is a half-band windowed sinc, so its even taps are 0, except
 * for the middle one. The window is exp(beta (sqrt(1 - u^2) - 1)), for u from -1 to
 * 1. */
#define WINDOW_BETA 13.2

bool octaves_open(Octaves *octaves, int levels, int64_t size)
{
    *octaves = (Octaves){.levels = levels, .size = size};
    for (int k = 0; k < HALVER_PAIRS; k++) {
        const double x = 2 * k + 1, u = x / (HALVER_LAG + 1);
        octaves->taps[k] = (float)((k % 2 ? -1 : 1) / (M_PI * x) *
                                   exp(WINDOW_BETA * (sqrt(1 - u * u) - 1)));
    }
    bool opened = true;
    for (int level = 0; level < levels; level++) {
        octaves->rings[level] = calloc((size_t)(size >> level), sizeof(float));
        opened = opened && octaves->rings[level];
    }
    return opened;
}

void octaves_add(Octaves *octaves, int64_t index, float sample)
{
    for (int level = 0;; level++) {
        octaves->rings[level][index & ((octaves->size >> level) - 1)] = sample;
        const int64_t middle = index - HALVER_LAG;
        if (level + 1 == octaves->levels || middle % 2 != 0)
            return;
        sample = octaves_at(octaves, level, middle) / 2;
        for (int64_t k = 0; k < HALVER_PAIRS; k++)
            sample +=
                octaves->taps[k] * (octaves_at(octaves, level, middle - 2 * k - 1) +
                                    octaves_at(octaves, level, middle + 2 * k + 1));
        index = middle / 2;
    }
}

void octaves_close(Octaves *octaves)
{
    for (int level = 0; level < octaves->levels; level++)
        free(octaves->rings[level]);
}
