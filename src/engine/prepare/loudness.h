/* Measuring a wave's finished tables. */
#ifndef SHEPARD_LOUDNESS_H
#define SHEPARD_LOUDNESS_H

#include "wave.h"

/* Fills in its loudness, and the gain at which no layer of it can pass 1. */
void shep_measure_wave(shepard_wave *wave);

#endif
