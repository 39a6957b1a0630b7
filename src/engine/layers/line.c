/* A row of speakers. With F(d) for the share of the tone's power that lies below the
 * offset d, averaged over a cycle, a layer at d stands at
 *
 *     speakers * F(d) - 1/2
 *
 * or at the nearer end of the row. The power is then spread evenly along the row, so
 * each speaker gets the same share. F never falls, so a rising layer never goes back.
 */
#include "layers/level.h"

#include "band.h"

#include <math.h>

enum { KNOTS_AN_OCTAVE = 16 };

/* A new bell can move a layer past several speakers at once, which would click. So the
 * layer takes this long for each of them. */
#define CATCH_UP_SECONDS 0.03

_Static_assert(LINE_KNOTS > KNOTS_AN_OCTAVE * 41 / 4 + 1, "the knots span the band");

/* formant_level.c keeps the sum of the layers' powers steady. So where that sum would
 * be low, all the layers that sound together are raised. Those lie `period` cells
 * apart. */
static void make_up_for_formants(double *powers, int period)
{
    for (int first = 0; first < period; first++) {
        double sum = TINY;
        for (int i = first; i < LINE_KNOTS; i += period)
            sum += powers[i];
        for (int i = first; i < LINE_KNOTS; i += period)
            powers[i] /= sum;
    }
}

/* Cell i is what lies between knot i and the next. */
static void find_knots(Bank *bank, const Span *span)
{
    Line *const line = &bank->line;
    const int period = greater_int((int)(bank->spacing * KNOTS_AN_OCTAVE), 1);
    *line =
        (Line){span->octaves, span->centre, span->floor, bank->spacing / period, {0}};
    const double band = log2(lesser(span->sample_rate / 2, CEILING_HZ) / FLOOR_HZ);
    double powers[LINE_KNOTS], sum = TINY, below = 0.0;
    for (int i = 0; i < LINE_KNOTS; i++) {
        const double above_floor = (i + 0.5) * line->step,
                     offset = span->floor + above_floor;
        const double gain =
            shep_envelope_gain(&bank->envelope,
                               (offset - span->centre) / span->octaves) *
            fade_in(above_floor * FADES_PER_OCTAVE) *
            fade_in((band - above_floor) * FADES_PER_OCTAVE);
        powers[i] = gain * gain * shep_heard_power(&bank->source, above_floor);
    }
    if (bank->source.formants)
        make_up_for_formants(powers, period);
    for (int i = 0; i < LINE_KNOTS; i++)
        sum += powers[i];
    const int speakers = bank->ring.speakers;
    for (int i = 0; i < LINE_KNOTS; below += powers[i++])
        line->places[i] = (float)clamp(speakers * below / sum - 0.5, 0, speakers - 1);
}

static float place_at(const Line *line, double offset)
{
    const double knot = clamp((offset - line->floor) / line->step, 0, LINE_KNOTS - 1);
    const int low = lesser_int((int)knot, LINE_KNOTS - 2);
    return line->places[low] +
           (float)(knot - low) * (line->places[low + 1] - line->places[low]);
}

/* Each layer goes on from where it stands, as its gain does. A silent layer may leap.
 */
void shep_plan_line(Bank *bank, const Span *span)
{
    const Line *const line = &bank->line;
    if (span->octaves != line->octaves || span->centre != line->centre ||
        span->floor != line->floor)
        find_knots(bank, span);
    Oscillators *const oscillators = &bank->oscillators;
    const float per_frame = 1.0f / (float)span->frames;
    const double catching_up = span->frames / (CATCH_UP_SECONDS * span->sample_rate);
    for (int i = 0; i < oscillators->count; i++) {
        const float end = place_at(line, bank_offset(bank, i) + span->climb);
        /* Rounding must not leave a layer creeping round an end of the row. */
        if (oscillators->gain[i] == 0.0f || fabsf(end - oscillators->place[i]) < 1e-6f)
            oscillators->place[i] = end;
        const double most =
            fabsf(end - place_at(line, bank_offset(bank, i))) + catching_up;
        oscillators->place_slope[i] =
            (float)clamp(end - oscillators->place[i], -most, most) * per_frame;
    }
    bank->ring.speed = 1.0;
}
