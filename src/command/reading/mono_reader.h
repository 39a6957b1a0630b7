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
    double key; /* the root that the file names, as a MIDI note; negative if none */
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

/* False after a complaint. A pipe is read only until its sound is known to be longer
 * than `most_frames`. */
bool reader_open(MonoReader *reader, const char *path, uint64_t most_frames);

/* Goes to that frame, or to the end. Only before the first read. */
void reader_skip_to(MonoReader *reader, uint64_t frame);

/* Returns how many frames there were, which is fewer than `count` only at the end. */
size_t reader_read(MonoReader *reader, float *points, size_t count);

/* Rewinds and returns true if there is a better way to read the file: with ffmpeg, if a
 * library gave up, or from one channel, if the channels cancel. The sample rate may
 * then change. */
bool reader_restart_if_better(MonoReader *reader);

/* False, after a complaint, if no sound was read. */
bool reader_check_sound(const MonoReader *reader);

/* Lists each oddity after a semicolon, or gives "". A gap is listed only for a loop. */
const char *reader_oddities(const MonoReader *reader, bool is_looped);

/* It is safe to call this after an open that failed. */
void reader_close(MonoReader *reader);

/* Complains that the file cannot be used, for this cause, and returns false. */
__attribute__((format(printf, 2, 3))) bool reader_refuse(const MonoReader *reader,
                                                         const char *format, ...);

#endif
