/* A prepared wave. */
#ifndef SHEPARD_WAVE_H
#define SHEPARD_WAVE_H

#include "kernel/kernel.h"

struct shepard_wave {
    size_t points; /* in the loop as it was given, less its fade */
    Mipmap mipmap;
    float tables[];
};

#define FILTER(taps) ((Filter){(taps), (int)(sizeof(taps) / sizeof *(taps))})

#endif
