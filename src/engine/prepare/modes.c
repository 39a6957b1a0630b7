/* Fitting a parallel filter with fixed poles to a colour (Bank, 2008).
 *
 * The modes have fixed frequencies and widths. So the filter is stable whatever it is
 * fitted to, and its response is linear in the modes' weights. The weights are found by
 * least squares, with each error divided by the wanted gain.
 *
 * The colour gives only a magnitude, but the fit also needs a phase. The first round
 * uses the minimum phase. Each later round uses the phase of the previous round's
 * fit. */
#include "prepare/formants.h"

#include "number.h"
#include "prepare/response.h"

#include <stdlib.h>
#include <string.h>

enum {
    POINTS_A_MODE = 4,
    /* The fit also has points above the highest mode. If the response were left free
     * there, it would alias when the filter is sampled. */
    SPARE_POINTS = POINTS_A_MODE * 8,
    MOST_POINTS = POINTS_A_MODE * SECTIONS + SPARE_POINTS,
    ROUNDS = 4
};

#define HIGHEST_MODE_HZ 18000.0
/* The modes are spaced linearly below a corner frequency and logarithmically above it,
 * as the colour's detail is. The corner is this many times the pitch. */
#define CORNER_PITCHES 4.0
#define LOWEST_CORNER_HZ 150.0
#define HIGHEST_CORNER_HZ 1500.0
/* A mode's half-width at half power, divided by the gap to the next mode. */
#define HALF_WIDTH 0.7
/* The wanted gain rolls off below this frequency, because a low layer transposes some
 * components to below the audible band. */
#define LOW_CUT_HZ 30.0
/* At a low sample rate, the fit reaches up to this fraction of the rate. The decimator
 * removes what lies above. */
#define FITTED_SHARE 0.47
#define RIDGE 1e-9

typedef struct {
    int weights; /* how many are sought */
    int points;  /* at how many frequencies */
    double hz[MOST_POINTS];
    double gain[MOST_POINTS];
    Complex direction[MOST_POINTS]; /* the wanted phase, as a unit phasor */
    /* Each weight's response, divided by the wanted gain. */
    Complex rows[MOST_POINTS + 1][MOST_WEIGHTS];
    /* The Cholesky factor of the normal equations. */
    double factor[MOST_WEIGHTS][MOST_WEIGHTS];
} Fit;

/* Converts a place on the modes' scale to a frequency. Neighbouring modes are 1 apart
 * on that scale. */
static double hz_at(double place, double corner_hz)
{
    return corner_hz * expm1(log1p(HIGHEST_MODE_HZ / corner_hz) * place / SECTIONS);
}

/* Finds the minimum phase from Bode's gain-phase relation. The log gain is taken to be
 * a staircase, with a step half way between each two points. */
static void find_minimum_phase(Fit *fit)
{
    double phases[MOST_POINTS] = {0};
    for (int j = 1; j < fit->points; j++) {
        const double step = log(fit->gain[j] / fit->gain[j - 1]) / PI;
        const double edge = (fit->hz[j] + fit->hz[j - 1]) / 2;
        for (int n = 0; n < fit->points; n++)
            phases[n] += step * log(fabs((edge + fit->hz[n]) / (edge - fit->hz[n])));
    }
    for (int n = 0; n < fit->points; n++)
        fit->direction[n] = (Complex){cos(phases[n]), sin(phases[n])};
}

/* The impulse response begins with a jump, which is the sum of the cosine weights.
 * Sampling with the period T aliases that jump into an error, the leak. At the angular
 * frequency w,
 *
 *     leak = jump w T^2 / 12
 *
 * The leak would swamp the weak low end of a bright sound. So an extra row of the
 * least-squares problem keeps the jump small. */
static void penalise_leak(Fit *fit, const Mode *modes)
{
    double squares = 0.0;
    for (int n = 0; n < fit->points - SPARE_POINTS; n++)
        squares += pow(2 * PI * fit->hz[n] / fit->gain[n], 2);
    const double weight = sqrt(squares) / (12 * USUAL_SAMPLE_RATE * USUAL_SAMPLE_RATE);
    for (int i = 0; i < fit->weights; i++) {
        const bool is_cosine = i % 2 == 0 && i < fit->weights - 1;
        fit->rows[fit->points][i] =
            (Complex){is_cosine ? weight * modes[i / 2].decay : 0.0, 0.0};
    }
}

static void factorise(Fit *fit)
{
    for (int i = 0; i < fit->weights; i++) {
        for (int j = 0; j <= i; j++) {
            double sum = 0.0;
            for (int n = 0; n <= fit->points; n++)
                sum += dot(fit->rows[n][i], fit->rows[n][j]);
            /* Ridge regularisation keeps rounding from making a pivot negative. */
            sum *= i == j ? 1 + RIDGE : 1;
            for (int k = 0; k < j; k++)
                sum -= fit->factor[i][k] * fit->factor[j][k];
            fit->factor[i][j] = i == j ? sqrt(sum) : sum / fit->factor[j][j];
        }
    }
}

static void solve(const Fit *fit, double *weights)
{
    for (int i = 0; i < fit->weights; i++) {
        double sum = 0.0;
        for (int n = 0; n < fit->points; n++)
            sum += dot(fit->rows[n][i], fit->direction[n]);
        for (int k = 0; k < i; k++)
            sum -= fit->factor[i][k] * weights[k];
        weights[i] = sum / fit->factor[i][i];
    }
    for (int i = fit->weights - 1; i >= 0; i--) {
        for (int k = i + 1; k < fit->weights; k++)
            weights[i] -= fit->factor[k][i] * weights[k];
        weights[i] /= fit->factor[i][i];
    }
}

static void follow_phase(Fit *fit, const double *weights)
{
    for (int n = 0; n < fit->points; n++) {
        const Complex got = shep_weigh(fit->rows[n], weights, fit->weights);
        const double size = sqrt(dot(got, got)) + TINY;
        fit->direction[n] = (Complex){got.real / size, got.imaginary / size};
    }
}

/* Returns the modes with no weights as yet. Only those below `ceiling_hz` are counted
 * as in use, but the first always is. */
static ModalFilter place_modes(double corner_hz, double ceiling_hz)
{
    ModalFilter filter = {0};
    for (int k = 0; k < SECTIONS; k++) {
        const double hz = hz_at(k + 0.5, corner_hz);
        const double gap_hz = hz_at(k + 1, corner_hz) - hz_at(k, corner_hz);
        filter.modes[k] = (Mode){.angular_frequency = 2 * PI * hz,
                                 .decay = 2 * PI * HALF_WIDTH * gap_hz};
        filter.count += k == 0 || hz < ceiling_hz;
    }
    return filter;
}

static void set_wanted_gain(Fit *fit, int n, const Colour *colour, double hz)
{
    fit->hz[n] = hz;
    fit->gain[n] = sqrt(shep_power_at(colour->power, lesser(hz, HIGHEST_MODE_HZ)));
    fit->gain[n] *= lesser(hz / LOW_CUT_HZ, 1.0);
}

/* At the usual sample rates and above, sampling changes little. So the first fit is
 * made in continuous time, and serves them all. */
static void pose_for_high_rates(Fit *fit, const ModalFilter *filter,
                                const Colour *colour, double corner_hz)
{
    fit->points = MOST_POINTS;
    for (int n = 0; n < fit->points; n++) {
        set_wanted_gain(fit, n, colour, hz_at((n + 0.5) / POINTS_A_MODE, corner_hz));
        shep_respond(fit->rows[n], filter, fit->hz[n], 1 / fit->gain[n]);
    }
    penalise_leak(fit, filter->modes);
}

/* At a low sample rate, the loudest part of a colour may lie just below the Nyquist
 * frequency, where sampling changes the response greatly. So these fits use the sampled
 * response. Each fit serves half an octave of sample rates, and its points alternate
 * between the lowest and the highest of those rates. */
static void pose_for_low_rates(Fit *fit, const ModalFilter *filter,
                               const Colour *colour, double corner_hz)
{
    const double low_rate = filter->lowest_rate, high_rate = sqrt(2) * low_rate;
    const Sampling low = shep_sample_modes(filter, low_rate),
                   high = shep_sample_modes(filter, high_rate);
    int n = 0;
    for (; n < MOST_POINTS; n++) {
        const double hz = hz_at((n + 0.5) / POINTS_A_MODE, corner_hz);
        if (hz > FITTED_SHARE * high_rate && n >= POINTS_A_MODE * filter->count)
            break;
        const bool is_low = n % 2 == 0 && hz < FITTED_SHARE * low_rate;
        set_wanted_gain(fit, n, colour, hz);
        shep_respond_sampled(fit->rows[n], filter, is_low ? &low : &high, hz,
                             1 / fit->gain[n]);
    }
    fit->points = n;
    memset(fit->rows[n], 0, sizeof fit->rows[n]); /* there is no leak to penalise */
}

static ModalFilter fit_filter(Fit *fit, const Colour *colour, int index)
{
    const double corner_hz =
        clamp(CORNER_PITCHES * colour->pitch_hz, LOWEST_CORNER_HZ, HIGHEST_CORNER_HZ);
    const double share = exp2(-0.5 * index);
    ModalFilter filter = place_modes(corner_hz, share * HIGHEST_MODE_HZ);
    filter.lowest_rate = index == 0 ? 2 * HIGHEST_MODE_HZ : share * USUAL_SAMPLE_RATE;
    fit->weights = 2 * filter.count + 1;
    (index == 0 ? pose_for_high_rates : pose_for_low_rates)(fit, &filter, colour,
                                                            corner_hz);
    find_minimum_phase(fit);
    factorise(fit);
    double weights[MOST_WEIGHTS] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        solve(fit, weights);
        follow_phase(fit, weights);
    }
    for (size_t k = 0; k < (size_t)filter.count; k++) {
        filter.modes[k].cosine = weights[2 * k] * filter.modes[k].decay;
        filter.modes[k].sine = weights[2 * k + 1] * filter.modes[k].decay;
    }
    filter.direct = weights[fit->weights - 1];
    return filter;
}

bool shep_fit_modes(Formants *formants, const Colour *colour)
{
    Fit *const fit = malloc(sizeof *fit);
    if (!fit)
        return false;
    for (int i = 0; i < FORMANT_FITS; i++)
        formants->fits[i] = fit_filter(fit, colour, i);
    free(fit);
    return true;
}
