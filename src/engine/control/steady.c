/* Steady spans. The rate holds, so the sweep is a polynomial, and the gains need
 * working out only every few hundred samples. */
#include "control/advance.h"

enum { LONGEST_SPAN = 4096, SHORT_SPAN = 16 };

/* The series for the sweep are accurate over this many octaves. */
#define MOST_CLIMB 0.05

/* How many octaves the layers may climb in one span, if the error of the linear gain
 * ramps is to stay some 120 dB under amp. That error grows with the square of the
 * climb, and with the curvature of the gain. The curvature is greatest either where the
 * bell is loudest within the band, or in the fade at the band edge nearer to the bell's
 * centre. */
static double finest_climb(const Span *span, Shape shape)
{
    const double low = span->floor - span->centre, high = span->ceiling - span->centre;
    const double loudest = fabs(clamp(0.0, low, high)) / span->octaves;
    const double edge = lesser(fabs(low), fabs(high)) / span->octaves;
    if (span->amp == 0.0 || loudest > shape_reach(shape))
        return MOST_CLIMB;
    /* The error is in proportion to the gain, so the climb may grow as 1 / sqrt(gain).
     * For the Gaussian bell, exp(-8 x^2), that factor is exp(4 x^2). */
    const double steepness = shape == SHAPE_GAUSS ? 4.0 : 0.0;
    const double under_bell = 4e-4 * span->octaves * exp(steepness * loudest * loudest);
    const double under_fade = 1e-3 * exp(steepness * lesser(edge * edge, 4.0));
    return lesser(lesser(under_bell, under_fade), MOST_CLIMB);
}

static int longest_span(const Steady *steady, Shape shape)
{
    const double speed = greater(fabs(steady->climb), TINY);
    const double fine = finest_climb(&steady->span, shape) / speed;
    if (fine >= TILE)
        return (int)lesser(fine, LONGEST_SPAN) / TILE * TILE;
    /* A sweep this fast spreads each layer's spectrum so widely that it masks the error
     * of a coarser ramp. */
    if (speed * TILE < 0.02)
        return TILE;
    return (int)clamp(MOST_CLIMB / speed, 1, SHORT_SPAN);
}

/* If the frequency grows by the factor exp(g) with each sample, then after m samples
 * the sweep has made
 *
 *     base / fs * (exp(g m) - 1) / (exp(g) - 1)
 *
 * turns. This is the product of base / fs, g / (exp(g) - 1) and (exp(g m) - 1) / g.
 * Both quotients are expanded as Taylor series, which also hold at a rate of 0. The
 * result is a polynomial in m, whose coefficients go in steady->sweep. */
static void prepare(Control *control)
{
    Steady *const steady = &control->steady;
    steady->climb =
        control->cycle.steps ? 0.0 : control->rate.value * control->sample_time;
    const double g = steady->climb * LN2;
    steady->sweep[0] = control->setting[SHEPARD_BASE] * control->sample_time *
                       (1 - g / 2 + g * g / 12 - g * g * g * g / 720);
    for (int i = 1; i < 4; i++)
        steady->sweep[i] = steady->sweep[i - 1] * g / (i + 1);
    steady->span = control_at_rest(control);
    if (control->notes.has_struck)
        shep_notes_plan(control, &steady->span);
    steady->longest = longest_span(steady, control->shape);
}

const Span *shep_steady_plan(Control *control)
{
    Steady *const steady = &control->steady;
    if (!steady->longest)
        prepare(control);
    /* A span that ends on a multiple of TILE splits none of the host's blocks. */
    const uint32_t grid = steady->longest >= TILE ? TILE : SHORT_SPAN;
    const int into_grid =
        steady->longest >= SHORT_SPAN ? (int)(control->clock & (grid - 1)) : 0;
    steady->frames = steady->span.frames =
        shep_cycle_limit(&control->cycle, control->rate.value * control->sample_time,
                         steady->longest - into_grid);
    if (control->notes.has_struck) {
        steady->frames = steady->span.frames =
            shep_notes_limit(control, steady->frames);
        shep_notes_plan(control, &steady->span);
    }
    steady->span.climb = steady->climb * (steady->frames - 1);
    return &steady->span;
}

void shep_steady_end(Control *control)
{
    Steady *const steady = &control->steady;
    /* This uses two more terms of the series than the kernel does, because an error
     * here would accumulate from span to span. */
    const double m = steady->done, x = steady->climb * LN2 * m;
    const double *const c = steady->sweep;
    const double turns =
        m *
        (c[0] + m * (c[1] + m * (c[2] + m * c[3] * (1 + x * (0.2 + x * (1.0 / 30))))));
    advance_past_span(control, steady->frames, steady->done, turns,
                      control->rate.value * control->sample_time * m);
    steady->frames = steady->done = 0;
}
