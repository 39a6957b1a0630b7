/* Reading the sound file of --sample or --freeze, as one channel. A file gives all of
 * its sound, or one message with the cause and what to do; nothing is left out in
 * silence. */
#ifndef SHEPARD_MONO_READER_H
#define SHEPARD_MONO_READER_H

#include "mixdown.h"
#include "reading/decoder.h"

typedef enum {
    FAULT_NONE,
    FAULT_UNREADABLE, /* only of the first container */
    FAULT_CUT,
    FAULT_DAMAGED,
    /* These end the sound early, but what came before can be used. */
    FAULT_OTHER_RATE,
    FAULT_LEFTOVER
} Fault;

typedef struct {
    const char *path;
    int sample_rate;
    uint64_t position; /* in frames */
    bool has_gap;      /* an encoder has added silence at its ends */
    bool has_instrument;
    SF_INSTRUMENT instrument;
    /* The rest is private. */
    ByteSource source;
    Decoder decoder;
    uint64_t container_position; /* at which the decoder's container began */
    bool has_ended;
    Fault fault;
    int64_t leftover;
    bool lacks_an_end;
    bool lacks_end_mark;
    bool has_more_streams;
    Mixdown mixdown;
} MonoReader;

/* False after a complaint. A pipe is read no further than it takes to show that it has
 * more than `most_frames`. */
bool reader_open(MonoReader *reader, const char *path, uint64_t most_frames);

/* Goes to that frame, or to the end. Only before the first read. */
void reader_skip_to(MonoReader *reader, uint64_t frame);

/* Returns how many frames there were, which is fewer than `count` only at the end. */
size_t reader_read(MonoReader *reader, float *points, size_t count);

/* If the channels that were read cancel each other, this goes back to the start with
 * the loudest alone, and returns true. */
bool reader_must_be_read_again(MonoReader *reader);

/* Complains unless what was read can be used. */
bool reader_is_usable(const MonoReader *reader);

/* Tells of whatever was left out. */
void reader_give_notices(const MonoReader *reader);

/* It may follow an open that failed. */
void reader_close(MonoReader *reader);

/* Complains that the file cannot be used, for this cause, and returns false. */
__attribute__((format(printf, 2, 3))) bool reader_refuse(const MonoReader *reader,
                                                         const char *format, ...);

#endif
