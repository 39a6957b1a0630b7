/* A WAV file is a RIFF file: a series of chunks, each with a name, a size, and a pad
 * byte if that size is odd. All numbers are little-endian. */
#include "wav.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { FORMAT_PCM = 1, FORMAT_FLOAT = 3, BUFFER_BYTES = 1 << 14 };

#define FULL_SCALE 8388608.0 /* of 24 bits */

/* Each of these returns the place after what it has put. */

static uint8_t *put(uint8_t *at, uint32_t number, uint32_t bytes)
{
    for (uint32_t i = 0; i < bytes; i++)
        at[i] = (uint8_t)(number >> 8 * i);
    return at + bytes;
}

static uint8_t *put_name(uint8_t *at, const char *name)
{
    memcpy(at, name, 4);
    return at + 4;
}

static uint8_t *put_chunk_head(uint8_t *at, const char *name, uint32_t size)
{
    return put(put_name(at, name), size, 4);
}

static uint32_t sample_bytes(const Wav *wav)
{
    return wav->is_float ? 4 : 3;
}

/* Any format but PCM must give the size of its extension, and have a `fact` chunk. */
static uint8_t *put_format(uint8_t *at, const Wav *wav)
{
    const uint32_t frame_bytes = wav->channels * sample_bytes(wav);
    at = put_chunk_head(at, "fmt ", wav->is_float ? 18 : 16);
    at = put(at, wav->is_float ? FORMAT_FLOAT : FORMAT_PCM, 2);
    at = put(at, wav->channels, 2);
    at = put(at, wav->sample_rate, 4);
    at = put(at, wav->sample_rate * frame_bytes, 4);
    at = put(at, frame_bytes, 2);
    at = put(at, 8 * sample_bytes(wav), 2);
    if (!wav->is_float)
        return at;
    return put(put_chunk_head(put(at, 0, 2), "fact", 4), wav->frames, 4);
}

static uint8_t *put_loop(uint8_t *at, const Wav *wav)
{
    const uint32_t cents = (uint32_t)lround(100 * wav->key);
    const uint32_t fields[] = {
        0,                                            /* manufacturer */
        0,                                            /* product */
        1000000000 / wav->sample_rate,                /* a frame's length in ns */
        cents / 100,                                  /* root key */
        (uint32_t)(cents % 100 * 0x1p32 / 100 + 0.5), /* in 2^-32 semitone above that */
        0,                                            /* SMPTE format */
        0,                                            /* SMPTE offset */
        1,                                            /* loops */
        0,               /* bytes of a sampler's own data */
        0,               /* the loop's number */
        0,               /* it plays forward */
        0,               /* its first frame */
        wav->frames - 1, /* its last frame */
        0,               /* a fraction of a frame */
        0,               /* it repeats for ever */
    };
    at = put_chunk_head(at, "smpl", sizeof fields);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        at = put(at, fields[i], 4);
    return at;
}

/* The size of the whole is known only when the other chunks have been put. */
static uint8_t *put_header(uint8_t *start, const Wav *wav, uint32_t data_bytes)
{
    uint8_t *at = put_format(put_name(start + 8, "WAVE"), wav);
    at = put_chunk_head(wav->is_loop ? put_loop(at, wav) : at, "data", data_bytes);
    put_chunk_head(start, "RIFF",
                   (uint32_t)(at - start) - 8 + data_bytes + data_bytes % 2);
    return at;
}

static uint8_t *put_sample(uint8_t *at, const Wav *wav, t_float sample)
{
    const union {
        float number;
        uint32_t bits;
    } narrow = {(float)sample};
    if (wav->is_float)
        return put(at, narrow.bits, 4);
    /* Adding the full scale makes the number positive, so that the cast rounds it. */
    const double lifted = (double)sample * FULL_SCALE + FULL_SCALE + 0.5;
    const double top = 2 * FULL_SCALE - 1;
    const uint32_t whole = (uint32_t)(lifted > top ? top : lifted > 0 ? lifted : 0);
    return put(at, whole - (uint32_t)FULL_SCALE, 3);
}

static bool write_up_to(FILE *file, const uint8_t *buffer, const uint8_t *end)
{
    return fwrite(buffer, (size_t)(end - buffer), 1, file) == 1;
}

bool shep_write_wav(FILE *file, const Wav *wav)
{
    const uint32_t frame_bytes = wav->channels * sample_bytes(wav);
    const uint64_t data_bytes = (uint64_t)wav->frames * frame_bytes;
    if (data_bytes > UINT32_MAX - BUFFER_BYTES) {
        errno = EFBIG;
        return false;
    }
    uint8_t buffer[BUFFER_BYTES + 1]; /* with room for the pad byte */
    uint8_t *at = put_header(buffer, wav, (uint32_t)data_bytes);
    for (uint32_t n = 0; n < wav->frames; n++) {
        if (at > buffer + BUFFER_BYTES - frame_bytes) {
            if (!write_up_to(file, buffer, at))
                return false;
            at = buffer;
        }
        for (uint32_t j = 0; j < wav->channels; j++)
            at = put_sample(at, wav, wav->points[j][n].w_float);
    }
    return write_up_to(file, buffer, put(at, 0, (uint32_t)data_bytes % 2));
}
