/* Decoding with the ffmpeg program, for what neither library can read. */
#ifndef SHEPARD_FFMPEG_H
#define SHEPARD_FFMPEG_H

#include "reading/container.h"

/* What ffmpeg said of a file. */
typedef struct {
    bool knows_it;
    int sound_tracks;
    double stated_seconds; /* the sound's length, or 0 if the file does not say */
    double start_seconds;  /* at which the sound begins, as a player counts */
    Oddities odd;
} FfmpegReport;

/* Starts it on the whole of `file`, and makes `decoded` a pipe of its sound, as an AU
 * file. False if there is no such program, or no temporary file. One runs at a time. */
bool ffmpeg_start(ByteSource *decoded, const ByteSource *file);

/* Ends it, at once if `decoded` is still open. */
FfmpegReport ffmpeg_finish(const ByteSource *decoded);

#endif
