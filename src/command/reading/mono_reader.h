/* Reading the sound file of --sample or --freeze, as one channel. A file gives all of
 * its sound, or one message with the cause and what to do; nothing is left out in
 * silence. */
#ifndef SHEPARD_MONO_READER_H
#define SHEPARD_MONO_READER_H

#include "reading/decoder.h"

enum { COMPARED_CHANNELS = 64 };

typedef enum {
    FAULT_NONE,
    FAULT_UNREADABLE, /* the first part; the others are of any */
    FAULT_CUT,
    FAULT_DAMAGED,
    /* These end the sound early, but what came before can be used. */
    FAULT_OTHER_RATE,
    FAULT_LEFTOVER
} Fault;

typedef struct {
    double sum;
    double squares;
} Moments;

typedef struct {
    const char *path;
    int sample_rate;
    uint64_t position; /* in frames */
    bool has_gap;      /* an encoder has added silence at its ends */
    bool has_instrument;
    SF_INSTRUMENT instrument;
    /* The rest is the reader's own. */
    Input input;
    Decoder decoder;
    uint64_t part_position; /* at which the decoder's part began */
    bool has_ended;
    Fault fault;
    int64_t leftover;
    bool lacks_an_end;
    bool has_more_streams;
    int channel; /* the one that is used; -1 for all */
    Moments all, channels[COMPARED_CHANNELS];
} Recording;

/* False after a complaint. A pipe is read no further than it takes to show that it has
 * more than `most_frames`. */
bool recording_open(Recording *recording, const char *path, uint64_t most_frames);

/* Goes to that frame, or to the end. Only before the first read. */
void recording_skip_to(Recording *recording, uint64_t frame);

/* Returns how many frames there were, which is fewer than `count` only at the end. */
size_t recording_read(Recording *recording, float *points, size_t count);

/* If the channels that were read cancel each other, this goes back to the start with
 * the loudest alone, and returns true. */
bool recording_must_be_read_again(Recording *recording);

/* Complains unless what was read can be used. */
bool recording_is_usable(const Recording *recording);

/* Tells of whatever was left out. */
void recording_give_notices(const Recording *recording);

/* It may follow an open that failed. */
void recording_close(Recording *recording);

/* Complains that the file cannot be used, for this cause, and returns false. */
__attribute__((format(printf, 2, 3))) bool recording_refuse(const Recording *recording,
                                                            const char *format, ...);

#endif
