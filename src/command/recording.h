/* Reading the sound file of --sample or --freeze, as one channel. */
#ifndef SHEPARD_RECORDING_H
#define SHEPARD_RECORDING_H

#include <sndfile.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *path;
    int sample_rate;
    /* The rest is the reader's own. */
    int file;
    SNDFILE *sound;
    SF_INFO info;
    uint64_t position;
    bool has_ended;
} Recording;

/* Each call that returns false has made a complaint that names the file. */
bool recording_open(Recording *recording, const char *path);

/* Goes to that frame, or to the end. */
void recording_skip_to(Recording *recording, uint64_t frame);

/* Returns how many frames there were, which is fewer than `count` only at the end. */
size_t recording_read(Recording *recording, float *points, size_t count);

/* Whether what was read can be trusted. */
bool recording_is_sound(const Recording *recording);

/* It may follow an open that failed. */
void recording_close(Recording *recording);

/* Complains that the file cannot be used, for this cause. */
__attribute__((format(printf, 2, 3))) bool recording_refuse(const Recording *recording,
                                                            const char *format, ...);

#endif
