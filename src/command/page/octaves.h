/* A decimation pyramid: ring buffers of a sound's latest samples, in which each tier
 * has half the sample rate of the one before. A low band of the spectrogram can then
 * read a low rate, and needs only a short FFT. */
#ifndef SHEPARD_OCTAVES_H
#define SHEPARD_OCTAVES_H

#include <stdbool.h>
#include <stdint.h>

/* A tier is accurate to -120 dB for frequencies under this share of its sample
 * rate. */
#define CLEAN_SHARE 0.35

enum {
    MOST_TIERS = 12,
    HALVER_PAIRS = 14,
    /* A tier lags the sound by fewer than this many of the tier's own samples. */
    HALVER_LAG = 2 * HALVER_PAIRS - 1
};

typedef struct {
    int tiers;
    int64_t size; /* of the first tier's ring; a power of 2 */
    float *rings[MOST_TIERS];
    float taps[HALVER_PAIRS];
} Octaves;

/* The last tier's ring must hold more than 2 * HALVER_LAG samples. Returns false if
 * memory is short. */
bool octaves_open(Octaves *octaves, int tiers, int64_t size);

/* Samples must come in order, but may begin at any index. */
void octaves_add(Octaves *octaves, int64_t index, float sample);

/* Sample n of a tier lies where sample n * 2^tier of the sound does. */
static inline float octaves_at(const Octaves *octaves, int tier, int64_t n)
{
    return octaves->rings[tier][n & ((octaves->size >> tier) - 1)];
}

void octaves_close(Octaves *octaves);

#endif
