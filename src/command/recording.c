#include "recording.h"

#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_ROOM = 1 << 14 };

/* A program that writes to a pipe cannot know the size, and gives this much or more. */
#define UNKNOWN_SIZE 0x7e000000

bool recording_refuse(const Recording *recording, const char *format, ...)
{
    char cause[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    return complain("cannot use %s: %s", recording->path, cause);
}

/* libsndfile reads a file that was cut short, and says so only in its log. */
static bool log_says_cut_short(SNDFILE *sound)
{
    static const char *const chunks[] = {"\ndata : ", "\n SSND : "};
    char log[16384] = "";
    sf_command(sound, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < sizeof chunks / sizeof *chunks; i++) {
        static const char correction[] = " (should be ";
        const char *const line = strstr(log, chunks[i]);
        char *rest = NULL;
        const long long said = line ? strtoll(line + strlen(chunks[i]), &rest, 10) : 0;
        if (said > 0 && said < UNKNOWN_SIZE &&
            strncmp(rest, correction, strlen(correction)) == 0 &&
            strtoll(rest + strlen(correction), NULL, 10) < said - 1)
            return true;
    }
    return strstr(log, "lacks an end-of-stream");
}

size_t recording_read(Recording *recording, float *points, size_t count)
{
    static float frames[READ_ROOM];
    const int channels = recording->info.channels;
    size_t done = 0;
    while (done < count && !recording->has_ended) {
        const size_t room = (size_t)(READ_ROOM / channels), left = count - done;
        const sf_count_t got = sf_readf_float(recording->sound, frames,
                                              (sf_count_t)(left < room ? left : room));
        recording->has_ended = got <= 0;
        for (const float *at = frames; at < frames + got * channels; done++) {
            points[done] = 0.0f;
            for (int j = 0; j < channels; j++)
                points[done] += *at++ / (float)channels;
        }
    }
    recording->position += done;
    return done;
}

void recording_skip_to(Recording *recording, uint64_t frame)
{
    static float skipped[READ_ROOM];
    if (recording->info.seekable && frame < (uint64_t)recording->info.frames &&
        sf_seek(recording->sound, (sf_count_t)frame, SEEK_SET) >= 0)
        recording->position = frame;
    while (recording->position < frame && !recording->has_ended) {
        const uint64_t left = frame - recording->position;
        recording_read(recording, skipped, left < READ_ROOM ? (size_t)left : READ_ROOM);
    }
}

bool recording_is_sound(const Recording *recording)
{
    const SF_INFO *const info = &recording->info;
    const int kind = info->format & SF_FORMAT_TYPEMASK;
    /* An MP3 file's length is a guess, and a stream has none. */
    const bool exact =
        info->seekable && info->frames < SF_COUNT_MAX && kind <= SF_FORMAT_RF64;
    /* An Ogg file gives its length on its last page. */
    const bool endless =
        kind == SF_FORMAT_OGG && info->seekable && info->frames == SF_COUNT_MAX;
    if ((exact && recording->has_ended &&
         recording->position < (uint64_t)info->frames) ||
        endless || log_says_cut_short(recording->sound))
        return recording_refuse(recording, "it is cut short");
    return recording->position >= 2 ||
           recording_refuse(recording, "it holds no sound; the least is 2 frames");
}

bool recording_open(Recording *recording, const char *path)
{
    *recording = (Recording){.path = path, .file = open(path, O_RDONLY)};
    if (recording->file < 0)
        return recording_refuse(recording, "%s", strerror(errno));
    struct stat about;
    if (fstat(recording->file, &about) == 0 && S_ISDIR(about.st_mode))
        return recording_refuse(recording, "it is a folder");
    recording->sound =
        sf_open_fd(recording->file, SFM_READ, &recording->info, SF_FALSE);
    recording->sample_rate = recording->info.samplerate;
    if (recording->sound)
        return true;
    if (sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT)
        return recording_refuse(
            recording, "it is not a sound file, such as WAV, AIFF, FLAC or Ogg");
    return recording_refuse(recording, "it is damaged or cut short (%s)",
                            sf_strerror(NULL));
}

void recording_close(Recording *recording)
{
    if (recording->sound)
        sf_close(recording->sound);
    if (recording->file >= 0)
        close(recording->file);
}
