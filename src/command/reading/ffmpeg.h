/* Decoding with the ffmpeg program, for the kinds that neither library reads. */
#ifndef SHEPARD_FFMPEG_H
#define SHEPARD_FFMPEG_H

#include "reading/byte_source.h"

/* Starts it on the whole of `file`, and makes `decoded` a pipe of its sound, as an AU
 * file. False if there is no such program. Only one runs at a time. */
bool ffmpeg_start(ByteSource *decoded, const ByteSource *file);

/* Ends it, at once if `decoded` is still open. False if it failed or told of an error;
 * `cause` is then the first line of what it said. */
bool ffmpeg_finish(const ByteSource *decoded, char *cause, size_t size);

#endif
