/* Estimating pitch by fitting a harmonic series to the partials.
 *
 * The candidates are the strongest few partials, each divided by 1, 2, 3 and so on.
 * Each candidate is scored by the partials that lie on its harmonics. A subharmonic of
 * the true pitch scores as well as the pitch itself. So we take the highest candidate
 * that has nearly the best score. There need not be a partial at the pitch itself. */
#include "listen/timbre.h"

#include "number.h"

#include <math.h>

enum {
    /* The most partials that are fitted. All are within 30 dB of the strongest. */
    MOST_FITTED = 48,
    LEADERS = 3,       /* how many of the strongest partials give candidates */
    MOST_DIVISOR = 24, /* the highest harmonic that such a partial may be */
    LOW_HARMONIC = 4,
    MOST_HARMONIC = 250
};

#define NEARLY_ALL 0.88
#define LEAST_CLARITY 0.4 /* of all power */
#define LEAST_PURITY 0.75 /* of the partials' power */
#define FEWEST_PERIODS 3.0

/* A harmonic may be mistuned by OFF_SHARE of its frequency, which is 35 cents, but
 * never by more than MOST_OFF times the pitch. */
#define OFF_SHARE 0.02
#define MOST_OFF 0.12

typedef struct {
    double frequency;
    /* The score. It sums the fourth roots of the harmonics' powers, so that a faint
     * fundamental still counts. */
    double weight;
    double power;
} Fit;

/* The harmonic number of a partial at this ratio to the pitch, or 0 if the partial is
 * inharmonic. */
static int harmonic_at(double ratio)
{
    const int harmonic = floor_int(ratio + 0.5);
    const bool fits = fabs(ratio - harmonic) < lesser(OFF_SHARE * harmonic, MOST_OFF);
    return fits && harmonic <= MOST_HARMONIC ? harmonic : 0;
}

/* A high harmonic counts only if another is present within two of it. An isolated one
 * fits by chance, as the partials of a struck bar often do. */
static bool has_neighbour(const bool *present, int harmonic)
{
    const bool *const at = present + harmonic;
    return harmonic <= LOW_HARMONIC || at[-2] || at[-1] || at[1] || at[2];
}

/* Whether more than half of the harmonics are present, counting from the lowest that is
 * present up to `last`. */
static bool are_close(const bool *present, int last)
{
    int found = 0, gaps = 0;
    for (int harmonic = 1; harmonic <= last; harmonic++) {
        found += present[harmonic];
        gaps += found && !present[harmonic];
    }
    return found > gaps;
}

/* Refines `guess` to a weighted mean of the pitches that its harmonics imply. Low
 * harmonics count most, because a string's higher ones are sharp. The fit's weight is 0
 * if the harmonics are too few and too high to be heard as one note, as in a chord or a
 * bell. */
static Fit fit_harmonics(const Partial *partials, const double *weights, int count,
                         double guess)
{
    int harmonics[MOST_FITTED] = {0};
    bool present[MOST_HARMONIC + 3] = {false};
    for (int i = 0; i < count; i++) {
        harmonics[i] = harmonic_at(partials[i].frequency / guess);
        present[harmonics[i]] = true;
    }
    Fit fit = {0};
    double sum = 0.0, lowest = HUGE_VAL, highest = 0.0;
    int found = 0;
    for (int i = 0; i < count; i++) {
        const int harmonic = harmonics[i];
        if (!harmonic || !has_neighbour(present, harmonic))
            continue;
        const double vote = weights[i] * weights[i] / harmonic;
        fit.frequency += vote * partials[i].frequency / harmonic;
        sum += vote;
        fit.weight += weights[i];
        fit.power += partials[i].power;
        lowest = lesser(lowest, harmonic);
        highest = greater(highest, harmonic);
        found++;
    }
    /* The notes of a chord are also harmonics, of a low pitch that is not there. But
     * those are high harmonics with many gaps, which these three tests rule out. */
    const bool misses_few_low_ones = lowest <= found + 1;
    const bool has_few_gaps =
        lowest <= LOW_HARMONIC || found > 0.6 * (highest - lowest);
    const bool leads_up_to_the_strongest =
        harmonics[0] <= LOW_HARMONIC || are_close(present, harmonics[0] + 2);
    const bool is_one_note =
        misses_few_low_ones && has_few_gaps && leads_up_to_the_strongest;
    fit.frequency = is_one_note ? fit.frequency / sum : 0.0;
    fit.weight = is_one_note ? fit.weight : 0.0;
    return fit;
}

Pitch shep_find_pitch(const Timbre *timbre)
{
    const Partial *const partials = timbre->partials;
    double weights[MOST_FITTED], power = 0.0, most_weight = 0.0;
    int count = 0, tried = 0;
    for (; count < lesser_int(timbre->count, MOST_FITTED) &&
           partials[count].power > SIGNIFICANT_POWER * partials[0].power;
         count++) {
        weights[count] = sqrt(sqrt(partials[count].power));
        power += partials[count].power;
    }
    Fit fits[LEADERS * MOST_DIVISOR], best = {0};
    for (int i = 0; i < lesser_int(count, LEADERS); i++)
        for (int divisor = 1; divisor <= MOST_DIVISOR; divisor++) {
            const double guess = partials[i].frequency / divisor;
            if (guess < FEWEST_PERIODS * timbre->resolution)
                break;
            fits[tried] = fit_harmonics(partials, weights, count, guess);
            most_weight = greater(most_weight, fits[tried++].weight);
        }
    for (int i = 0; i < tried; i++) {
        const bool is_higher = fits[i].frequency > best.frequency * (1 + OFF_SHARE);
        const bool is_better = fits[i].frequency > best.frequency * (1 - OFF_SHARE) &&
                               fits[i].weight > best.weight;
        if (fits[i].weight >= NEARLY_ALL * most_weight && (is_higher || is_better))
            best = fits[i];
    }
    if (best.power <= LEAST_PURITY * power)
        return (Pitch){0.0, 0.0};
    const double clarity = timbre->tonal * best.power / power;
    return clarity > LEAST_CLARITY ? (Pitch){best.frequency, clarity}
                                   : (Pitch){0.0, 0.0};
}
