#include "listen/colour.h"

#include "number.h"

/* The colour is found by spreading each component with a Gaussian in log frequency.
 * Sigma is half the pitch, which hides the harmonics. As a fraction of the component's
 * frequency, sigma is kept between these limits. A sound that is not a clear note gets
 * the widest. */
#define NARROWEST_SMOOTHING 0.075
#define WIDEST_SMOOTHING 0.25
/* Components below this frequency are counted as lying at it. A lower peak in the
 * colour would pass so narrow a band that the sound would swell and fade for
 * seconds. */
#define LOWEST_CENTRE_HZ 65.0
/* The colour falls no further under its peak than this share of the power: -45 dB. */
#define DEEPEST_COLOUR 3e-5

/* For a sound that is not a clear note, this is added to the colour before dividing by
 * it. Fainter parts of the spectrum are then not fully raised. They are mostly the
 * recording's own hiss, which other layers would transpose into the loud part of the
 * band. */
#define DEEPEST_FLATTENED 0.05

/* As many as fit in the frozen loop if the fundamental is at bin 256, with room to move
 * each by SNAP_RATIO. See choose_anchor() in prepare/freeze.c. */
enum { HARMONICS = 118 };

double shep_power_at(const double *power, double hz)
{
    const double place =
        clamp(12 * log2(greater(hz, TINY) / FLOOR_HZ), 0, SEMITONES - 1);
    const int low = lesser_int((int)place, SEMITONES - 2);
    return power[low] * pow(power[low + 1] / power[low], place - low);
}

static void add_smoothed(Colour *colour, double hz, double power)
{
    const double sigma =
        colour->pitch_hz > 0.0
            ? clamp(colour->pitch_hz / 2 / hz, NARROWEST_SMOOTHING, WIDEST_SMOOTHING)
            : WIDEST_SMOOTHING;
    const double log_frequency = log(greater(hz, LOWEST_CENTRE_HZ) / FLOOR_HZ);
    for (int i = 0; i < SEMITONES; i++) {
        const double away = (i * LN2 / 12 - log_frequency) / sigma;
        if (fabs(away) < 6)
            colour->power[i] += power * exp(-away * away / 2) / sigma;
    }
}

Colour shep_find_colour(const Analysis *analysis)
{
    const Timbre *const timbre = &analysis->timbre;
    const double sample_rate = timbre->sample_rate;
    const bool is_a_note = is_clear_note(analysis->pitch);
    Colour colour = {.pitch_hz =
                         is_a_note ? analysis->pitch.frequency * sample_rate : 0.0};
    for (int i = 0; i < timbre->count; i++)
        add_smoothed(&colour, timbre->partials[i].frequency * sample_rate,
                     timbre->partials[i].power);
    for (int band = 0; band < FLOOR_BANDS; band++)
        add_smoothed(&colour, shep_band_frequency(band) * sample_rate,
                     timbre->floor[band]);
    double most = TINY;
    for (int i = 0; i < SEMITONES; i++)
        most = greater(most, colour.power[i]);
    for (int i = 0; i < SEMITONES; i++)
        colour.power[i] = colour.power[i] / most + DEEPEST_COLOUR;
    return colour;
}

/* The floor's power between two frequencies. */
static double floor_between(const Timbre *timbre, double low, double high)
{
    const double half_band = exp2(0.5 / BANDS_AN_OCTAVE);
    double power = 0.0;
    for (int band = 0; band < FLOOR_BANDS; band++) {
        const double middle = shep_band_frequency(band);
        const double from = middle / half_band, to = middle * half_band;
        power += timbre->floor[band] *
                 greater(lesser(high, to) - greater(low, from), 0.0) / (to - from);
    }
    return power;
}

/* Gives each harmonic all the power within half the pitch of it. The harmonics come
 * first in the result, in rising order, so that each gets the same phase in every
 * sound. A strong inharmonic partial keeps its frequency, so that a stiff string keeps
 * its stretched tuning. */
static Timbre gather_harmonics(const Timbre *timbre, double pitch)
{
    Timbre harmonic = {.sample_rate = timbre->sample_rate,
                       .resolution = timbre->resolution,
                       .tonal = 1.0,
                       .count = HARMONICS};
    for (int h = 1; h <= HARMONICS; h++)
        harmonic.partials[h - 1] = (Partial){
            h * pitch, floor_between(timbre, (h - 0.5) * pitch, (h + 0.5) * pitch)};
    for (int i = 0; i < timbre->count; i++) {
        const Partial partial = timbre->partials[i];
        const double ratio = partial.frequency / pitch, h = round(ratio);
        const bool stands_apart =
            (ratio > h * SNAP_RATIO || ratio < h / SNAP_RATIO) &&
            partial.power > SIGNIFICANT_POWER * timbre->partials[0].power;
        if (stands_apart && h <= HARMONICS && harmonic.count < MOST_PARTIALS)
            harmonic.partials[harmonic.count++] = partial;
        else if (h >= 1 && h <= HARMONICS)
            harmonic.partials[(int)h - 1].power += partial.power;
    }
    return harmonic;
}

static double power_of_harmonics(const Timbre *gathered)
{
    double power = 0.0;
    for (int i = 0; i < HARMONICS; i++)
        power += gathered->partials[i].power;
    return power;
}

/* Divides each component's power by (`deepest` + the colour at its frequency). */
static Timbre whiten(Timbre timbre, const Colour *colour, double deepest)
{
    const double sample_rate = timbre.sample_rate;
    for (int i = 0; i < timbre.count; i++) {
        Partial *const partial = &timbre.partials[i];
        partial->power /=
            deepest + shep_power_at(colour->power, partial->frequency * sample_rate);
    }
    for (int band = 0; band < FLOOR_BANDS; band++)
        timbre.floor[band] /=
            deepest +
            shep_power_at(colour->power, shep_band_frequency(band) * sample_rate);
    return timbre;
}

/* Whitening would raise a faint whistle or buzz to a second note. So an inharmonic
 * partial gets no more gain than the harmonics get as a whole. */
static Timbre whiten_note(const Timbre *timbre, const Colour *colour)
{
    const Timbre gathered =
        gather_harmonics(timbre, colour->pitch_hz / timbre->sample_rate);
    Timbre white = whiten(gathered, colour, 0.0);
    const double gain =
        power_of_harmonics(&white) / (power_of_harmonics(&gathered) + TINY);
    for (int i = HARMONICS; i < white.count; i++)
        white.partials[i].power =
            lesser(white.partials[i].power, gain * gathered.partials[i].power);
    return white;
}

Analysis shep_flatten(Analysis analysis, const Colour *colour)
{
    analysis.timbre = colour->pitch_hz > 0.0
                          ? whiten_note(&analysis.timbre, colour)
                          : whiten(analysis.timbre, colour, DEEPEST_FLATTENED);
    return analysis;
}
