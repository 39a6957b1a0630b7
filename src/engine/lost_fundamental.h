/* Finding out whether a stereo note loses its fundamental when it is mixed to mono. Two
 * microphones that stand half a wavelength apart do that, while the other partials add
 * up well, so the sums in mixdown.h do not show it. The loudest block is kept while the
 * file is read, and its spectrum is then searched. This is not part of the installed
 * library.
 */
#ifndef SHEPARD_LOST_FUNDAMENTAL_H
#define SHEPARD_LOST_FUNDAMENTAL_H

#include <stdbool.h>
#include <stddef.h>

enum { STEREO_BLOCK = 4096 };

typedef struct {
    float mid[STEREO_BLOCK];  /* the mean of the channels, which is the mix */
    float side[STEREO_BLOCK]; /* half their difference, which the mix loses */
    double energy;
} StereoBlock;

/* One block is being filled, and the other is the loudest so far. */
typedef struct {
    StereoBlock blocks[2];
    int filling;
    size_t count;
} LoudestBlock;

static inline void keep_loudest_block(LoudestBlock *kept, float left, float right)
{
    StereoBlock *const block = &kept->blocks[kept->filling];
    block->mid[kept->count] = left / 2 + right / 2;
    block->side[kept->count] = left / 2 - right / 2;
    block->energy += ((double)left * left + (double)right * right) / 2;
    if (++kept->count < STEREO_BLOCK)
        return;
    kept->filling ^= block->energy > kept->blocks[!kept->filling].energy;
    kept->blocks[kept->filling].energy = 0.0;
    kept->count = 0;
}

/* In listen/cancellation.c. It is slow, and gives false if memory is short. */
bool shep_loses_fundamental(const LoudestBlock *kept);

#endif
