#include "rendering/renderer.h"

#include "loop_plan.h"
#include "report.h"

#include <math.h>

enum {
    /* The output frame in which a sample's first point is heard. The engine's
     * decimation filter delays the sound by 14 frames, but the phase has already
     * advanced by one frame when the first is played. A static loop begins one more
     * frame along, which skip_delay() allows for. */
    FIRST_POINT_FRAME = 13
};

#define FAINT_LAYER 0.25 /* 12 dB under the loudest */

static bool cannot_loop(const Renderer *renderer, shepard_status status, double cycles)
{
    if (status != SHEPARD_LOOP_TOO_DEEP)
        return complain("--loop cannot loop this: %s", shepard_status_text(status));
    const double frames = round((double)renderer->frames / cycles) * cycles;
    return complain("--loop cannot loop this: %s; try --duration %.12g",
                    shepard_status_text(status), frames / renderer->sample_rate);
}

static bool close_loop(Renderer *renderer, Options *options)
{
    double *const number = options->number;
    const int cycles = options->given[OPTION_CYCLES] ? (int)number[OPTION_CYCLES] : 0;
    const LoopPlan plan =
        plan_loop_of(renderer->start, renderer->sample_rate, renderer->frames, cycles);
    if (plan.status != SHEPARD_OK)
        return cannot_loop(renderer, plan.status, fmax(cycles, 1));
    renderer->frames = plan.frames;
    renderer->period = plan.period;
    number[OPTION_DURATION] = (double)plan.frames / renderer->sample_rate;
    number[SHEPARD_RATE] = shepard_get(renderer->start, SHEPARD_RATE);
    number[SHEPARD_BASE] = shepard_get(renderer->start, SHEPARD_BASE);
    return true;
}

/* ---- The downbeat ----
 *
 * In a loop, each layer begins with a phase in proportion to its frequency. Let the
 * frequencies grow by the factor g with each frame. A layer that makes v passes through
 * the sample in its first frame then begins at a phase of v / |g - 1| passes. We choose
 * the position at which that phase is a power of two. Every layer whose phase is 1 or
 * more then begins on a whole pass, which is the sample's first point. */

static double passes_at(const Renderer *renderer, double hz)
{
    const double climb =
        shepard_get(renderer->start, SHEPARD_RATE) / renderer->sample_rate;
    return hz / renderer->layer_sound.periods / renderer->sample_rate /
           fabs(expm1(M_LN2 * climb));
}

static bool has_slow_layers(const Renderer *renderer)
{
    shepard_state state;
    shepard_describe(renderer->start, &state);
    double slow = 0.0, loudest = 0.0;
    for (int i = 0; i < state.layer_count; i++) {
        loudest = fmax(loudest, state.gain[i]);
        if (passes_at(renderer, state.frequency_hz[i]) < 0.75)
            slow = fmax(slow, state.gain[i]);
    }
    return slow > FAINT_LAYER * loudest;
}

static bool find_downbeat(Renderer *renderer, Options *options)
{
    const double *const number = options->number;
    if (number[SHEPARD_INTERVAL] != 12 || number[SHEPARD_STEPS] > 0 ||
        options->scale_count)
        return complain("--downbeat needs layers that glide an octave apart; leave out "
                        "--interval, --steps and --scale");
    shepard_set(renderer->start, SHEPARD_POSITION,
                -log2(passes_at(renderer, number[SHEPARD_BASE])));
    if (!close_loop(renderer, options))
        return false;
    return !has_slow_layers(renderer) ||
           complain(
               "--downbeat cannot start every loud layer on the first point: the slow "
               "ones do not get through the sample in one cycle; make the cycle "
               "longer, or --octaves fewer");
}

/* Skips the frames by which the engine's filter delays the sound. This rotates the
 * loop, so that the file begins on the sample's first point. */
static void skip_delay(Renderer *renderer, bool is_static)
{
    float *outputs[SHEPARD_MAX_CHANNELS];
    for (int j = 0; j < renderer->channels; j++)
        outputs[j] = renderer->chunk[j];
    shepard_render(renderer->start, NULL, outputs, FIRST_POINT_FRAME - is_static);
}

bool plan_loop(Renderer *renderer, Options *options)
{
    const double base_hz = options->number[SHEPARD_BASE];
    if (!close_loop(renderer, options))
        return false;
    renderer->nudge_cents = 1200 * log2(options->number[SHEPARD_BASE] / base_hz);
    shepard_state state;
    shepard_describe(renderer->start, &state);
    renderer->key = loop_key(
        &state, options->number[SHEPARD_INTERVAL],
        options->given[SHEPARD_NOTE] ? options->number[SHEPARD_NOTE] : MIDDLE_C);
    if (!options->given[OPTION_DOWNBEAT])
        return true;
    /* A static tone's layers already start at the sample's first point. */
    const bool is_static = options->number[SHEPARD_RATE] == 0.0;
    if (!is_static && !find_downbeat(renderer, options))
        return false;
    skip_delay(renderer, is_static);
    return true;
}
