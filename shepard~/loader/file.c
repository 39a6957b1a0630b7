#include "loader.h"

#include "mixdown.h"
#include "shepard.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CHANNELS = 64, READ_BYTES = 1 << 13 };

#define SAVED_ERROR 2e-5 /* relative, since a patch saves six digits */

double shep_file_size(const char *path)
{
    FILE *const file = sys_fopen(path, "rb");
    if (!file)
        return -1;
    /* A folder can be opened, but not read. On some systems, ftell() fails for a file
     * of over 2 GiB, whose size is then given as 0. */
    const bool is_file = fgetc(file) != EOF || !ferror(file);
    const long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    sys_fclose(file);
    return is_file ? fmax((double)size, 0) : -1;
}

bool shep_file_exists(const char *path)
{
    return shep_file_size(path) >= 0 || errno == EACCES || errno == EISDIR;
}

static size_t read_start(const char *path, char *bytes, size_t count)
{
    FILE *const file = sys_fopen(path, "rb");
    const size_t got = file ? fread(bytes, 1, count, file) : 0;
    if (file)
        sys_fclose(file);
    return got;
}

/* stat() would know better, but it has no inodes on Windows, and calling it would make
 * the Linux binary need glibc 2.33. */
bool shep_is_same_file(const char *path, const char *other)
{
    char start[READ_BYTES], other_start[READ_BYTES];
    const size_t count = read_start(path, start, sizeof start);
    return strcmp(path, other) == 0 ||
           (count > 0 && shep_file_size(path) == shep_file_size(other) &&
            read_start(other, other_start, count) == count &&
            memcmp(start, other_start, count) == 0);
}

static t_symbol *joined(const char *folder, const char *rest)
{
    char path[2 * MAXPDSTRING];
    snprintf(path, sizeof path, "%s%s%s", folder, *folder ? "/" : "", rest);
    sys_unbashfilename(path, path);
    return gensym(path);
}

t_symbol *shep_whole_path(const char *folder, const char *path)
{
    const char *const home = getenv("HOME") ? getenv("HOME") : getenv("USERPROFILE");
    path = joined("", path)->s_name;
    if (home && strncmp(path, "~/", 2) == 0)
        return joined(home, path + 2);
    if (sys_isabsolutepath(path))
        return gensym(path);
    char working[MAXPDSTRING];
    if (!sys_isabsolutepath(folder) && getcwd(working, sizeof working))
        folder = joined(working, folder)->s_name;
    return joined(folder, path);
}

/* A name that is typed into a message box falls apart at its spaces, and a name of
 * digits becomes a number. So the atoms are joined again. */
t_symbol *shep_path_from(const char *folder, int argc, const t_atom *argv)
{
    char path[MAXPDSTRING] = "", number[MAXPDSTRING];
    for (int i = 0; i < argc; i++) {
        const size_t used = strlen(path);
        atom_string(argv + i, number, sizeof number);
        const char *const word =
            argv[i].a_type == A_SYMBOL ? argv[i].a_w.w_symbol->s_name : number;
        if (snprintf(path + used, sizeof path - used, "%s%s", i ? " " : "", word) < 0)
            break;
    }
    return shep_whole_path(folder, path);
}

const char *shep_name_in(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool has_saved_size(const char *path, double size)
{
    return fabs(shep_file_size(path) - size) <= SAVED_ERROR * size;
}

bool shep_is_saved_file(const char *path, const char *saved_path, double size)
{
    return strcmp(shep_name_in(path), shep_name_in(saved_path)) == 0 &&
           has_saved_size(path, size);
}

/* The patch may have been moved together with its file. So for /a/b/c.wav we try c.wav,
 * b/c.wav and a/b/c.wav under the patch's folder, and take the first that exists. But
 * if the saved path still exists, a file that is found in this way must also have the
 * saved size. */
t_symbol *shep_find_again(const char *folder, t_symbol *path, double size)
{
    const char *const text = path->s_name;
    const bool must_match = size > 0 && shep_file_size(text) >= 0;
    for (size_t at = strlen(text); at-- > 0;) {
        if (at > 0 && text[at - 1] != '/')
            continue;
        t_symbol *const beside = shep_whole_path(folder, text + at);
        if (must_match ? has_saved_size(beside->s_name, size)
                       : shep_file_size(beside->s_name) >= 0)
            return beside;
    }
    return path;
}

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

/* Reads `channel`, or the mean for ALL_CHANNELS. If the channels cancel, it returns the
 * one to read instead; see channel_to_use(). Reading stops at the file's end, since a
 * header may promise more frames than there are, as a piped WAV's does. */
static int read_points(MonoSound *sound, FILE *file, const Header *header, size_t most,
                       int channel)
{
    const size_t channels = (size_t)header->channels, size = (size_t)header->bytes;
    const size_t room = READ_BYTES / (channels * size);
    unsigned char bytes[READ_BYTES];
    float samples[READ_BYTES / 2] = {0};
    Mixdown mixdown = {.channel = channel};
    size_t frames = fseek(file, header->start, SEEK_SET) == 0;
    for (sound->count = 0; frames > 0; sound->count += frames) {
        const size_t left = most - sound->count;
        frames = fread(bytes, channels * size, left < room ? left : room, file);
        for (size_t n = 0; n < frames * channels; n++)
            samples[n] = sample_at(bytes + n * size, header);
        mix_down(&mixdown, sound->points + sound->count, samples, frames, channels);
    }
    return channel_to_use(&mixdown);
}

MonoSound shep_read_sound(const char *path, const Header *header)
{
    const size_t most = (size_t)fmax(fmin(header->frames, SHEPARD_MAX_POINTS), 1);
    MonoSound sound = {malloc(most * sizeof(float)), 0, header->sample_rate, false};
    const bool is_usable = header->channels >= 1 && header->channels <= MOST_CHANNELS &&
                           header->bytes >= 2 && header->bytes <= 8;
    FILE *const file = sound.points && is_usable ? sys_fopen(path, "rb") : NULL;
    if (!file)
        return sound;
    const int channel = read_points(&sound, file, header, most, ALL_CHANNELS);
    if (channel != ALL_CHANNELS)
        read_points(&sound, file, header, most, channel);
    sys_fclose(file);
    sound.is_cut =
        sound.count == SHEPARD_MAX_POINTS && header->frames > SHEPARD_MAX_POINTS;
    return sound;
}
