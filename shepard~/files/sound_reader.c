#include "sound_reader.h"

#include "disk.h"
#include "mixdown.h"
#include "shepard.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CHANNELS = 64, READ_BYTES = 1 << 13 };

static float sample_at(const unsigned char *bytes, const Header *header)
{
    uint64_t bits = 0;
    for (int i = 0; i < header->bytes; i++)
        bits |= (uint64_t)bytes[header->big_endian ? i : header->bytes - 1 - i]
                << (56 - 8 * i);
    const union {
        uint64_t bits;
        double number;
    } wide = {bits};
    const union {
        uint32_t bits;
        float number;
    } narrow = {(uint32_t)(bits >> 32)};
    const double sample = header->bytes == 8   ? wide.number
                          : header->bytes == 4 ? narrow.number
                                               : (int32_t)narrow.bits * 0x1p-31;
    return fabs(sample) < 1e18 ? (float)sample : 0.0f;
}

/* Reads the mixdown's channel, or the mean for ALL_CHANNELS. If the channels cancel, it
 * returns the one to read instead; see channel_to_use(). Reading stops at the file's
 * end, since a header may promise more frames than there are, as a piped WAV's does. */
static int read_points(MonoSound *sound, FILE *file, const Header *header, size_t most,
                       Mixdown *mixdown)
{
    const size_t channels = (size_t)header->channels, size = (size_t)header->bytes;
    const size_t room = READ_BYTES / (channels * size);
    unsigned char bytes[READ_BYTES];
    float samples[READ_BYTES / 2] = {0};
    size_t frames = fseek(file, header->start, SEEK_SET) == 0;
    for (sound->count = 0; frames > 0; sound->count += frames) {
        const size_t left = most - sound->count;
        frames = fread(bytes, channels * size, left < room ? left : room, file);
        for (size_t n = 0; n < frames * channels; n++)
            samples[n] = sample_at(bytes + n * size, header);
        mix_down(mixdown, sound->points + sound->count, samples, frames, channels);
    }
    sound->is_thin = shep_loses_fundamental(&mixdown->stereo);
    return channel_to_use(mixdown);
}

MonoSound shep_read_sound(const char *path, const Header *header)
{
    const size_t most = (size_t)fmax(fmin(header->frames, SHEPARD_MAX_POINTS), 1);
    MonoSound sound = {.points = malloc(most * sizeof(float)),
                       .sample_rate = header->sample_rate};
    const bool is_usable = header->channels >= 1 && header->channels <= MOST_CHANNELS &&
                           header->bytes >= 2 && header->bytes <= 8;
    /* This is too large for the stack of some hosts. */
    Mixdown *const mixdown = calloc(1, sizeof *mixdown);
    FILE *const file =
        sound.points && mixdown && is_usable ? shep_open_to_read(path) : NULL;
    if (file) {
        mixdown->channel = ALL_CHANNELS;
        const int channel = read_points(&sound, file, header, most, mixdown);
        memset(mixdown, 0, sizeof *mixdown);
        mixdown->channel = channel;
        if (channel != ALL_CHANNELS)
            read_points(&sound, file, header, most, mixdown);
        fclose(file);
    } else if (!mixdown) {
        free(sound.points);
        sound.points = NULL;
    }
    free(mixdown);
    sound.is_cut =
        sound.count == SHEPARD_MAX_POINTS && header->frames > SHEPARD_MAX_POINTS;
    return sound;
}
