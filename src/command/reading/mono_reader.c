#include "reading/mono_reader.h"

#include "reading/probe.h"
#include "reading/tags.h"
#include "report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    READ_ROOM = 1 << 14,
    TEXT_ROOM = 2048,
    /* No kind has more than this before its sound, so an endless pipe can be given up.
     */
    MOST_HEADER_BYTES = 1 << 25,
    /* Less than this after a part is a writer's slip, and holds no sound to speak of.
     */
    LEAST_LEFTOVER = 16
};

/* Channels cancel if their sum has less than this of the loudest one's power. */
#define CANCELLED 0.01

/* ---- Messages ---- */

bool recording_refuse(const Recording *recording, const char *format, ...)
{
    char cause[2 * TEXT_ROOM];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    return complain("cannot use %s: %s", recording->path, cause);
}

/* A line for the shell, whatever the name holds. */
static const char *conversion(const Recording *recording)
{
    static char line[TEXT_ROOM];
    const char *c = recording->path;
    size_t used =
        (size_t)sprintf(line, "ffmpeg -i '%s", c[0] == '-' && c[1] ? "./" : "");
    for (; *c && used < TEXT_ROOM - 32; c++)
        used += (size_t)(*c == '\'' ? sprintf(line + used, "'\\''")
                                    : sprintf(line + used, "%c", *c));
    sprintf(line + used, "' converted.wav");
    return line;
}

static bool refuse_kind(const Recording *recording)
{
    const Part *const part = &recording->decoder.part;
    if (recording->input.size == 0)
        return recording_refuse(recording, "it is empty, and so not a sound file; copy "
                                           "or record it again");
    if (part->kind == PART_UNKNOWN)
        return recording_refuse(
            recording,
            "it is not a sound file of a kind that can be read, such as "
            "WAV, AIFF, FLAC, Ogg or MP3; if it holds sound, try: %s",
            conversion(recording));
    return recording_refuse(
        recording, "it is %s%s, which cannot be read; convert it: %s", part->name,
        part->kind == PART_CHUNKED ? " with a rare codec or header" : "",
        conversion(recording));
}

bool recording_is_usable(const Recording *recording)
{
    if (recording->fault == FAULT_UNREADABLE)
        return refuse_kind(recording);
    if (recording->fault == FAULT_CUT || recording->fault == FAULT_DAMAGED)
        return recording_refuse(
            recording, "it is %scut short; copy it again, or save what is there: %s",
            recording->fault == FAULT_CUT ? "" : "damaged or ", conversion(recording));
    return recording->position >= 2 ||
           recording_refuse(recording, "it holds no sound; the least is 2 frames");
}

void recording_give_notices(const Recording *recording)
{
    const char *const path = recording->path;
    const double seconds = (double)recording->position / recording->sample_rate;
    if (recording->fault == FAULT_OTHER_RATE)
        complain(
            "%s: only its first %.3f s are used, since it goes on at another sample "
            "rate; join its parts with a sound editor",
            path, seconds);
    if (recording->fault == FAULT_LEFTOVER)
        complain(
            "%s: only its first %.3f s are used, since the %lld bytes after them are "
            "not sound that its header tells of; if they are, save it again",
            path, seconds, (long long)recording->leftover);
    if (recording->lacks_an_end)
        complain("%s: it is cut short within a frame, and what is there is used", path);
    if (recording->has_more_streams)
        complain("%s: only the first of its streams is used; to choose one, convert it",
                 path);
    if (recording->channel >= 0)
        complain("%s: its channels cancel each other, so channel %d is used alone",
                 path, recording->channel + 1);
}

/* ---- Parts ---- */

static void end_with(Recording *recording, Fault fault)
{
    recording->has_ended = true;
    if (recording->fault == FAULT_NONE)
        recording->fault = fault;
}

static void open_part(Recording *recording, int64_t start, bool is_first)
{
    Decoder *const decoder = &recording->decoder;
    Part part = find_part(&recording->input, start);
    decoder_close(decoder);
    bool opened = decoder_open(decoder, &recording->input, &part);
    if (!opened && part.kind == PART_UNKNOWN && is_first) {
        part = guess_part(&recording->input, start, recording->path);
        opened = decoder_open(decoder, &recording->input, &part);
    }
    recording->part_position = recording->position;
    recording->leftover = recording->input.size - start;
    if (is_first)
        recording->sample_rate = decoder->sample_rate;
    if (part.is_cut)
        recording->fault = FAULT_CUT;
    if (!opened) {
        end_with(recording, is_first ? FAULT_UNREADABLE : FAULT_LEFTOVER);
    } else if (decoder->sample_rate != recording->sample_rate) {
        end_with(recording, FAULT_OTHER_RATE);
    } else {
        recording->has_gap |= part.has_gap;
        recording->lacks_an_end |= part.lacks_an_end;
        recording->has_more_streams |= part.has_more_streams;
    }
}

static void end_part(Recording *recording)
{
    const Decoder *const decoder = &recording->decoder;
    const int64_t frames = (int64_t)(recording->position - recording->part_position);
    if (frames < decoder->frames ||
        (decoder->has_failed && frames != decoder->frames)) {
        end_with(recording, FAULT_DAMAGED);
        return;
    }
    const int64_t next = after_part(&recording->input, &decoder->part);
    if (recording->fault != FAULT_NONE || recording->input.size - next < LEAST_LEFTOVER)
        end_with(recording, FAULT_NONE);
    else
        open_part(recording, next, false);
}

static void rewind_with(Recording *recording, int channel)
{
    decoder_close(&recording->decoder);
    *recording = (Recording){
        .path = recording->path, .input = recording->input, .channel = channel};
    open_part(recording, skip_tags(&recording->input, 0), true);
    recording->has_instrument =
        decoder_instrument(&recording->decoder, &recording->instrument);
}

/* ---- Frames ---- */

static void add_to(Moments *moments, const float *samples, size_t count, size_t stride)
{
    double sum = 0.0, squares = 0.0;
    for (size_t n = 0; n < count; n++) {
        sum += samples[n * stride];
        squares += (double)samples[n * stride] * samples[n * stride];
    }
    moments->sum += sum;
    moments->squares += squares;
}

static void mix(Recording *recording, float *points, const float *samples, size_t count)
{
    const size_t channels = (size_t)recording->decoder.channels;
    if (recording->channel >= 0) {
        for (size_t n = 0; n < count; n++)
            points[n] = samples[n * channels + (size_t)recording->channel % channels];
        return;
    }
    for (size_t n = 0; n < count; n++) {
        float point = 0.0f;
        for (size_t j = 0; j < channels; j++)
            point += samples[n * channels + j] / (float)channels;
        points[n] = point;
    }
    Moments mean = {0.0, 0.0};
    add_to(&mean, points, count, 1);
    recording->all.sum += mean.sum * (double)channels;
    recording->all.squares += mean.squares * (double)(channels * channels);
    for (size_t j = 0; channels > 1 && j < channels && j < COMPARED_CHANNELS; j++)
        add_to(&recording->channels[j], samples + j, count, channels);
}

size_t recording_read(Recording *recording, float *points, size_t count)
{
    static float samples[READ_ROOM];
    size_t done = 0;
    while (done < count && !recording->has_ended) {
        const size_t room = READ_ROOM / (size_t)recording->decoder.channels;
        const size_t got = decoder_read(&recording->decoder, samples,
                                        count - done < room ? count - done : room);
        mix(recording, points + done, samples, got);
        recording->position += got;
        done += got;
        if (got == 0)
            end_part(recording);
    }
    return done;
}

static void forget_levels(Recording *recording)
{
    recording->all = (Moments){0.0, 0.0};
    memset(recording->channels, 0, sizeof recording->channels);
}

void recording_skip_to(Recording *recording, uint64_t frame)
{
    static float skipped[READ_ROOM];
    if (frame > 0 && !recording->has_ended &&
        decoder_seek(&recording->decoder, (int64_t)frame))
        recording->position = frame;
    while (recording->position < frame && !recording->has_ended) {
        const uint64_t left = frame - recording->position;
        recording_read(recording, skipped, left < READ_ROOM ? (size_t)left : READ_ROOM);
    }
    forget_levels(recording);
}

bool recording_must_be_read_again(Recording *recording)
{
    /* An offset is no sound, and may well be in one channel alone. */
    const double count = (double)recording->position + 1;
    const Moments *const all = &recording->all;
    double most = (all->squares - all->sum * all->sum / count) / CANCELLED;
    int loudest = -1;
    for (int j = 0; j < COMPARED_CHANNELS; j++) {
        const Moments *const own = &recording->channels[j];
        const double energy = own->squares - own->sum * own->sum / count;
        /* Of two that are alike the first is taken, whatever the dither. */
        if (energy > 1.01 * most && energy > 0.0) {
            most = energy;
            loudest = j;
        }
    }
    if (loudest >= 0)
        rewind_with(recording, loudest);
    return loudest >= 0;
}

/* Whether what has come through the pipe so far settles that it cannot be used. */
static bool has_seen_enough(Recording *recording, uint64_t most_frames)
{
    rewind_with(recording, -1);
    const PartKind kind = recording->decoder.part.kind;
    if (recording->fault == FAULT_UNREADABLE)
        return kind == PART_FOREIGN ||
               (kind == PART_UNKNOWN && recording->input.size > MOST_HEADER_BYTES);
    if (most_frames == UINT64_MAX)
        return false;
    recording_skip_to(recording, most_frames + 1);
    return recording->position > most_frames;
}

bool recording_open(Recording *recording, const char *path, uint64_t most_frames)
{
    *recording = (Recording){.path = path};
    Input *const input = &recording->input;
    if (!input_open(input, path))
        return recording_refuse(recording, "%s",
                                errno == EISDIR ? "it is a folder" : strerror(errno));
    while (input->pipe >= 0) {
        if (!input_grow(input))
            return recording_refuse(recording, "it cannot be copied to TMPDIR: %s",
                                    strerror(errno));
        if (input->pipe >= 0 && has_seen_enough(recording, most_frames))
            break;
    }
    rewind_with(recording, -1);
    return !recording->has_ended || recording_is_usable(recording);
}

void recording_close(Recording *recording)
{
    decoder_close(&recording->decoder);
    input_close(&recording->input);
}
