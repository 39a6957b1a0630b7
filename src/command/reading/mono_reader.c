#include "reading/mono_reader.h"

#include "reading/ffmpeg.h"
#include "report.h"
#include "shepard.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    READ_ROOM = 1 << 14,
    TEXT_ROOM = 2048,
    /* A pipe with no known format after this many bytes is given up: it may not end. */
    MOST_HEADER_BYTES = 1 << 25,
    /* Fewer bytes after a container are a writer's slip, and are ignored. */
    LEAST_LEFTOVER = 16
};

/* A codec's own delay and padding move a sound's ends by less than this. */
#define CODEC_SECONDS 0.12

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

/* An ffmpeg command for the user to copy, with the file's name quoted for the shell. */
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

static bool refuse_copy(const MonoReader *reader)
{
    return reader_refuse(reader, "it cannot be copied to TMPDIR: %s", strerror(errno));
}

/* `report` is NULL if there is no ffmpeg. */
static bool refuse_kind(const MonoReader *reader, const FfmpegReport *report)
{
    const Container *const container = &reader->decoder.container;
    if (reader->source.size == 0)
        return reader_refuse(reader, "it is empty, and so not a sound file; copy "
                                     "or record it again");
    if (report && report->knows_it && report->sound_tracks == 0)
        return reader_refuse(reader, "it is a file with no sound track");
    if (container->odd.is_cut || (report && container->kind != CONTAINER_UNKNOWN))
        return reader_refuse(reader, "none of its sound can be decoded: it is damaged, "
                                     "cut short or of a rare codec; copy it again");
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

bool reader_check_sound(const MonoReader *reader)
{
    return reader->position >= reader->first_position + 2 ||
           reader_refuse(reader, "it holds no sound%s", reader_oddities(reader, false));
}

const char *reader_oddities(const MonoReader *reader, bool is_looped)
{
    const Oddities odd = reader->odd;
    static char text[TEXT_ROOM];
    char leftover[96], channel[96];
    snprintf(leftover, sizeof leftover,
             "the %lld bytes after them are not sound that its header tells of",
             (long long)reader->leftover);
    snprintf(channel, sizeof channel,
             "its channels cancel each other, so channel %d is used alone",
             reader->mixdown.channel + 1);
    const char *const causes[] = {
        odd.is_cut || odd.is_damaged ? "it is cut short or damaged" : NULL,
        odd.lacks_end_mark ? "it does not mark its end, so there may have been more"
                           : NULL,
        reader->changes_rate ? "it goes on at another sample rate" : NULL,
        reader->leftover && !odd.is_cut ? leftover : NULL,
        odd.has_more_tracks
            ? "it has several tracks, of which only the default one is used"
            : NULL,
        reader->mixdown.channel != ALL_CHANNELS ? channel : NULL,
        shep_loses_fundamental(&reader->mixdown.stereo)
            ? "its channels cancel each other at its lowest partial, so the mix is "
              "thin: use a file of one channel"
            : NULL,
        odd.has_gap && is_looped
            ? "it does not loop cleanly, since its encoder added silence: use a WAV of "
              "it, cut to length, or --sample-fade 50"
            : NULL};
    *text = '\0';
    for (size_t i = 0, used = 0; i < sizeof causes / sizeof *causes; i++)
        if (causes[i])
            used +=
                (size_t)snprintf(text + used, sizeof text - used, "; %s", causes[i]);
    return text;
}

/* ---- Containers ---- */

static void add_oddities(Oddities *all, Oddities more)
{
    all->is_cut |= more.is_cut;
    all->is_damaged |= more.is_damaged;
    all->lacks_end_mark |= more.lacks_end_mark;
    all->has_gap |= more.has_gap;
    all->has_more_tracks |= more.has_more_tracks;
}

/* Reading ends if the container at `start` cannot be opened, or changes the rate. */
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
    if (is_first)
        reader->sample_rate = decoder->sample_rate;
    reader->container_position = reader->position;
    reader->leftover = opened ? 0 : reader->source.size - start;
    reader->changes_rate = opened && decoder->sample_rate != reader->sample_rate;
    reader->has_ended = !opened || reader->changes_rate;
    add_oddities(&reader->odd, container.odd);
}

static void end_container(MonoReader *reader)
{
    const Decoder *const decoder = &reader->decoder;
    const int64_t frames = (int64_t)(reader->position - reader->container_position);
    reader->odd.is_damaged |=
        frames < decoder->frames || (decoder->has_failed && frames != decoder->frames);
    const int64_t next = after_container(&reader->source, &decoder->container);
    reader->has_ended = reader->source.size - next < LEAST_LEFTOVER;
    if (!reader->has_ended)
        open_container(reader, next, false);
}

/* Programs write a key of 0 when they have none. */
static double named_key(const MonoReader *reader)
{
    const SF_INSTRUMENT *const given = &reader->instrument;
    const double key = reader->has_instrument ? given->basenote + given->detune / 100.0
                                              : decoder_acid_key(&reader->decoder);
    return key > 0.0 && key < 128.0 ? key : -1.0;
}

static void rewind_with(MonoReader *reader, int channel)
{
    reader->position = reader->first_position;
    reader->odd = reader->original_odd;
    reader->mixdown = (Mixdown){.channel = channel};
    open_container(reader, skip_tags(&reader->source, 0), true);
    reader->has_instrument = decoder_instrument(&reader->decoder, &reader->instrument);
    reader->key = named_key(reader);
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
    if (frame > reader->position && !reader->has_ended &&
        decoder_seek(&reader->decoder, (int64_t)(frame - reader->position)))
        reader->position = frame;
    while (reader->position < frame && !reader->has_ended) {
        const uint64_t left = frame - reader->position;
        reader_read(reader, skipped, left < READ_ROOM ? (size_t)left : READ_ROOM);
    }
    reader->mixdown = (Mixdown){.channel = reader->mixdown.channel};
}

/* ---- Pipes, and ffmpeg ---- */

/* Rewinds. Returns true if we can stop copying the pipe, because its format is still
 * unknown after MOST_HEADER_BYTES, or its sound is longer than `most_frames`. */
static bool has_seen_enough(MonoReader *reader)
{
    rewind_with(reader, ALL_CHANNELS);
    if (reader->has_ended)
        return reader->decoder.container.kind == CONTAINER_UNKNOWN &&
               reader->source.size > MOST_HEADER_BYTES;
    if (reader->most_frames == ANY_LENGTH)
        return false;
    reader_skip_to(reader, reader->most_frames + 1);
    return reader->position > reader->most_frames;
}

/* Copies the pipe, if the source is one, and then rewinds. If the copying fails,
 * it returns false and errno says why. */
static bool begin(MonoReader *reader)
{
    while (reader->source.pipe >= 0) {
        if (!source_grow(&reader->source))
            return false;
        if (reader->source.pipe >= 0 && has_seen_enough(reader))
            break;
    }
    rewind_with(reader, ALL_CHANNELS);
    return true;
}

/* Switches to ffmpeg's output, and returns true, if that output is longer than what has
 * been read. With `is_last_hope`, a failure also refuses the file with a complaint.
 * `claimed` is from kind_by_name(), or NULL. */
static bool try_ffmpeg(MonoReader *reader, bool is_last_hope, const char *claimed)
{
    MonoReader other = {.path = reader->path, .most_frames = reader->most_frames};
    reader->has_tried_ffmpeg = other.has_tried_ffmpeg = true;
    const ContainerKind kind = reader->decoder.container.kind;
    /* After a failed start, a file of -1 means that no temporary file could be made. */
    if (reader->source.pipe >= 0 ||
        !ffmpeg_start(&other.source, &reader->source, claimed))
        return is_last_hope && (other.source.file < 0 ? refuse_copy(reader)
                                                      : refuse_kind(reader, NULL));
    const bool has_begun = begin(&other);
    if (!has_begun && is_last_hope)
        refuse_copy(reader);
    const FfmpegReport report = ffmpeg_finish(&other.source);
    const double seconds = other.has_ended || !has_begun
                               ? 0.0
                               : (double)other.decoder.frames / other.sample_rate;
    if (seconds <=
        (reader->position ? (double)reader->position / reader->sample_rate : 0.0)) {
        reader_close(&other);
        return is_last_hope && has_begun && refuse_kind(reader, &report);
    }
    Oddities *const odd = &other.original_odd;
    *odd = report.odd;
    odd->is_cut = reader->odd.is_cut || seconds < report.stated_seconds - CODEC_SECONDS;
    /* A file that is known only by its name has a damaged start. */
    odd->is_damaged |= claimed != NULL;
    /* libsndfile gives up even on undamaged Opus files with uneven timestamps. */
    odd->is_damaged |= reader->odd.is_damaged && kind != CONTAINER_OGG;
    odd->has_gap = kind == CONTAINER_MPEG ? reader->odd.has_gap : odd->has_gap;
    if (report.start_seconds > CODEC_SECONDS &&
        report.start_seconds < SHEPARD_MAX_SECONDS)
        other.first_position = (uint64_t)(report.start_seconds * other.sample_rate);
    /* `other` is about to be copied over `reader`. Its decoder holds a pointer to
     * `other.source`, which will not outlive this function. So we close that decoder,
     * and rewind_with() opens a new one on the copy. */
    decoder_close(&other.decoder);
    reader_close(reader);
    *reader = other;
    rewind_with(reader, ALL_CHANNELS);
    return true;
}

bool reader_restart_if_better(MonoReader *reader)
{
    const bool has_given_up =
        reader->odd.is_damaged || reader->leftover || reader->changes_rate;
    if (has_given_up && !reader->has_tried_ffmpeg && try_ffmpeg(reader, false, NULL))
        return true;
    const int channel = channel_to_use(&reader->mixdown);
    if (channel != ALL_CHANNELS)
        rewind_with(reader, channel);
    return channel != ALL_CHANNELS;
}

bool reader_open(MonoReader *reader, const char *path, uint64_t most_frames)
{
    *reader = (MonoReader){.path = path, .most_frames = most_frames};
    if (!source_open(&reader->source, path))
        return reader_refuse(reader, "%s",
                             errno == EISDIR ? "it is a folder" : strerror(errno));
    if (!begin(reader))
        return refuse_copy(reader);
    /* A name may be wrong, so it counts only if ffmpeg makes nothing of the content. */
    const bool is_unknown = reader->decoder.container.kind == CONTAINER_UNKNOWN;
    const char *const claimed = is_unknown ? kind_by_name(path) : NULL;
    return !reader->has_ended || (claimed && try_ffmpeg(reader, false, NULL)) ||
           try_ffmpeg(reader, true, claimed);
}

void reader_close(MonoReader *reader)
{
    decoder_close(&reader->decoder);
    source_close(&reader->source);
}
