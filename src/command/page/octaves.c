#include "page/octaves.h"

#include <math.h>
#include <stdlib.h>

/* The decimation filter is a half-band windowed sinc, so its even taps are 0, except
 * for the middle one. The window is exp(beta (sqrt(1 - u^2) - 1)), for u from -1 to
 * 1. */
#define WINDOW_BETA 13.2

bool octaves_open(Octaves *octaves, int tiers, int64_t size)
{
    *octaves = (Octaves){.tiers = tiers, .size = size};
    for (int k = 0; k < HALVER_PAIRS; k++) {
        const double x = 2 * k + 1, u = x / (HALVER_LAG + 1);
        octaves->taps[k] = (float)((k % 2 ? -1 : 1) / (M_PI * x) *
                                   exp(WINDOW_BETA * (sqrt(1 - u * u) - 1)));
    }
    bool opened = true;
    for (int tier = 0; tier < tiers; tier++) {
        octaves->rings[tier] = calloc((size_t)(size >> tier), sizeof(float));
        opened = opened && octaves->rings[tier];
    }
    return opened;
}

void octaves_add(Octaves *octaves, int64_t index, float sample)
{
    for (int tier = 0;; tier++) {
        octaves->rings[tier][index & ((octaves->size >> tier) - 1)] = sample;
        const int64_t middle = index - HALVER_LAG;
        if (tier + 1 == octaves->tiers || middle % 2 != 0)
            return;
        sample = octaves_at(octaves, tier, middle) / 2;
        for (int64_t k = 0; k < HALVER_PAIRS; k++)
            sample +=
                octaves->taps[k] * (octaves_at(octaves, tier, middle - 2 * k - 1) +
                                    octaves_at(octaves, tier, middle + 2 * k + 1));
        index = middle / 2;
    }
}

void octaves_close(Octaves *octaves)
{
    for (int tier = 0; tier < octaves->tiers; tier++)
        free(octaves->rings[tier]);
}
