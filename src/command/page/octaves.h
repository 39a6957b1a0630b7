/* A decimation pyramid: ring buffers of a sound's latest samples, in which each level
 * has half the sample rate of the one before. A low band of the spectrogram can then
 * read a low rate, and needs only a short FFT. */
#ifndef SHEPARD_OCTAVES_H
#define SHEPARD_OCTAVES_H

#include <stdbool.h>
#include <stdint.h>

/* A level is accurate to -120 dB for frequencies under this share of its sample
 * rate. */
#define CLEAN_SHARE 0.35

enum {
    MOST_LEVELS = 12,
    HALVER_PAIRS = 14,
    /* A level lags the sound by fewer than this many of the level's own samples. */
    HALVER_LAG = 2 * HALVER_PAIRS - 1
};

typedef struct {
    int levels;
    int64_t size; /* of the first level's ring; a power of 2 */
    float *rings[MOST_LEVELS];
    float taps[HALVER_PAIRS];
} Octaves;

/* The last level's ring must hold more than 2 * HALVER_LAG samples. Returns false if
 * memory is short. */
bool octaves_open(Octaves *octaves, int levels, int64_t size);

/* Samples must come in order, but may begin at any index. */
void octaves_add(Octaves *octaves, int64_t index, float sample);

/* Sample n of a level lies where sample n * 2^level of the sound does. */
static inline float octaves_at(const Octaves *octaves, int level, int64_t n)
{
    return octaves->rings[level][n & ((octaves->size >> level) - 1)];
}

void octaves_close(Octaves *octaves);

#endif
