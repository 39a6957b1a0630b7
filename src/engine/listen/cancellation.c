/* Whether the channels cancel at the fundamental, which is taken to be the lowest
 * strong peak of their spectrum. */
#include "lost_fundamental.h"

#include "fft/fft.h"
#include "number.h"

#include <math.h>
#include <stdlib.h>

/* The bins under FIRST_BIN hold any DC offset. At 44.1 kHz, END_BIN is 2.7 kHz. */
enum { FIRST_BIN = 2, END_BIN = 250 };

#define PARTIAL_SHARE                                                                  \
    0.05               /* of the block's energy, which a strong peak has at least      \
                        */
#define LOST_SHARE 0.1 /* a partial is lost if the mix keeps less of it: -10 dB */

/* A Hann-windowed spectrum. It is scaled so that a sine which lies on a bin has there
 * the energy that it has in the block. */
static void find_energies(double *energies, Fft *fft, const float *points)
{
    shep_fft_clear(fft, STEREO_BLOCK);
    for (int n = 0; n < STEREO_BLOCK; n++)
        fft->real[n] = (float)(points[n] * (1 - cos(2 * PI * n / STEREO_BLOCK)));
    shep_fft_forward(fft, STEREO_BLOCK);
    for (int k = 0; k <= END_BIN; k++) {
        const double x = fft->real[k], y = fft->imaginary[k];
        energies[k] = (x * x + y * y) * 2 / STEREO_BLOCK;
    }
}

bool shep_loses_fundamental(const LoudestBlock *kept)
{
    const StereoBlock *const block = &kept->blocks[!kept->filling];
    Fft *const fft = block->energy > 0.0 ? shep_fft_new() : NULL;
    if (!fft)
        return false;
    double mid[END_BIN + 1], side[END_BIN + 1];
    find_energies(mid, fft, block->mid);
    find_energies(side, fft, block->side);
    free(fft);
    for (int k = FIRST_BIN; k < END_BIN; k++) {
        const double both = mid[k] + side[k];
        if (both > PARTIAL_SHARE * block->energy && both >= mid[k + 1] + side[k + 1])
            return mid[k] < LOST_SHARE * both;
    }
    return false;
}
