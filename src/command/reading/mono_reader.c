#include "reading/mono_reader.h"

#include "reading/ffmpeg.h"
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
    /* No header is longer, so an endless pipe of something else can be given up. */
    MOST_HEADER_BYTES = 1 << 25,
    /* Fewer bytes after a container are a writer's slip, and are ignored. */
    LEAST_LEFTOVER = 16
};

/* ---- Messages ---- */

bool reader_refuse(const MonoReader *reader, const char *format, ...)
{
    char cause[2 * TEXT_ROOM];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    return complain("cannot use %s: %s", reader->path, cause);
}

/* A line for the shell, whatever the name holds. */
static const char *conversion(const MonoReader *reader)
{
    static char line[TEXT_ROOM];
    const char *c = reader->path;
    size_t used =
        (size_t)sprintf(line, "ffmpeg -i '%s", c[0] == '-' && c[1] ? "./" : "");
    for (; *c && used < TEXT_ROOM - 32; c++)
        used += (size_t)(*c == '\'' ? sprintf(line + used, "'\\''")
                                    : sprintf(line + used, "%c", *c));
    sprintf(line + used, "' converted.wav");
    return line;
}

static bool refuse_kind(const MonoReader *reader)
{
    const Container *const container = &reader->decoder.container;
    if (reader->source.size == 0)
        return reader_refuse(reader, "it is empty, and so not a sound file; copy "
                                     "or record it again");
    if (container->kind == CONTAINER_UNKNOWN)
        return reader_refuse(
            reader,
            "it is not a sound file of a kind that can be read, such as "
            "WAV, AIFF, FLAC, Ogg or MP3; if it holds sound, try: %s",
            conversion(reader));
    return reader_refuse(
        reader,
        "it is %s%s, which cannot be read without ffmpeg; install that, or convert it: "
        "%s",
        container->name,
        container->kind == CONTAINER_CHUNKED ? " with a rare codec or header" : "",
        conversion(reader));
}

bool reader_is_usable(const MonoReader *reader)
{
    if (reader->fault == FAULT_UNREADABLE)
        return refuse_kind(reader);
    if (reader->fault == FAULT_CUT || reader->fault == FAULT_DAMAGED)
        return reader_refuse(
            reader, "it is %scut short; copy it again, or save what is there: %s",
            reader->fault == FAULT_CUT ? "" : "damaged or ", conversion(reader));
    return reader->position >= 2 ||
           reader_refuse(reader, "it holds no sound; the least is 2 frames");
}

void reader_give_notices(const MonoReader *reader)
{
    const char *const path = reader->path;
    const double seconds = (double)reader->position / reader->sample_rate;
    if (reader->fault == FAULT_OTHER_RATE)
        complain(
            "%s: only its first %.3f s are used, since it goes on at another sample "
            "rate; join its parts with a sound editor",
            path, seconds);
    if (reader->fault == FAULT_LEFTOVER)
        complain(
            "%s: only its first %.3f s are used, since the %lld bytes after them are "
            "not sound that its header tells of; if they are, save it again",
            path, seconds, (long long)reader->leftover);
    if (reader->lacks_an_end)
        complain("%s: it is cut short within a frame, and what is there is used", path);
    if (reader->lacks_end_mark)
        complain("%s: it does not mark its end, and its %.3f s are taken to be all",
                 path, seconds);
    if (reader->has_more_streams)
        complain("%s: only the first of its streams is used; to choose one, convert it",
                 path);
    if (reader->mixdown.channel != ALL_CHANNELS)
        complain("%s: its channels cancel each other, so channel %d is used alone",
                 path, reader->mixdown.channel + 1);
}

/* ---- Containers ---- */

static void end_with(MonoReader *reader, Fault fault)
{
    reader->has_ended = true;
    if (reader->fault == FAULT_NONE)
        reader->fault = fault;
}

static void open_container(MonoReader *reader, int64_t start, bool is_first)
{
    Decoder *const decoder = &reader->decoder;
    Container container = find_container(&reader->source, start);
    decoder_close(decoder);
    bool opened = decoder_open(decoder, &reader->source, &container);
    if (!opened && container.kind == CONTAINER_UNKNOWN && is_first) {
        container = guess_container(&reader->source, start, reader->path);
        opened = decoder_open(decoder, &reader->source, &container);
    }
    reader->container_position = reader->position;
    reader->leftover = reader->source.size - start;
    if (is_first)
        reader->sample_rate = decoder->sample_rate;
    if (container.is_cut)
        reader->fault = FAULT_CUT;
    if (!opened) {
        end_with(reader, is_first ? FAULT_UNREADABLE : FAULT_LEFTOVER);
    } else if (decoder->sample_rate != reader->sample_rate) {
        end_with(reader, FAULT_OTHER_RATE);
    } else {
        reader->has_gap |= container.has_gap;
        reader->lacks_an_end |= container.lacks_an_end;
        reader->lacks_end_mark |= container.lacks_end_mark;
        reader->has_more_streams |= container.has_more_streams;
    }
}

static void end_container(MonoReader *reader)
{
    const Decoder *const decoder = &reader->decoder;
    const int64_t frames = (int64_t)(reader->position - reader->container_position);
    if (frames < decoder->frames ||
        (decoder->has_failed && frames != decoder->frames)) {
        end_with(reader, FAULT_DAMAGED);
        return;
    }
    const int64_t next = after_container(&reader->source, &decoder->container);
    if (reader->fault != FAULT_NONE || reader->source.size - next < LEAST_LEFTOVER)
        end_with(reader, FAULT_NONE);
    else
        open_container(reader, next, false);
}

static void rewind_with(MonoReader *reader, int channel)
{
    decoder_close(&reader->decoder);
    *reader = (MonoReader){
        .path = reader->path, .source = reader->source, .mixdown.channel = channel};
    open_container(reader, skip_tags(&reader->source, 0), true);
    reader->has_instrument = decoder_instrument(&reader->decoder, &reader->instrument);
}

/* ---- Frames ---- */

size_t reader_read(MonoReader *reader, float *points, size_t count)
{
    static float samples[READ_ROOM];
    size_t done = 0;
    while (done < count && !reader->has_ended) {
        const size_t room = READ_ROOM / (size_t)reader->decoder.channels;
        const size_t got = decoder_read(&reader->decoder, samples,
                                        count - done < room ? count - done : room);
        mix_down(&reader->mixdown, points + done, samples, got,
                 (size_t)reader->decoder.channels);
        reader->position += got;
        done += got;
        if (got == 0)
            end_container(reader);
    }
    return done;
}

void reader_skip_to(MonoReader *reader, uint64_t frame)
{
    static float skipped[READ_ROOM];
    if (frame > 0 && !reader->has_ended &&
        decoder_seek(&reader->decoder, (int64_t)frame))
        reader->position = frame;
    while (reader->position < frame && !reader->has_ended) {
        const uint64_t left = frame - reader->position;
        reader_read(reader, skipped, left < READ_ROOM ? (size_t)left : READ_ROOM);
    }
    reader->mixdown = (Mixdown){.channel = reader->mixdown.channel};
}

bool reader_must_be_read_again(MonoReader *reader)
{
    const int channel = channel_to_use(&reader->mixdown);
    if (channel != ALL_CHANNELS)
        rewind_with(reader, channel);
    return channel != ALL_CHANNELS;
}

/* Whether what has come through the pipe so far settles that it cannot be used. */
static bool has_seen_enough(MonoReader *reader, uint64_t most_frames)
{
    rewind_with(reader, ALL_CHANNELS);
    const ContainerKind kind = reader->decoder.container.kind;
    if (reader->fault == FAULT_UNREADABLE)
        return kind == CONTAINER_UNKNOWN && reader->source.size > MOST_HEADER_BYTES;
    if (most_frames == UINT64_MAX)
        return false;
    reader_skip_to(reader, most_frames + 1);
    return reader->position > most_frames;
}

/* Takes what a pipe has to give, and goes to the start. False after a complaint. */
static bool begin(MonoReader *reader, uint64_t most_frames)
{
    while (reader->source.pipe >= 0) {
        if (!source_grow(&reader->source))
            return reader_refuse(reader, "it cannot be copied to TMPDIR: %s",
                                 strerror(errno));
        if (reader->source.pipe >= 0 && has_seen_enough(reader, most_frames))
            break;
    }
    rewind_with(reader, ALL_CHANNELS);
    return true;
}

/* Puts what ffmpeg makes of the file in its place, if there is an ffmpeg. False after a
 * complaint. */
static bool convert(MonoReader *reader, uint64_t most_frames)
{
    const Container container = reader->decoder.container;
    ByteSource decoded;
    if (!ffmpeg_start(&decoded, &reader->source))
        return true;
    source_close(&reader->source);
    reader->source = decoded;
    const bool has_begun = begin(reader, most_frames);
    char cause[TEXT_ROOM];
    if (ffmpeg_finish(&reader->source, cause, sizeof cause) || !has_begun)
        return has_begun;
    if (container.kind == CONTAINER_UNKNOWN)
        return reader_refuse(reader, "it is not a sound file of a kind that can be "
                                     "read, such as WAV, AIFF, FLAC, Ogg, MP3 or M4A");
    if (strstr(cause, "matches no streams"))
        return reader_refuse(reader, "it is %s with no sound", container.name);
    return reader_refuse(reader,
                         "it is %s that is damaged, cut short or of a rare codec; copy "
                         "it again (ffmpeg says: %s)",
                         container.name, cause);
}

bool reader_open(MonoReader *reader, const char *path, uint64_t most_frames)
{
    *reader = (MonoReader){.path = path};
    const ByteSource *const source = &reader->source;
    if (!source_open(&reader->source, path))
        return reader_refuse(reader, "%s",
                             errno == EISDIR ? "it is a folder" : strerror(errno));
    if (!begin(reader, most_frames))
        return false;
    if (reader->fault == FAULT_UNREADABLE && source->size > 0 && source->pipe < 0 &&
        !convert(reader, most_frames))
        return false;
    return !reader->has_ended || reader_is_usable(reader);
}

void reader_close(MonoReader *reader)
{
    decoder_close(&reader->decoder);
    source_close(&reader->source);
}
