/* Reading the sound file of --sample or --freeze, as one channel. Whatever sound can be
 * decoded is used, and anything odd gets one notice. A file is refused only if no sound
 * can be had from it. */
#ifndef SHEPARD_MONO_READER_H
#define SHEPARD_MONO_READER_H

#include "mixdown.h"
#include "reading/decoder.h"

#define ANY_LENGTH UINT64_MAX

typedef struct {
    const char *path;
    int sample_rate;
    uint64_t
        position; /* in frames; in a video whose sound is late, it starts above 0 */
    bool has_instrument;
    SF_INSTRUMENT instrument;
    bool has_ended;
    bool changes_rate; /* a later container has another sample rate, and is left out */
    int64_t leftover;  /* bytes at the end that are no container */
    /* The rest is private. */
    uint64_t most_frames;
    ByteSource source;
    bool has_tried_ffmpeg;
    Oddities original_odd; /* of the user's file, if `source` is ffmpeg's output */
    uint64_t first_position;
    Decoder decoder;
    uint64_t container_position; /* at which the decoder's container began */
    Oddities odd;
    Mixdown mixdown;
} MonoReader;

/* False after a complaint. A pipe is read no further than it takes to show that it has
 * more than `most_frames`. */
bool reader_open(MonoReader *reader, const char *path, uint64_t most_frames);

/* Goes to that frame, or to the end. Only before the first read. */
void reader_skip_to(MonoReader *reader, uint64_t frame);

/* Returns how many frames there were, which is fewer than `count` only at the end. */
size_t reader_read(MonoReader *reader, float *points, size_t count);

/* Goes back to the start and returns true if there is a better way to read the file:
 * with ffmpeg where a library gave up, or one channel alone where they cancel. The
 * sample rate may change then. */
bool reader_must_be_read_again(MonoReader *reader);

/* False, after a complaint, if no sound was read. */
bool reader_check_sound(const MonoReader *reader);

/* All that was odd, each after a semicolon, or "". A gap only matters in a loop. */
const char *reader_oddities(const MonoReader *reader, bool is_looped);

/* It may follow an open that failed. */
void reader_close(MonoReader *reader);

/* Complains that the file cannot be used, for this cause, and returns false. */
__attribute__((format(printf, 2, 3))) bool reader_refuse(const MonoReader *reader,
                                                         const char *format, ...);

#endif
