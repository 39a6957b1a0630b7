/* Mixing a recording down to mono. The result is the mean of the channels or, if they
 * cancel each other, the loudest channel alone. The Pd loader and the command share
 * this code, so that a file sounds the same in both. It is not part of the installed
 * library. */
#ifndef SHEPARD_MIXDOWN_H
#define SHEPARD_MIXDOWN_H

#include "lost_fundamental.h"

#include <stddef.h>

enum { ALL_CHANNELS = -1, COMPARED_CHANNELS = 64 };

/* Channels count as cancelling if their sum has less than this fraction (-20 dB) of the
 * loudest channel's power. */
#define CANCELLED_SHARE 0.01

typedef struct {
    double sum;
    double squares;
} Sums;

typedef struct {
    int channel;   /* the channel to use, or ALL_CHANNELS for their mean */
    double frames; /* how many have been added to the sums */
    Sums together;
    Sums each[COMPARED_CHANNELS];
    LoudestBlock stereo; /* for shep_loses_fundamental() */
} Mixdown;

static inline void add_to_sums(Sums *sums, double sample)
{
    sums->sum += sample;
    sums->squares += sample * sample;
}

/* Turns `count` interleaved frames into mono points. While it averages channels, it
 * also gathers the sums that channel_to_use() needs. */
static inline void mix_down(Mixdown *mixdown, float *points, const float *frames,
                            size_t count, size_t channels)
{
    for (size_t n = 0; n < count; n++, frames += channels) {
        if (mixdown->channel != ALL_CHANNELS || channels == 1) {
            /* A later part of a file may have fewer channels. */
            points[n] = frames[channels == 1 ? 0 : (size_t)mixdown->channel % channels];
            continue;
        }
        float mean = 0.0f;
        for (size_t j = 0; j < channels; j++)
            mean += frames[j] / (float)channels;
        for (size_t j = 0; j < channels && j < COMPARED_CHANNELS; j++)
            add_to_sums(&mixdown->each[j], frames[j]);
        add_to_sums(&mixdown->together, (double)mean * (double)channels);
        if (channels == 2)
            keep_loudest_block(&mixdown->stereo, frames[0], frames[1]);
        mixdown->frames++;
        points[n] = mean;
    }
}

/* The energy about the mean. A DC offset cannot be heard, so it is left out. */
static inline double energy_in(const Sums *sums, double frames)
{
    return frames > 0 ? sums->squares - sums->sum * sums->sum / frames : 0.0;
}

/* Returns the loudest channel if the channels mixed so far cancel, and otherwise
 * ALL_CHANNELS. */
static inline int channel_to_use(const Mixdown *mixdown)
{
    double energy_to_beat =
        energy_in(&mixdown->together, mixdown->frames) / CANCELLED_SHARE;
    int loudest = ALL_CHANNELS;
    for (int j = 0; j < COMPARED_CHANNELS; j++) {
        const double energy = energy_in(&mixdown->each[j], mixdown->frames);
        /* A channel must win by 1 %, so that dither cannot decide between two equal
         * ones. The second test rejects a channel of pure DC, whose energy is only
         * rounding error. */
        if (energy > 1.01 * energy_to_beat &&
            energy > 1e-9 * mixdown->each[j].squares) {
            energy_to_beat = energy;
            loudest = j;
        }
    }
    return loudest;
}

#endif
