/* Turning one container of a file into frames. libsndfile does that, except for MP3:
 * there it stops at a length that it has guessed, so libmpg123 is asked directly. */
#ifndef SHEPARD_DECODER_H
#define SHEPARD_DECODER_H

#include "reading/container.h"

#include <mpg123.h>
#include <sndfile.h>

/* It must not move while it is open. */
typedef struct {
    int sample_rate;
    int channels;
    int64_t frames; /* -1 if it cannot be known ahead */
    bool has_failed;
    /* The rest is private. */
    const ByteSource *source;
    Container container;
    int64_t at; /* in the container's bytes */
    SNDFILE *sound;
    mpg123_handle *mpeg;
} Decoder;

bool decoder_open(Decoder *decoder, const ByteSource *source,
                  const Container *container);

/* Returns how many frames it wrote, with their channels side by side; 0 at the end. */
size_t decoder_read(Decoder *decoder, float *samples, size_t frames);

/* Only before the first read. If it cannot go there, it stays at the start. */
bool decoder_seek(Decoder *decoder, int64_t frame);

/* What the file tells a sampler, if anything. */
bool decoder_instrument(const Decoder *decoder, SF_INSTRUMENT *instrument);

/* It may come twice, or after an open that failed. */
void decoder_close(Decoder *decoder);

#endif
