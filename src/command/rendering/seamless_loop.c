#include "rendering/renderer.h"

#include "loop_plan.h"
#include "report.h"

#include <math.h>

static bool cannot_loop(const Renderer *renderer, shepard_status status, double cycles)
{
    if (status == SHEPARD_LOOP_DOWNBEAT_NEEDS_GLIDE)
        return complain("--downbeat needs layers that glide an octave apart; leave out "
                        "--interval, --steps and --scale");
    if (status == SHEPARD_LOOP_DOWNBEAT_TOO_FAST)
        return complain(
            "--downbeat cannot start every loud layer on the first point: the slow "
            "ones do not get through the sample in one cycle; make the cycle "
            "longer, or --octaves fewer");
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

bool plan_loop(Renderer *renderer, Options *options)
{
    const double base_hz = options->number[SHEPARD_BASE];
    if (options->given[OPTION_DOWNBEAT])
        shepard_downbeat(renderer->start);
    if (!close_loop(renderer, options))
        return false;
    renderer->nudge_cents = 1200 * log2(options->number[SHEPARD_BASE] / base_hz);
    shepard_state state;
    shepard_describe(renderer->start, &state);
    renderer->key = loop_key(
        &state, options->number[SHEPARD_INTERVAL],
        options->given[SHEPARD_NOTE] ? options->number[SHEPARD_NOTE] : MIDDLE_C);
    return true;
}
