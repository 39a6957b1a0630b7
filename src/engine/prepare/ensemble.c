/* An ensemble, by Paul Nasca's PADsynth. Each partial of a wave is widened into a band,
 * and the bands are given random phases. One inverse FFT then makes a long loop of
 * them, which has no seam. Each harmonic wavers by itself. The strong bands have their
 * envelopes evened out, or the level would swing by several dB. */
#include "number.h"
#include "prepare/formants.h"
#include "prepare/synthesis.h"
#include "wave.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* The loop is so many of the longest transforms long. */
    TRANSFORMS = 8,
    POINTS = TRANSFORMS * LONGEST_FFT,
    TOP_BIN = POINTS / 32 * 15,
    /* The loop holds between so many periods of a layer. More would make it repeat less
     * often, and fewer would leave room for more harmonics. These leave room for 120
     * and 30. */
    FEWEST_PERIODS = 2048,
    MOST_PERIODS = 8192,
    SOURCE_BINS = LONGEST_FFT / 2,
    CELLS_A_WIDTH = 8,
    REACH_CELLS = 14,
    MOST_CELLS = 19 * 1200 * 4,
    LONGEST_BAND = 4096, /* A wider band wavers too fast to be heard to swing. */
    MOST_FAMILIES = 32,
    MOST_TRIES = 30,
    EVENING_ROUNDS = 10
};

#define MOST_LIKENESS 0.08
#define FINEST_CELL_CENTS 0.25
/* A band is cut off this many widths from its centre, where it is 37 dB down. */
#define REACH 1.75

/* These are shares of the source's power. A partial under the first is left out, and
 * one under the second starts no family. The third may be lost above the loop's top. */
#define FAINTEST_PARTIAL 1e-7
#define FAINTEST_MEMBER 1e-4f
#define MOST_LOST 1e-3

typedef struct {
    Fft *fft;
    uint64_t seed;
    double cents;
    double bins_a_source_bin;
    /* The source's spectrum with the phases that it gets here, as if it were not
     * widened. The level of its layers is predicted from that. */
    float partials[SOURCE_BINS][2];
    float source[SOURCE_BINS]; /* the power in each bin of the source, 1 in all */
    /* The power that lies below each cell. Cells are equal steps of pitch, from bin 1/2
     * up. */
    double below[MOST_CELLS + 1];
    double cell_cents;
    float magnitudes[TOP_BIN + 1];
    float bins[TOP_BIN + 1][2];
    shepard_sample points[POINTS];
} Work;

/* ---- The source's spectrum ---- */

/* A table is oversampled twice, so every other point of it is enough. It is read
 * through the interpolator, whose droop it has been emphasised for. */
static void measure_source(Work *work, const Mipmap *mipmap)
{
    int first = 0;
    while (mipmap->length >> first > 2 * LONGEST_FFT)
        first++;
    const int length = mipmap->length >> first, size = greater_int(length / 2, 4);
    Fft *const fft = work->fft;
    shep_fft_clear(fft, size);
    for (int at = 0; at < 2 * size; at += TILE) {
        float tile[TILE], room[TILE + TABLE_PADDING];
        for (int n = 0; n < TILE + TABLE_PADDING; n++)
            room[n] = mipmap->table[first][(at + n) & (length - 1)];
        shep_kernel_at(0)->resample(tile, room, 0.0, length / (2.0 * size));
        for (int n = 0; n < lesser_int(TILE, 2 * size - at); n += 2)
            fft->real[(at + n) / 2] = tile[n];
    }
    shep_fft_forward(fft, size);
    double total = TINY;
    for (int bin = 1; bin < size / 2; bin++)
        total += work->source[bin] =
            fft->real[bin] * fft->real[bin] + fft->imaginary[bin] * fft->imaginary[bin];
    for (int bin = 1; bin < size / 2; bin++)
        work->source[bin] = work->source[bin] > FAINTEST_PARTIAL * total
                                ? (float)(work->source[bin] / total)
                                : 0.0f;
}

static int choose_periods(const float *source, int source_periods)
{
    int periods = MOST_PERIODS;
    for (; periods > FEWEST_PERIODS; periods /= 2) {
        double lost = 0.0;
        for (int bin = TOP_BIN / periods * source_periods + 1; bin < SOURCE_BINS; bin++)
            lost += source[bin];
        if (lost < MOST_LOST)
            break;
    }
    return periods;
}

/* ---- The strong partials ---- */

/* Leaves a band of power 1 with an even envelope in the FFT's arrays. It is shifted
 * down to bin 0, which keeps the transforms short. */
static void make_band(Work *work, double centre, int low, int count)
{
    Fft *const fft = work->fft;
    int size = 0;
    float *const magnitudes = shep_clear_band(fft, count, &size);
    const double width = greater(work->cents / 1200, 1 / centre);
    double power = TINY;
    for (int n = 0; n < count; n++) {
        const double widths = log2((low + n) / centre) / width;
        magnitudes[n] = (float)exp2(-2 * widths * widths);
        power += magnitudes[n] * magnitudes[n];
        const double angle = 2 * PI * shep_random_turns(&work->seed);
        fft->real[n] = (float)cos(angle);
        fft->imaginary[n] = (float)sin(angle);
    }
    for (int n = 0; n < count; n++)
        magnitudes[n] /= (float)sqrt(power);
    shep_even_out(fft, size, magnitudes, EVENING_ROUNDS);
}

/* The correlation of that band with itself played backward, at the worst phase. A
 * narrow band has few bins, so chance can make this large. */
static double likeness_backward(const Fft *fft, int count)
{
    double x = 0.0, y = 0.0;
    for (int n = 0; n < count; n++) {
        x += fft->real[n] * fft->real[n] - fft->imaginary[n] * fft->imaginary[n];
        y += 2 * fft->real[n] * fft->imaginary[n];
    }
    return sqrt(x * x + y * y);
}

/* A family is a partial and its octaves. Its members coincide with each other in
 * neighbouring layers, where unrelated bands would beat. So each is the same band,
 * twice as fast as the one below. Neighbours are a quarter turn apart, so their powers
 * add. The level is then nearly the same for a speaker whose octaves are not locked. */
static void add_family(Work *work, int lowest)
{
    const double centre = lowest * work->bins_a_source_bin;
    const double reach = exp2(REACH * work->cents / 1200);
    const int low = greater_int((int)(centre / reach), 1);
    const int count = (int)ceil(centre * reach) - low + 1;
    if (count > LONGEST_BAND)
        return;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        make_band(work, centre, low, count);
        if (likeness_backward(work->fft, count) < MOST_LIKENESS)
            break;
    }
    for (int octave = 0; (low + count) << octave <= TOP_BIN; octave++) {
        const int member = lowest << octave;
        if (member >= SOURCE_BINS)
            break;
        const float gain = sqrtf(work->source[member]);
        const float x = octave % 2 ? 0.0f : gain, y = octave % 2 ? gain : 0.0f;
        for (int n = 0; n < count; n++) {
            float *const bin = work->bins[(low + n) << octave];
            bin[0] += x * work->fft->real[n] - y * work->fft->imaginary[n];
            bin[1] += x * work->fft->imaginary[n] + y * work->fft->real[n];
        }
        work->partials[member][0] += x;
        work->partials[member][1] += y;
        work->source[member] = 0.0f;
    }
}

/* Takes the strongest families out of the source. */
static void add_families(Work *work)
{
    float ceiling = INFINITY;
    for (int i = 0; i < MOST_FAMILIES; i++) {
        int bin = 0;
        for (int other = 1; other < SOURCE_BINS; other++)
            if (work->source[other] > work->source[bin] &&
                work->source[other] < ceiling)
                bin = other;
        if (work->source[bin] < FAINTEST_MEMBER)
            return;
        const int strongest = bin;
        for (int lower = bin; lower % 2 == 0; lower /= 2)
            if (work->source[lower / 2] >= FAINTEST_MEMBER)
                bin = lower / 2;
        add_family(work, bin);
        if (work->source[strongest] > 0.0f) /* It is too high or too wide. */
            ceiling = work->source[strongest];
    }
}

/* ---- The rest ---- */

static double cell_of(const Work *work, double bin)
{
    return clamp(1200 * log2(2 * bin) / work->cell_cents, 0, MOST_CELLS - 1);
}

/* The bands are Gaussian, and equally wide in cents. Working with the power below each
 * pitch loses none of it, even where a band is narrower than a bin. */
static void widen(Work *work)
{
    const double cents = work->cents, bins_a_source_bin = work->bins_a_source_bin;
    work->cell_cents = greater(cents / CELLS_A_WIDTH, FINEST_CELL_CENTS);
    for (int bin = 1; bin < SOURCE_BINS && bin * bins_a_source_bin <= TOP_BIN; bin++) {
        if (work->source[bin] == 0.0f)
            continue;
        const double angle = 2 * PI * shep_random_turns(&work->seed);
        work->partials[bin][0] = (float)(sqrtf(work->source[bin]) * cos(angle));
        work->partials[bin][1] = (float)(sqrtf(work->source[bin]) * sin(angle));
        const double centre = cell_of(work, bin * bins_a_source_bin);
        const int low = greater_int((int)centre - REACH_CELLS, 0);
        const int count = lesser_int(2 * REACH_CELLS + 1, MOST_CELLS - low);
        double shape[2 * REACH_CELLS + 1], sum = TINY;
        for (int i = 0; i < count; i++) {
            const double widths = (low + i + 0.5 - centre) * work->cell_cents /
                                  greater(cents, FINEST_CELL_CENTS);
            sum += shape[i] = exp2(-4 * lesser(widths * widths, 20.0));
        }
        for (int i = 0; i < count; i++)
            work->below[low + i + 1] += work->source[bin] * shape[i] / sum;
    }
    for (int cell = 0; cell < MOST_CELLS; cell++)
        work->below[cell + 1] += work->below[cell];
    double before = 0.0;
    for (int bin = 1; bin <= TOP_BIN; bin++) {
        const double cell = cell_of(work, bin + 0.5);
        const double *const at = work->below + (int)cell;
        const double below = at[0] + fraction(cell) * (at[1] - at[0]);
        work->magnitudes[bin] =
            below - before > 1e-15 ? (float)sqrt(below - before) : 0.0f;
        before = below;
    }
}

static void add_with_random_phases(Work *work)
{
    for (int bin = 1; bin <= TOP_BIN; bin++) {
        if (work->magnitudes[bin] == 0.0f)
            continue;
        const float angle = (float)(2 * PI * shep_random_turns(&work->seed));
        work->bins[bin][0] += work->magnitudes[bin] * cosf(angle);
        work->bins[bin][1] += work->magnitudes[bin] * sinf(angle);
    }
}

/* ---- The loop ---- */

/* The loop is longer than the longest transform, so it is made by decimation in time.
 * Transform r gives every TRANSFORMS-th point from the point r on. For that, each bin
 * is rotated by r points, and the spectrum is folded to the transform's length. */
static void make_points(Work *work)
{
    Fft *const fft = work->fft;
    for (int r = 0; r < TRANSFORMS; r++) {
        const double step_x = cos(2 * PI * r / POINTS),
                     step_y = sin(2 * PI * r / POINTS);
        double x = 1.0, y = 0.0;
        shep_fft_clear(fft, LONGEST_FFT);
        for (int bin = 0; bin <= TOP_BIN; bin++) {
            const double real = work->bins[bin][0], imaginary = work->bins[bin][1];
            fft->real[bin % LONGEST_FFT] += (float)(real * x - imaginary * y);
            fft->imaginary[bin % LONGEST_FFT] += (float)(real * y + imaginary * x);
            const double next_x = x * step_x - y * step_y;
            y = x * step_y + y * step_x;
            x = next_x;
        }
        shep_fft_inverse(fft, LONGEST_FFT);
        for (int n = 0; n < LONGEST_FFT; n++)
            work->points[n * TRANSFORMS + r] = fft->real[n];
    }
}

static void reverse(shepard_sample *points)
{
    for (int n = 1; n < POINTS / 2; n++) {
        const shepard_sample point = points[n];
        points[n] = points[POINTS - n];
        points[POINTS - n] = point;
    }
}

/* shepard_wave_new() compares only the low harmonics of so long a loop. */
static void find_overlap(Loudness *loudness, const Work *work)
{
    double products[1 + OCTAVE_LAGS] = {TINY};
    for (int bin = 1; bin < SOURCE_BINS; bin++)
        for (int m = 0; m <= OCTAVE_LAGS && bin << m < SOURCE_BINS; m++)
            products[m] += work->partials[bin][0] * work->partials[bin << m][0] +
                           work->partials[bin][1] * work->partials[bin << m][1];
    for (int m = 1; m <= OCTAVE_LAGS; m++)
        loudness->overlap[m - 1] = products[m] / products[0];
}

/* On failure, *wave may hold a part of the result. */
static bool make(shepard_wave **wave, Work *work, const shepard_wave *source)
{
    if (source)
        measure_source(work, &source->mipmap);
    else
        work->source[1] = 1.0f;
    const int source_periods = source ? source->periods : 1;
    const int periods = choose_periods(work->source, source_periods);
    work->bins_a_source_bin = (double)periods / source_periods;
    add_families(work);
    widen(work);
    add_with_random_phases(work);
    make_points(work);
    if (shepard_wave_new(wave, work->points, POINTS, 0) != SHEPARD_OK)
        return false;
    shepard_wave *const made = *wave;
    made->periods = periods;
    made->loudness.has_no_spikes = true;
    find_overlap(&made->loudness, work);
    made->moment = shepard_wave_moment(source);
    reverse(work->points);
    return shepard_wave_new(&made->backward, work->points, POINTS, 0) == SHEPARD_OK &&
           (!source || !source->formants ||
            shep_take_formants(made, source, work->partials[0]));
}

shepard_status shepard_wave_new_ensemble(shepard_wave **wave,
                                         const shepard_wave *source, double cents)
{
    if (!wave)
        return SHEPARD_NULL_POINTER;
    if (!(cents > 0.0 && cents <= SHEPARD_MAX_ENSEMBLE_CENTS))
        return SHEPARD_OUT_OF_RANGE;
    Work *const work = calloc(1, sizeof *work);
    Fft *const fft = shep_fft_new();
    shepard_wave *made = NULL;
    if (work) {
        work->fft = fft;
        work->cents = cents;
    }
    const bool is_made = work && fft && make(&made, work, source);
    free(fft);
    free(work);
    if (!is_made) {
        shepard_wave_free(made);
        return SHEPARD_OUT_OF_MEMORY;
    }
    *wave = made;
    return SHEPARD_OK;
}
