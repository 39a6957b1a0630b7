/* Listening is a pipeline, in which each step takes a plain value from the one before.
 */
#include "listen/listen.h"

#include "number.h"

#include <stdlib.h>

enum { SHORTEST_ANALYSED = 64, LONGEST_CYCLE = 4096 };

#define HIGHEST_THUMP_HZ 50.0

/* A short array in which no pitch was found may be a single cycle of a waveform, which
 * needs no freezing. It counts as one cycle if its first DFT bin holds more than a
 * tenth of its power. An array that is too short to analyse always counts. */
static bool is_one_cycle(const shepard_excerpt *excerpt, Pitch pitch)
{
    const int count = (int)excerpt->count;
    if (count < SHORTEST_ANALYSED || count > LONGEST_CYCLE || pitch.clarity > 0.0)
        return count < SHORTEST_ANALYSED;
    double height = 1e-300, mean = 0.0, square = 0.0, x = 0.0, y = 0.0;
    for (int n = 0; n < count; n++)
        height = greater(height, fabs(finite_or_zero(excerpt->points[n])));
    for (int n = 0; n < count; n++) {
        const double point = finite_or_zero(excerpt->points[n]) / height;
        mean += point / count;
        square += point * point / count;
        x += point * cos(2 * PI * n / count) / count;
        y += point * sin(2 * PI * n / count) / count;
    }
    return 2 * (x * x + y * y) > 0.1 * (square - mean * mean);
}

/* Removes hum and steadies a glide. If hum had been mistaken for the fundamental, the
 * search for vibrato used the wrong pitch, so that search is repeated. */
static Moment as_one_note(Fft *fft, float *room, Moment moment)
{
    const Moment clean = shep_drop_hum(moment);
    const bool has_new_pitch =
        clean.analysis.pitch.frequency > moment.analysis.pitch.frequency;
    moment = has_new_pitch ? shep_centre_vibrato(fft, clean) : moment;
    return shep_drop_hum(shep_steady_glide(fft, room, moment));
}

/* The vowel of a spoken word glides. So the clearest moment is often the murmur of a
 * consonant, or the thump of a "t" on the microphone. The loudest moment replaces the
 * clearest if it is a gliding voice, and if it is nearly as clear or the clearest may
 * be a thump. A clear note above 50 Hz that does not glide keeps its moment. */
static Moment prefer_vowel(Fft *fft, float *room, Moment clearest)
{
    const Pitch pitch = clearest.analysis.pitch;
    const bool may_be_thump =
        pitch.frequency * clearest.excerpt.sample_rate < HIGHEST_THUMP_HZ;
    if (clearest.motion != GLIDING && is_clear_note(pitch) && !may_be_thump)
        return clearest;
    const Moment loudest =
        as_one_note(fft, room, shep_loudest_moment(fft, clearest.excerpt));
    const bool is_as_clear =
        loudest.analysis.pitch.clarity > pitch.clarity - NEARLY_AS_CLEAR;
    return loudest.motion == GLIDING && (is_as_clear || may_be_thump) ? loudest
                                                                      : clearest;
}

bool shep_listen(Heard *heard, Fft *fft, const shepard_excerpt *excerpt,
                 double sample_rate, bool keeps_formants)
{
    float *const room =
        malloc((excerpt->count + SHEPARD_STRETCH_POINTS) * sizeof *room);
    if (!room)
        return false;
    Moment moment = shep_choose_moment(fft, room, excerpt, sample_rate);
    moment = shep_lengthen_if_low(fft, moment);
    moment = shep_centre_vibrato(fft, moment);
    heard->is_one_cycle = is_one_cycle(excerpt, moment.analysis.pitch);
    if (keeps_formants) {
        float *const warp_room = room + excerpt->count;
        moment = as_one_note(fft, warp_room, moment);
        if (!excerpt->has_onset)
            moment = prefer_vowel(fft, warp_room, moment);
        heard->colour = shep_find_colour(&moment.analysis);
        heard->source = shep_flatten(moment.analysis, &heard->colour);
    }
    heard->recorded = moment.analysis;
    heard->moment = (shepard_moment){
        excerpt->starts[moment.stretch_index] + (size_t)moment.onset,
        heard->is_one_cycle ? 1.0 / (double)excerpt->count : moment.reported_pitch};
    free(room);
    return true;
}
