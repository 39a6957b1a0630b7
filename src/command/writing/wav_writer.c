#include "writing/writing.h"

#include "report.h"

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>
#include <unistd.h>

/* A WAV file counts its bytes in 32 bits, its header among them. */
#define MOST_WAV_BYTES (UINT64_C(0xffffffff) - 4096)

enum { FLOAT_BITS = 32 };

bool needs_rf64(const Options *options, const Renderer *renderer)
{
    const uint64_t bytes = (uint64_t)options->number[OPTION_BITS] / 8;
    return renderer->frames * (uint64_t)renderer->channels * bytes > MOST_WAV_BYTES;
}

/* TPDF dither from -1 to 1: the sum of the two 32-bit halves of a SplitMix64 random
 * number. The seed is fixed, so the same options give the same file. */
static double next_dither(uint64_t *state)
{
    uint64_t x = *state += UINT64_C(0x9e3779b97f4a7c15);
    x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
    x ^= x >> 31;
    return (double)((x >> 32) + (x & UINT32_MAX)) * 0x1p-32 - 1.0;
}

static sf_count_t write_floats(SNDFILE *sound, const Renderer *renderer, size_t count)
{
    static float frames[CHUNK_FRAMES * SHEPARD_MAX_CHANNELS];
    const size_t channels = (size_t)renderer->channels;
    for (size_t j = 0; j < channels; j++)
        for (size_t n = 0; n < count; n++)
            frames[n * channels + j] = (float)(renderer->chunk[j][n] * renderer->gain);
    return sf_writef_float(sound, frames, (sf_count_t)count);
}

/* libsndfile takes the top bits of each int. A silent file gets no dither. */
static sf_count_t write_integers(SNDFILE *sound, const Renderer *renderer, size_t count,
                                 int bits, uint64_t *dither)
{
    static int frames[CHUNK_FRAMES * SHEPARD_MAX_CHANNELS];
    const double most = ldexp(1, bits - 1) - 1, noise = renderer->gain > 0.0;
    int *to = frames;
    for (size_t n = 0; n < count; n++)
        for (int j = 0; j < renderer->channels; j++) {
            const double x = renderer->chunk[j][n] * renderer->gain * most +
                             noise * next_dither(dither);
            *to++ = (int)lrint(x > most    ? most
                               : x < -most ? -most
                                           : x) *
                    (1 << (32 - bits));
        }
    return sf_writef_int(sound, frames, (sf_count_t)count);
}

static bool write_chunks(SNDFILE *sound, Renderer *renderer, int bits)
{
    uint64_t dither = 0;
    renderer_rewind(renderer);
    for (size_t count = renderer_next(renderer); count > 0;
         count = renderer_next(renderer)) {
        const sf_count_t written =
            bits == FLOAT_BITS ? write_floats(sound, renderer, count)
                               : write_integers(sound, renderer, count, bits, &dither);
        if (written != (sf_count_t)count)
            return false;
        show_progress("Writing", (double)renderer->played / (double)renderer->frames);
    }
    return true;
}

/* libsndfile writes this as a `smpl` chunk, whose end is the loop's last frame. */
static void mark_loop(SNDFILE *sound, const Renderer *renderer)
{
    const long cents = lround(100 * renderer->key);
    SF_INSTRUMENT instrument = {
        .gain = 1,
        .basenote = (char)(cents / 100),
        .detune = (char)(cents % 100),
        .velocity_hi = 127,
        .key_hi = 127,
        .loop_count = 1,
        .loops = {{.mode = SF_LOOP_FORWARD, .end = (uint32_t)renderer->frames}},
    };
    sf_command(sound, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
}

/* In RF64, libsndfile gives 4, 6 or 8 channels the channel mask of a surround layout,
 * and has no call to leave the mask out. Our speakers are a plain ring, so this clears
 * the mask in the finished header. */
static bool clear_speaker_mask(int file)
{
    enum { MASK_AT = 28 }; /* bytes from the start of the format chunk */
    static const char none[4];
    char header[256];
    const ssize_t size = pread(file, header, sizeof header, 0);
    for (ssize_t at = 12; at + MASK_AT < size; at += 2)
        if (memcmp(header + at, "fmt ", 4) == 0 &&
            memcmp(header + at + 8, "\xfe\xff", 2) == 0)
            return pwrite(file, none, sizeof none, at + MASK_AT) == sizeof none;
    return size > 0;
}

static bool cannot_write(const Options *options, const char *why)
{
    return complain("cannot write %s: %s", options->output, why);
}

bool write_wav(FILE *file, const Options *options, Renderer *renderer)
{
    const int bits = (int)options->number[OPTION_BITS];
    const bool rf64 = needs_rf64(options, renderer);
    SF_INFO info = {
        .samplerate = renderer->sample_rate,
        .channels = renderer->channels,
        .format =
            (rf64 ? SF_FORMAT_RF64 : SF_FORMAT_WAV) | (bits == 16   ? SF_FORMAT_PCM_16
                                                       : bits == 24 ? SF_FORMAT_PCM_24
                                                                    : SF_FORMAT_FLOAT),
    };
    errno = 0;
    SNDFILE *const sound = sf_open_fd(fileno(file), SFM_WRITE, &info, SF_FALSE);
    if (sound && !rf64) {
        /* The PEAK chunk holds the time of day, so with it no two files would be
         * alike. */
        sf_command(sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
        if (options->given[OPTION_LOOP])
            mark_loop(sound, renderer);
    }
    if (!sound || !write_chunks(sound, renderer, bits)) {
        cannot_write(options, errno ? strerror(errno) : sf_strerror(sound));
        if (sound)
            sf_close(sound);
        return false;
    }
    const int error = sf_close(sound);
    if (error)
        return cannot_write(options, sf_error_number(error));
    return !rf64 || renderer->channels <= 2 || clear_speaker_mask(fileno(file)) ||
           cannot_write(options, strerror(errno));
}
