/* Freezing: the timbre of one moment becomes a loop that never changes.
 *
 * Each layer's partials fall among those of the other layers, whole octaves away. Two
 * partials that nearly coincide would beat, and the tone would swing in loudness. So
 * partials that are nearly octaves of each other are tuned to exact octaves, and are
 * given the same phase.
 *
 * The noise floor is gathered into one narrow band in each octave. That too avoids
 * beats, and only a spectral peak can be heard to rise.
 *
 * The anchor is the bin of the loop that sounds at a layer's nominal frequency. */
#include "listen/listen.h"
#include "number.h"
#include "prepare/formants.h"
#include "prepare/synthesis.h"
#include "wave.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* The anchor of a pitched sound, unless its partials would then not fit in the
     * loop. Sounds with the same anchor have their fundamentals in phase, so a
     * crossfade between them cancels nothing. */
    PITCH_BIN = 512,
    LOWEST_ANCHOR = 8,
    HIGHEST_ANCHOR = 8192,
    NOISE_OCTAVES = 16,
    /* With formants, the noise is extended to this many octaves above its strongest
     * band. See as_one_noise(). */
    FLAT_NOISE_OCTAVES = 4,
    /* A noise band below this bin has so few components that it soon repeats. */
    LONG_NOISE_BIN = 256
};

#define ROUNDING_RATIO 1.0025 /* 4 cents */
#define NOISE_WIDTH_OCTAVES 0.09
/* These are powers relative to the strongest component. A partial above NEEDED_PARTIAL
 * and a noise band above NEEDED_NOISE must fit in the loop. A noise band below
 * FAINTEST_NOISE is left out. */
#define NEEDED_PARTIAL 5e-4
#define NEEDED_NOISE 1e-2
#define FAINTEST_NOISE 1e-5

/* The power of the noise floor in octave bands. The middle entry of `power` is the band
 * that is centred on `frequency`. */
typedef struct {
    double frequency;
    bool has_partial;
    double power[2 * NOISE_OCTAVES + 1];
    double most;
} Noise;

/* Returns the strongest partial, if it has more than a quarter of the power of the
 * strongest third of an octave of noise. Otherwise returns the centre and the power of
 * that noise. */
static Partial strongest_in(const Timbre *timbre, bool *is_partial)
{
    Partial strongest = {shep_band_frequency(0), 0.0};
    for (int band = 0; band < FLOOR_BANDS - 1; band++) {
        const double high = timbre->floor[band], low = timbre->floor[band + 1];
        if (high + low > strongest.power)
            strongest = (Partial){shep_band_frequency(band) *
                                      exp2(-low / (high + low) / BANDS_AN_OCTAVE),
                                  high + low};
    }
    *is_partial = timbre->count && timbre->partials[0].power > strongest.power / 4;
    return *is_partial ? timbre->partials[0] : strongest;
}

/* Sums the noise floor of `timbre` into octave bands. They are aligned with the
 * strongest component of `recorded`, which is the same sound before any flattening. */
static Noise gather_noise(const Timbre *timbre, const Timbre *recorded)
{
    Noise noise = {0};
    noise.frequency = strongest_in(recorded, &noise.has_partial).frequency;
    for (int band = 0; band < FLOOR_BANDS; band++) {
        const double octaves = log2(shep_band_frequency(band) / noise.frequency);
        const int at = floor_int(clamp(octaves, -NOISE_OCTAVES, NOISE_OCTAVES) + 0.5);
        noise.power[NOISE_OCTAVES + at] += timbre->floor[band];
        noise.most = greater(noise.most, noise.power[NOISE_OCTAVES + at]);
    }
    noise.most = greater(noise.most, timbre->partials[0].power);
    return noise;
}

/* Chooses the anchor for `frequency`: the highest power of two that leaves room in the
 * loop for the partials and noise above it. It is from LOWEST_ANCHOR up to PITCH_BIN,
 * or up to HIGHEST_ANCHOR if there is no pitch. A high anchor tunes low partials more
 * exactly, and makes the noise repeat less often. */
static int choose_anchor(const Analysis *analysis, const Noise *noise, double frequency)
{
    const Timbre *const timbre = &analysis->timbre;
    double most = analysis->pitch.frequency > 0.0 ? PITCH_BIN : HIGHEST_ANCHOR;
    for (int i = 0; i < timbre->count; i++)
        if (timbre->partials[i].power > NEEDED_PARTIAL * timbre->partials[0].power)
            most = lesser(most, HIGHEST_BIN / SNAP_RATIO * frequency /
                                    timbre->partials[i].frequency);
    for (int octave = -NOISE_OCTAVES; octave <= NOISE_OCTAVES; octave++)
        if (noise->power[NOISE_OCTAVES + octave] > NEEDED_NOISE * noise->most)
            most = lesser(most, greater(HIGHEST_NOISE_BIN * frequency /
                                            ldexp(noise->frequency, octave),
                                        LONG_NOISE_BIN));
    int anchor = LOWEST_ANCHOR;
    while (2 * anchor <= most)
        anchor *= 2;
    return anchor;
}

/* ---- Partials ---- */

/* A family is a partial and all others that lie whole octaves from it. */
typedef struct {
    int bin;
    double phase_turns;
} Family;

typedef struct {
    int count;
    Family families[MOST_PARTIALS + 1];
    int bins[MOST_PARTIALS]; /* of each partial; 0 if it is left out */
    int family_of[MOST_PARTIALS];
} Tuning;

/* Of the bins within ROUNDING_RATIO of `exact`, returns the one that can be halved most
 * often. Its lower octaves are then whole bins too, so lower partials can join its
 * family. If no bin is so close, returns the nearest. */
static int roundest_bin(double exact)
{
    int bin = (int)(exact + 0.5);
    for (int step = 2; step < exact; step *= 2) {
        const int rounder = (int)(exact / step + 0.5) * step;
        if (fabs(rounder - exact) < (ROUNDING_RATIO - 1) * exact)
            bin = rounder;
    }
    return bin;
}

/* Finds the first family that has an octave on a whole bin near `exact`. Returns the
 * bin of that octave, or 0 if there is none. */
static int snap(const Tuning *tuning, double exact, double most_off, int *family)
{
    const double pitch = log2(exact);
    for (*family = 0; *family < tuning->count; ++*family) {
        const int own = tuning->families[*family].bin;
        const double bin = ldexp(own, floor_int(pitch - log2(own) + 0.5));
        if (bin < exact * SNAP_RATIO && bin > exact / SNAP_RATIO &&
            fabs(bin - exact) < most_off && bin == floor(bin))
            return (int)bin;
    }
    return 0;
}

static void tune(Tuning *tuning, Synthesis *synthesis, const Analysis *analysis,
                 int anchor, double bins_a_cycle)
{
    /* High harmonics are less than SNAP_RATIO apart. To keep them from merging, no
     * partial of a pitched sound moves as far as half the pitch. */
    const double most_off =
        analysis->pitch.frequency > 0.0 ? anchor / 2.0 : HIGHEST_BIN;
    tuning->count = 1;
    tuning->families[0] = (Family){anchor, 0.0};
    for (int i = 0; i < analysis->timbre.count; i++) {
        const double exact = analysis->timbre.partials[i].frequency * bins_a_cycle;
        tuning->bins[i] = 0;
        if (exact < 1.0 || exact * SNAP_RATIO > HIGHEST_BIN)
            continue;
        tuning->bins[i] = snap(tuning, exact, most_off, &tuning->family_of[i]);
        if (!tuning->bins[i]) {
            tuning->bins[i] = roundest_bin(exact);
            tuning->families[tuning->count++] =
                (Family){tuning->bins[i], shep_random_turns(&synthesis->seed)};
        }
    }
}

/* Partials that have come to share a bin add their powers. */
static void add_partials(Synthesis *synthesis, const Tuning *tuning,
                         const Timbre *timbre)
{
    for (int i = 0; i < timbre->count; i++) {
        double power = 0.0;
        bool is_first = tuning->bins[i] > 0;
        for (int j = 0; is_first && j < timbre->count; j++)
            if (tuning->bins[j] == tuning->bins[i]) {
                is_first = j >= i;
                power += timbre->partials[j].power;
            }
        if (is_first)
            shep_add_partial(synthesis, tuning->bins[i], power,
                             tuning->families[tuning->family_of[i]].phase_turns);
    }
}

/* ---- Noise ---- */

/* The bands in higher octaves are sped-up copies of one noise. A low band repeats too
 * soon to be the source of such copies. So a band that is below both LONG_NOISE_BIN and
 * the strongest component gets a noise of its own. */
static void add_noise(Synthesis *synthesis, const Noise *noise, double bin)
{
    for (int octave = -NOISE_OCTAVES; octave <= NOISE_OCTAVES; octave++) {
        NoiseBand band = {(int)(lesser(ldexp(bin, octave), HIGHEST_BIN) + 0.5),
                          NOISE_WIDTH_OCTAVES, noise->has_partial, 1,
                          noise->power + NOISE_OCTAVES + octave};
        if (band.bin < 1 || band.bin > HIGHEST_NOISE_BIN ||
            *band.power <= FAINTEST_NOISE * noise->most)
            continue;
        while ((octave >= 0 || band.bin >= LONG_NOISE_BIN) && octave < NOISE_OCTAVES &&
               band.bin << band.octaves <= HIGHEST_NOISE_BIN) {
            band.octaves++;
            octave++;
        }
        shep_add_noise(synthesis, band);
    }
}

/* ---- The whole ---- */

/* Returns the anchor. */
static int add_components(Synthesis *synthesis, const Analysis *analysis, Noise noise)
{
    const double frequency =
        analysis->pitch.frequency > 0.0 ? analysis->pitch.frequency : noise.frequency;
    const int anchor = choose_anchor(analysis, &noise, frequency);
    Tuning tuning = {0};
    tune(&tuning, synthesis, analysis, anchor, anchor / frequency);
    add_partials(synthesis, &tuning, &analysis->timbre);
    add_noise(synthesis, &noise,
              noise.has_partial ? tuning.bins[0]
                                : noise.frequency * anchor / frequency);
    return anchor;
}

static shepard_status make_plain(shepard_wave **wave, Synthesis *synthesis,
                                 const Analysis *recorded)
{
    const Noise noise = gather_noise(&recorded->timbre, &recorded->timbre);
    return shep_finish_synthesis(wave, synthesis,
                                 add_components(synthesis, recorded, noise));
}

/* Adapts the noise for use with formants. The filter may pass only one band, in which
 * independent noises would beat. So the bands below the strongest are removed, and the
 * lower layers fill that range.
 *
 * The bands are also continued above the top of the recording's spectrum. Otherwise a
 * cymbal's colour would come from the faint top layers alone. */
static Noise as_one_noise(Noise noise)
{
    double *const power = noise.power + NOISE_OCTAVES;
    for (int octave = -NOISE_OCTAVES; octave < 0; octave++)
        power[octave] = 0.0;
    for (int octave = 1; octave <= FLAT_NOISE_OCTAVES; octave++)
        if (ldexp(noise.frequency, octave) > 0.5 / sqrt(2))
            power[octave] = greater(power[octave], power[octave - 1]);
    return noise;
}

static shepard_status make_with_formants(shepard_wave **wave, Synthesis *synthesis,
                                         const Heard *heard)
{
    const Noise noise =
        as_one_noise(gather_noise(&heard->source.timbre, &heard->recorded.timbre));
    shepard_wave *made = NULL;
    if (shep_finish_synthesis(&made, synthesis,
                              add_components(synthesis, &heard->source, noise)) !=
            SHEPARD_OK ||
        !shep_add_formants(made, synthesis, &heard->colour)) {
        shepard_wave_free(made);
        return SHEPARD_OUT_OF_MEMORY;
    }
    *wave = made;
    return SHEPARD_OK;
}

static shepard_status synthesise(shepard_wave **wave, Fft *fft, const Heard *heard,
                                 bool keeps_formants)
{
    const Timbre *const timbre = &heard->recorded.timbre;
    if (gather_noise(timbre, timbre).most == 0.0)
        return SHEPARD_SILENT;
    Synthesis *const synthesis = shep_synthesis_new(fft);
    const shepard_status status = !synthesis ? SHEPARD_OUT_OF_MEMORY
                                  : keeps_formants
                                      ? make_with_formants(wave, synthesis, heard)
                                      : make_plain(wave, synthesis, &heard->recorded);
    free(synthesis);
    return status;
}

static shepard_status freeze(shepard_wave **wave, Fft *fft,
                             const shepard_excerpt *excerpt, double sample_rate,
                             bool keeps_formants)
{
    Heard heard;
    if (!shep_listen(&heard, fft, excerpt, sample_rate, keeps_formants))
        return SHEPARD_OUT_OF_MEMORY;
    const shepard_status status =
        heard.is_one_cycle ? shepard_wave_new(wave, excerpt->points, excerpt->count, 0)
                           : synthesise(wave, fft, &heard, keeps_formants);
    if (status == SHEPARD_OK)
        (*wave)->moment = heard.moment;
    return status;
}

shepard_status shepard_wave_new_frozen_with(shepard_wave **wave,
                                            const shepard_excerpt *excerpt,
                                            double sample_rate, bool keeps_formants)
{
    if (!wave || !excerpt)
        return SHEPARD_NULL_POINTER;
    if (!is_sample_rate(sample_rate) || !is_excerpt(excerpt))
        return SHEPARD_OUT_OF_RANGE;
    Fft *const fft = shep_fft_new();
    const shepard_status status =
        fft ? freeze(wave, fft, excerpt, sample_rate, keeps_formants)
            : SHEPARD_OUT_OF_MEMORY;
    free(fft);
    return status;
}

shepard_status shepard_wave_new_frozen(shepard_wave **wave,
                                       const shepard_excerpt *excerpt)
{
    return shepard_wave_new_frozen_with(wave, excerpt, USUAL_SAMPLE_RATE, false);
}

shepard_moment shepard_wave_moment(const shepard_wave *wave)
{
    return wave ? wave->moment : (shepard_moment){0, 0.0};
}
