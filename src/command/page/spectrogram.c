/* No single window length suits the whole picture. The low layers need a long window to
 * be resolved, and in that time the high layers sweep over hundreds of bins. So this is
 * a multi-resolution STFT: each row reads an FFT whose length suits the row's
 * frequency. That FFT is taken of a decimated copy of the sound, where the row is low
 * enough. */
#include "page/spectrogram.h"

#include "page/octaves.h"
#include "report.h"

#include <kiss_fftr.h>
#include <math.h>
#include <stdlib.h>

#define HIGHEST_HZ 24000.0
#define LONGEST_WINDOW_SECONDS 1.5
#define LEAD_SECONDS 1.0 /* more than half of the longest window */
#define SETTLING_GLIDES 5
#define MEASURED_SECONDS 24.0

/* A column is a snapshot. If the columns lay too far apart, a rising glide could look
 * like a falling one, as a wheel does in a film. So a cycle gets this many, if it can.
 */
#define COLUMNS_A_CYCLE 16
#define USUAL_COLUMN_SECONDS 0.005
#define FINEST_COLUMN_SECONDS 0.001
#define COARSEST_COLUMN_SECONDS 0.025 /* for a sound whose cycles are not all alike */

enum { MOST_COLUMNS = 2400, BANDS = 27, STEPS_A_WINDOW = 48, SHORTEST_HALVED = 128 };

/* The rows that share one length of FFT. */
typedef struct {
    kiss_fftr_cfg fft;
    float *window;
    int first_row;
    int end_row;
    int tier;       /* the tier of the decimation pyramid that it reads */
    int64_t centre; /* the sample that it was last run on */
} Band;

struct Analyser {
    double sample_rate;
    int64_t size;  /* a power of 2 that holds any window */
    int64_t added; /* samples so far */
    int column;
    Octaves history;
    float *input;
    kiss_fft_cpx *bins;
    Band bands[BANDS];
};

static double row_hz(double row)
{
    return LOWEST_HZ * exp2(row / ROWS_AN_OCTAVE);
}

/* 32, 48, 64, 96 ... 262144 */
static int size_of_band(int index)
{
    return (32 + index % 2 * 16) << index / 2;
}

static int band_for(double hz, const Options *options)
{
    const double *const number = options->number;
    /* A layer here sweeps at `sweep` Hz a second. A window of `short_enough` seconds
     * smears its peak by less than 1 dB. A window of `long_enough` seconds puts 22 bins
     * between it and the next layer. The longer of the two is used. */
    const double sweep = hz * fabs(number[SHEPARD_RATE]) * M_LN2;
    const double short_enough = 2.4 / sqrt(fmax(sweep, 1e-9));
    const double long_enough = 22 / (hz * (exp2(number[SHEPARD_INTERVAL] / 12) - 1));
    const double seconds =
        fmin(fmax(short_enough, long_enough), LONGEST_WINDOW_SECONDS);
    int index = BANDS - 1;
    while (index > 0 && size_of_band(index) > seconds * number[OPTION_SAMPLE_RATE])
        index--;
    return index;
}

/* The window is the four-term Blackman-Harris, scaled so that a sine of amplitude 1
 * reads 1. */
static bool open_band(Band *band, int length, double sample_rate)
{
    /* The window's main lobe reaches four bins past the last row. */
    const double top = row_hz(band->end_row) / sample_rate + 6.0 / length;
    while (ldexp(top, band->tier + 1) < CLEAN_SHARE &&
           length >> (band->tier + 1) >= SHORTEST_HALVED)
        band->tier++;
    const int size = length >> band->tier;
    band->fft = kiss_fftr_alloc(size, 0, NULL, NULL);
    band->window = malloc((size_t)size * sizeof(float));
    for (int n = 0; band->window && n < size; n++) {
        const double a = 2 * M_PI * n / size;
        const double shape =
            0.35875 - 0.48829 * cos(a) + 0.14128 * cos(2 * a) - 0.01168 * cos(3 * a);
        band->window[n] = (float)(2 * shape / (0.35875 * size));
    }
    return band->fft && band->window;
}

static bool moves_in_steps(const Options *options)
{
    return options->number[SHEPARD_RATE] != 0.0 &&
           (options->number[SHEPARD_STEPS] > 0 || options->scale_count);
}

/* A recording or noise does not keep time with the cycle, unless it is struck in steps.
 * A single struck note never comes again. */
static bool are_cycles_alike(const Options *options)
{
    return options->number[SHEPARD_STRIKE] > 0 ? moves_in_steps(options)
                                               : !plays_long_loop(options);
}

/* A sound that is too long for MOST_COLUMNS is measured only at its start. Notes are
 * brief, so a struck cycle counts as repeating only if it can be measured in detail. */
static void plan_columns(Spectrogram *spectrogram, const Options *options)
{
    const double *const number = options->number;
    const double speed = fabs(number[SHEPARD_RATE]), duration = number[OPTION_DURATION];
    const double cycle = speed > 0.0 ? number[SHEPARD_INTERVAL] / 12 / speed : 1.0;
    const double widest_column = fmax(cycle / COLUMNS_A_CYCLE, FINEST_COLUMN_SECONDS);
    const double longest_whole =
        MOST_COLUMNS * fmin(widest_column, COARSEST_COLUMN_SECONDS);
    const double opening = fmin(MEASURED_SECONDS, longest_whole);
    double measured = duration;
    if (are_cycles_alike(options) &&
        (number[SHEPARD_STRIKE] == 0 || cycle < longest_whole)) {
        /* The part that is repeated begins after a lead, so that none of its windows
         * reaches back to the start of the sound. Glides between steps may overlap, and
         * then take several glide times to settle. */
        const double lead = LEAD_SECONDS + moves_in_steps(options) * SETTLING_GLIDES *
                                               number[SHEPARD_SMOOTH] / 1000;
        const double repeat = cycle * fmax(1, floor((opening - lead) / cycle));
        if (duration > repeat + lead + LEAD_SECONDS) {
            measured = lead + repeat;
            spectrogram->repeat_seconds = repeat;
        }
    } else if (duration > longest_whole) {
        measured = opening;
    }
    spectrogram->columns = (int)fmin(
        ceil(measured / fmin(widest_column, USUAL_COLUMN_SECONDS)), MOST_COLUMNS);
    spectrogram->column_seconds = measured / spectrogram->columns;
}

static bool open_analyser(Spectrogram *spectrogram, const Options *options)
{
    const double sample_rate = options->number[OPTION_SAMPLE_RATE];
    plan_columns(spectrogram, options);
    spectrogram->rows =
        (int)(ROWS_AN_OCTAVE * log2(fmin(sample_rate / 2, HIGHEST_HZ) / LOWEST_HZ));
    spectrogram->levels =
        calloc((size_t)spectrogram->columns, (size_t)spectrogram->rows);
    Analyser *const analyser = spectrogram->analyser = calloc(1, sizeof *analyser);
    if (!spectrogram->levels || !analyser)
        return false;
    for (int row = 0; row < spectrogram->rows; row++) {
        Band *const band = &analyser->bands[band_for(row_hz(row), options)];
        band->first_row = band->end_row ? band->first_row : row;
        band->end_row = row + 1;
    }
    int tiers = 1;
    for (int index = 0; index < BANDS; index++) {
        Band *const band = &analyser->bands[index];
        if (band->end_row && !open_band(band, size_of_band(index), sample_rate))
            return false;
        tiers = band->tier < tiers ? tiers : band->tier + 1;
    }
    const size_t size =
        (size_t)size_of_band((band_for(LOWEST_HZ, options) + 1) / 2 * 2);
    analyser->sample_rate = sample_rate;
    analyser->size = (int64_t)size;
    analyser->input = calloc(size, sizeof(float));
    analyser->bins = calloc(size / 2 + 1, sizeof(kiss_fft_cpx));
    return octaves_open(&analyser->history, tiers, 2 * analyser->size) &&
           analyser->input && analyser->bins;
}

static double power_of(kiss_fft_cpx bin)
{
    return (double)bin.r * bin.r + (double)bin.i * bin.i + 1e-20;
}

/* The highest level between the fractional bins `low` and `high`. It is found by
 * parabolic interpolation, in dB, through the loudest bin there and its neighbours. */
static uint8_t level_between(const kiss_fft_cpx *bins, int last_bin, double low,
                             double high)
{
    int top = (int)fmin(fmax(round(low), 1), last_bin - 1);
    for (int k = top + 1; k < high + 0.5 && k < last_bin; k++)
        top = power_of(bins[k]) > power_of(bins[top]) ? k : top;
    const double left = 10 * log10(power_of(bins[top - 1]));
    const double middle = 10 * log10(power_of(bins[top]));
    const double right = 10 * log10(power_of(bins[top + 1]));
    const double slope = (right - left) / 2,
                 bend = fmin(left - 2 * middle + right, -1e-9);
    const double wanted = fmin(fmax(-slope / bend, low - top), high - top);
    const double x = fmin(fmax(wanted, -0.5), 0.5);
    const double db = middle + x * (slope + x * bend / 2);
    return (uint8_t)fmin(fmax(round((db - FLOOR_DB) / DB_STEP), 0), UINT8_MAX);
}

static void measure_column(Spectrogram *spectrogram, int64_t centre)
{
    Analyser *const analyser = spectrogram->analyser;
    uint8_t *const levels =
        spectrogram->levels + (size_t)analyser->column * (size_t)spectrogram->rows;
    for (int index = 0; index < BANDS; index++) {
        Band *const band = &analyser->bands[index];
        const int length = size_of_band(index), size = length >> band->tier;
        /* A long window hardly moves from one column to the next. Until it has moved by
         * 1 / STEPS_A_WINDOW of its length, the last column's levels are copied. */
        if (!band->fft ||
            (analyser->column > 0 && centre - band->centre < length / STEPS_A_WINDOW)) {
            for (int row = band->first_row; row < band->end_row; row++)
                levels[row] = levels[row - spectrogram->rows];
            continue;
        }
        band->centre = centre;
        const int64_t first = ((2 * centre >> band->tier) + 1 - size) >> 1;
        for (int n = 0; n < size; n++)
            analyser->input[n] =
                band->window[n] * octaves_at(&analyser->history, band->tier, first + n);
        kiss_fftr(band->fft, analyser->input, analyser->bins);
        const double bins_a_hz = length / analyser->sample_rate;
        for (int row = band->first_row; row < band->end_row; row++)
            levels[row] =
                level_between(analyser->bins, size / 2, row_hz(row) * bins_a_hz,
                              row_hz(row + 1) * bins_a_hz);
    }
    analyser->column++;
}

static void add_samples(Spectrogram *spectrogram, const float *samples, size_t count)
{
    Analyser *const analyser = spectrogram->analyser;
    const float *const end = samples + count;
    while (analyser->column < spectrogram->columns) {
        const int64_t centre =
            (int64_t)((analyser->column + 0.5) * spectrogram->column_seconds *
                      analyser->sample_rate);
        for (; analyser->added < centre + analyser->size; analyser->added++) {
            if (samples == end)
                return;
            octaves_add(&analyser->history, analyser->added, *samples++);
        }
        measure_column(spectrogram, centre);
    }
}

/* Windows reach past both ends of the sound. There they find silence or, in a loop, its
 * other end. */
bool spectrogram_measure(Spectrogram *spectrogram, const Options *options,
                         Renderer *renderer)
{
    if (!open_analyser(spectrogram, options))
        return false;
    Analyser *const analyser = spectrogram->analyser;
    const bool loops = options->given[OPTION_LOOP];
    const int64_t period = (int64_t)renderer->period;
    if (loops)
        analyser->added = -((analyser->size + period - 1) / period * period);
    /* The page applies the fades itself to a picture that repeats. */
    if (spectrogram->repeat_seconds > 0.0)
        renderer->fade_in = renderer->fade_out = 0;
    renderer_rewind(renderer);
    while (analyser->column < spectrogram->columns) {
        if (loops && renderer->played == renderer->frames)
            renderer_rewind(renderer);
        float sum[CHUNK_FRAMES] = {0};
        const size_t count = renderer_next(renderer);
        for (int j = 0; j < renderer->channels; j++)
            for (size_t n = 0; n < count; n++)
                sum[n] += (float)(renderer->chunk[j][n] * renderer->gain);
        add_samples(spectrogram, sum, count ? count : CHUNK_FRAMES);
        show_progress("Drawing", (double)analyser->column / spectrogram->columns);
    }
    return true;
}

void spectrogram_close(Spectrogram *spectrogram)
{
    Analyser *const analyser = spectrogram->analyser;
    free(spectrogram->levels);
    if (!analyser)
        return;
    for (int index = 0; index < BANDS; index++) {
        kiss_fftr_free(analyser->bands[index].fft);
        free(analyser->bands[index].window);
    }
    octaves_close(&analyser->history);
    free(analyser->input);
    free(analyser->bins);
    free(analyser);
}
