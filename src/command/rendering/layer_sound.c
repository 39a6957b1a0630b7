#include "rendering/renderer.h"

#include "reading/mono_reader.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STRETCH = SHEPARD_STRETCH_POINTS, STRETCH_ROOM = SHEPARD_MAX_POINTS / STRETCH };

/* The part of a recording that is in memory. It is made of stretches of STRETCH points,
 * which need not have been next to each other in the file. */
typedef struct {
    size_t count;
    uint64_t frame[STRETCH_ROOM];         /* at which each stretch began in the file */
    float points[SHEPARD_MAX_POINTS + 1]; /* one extra, to detect a longer file */
} Buffer;

static bool check_prepared(const MonoReader *reader, shepard_status status)
{
    return status == SHEPARD_OK ||
           reader_refuse(reader, "%s", shepard_status_text(status));
}

#define IN_TUNE_CENTS 20.0

static double named_root_hz(const MonoReader *reader)
{
    return 440 * exp2((reader->key - 69) / 12);
}

static void choose_root(LayerSound *sound, const MonoReader *reader,
                        const Options *options)
{
    if (options->finds_root && sound->pitch_hz > 0.0) {
        sound->root_source = ROOT_FROM_PITCH;
        sound->root_hz = sound->pitch_hz;
    } else if (options->finds_root && reader->key >= 0.0) {
        sound->root_source = ROOT_FROM_FILE;
        sound->root_hz = named_root_hz(reader);
    } else {
        sound->root_source = ROOT_FROM_OPTIONS;
        sound->root_hz = options->number[OPTION_ROOT];
    }
}

/* A file made for a sampler names a root key and loop points. These two functions tell
 * the user where those have not been used, and would have made a difference. */

static void tell_of_key(const LayerSound *sound, const MonoReader *reader,
                        const Options *options)
{
    const double root_hz = named_root_hz(reader);
    const double cents = 1200 * log2(sound->root_hz / root_hz);
    if (sound->root_source == ROOT_FROM_PITCH && fabs(cents) > IN_TUNE_CENTS)
        complain("%s: it names key %g, but its pitch is %.0f cents %s that; --root "
                 "%.6g would use the key",
                 reader->path, reader->key, fabs(cents), cents > 0 ? "above" : "below",
                 root_hz);
    else if (!options->given[OPTION_ROOT] && fabs(root_hz - sound->root_hz) > 0.1)
        complain(
            "%s: it names key %g, which is not used; --root %.6g would put it in tune",
            reader->path, reader->key, root_hz);
}

static void tell_of_loop_points(const MonoReader *reader, const Options *options)
{
    const SF_INSTRUMENT *const given = &reader->instrument;
    if (given->loop_count > 0 && options->number[SHEPARD_STRIKE] == 0 &&
        (given->loops[0].start > 0 || given->loops[0].end + 1 < reader->position))
        complain(
            "%s: all of it is looped, and not only its own loop; for that, cut it to "
            "frames %u to %u",
            reader->path, given->loops[0].start, given->loops[0].end);
}

static bool find_pitch(LayerSound *sound, const MonoReader *reader,
                       const Buffer *buffer)
{
    static shepard_excerpt excerpt;
    double frequency = 0.0;
    shepard_status status = shepard_take_excerpt(&excerpt, buffer->points,
                                                 buffer->count, 1, SHEPARD_ANY_ONSET);
    if (status == SHEPARD_OK)
        status =
            shepard_find_root(&frequency, &excerpt, fmin(reader->sample_rate, 1e8));
    sound->pitch_hz = frequency * reader->sample_rate;
    return status == SHEPARD_SILENT || check_prepared(reader, status);
}

static bool use_as_sample(LayerSound *sound, shepard *tone, MonoReader *reader,
                          Buffer *buffer, const Options *options)
{
    do
        buffer->count = reader_read(reader, buffer->points, SHEPARD_MAX_POINTS + 1);
    while (buffer->count <= SHEPARD_MAX_POINTS && reader_restart_if_better(reader));
    const double fs = reader->sample_rate;
    if (buffer->count > SHEPARD_MAX_POINTS)
        return reader_refuse(reader,
                             "it is too long for --sample, which takes %d frames, or "
                             "%.1f s at its rate; --freeze takes any length",
                             SHEPARD_MAX_POINTS, SHEPARD_MAX_POINTS / fs);
    if (!reader_check_sound(reader))
        return false;
    const double fade = fmin(round(options->number[OPTION_SAMPLE_FADE] * fs / 1000),
                             (double)buffer->count);
    if (!check_prepared(reader, shepard_wave_new(&sound->wave, buffer->points,
                                                 buffer->count, (size_t)fade)))
        return false;
    if (options->finds_root && !find_pitch(sound, reader, buffer))
        return false;
    choose_root(sound, reader, options);
    if (shepard_set_sample(tone, sound->wave, fs, sound->root_hz) != SHEPARD_OK)
        return reader_refuse(reader, "its sample rate is out of range");
    if (reader->key >= 0.0)
        tell_of_key(sound, reader, options);
    if (reader->has_instrument)
        tell_of_loop_points(reader, options);
    return true;
}

/* Fills the buffer as far as `count`, and returns whether the file goes that far. */
static bool read_on(Buffer *buffer, MonoReader *reader, size_t count)
{
    for (size_t at = buffer->count; at < count; at += STRETCH)
        buffer->frame[at / STRETCH] = reader->position + at - buffer->count;
    buffer->count +=
        reader_read(reader, buffer->points + buffer->count, count - buffer->count);
    return buffer->count == count;
}

/* Reads the whole file. Whenever the buffer is full, it is cut down to the stretches
 * that shepard_take_excerpt() chooses, so memory does not grow with the file. */
static void read_loudest(Buffer *buffer, MonoReader *reader, shepard_excerpt *excerpt)
{
    while (read_on(buffer, reader, SHEPARD_MAX_POINTS)) {
        const shepard_status status = shepard_take_excerpt(
            excerpt, buffer->points, buffer->count, 1, SHEPARD_ANY_ONSET);
        buffer->count = status == SHEPARD_OK ? excerpt->count : 0;
        memcpy(buffer->points, excerpt->points, buffer->count * sizeof(float));
        for (size_t i = 0; i < buffer->count / STRETCH; i++)
            buffer->frame[i] = buffer->frame[excerpt->starts[i] / STRETCH];
    }
}

/* Reads from one stretch before `frame` to one stretch after it. The earlier stretch is
 * needed near the file's end, where the moment must begin sooner to fit. Returns the
 * index of `frame` in the buffer. */
static size_t read_around(Buffer *buffer, MonoReader *reader, uint64_t frame)
{
    reader_skip_to(reader, frame < STRETCH ? 0 : frame - STRETCH);
    const uint64_t first = reader->position;
    read_on(buffer, reader, 2 * (size_t)STRETCH);
    return frame > first ? (size_t)fmin((double)(frame - first), 3 * STRETCH) : 0;
}

static bool use_frozen(LayerSound *sound, shepard *tone, MonoReader *reader,
                       Buffer *buffer, const Options *options)
{
    static shepard_excerpt excerpt;
    const double at = options->number[OPTION_AT];
    const bool has_onset = options->given[OPTION_AT];
    size_t onset = SHEPARD_ANY_ONSET;
    do {
        buffer->count = 0;
        if (has_onset)
            onset =
                read_around(buffer, reader, (uint64_t)round(at * reader->sample_rate));
        else
            read_loudest(buffer, reader, &excerpt);
    } while (reader_restart_if_better(reader));
    if (!reader_check_sound(reader))
        return false;
    const double fs = reader->sample_rate;
    if (has_onset && onset > buffer->count)
        return reader_refuse(reader, "it ends at %.3f s, before --at %g%s",
                             (double)reader->position / fs, at,
                             reader_oddities(reader, false));
    if (shepard_take_excerpt(&excerpt, buffer->points, buffer->count, 1, onset))
        return reader_refuse(reader, "it is silent%s%s",
                             has_onset ? " there; try another --at, or none" : "",
                             reader_oddities(reader, false));
    if (!check_prepared(
            reader, shepard_wave_new_frozen_with(&sound->wave, &excerpt, fmin(fs, 1e8),
                                                 options->given[OPTION_FORMANTS])))
        return false;
    const shepard_moment moment = shepard_wave_moment(sound->wave);
    const uint64_t frame =
        buffer->frame[moment.onset / STRETCH] + moment.onset % STRETCH;
    sound->moment_seconds = (double)frame / fs;
    sound->pitch_hz = moment.frequency * fs;
    return shepard_set_wave(tone, sound->wave) == SHEPARD_OK;
}

static void give_notice(const MonoReader *reader, const Options *options)
{
    const bool is_looped = options->given[OPTION_SAMPLE] &&
                           options->number[OPTION_SAMPLE_FADE] == 0 &&
                           options->number[SHEPARD_STRIKE] == 0;
    const char *const oddities = reader_oddities(reader, is_looped);
    const double seconds = (double)reader->position / reader->sample_rate;
    if (*oddities)
        complain("%s: %s%.3f s were read%s%s", reader->path,
                 reader->changes_rate || reader->leftover ? "only its first " : "",
                 seconds, reader->has_ended ? "" : ", which is all that --at needs",
                 oddities);
}

static bool choose_source(LayerSound *sound, shepard *tone, const Options *options)
{
    if (!options->recording) {
        if (shepard_wave_new_waveform(&sound->wave, options->waveform) != SHEPARD_OK)
            return complain("out of memory");
        return shepard_set_wave(tone, sound->wave) == SHEPARD_OK;
    }
    Buffer *const buffer = malloc(sizeof *buffer);
    if (!buffer)
        return complain("out of memory");
    MonoReader reader;
    const bool freezes = options->given[OPTION_FREEZE];
    const bool chosen =
        reader_open(&reader, options->recording,
                    freezes ? ANY_LENGTH : SHEPARD_MAX_POINTS) &&
        (freezes ? use_frozen : use_as_sample)(sound, tone, &reader, buffer, options);
    if (chosen)
        give_notice(&reader, options);
    reader_close(&reader);
    free(buffer);
    return chosen;
}

static bool make_ensemble(LayerSound *sound, shepard *tone, double cents)
{
    shepard_wave *ensemble = NULL;
    if (shepard_wave_new_ensemble(&ensemble, sound->wave, cents) != SHEPARD_OK)
        return complain("out of memory");
    /* The engine has not played yet, so it has no use for the source. */
    shepard_set_wave(tone, ensemble);
    shepard_wave_free(sound->wave);
    sound->wave = ensemble;
    return true;
}

bool choose_layer_sound(LayerSound *sound, shepard *tone, const Options *options)
{
    const double cents = options->number[SHEPARD_ENSEMBLE];
    return choose_source(sound, tone, options) &&
           (cents == 0.0 || make_ensemble(sound, tone, cents));
}
