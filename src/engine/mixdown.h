/* The rule by which a recording's channels become one. The Pd loader and the command
 * share it, so that they play the same files. It is no part of the installed library.
 */
#ifndef SHEPARD_MIXDOWN_H
#define SHEPARD_MIXDOWN_H

#include <stddef.h>

enum { ALL_CHANNELS = -1, COMPARED_CHANNELS = 64 };

/* Channels cancel if their sum has less than this share of the loudest one's power: -20
 * dB. */
#define CANCELLED_SHARE 0.01

typedef struct {
    double sum;
    double squares;
} Sums;

typedef struct {
    int channel;   /* the one that is used, or ALL_CHANNELS for their mean */
    double frames; /* that the sums are of */
    Sums together;
    Sums each[COMPARED_CHANNELS];
} Mixdown;

static inline void add_to_sums(Sums *sums, double sample)
{
    sums->sum += sample;
    sums->squares += sample * sample;
}

/* Makes a point of each of `count` interleaved frames. */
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
        mixdown->frames++;
        points[n] = mean;
    }
}

/* An offset is no sound, so it does not count. */
static inline double energy_in(const Sums *sums, double frames)
{
    return frames > 0 ? sums->squares - sums->sum * sums->sum / frames : 0.0;
}

/* The loudest channel if those that were mixed cancel, or else ALL_CHANNELS. */
static inline int channel_to_use(const Mixdown *mixdown)
{
    double energy_to_beat =
        energy_in(&mixdown->together, mixdown->frames) / CANCELLED_SHARE;
    int loudest = ALL_CHANNELS;
    for (int j = 0; j < COMPARED_CHANNELS; j++) {
        const double energy = energy_in(&mixdown->each[j], mixdown->frames);
        /* Of two that are alike the first is taken, whatever the dither. A pure offset
         * leaves only rounding error, which is no sound. */
        if (energy > 1.01 * energy_to_beat &&
            energy > 1e-9 * mixdown->each[j].squares) {
            energy_to_beat = energy;
            loudest = j;
        }
    }
    return loudest;
}

#endif
