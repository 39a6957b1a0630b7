/* Decoding one container of a file into frames. libsndfile does this, except for MP3,
 * where it stops at a length that it has only guessed. libmpg123 decodes MP3. */
#ifndef SHEPARD_DECODER_H
#define SHEPARD_DECODER_H

#include "reading/container.h"

#include <mpg123.h>
#include <sndfile.h>

/* The libraries keep a pointer to this struct, so it must not move while it is open. */
typedef struct {
    int sample_rate;
    int channels;
    int64_t frames; /* -1 if it cannot be known ahead */
    bool has_failed;
    Container container;
    /* The rest is private. */
    const ByteSource *source;
    int64_t at; /* in the container's bytes */
    SNDFILE *sound;
    mpg123_handle *mpeg;
} Decoder;

bool decoder_open(Decoder *decoder, const ByteSource *source,
                  const Container *container);

/* Writes interleaved frames, and returns how many; 0 at the end. */
size_t decoder_read(Decoder *decoder, float *samples, size_t frames);

/* Call it only before the first read. If it fails, the decoder stays at the start. */
bool decoder_seek(Decoder *decoder, int64_t frame);

/* Gets the root key and loop points that the file gives a sampler, if it has any. */
bool decoder_instrument(const Decoder *decoder, SF_INSTRUMENT *instrument);

/* The root key that a loop for ACID names, as a MIDI note, or -1. */
int decoder_acid_key(const Decoder *decoder);

/* It is safe to call this twice, or after an open that failed. */
void decoder_close(Decoder *decoder);

#endif
