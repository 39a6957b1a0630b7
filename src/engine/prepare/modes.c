/* The modes have fixed frequencies and widths, so the filter is stable whatever it is
 * fitted to, and its response is linear in their weights (Bank, 2008). Those are found
 * by least squares, with each error taken relative to the wanted gain. The wanted phase
 * is first the minimum phase, and then whatever the last fit gave. */
#include "prepare/modes.h"

#include "number.h"

#include <stdlib.h>

enum {
    WEIGHTS = 2 * SECTIONS + 1,
    POINTS_A_MODE = 4,
    /* Some lie above the highest mode, where the response would fold back if it were
     * left free. */
    POINTS = POINTS_A_MODE * (SECTIONS + 8),
    ROUNDS = 4
};

#define HIGHEST_MODE_HZ 18000.0
/* The modes are evenly spaced under a corner of so many times the pitch, and evenly in
 * pitch above it, as the colour's detail is. */
#define CORNER_PITCHES 4.0
#define LOWEST_CORNER_HZ 150.0
#define HIGHEST_CORNER_HZ 1500.0
/* Of a mode at half power, over the gap to the next. */
#define HALF_WIDTH 0.7
#define LOW_CUT_HZ 30.0 /* a low layer brings components down under the band */
#define RIDGE 1e-9

typedef struct {
    double real;
    double imaginary;
} Complex;

typedef struct {
    double hz[POINTS];
    double gain[POINTS];
    Complex direction[POINTS]; /* of the wanted response, with a size of 1 */
    Complex rows[POINTS + 1]
                [WEIGHTS];           /* each weight's response, over the wanted gain */
    double factor[WEIGHTS][WEIGHTS]; /* Cholesky's, of the normal equations */
} Fit;

/* The frequency at a place on the modes' scale, on which they are 1 apart. */
static double hz_at(double place, double corner_hz)
{
    return corner_hz * expm1(log1p(HIGHEST_MODE_HZ / corner_hz) * place / SECTIONS);
}

/* The response to each weight: a mode's cosine and sine, and last the direct path. The
 * modes' are scaled by their decay, so that all are of one size. */
static void respond(Complex *row, const Mode *modes, double hz, double scale)
{
    const double w = 2 * PI * hz;
    for (int k = 0; k < SECTIONS; k++, row += 2) {
        const double d = modes[k].decay, s = modes[k].speed;
        /* (d + i w) and s, each over (d + i w)^2 + s^2 */
        const double x = d * d - w * w + s * s, y = 2 * d * w;
        const double over = scale * d / (x * x + y * y);
        row[0] = (Complex){(d * x + w * y) * over, (w * x - d * y) * over};
        row[1] = (Complex){s * x * over, -s * y * over};
    }
    *row = (Complex){scale, 0.0};
}

static Complex weigh(const Complex *row, const double *weights)
{
    Complex sum = {0.0, 0.0};
    for (int i = 0; i < WEIGHTS; i++) {
        sum.real += weights[i] * row[i].real;
        sum.imaginary += weights[i] * row[i].imaginary;
    }
    return sum;
}

static double dot(Complex a, Complex b)
{
    return a.real * b.real + a.imaginary * b.imaginary;
}

/* Bode's relation, for a log gain that moves in a step between each two points. */
static void find_minimum_phase(Fit *fit)
{
    double phases[POINTS] = {0};
    for (int j = 1; j < POINTS; j++) {
        const double step = log(fit->gain[j] / fit->gain[j - 1]) / PI;
        const double edge = (fit->hz[j] + fit->hz[j - 1]) / 2;
        for (int n = 0; n < POINTS; n++)
            phases[n] += step * log(fabs((edge + fit->hz[n]) / (edge - fit->hz[n])));
    }
    for (int n = 0; n < POINTS; n++)
        fit->direction[n] = (Complex){cos(phases[n]), sin(phases[n])};
}

/* Sampling at the period T adds a leak of about w T^2 / 12 times the jump with which
 * the impulse response begins. It would swamp the weak low end of a bright sound. So
 * that jump is one more error to keep small, in a last row. */
static void penalise_leak(Fit *fit, const Mode *modes)
{
    double squares = 0.0;
    for (int n = 0; n < POINTS_A_MODE * SECTIONS; n++)
        squares += pow(2 * PI * fit->hz[n] / fit->gain[n], 2);
    const double weight = sqrt(squares) / (12 * USUAL_SAMPLE_RATE * USUAL_SAMPLE_RATE);
    for (int i = 0; i < WEIGHTS; i++) {
        const bool is_cosine = i % 2 == 0 && i < 2 * SECTIONS;
        fit->rows[POINTS][i] =
            (Complex){is_cosine ? weight * modes[i / 2].decay : 0.0, 0.0};
    }
}

static void factorise(Fit *fit)
{
    for (int i = 0; i < WEIGHTS; i++) {
        for (int j = 0; j <= i; j++) {
            double sum = 0.0;
            for (int n = 0; n <= POINTS; n++)
                sum += dot(fit->rows[n][i], fit->rows[n][j]);
            /* This keeps rounding from making a pivot negative. */
            sum *= i == j ? 1 + RIDGE : 1;
            for (int k = 0; k < j; k++)
                sum -= fit->factor[i][k] * fit->factor[j][k];
            fit->factor[i][j] = i == j ? sqrt(sum) : sum / fit->factor[j][j];
        }
    }
}

static void solve(const Fit *fit, double *weights)
{
    for (int i = 0; i < WEIGHTS; i++) {
        double sum = 0.0;
        for (int n = 0; n < POINTS; n++)
            sum += dot(fit->rows[n][i], fit->direction[n]);
        for (int k = 0; k < i; k++)
            sum -= fit->factor[i][k] * weights[k];
        weights[i] = sum / fit->factor[i][i];
    }
    for (int i = WEIGHTS - 1; i >= 0; i--) {
        for (int k = i + 1; k < WEIGHTS; k++)
            weights[i] -= fit->factor[k][i] * weights[k];
        weights[i] /= fit->factor[i][i];
    }
}

static void follow_phase(Fit *fit, const double *weights)
{
    for (int n = 0; n < POINTS; n++) {
        const Complex got = weigh(fit->rows[n], weights);
        const double size = sqrt(dot(got, got)) + TINY;
        fit->direction[n] = (Complex){got.real / size, got.imaginary / size};
    }
}

bool shep_fit_modes(Formants *formants, const Colour *colour)
{
    Fit *const fit = malloc(sizeof *fit);
    if (!fit)
        return false;
    const double corner_hz =
        clamp(CORNER_PITCHES * colour->pitch_hz, LOWEST_CORNER_HZ, HIGHEST_CORNER_HZ);
    Mode *const modes = formants->modes;
    for (int k = 0; k < SECTIONS; k++) {
        modes[k].speed = 2 * PI * hz_at(k + 0.5, corner_hz);
        modes[k].decay =
            2 * PI * HALF_WIDTH * (hz_at(k + 1, corner_hz) - hz_at(k, corner_hz));
    }
    for (int n = 0; n < POINTS; n++) {
        fit->hz[n] = hz_at((n + 0.5) / POINTS_A_MODE, corner_hz);
        fit->gain[n] =
            sqrt(shep_power_at(colour->power, lesser(fit->hz[n], HIGHEST_MODE_HZ)));
        fit->gain[n] *= lesser(fit->hz[n] / LOW_CUT_HZ, 1.0);
        respond(fit->rows[n], modes, fit->hz[n], 1 / fit->gain[n]);
    }
    find_minimum_phase(fit);
    penalise_leak(fit, modes);
    factorise(fit);
    double weights[WEIGHTS];
    for (int round = 0; round < ROUNDS; round++) {
        solve(fit, weights);
        follow_phase(fit, weights);
    }
    for (size_t k = 0; k < SECTIONS; k++) {
        modes[k].cosine = weights[2 * k] * modes[k].decay;
        modes[k].sine = weights[2 * k + 1] * modes[k].decay;
    }
    formants->direct = weights[WEIGHTS - 1];
    free(fit);
    return true;
}

double shep_filter_power(const Formants *formants, double hz)
{
    Complex row[WEIGHTS];
    double weights[WEIGHTS];
    for (size_t k = 0; k < SECTIONS; k++) {
        weights[2 * k] = formants->modes[k].cosine / formants->modes[k].decay;
        weights[2 * k + 1] = formants->modes[k].sine / formants->modes[k].decay;
    }
    weights[WEIGHTS - 1] = formants->direct;
    respond(row, formants->modes, hz, 1.0);
    const Complex response = weigh(row, weights);
    return dot(response, response);
}
