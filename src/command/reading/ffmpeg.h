/* Decoding with the ffmpeg program, for what neither library can read. */
#ifndef SHEPARD_FFMPEG_H
#define SHEPARD_FFMPEG_H

#include "reading/container.h"

/* What ffmpeg said of a file. */
typedef struct {
    bool knows_it;
    int sound_tracks;
    double stated_seconds; /* the sound's length, or 0 if the file does not say */
    Oddities odd;
} FfmpegReport;

/* Starts it on the whole of `file`, and makes `decoded` a pipe of its sound, as an AU
 * file. With `keeps_time`, a sound track that starts late begins with silence. False if
 * there is no such program. Only one runs at a time. */
bool ffmpeg_start(ByteSource *decoded, const ByteSource *file, bool keeps_time);

/* Ends it, at once if `decoded` is still open. */
FfmpegReport ffmpeg_finish(const ByteSource *decoded);

#endif
