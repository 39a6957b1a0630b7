#include "looping.h"

#include "report.h"

#include <math.h>

static bool cannot_loop(shepard_status status)
{
    return complain("--loop cannot loop this: %s", shepard_status_text(status));
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* The period is the fewest cycles that take a whole number of frames. */
static bool loop_cycles(Take *take, const Options *options)
{
    const uint64_t cycles = (uint64_t)options->number[OPTION_CYCLES];
    const uint64_t periods = common_divisor(take->frames, cycles);
    take->period = take->frames / periods;
    const shepard_status status =
        shepard_fit_loop(take->start, take->period, (int)(cycles / periods));
    if (status != SHEPARD_LOOP_TOO_DEEP)
        return status == SHEPARD_OK || cannot_loop(status);
    const double frames = round((double)take->frames / (double)cycles) * (double)cycles;
    return complain("--loop cannot loop this: %s; try --duration %.12g",
                    shepard_status_text(status), frames / take->sample_rate);
}

static bool make_loop(Take *take, Options *options)
{
    const shepard_status status = shepard_make_loop(take->start, &take->period);
    if (status != SHEPARD_OK)
        return cannot_loop(status);
    const double period = (double)take->period;
    const double most = floor((double)SHEPARD_MAX_SECONDS * take->sample_rate / period);
    take->frames = take->period *
                   (uint64_t)fmax(1, fmin(round((double)take->frames / period), most));
    options->number[SHEPARD_RATE] = shepard_get(take->start, SHEPARD_RATE);
    options->number[SHEPARD_BASE] = shepard_get(take->start, SHEPARD_BASE);
    return true;
}

bool plan_loop(Take *take, Options *options)
{
    return options->given[OPTION_CYCLES] ? loop_cycles(take, options)
                                         : make_loop(take, options);
}
