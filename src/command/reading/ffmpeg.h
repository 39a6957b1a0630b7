/* Decoding with the ffmpeg program, for what libsndfile and libmpg123 cannot read. */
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

/* Starts ffmpeg on `file`, and makes `decoded` a pipe of the sound in AU format. False
 * if there is no ffmpeg, or no temporary file. Only one may run at a time. `kind` is
 * ffmpeg's name for the file's format, or NULL if ffmpeg is to find that out. */
bool ffmpeg_start(ByteSource *decoded, const ByteSource *file, const char *kind);

/* Waits for ffmpeg to end, or kills it if the pipe of `decoded` is still open. */
FfmpegReport ffmpeg_finish(const ByteSource *decoded);

#endif
