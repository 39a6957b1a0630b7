#include "control/cycle.h"

#include <math.h>

/* The caller may never take the events, so the count of cycles saturates here to avoid
 * overflow. */
enum { MOST_CYCLES = 0xffff };

/* A struck tone that is placed within this part of a step counts as being on it. */
#define NEARLY_ON_STEP 0.01

/* This part of a step is far less than a sample, and more than the rounding error that
 * the position gathers in a day. */
#define ROUNDING_STEPS 1e-7

/* Wraps a distance into [-0.5, 0.5) cycle, which is the shorter way round. */
static double shorter_way(double cycles)
{
    return fraction(cycles + 0.5) - 0.5;
}

static int present_step(const Cycle *cycle)
{
    return cycle->step < cycle->steps ? cycle->step : 0;
}

static double step_position(const Cycle *cycle, int step, double spacing)
{
    return cycle->has_scale ? fraction(cycle->semitones[step] / (12 * spacing))
                            : (double)step / cycle->steps;
}

static double target_position(const Cycle *cycle)
{
    return cycle->steps ? step_position(cycle, present_step(cycle), cycle->spacing)
                        : cycle->position;
}

static void count_cycles(Cycle *cycle, int wraps)
{
    cycle->events.cycle =
        greater_int(-MOST_CYCLES, lesser_int(cycle->events.cycle + wraps, MOST_CYCLES));
}

/* With steps, a cycle is reported when the position wraps. Without steps, it is
 * reported when the layers wrap, which a portamento can delay. */
static void move_layers(Cycle *cycle, double climb)
{
    const double target = target_position(cycle), distance = cycle->portamento.value;
    const Move move = {
        climb, distance == 0.0 ? target : fraction(target + distance / cycle->spacing)};
    const int wraps = wraps_in(move, cycle->layer_position, cycle->spacing);
    cycle->layer_position = move.position;
    if (wraps == 0)
        return;
    cycle->wraps += (uint32_t)wraps;
    if (!cycle->steps)
        count_cycles(cycle, wraps);
}

/* The step that sounds if the tone is put at `position`. A user types a step's position
 * with only a few digits, so one that falls just short of a struck step counts as on
 * it. */
static int step_at(const Cycle *cycle, double position, bool rising)
{
    const double lead = !cycle->is_struck ? 0.5
                        : rising          ? NEARLY_ON_STEP
                                          : 1 - NEARLY_ON_STEP;
    return floor_int(position * cycle->steps + lead);
}

/* The step that sounds once the position has run on to `position`, through `wraps`
 * cycles. A struck step lasts until another is reached, so a rate that wavers round 0
 * cannot strike again and again. So the old step is kept, but clamped to the two steps
 * on either side of the position. */
static int step_reached(const Cycle *cycle, double position, int wraps)
{
    if (!cycle->is_struck)
        return step_at(cycle, position, true);
    const int step_below = floor_int(position * cycle->steps + ROUNDING_STEPS);
    const int step_above = -floor_int(ROUNDING_STEPS - position * cycle->steps);
    const int old_step = cycle->step - wraps * cycle->steps;
    return greater_int(step_below, lesser_int(old_step, step_above));
}

/* Returns whether a new step begins. */
static bool move_position(Cycle *cycle, double position, int step, int wraps)
{
    const bool new_step = step + wraps * cycle->steps != cycle->step;
    cycle->position = position;
    cycle->step = step;
    if (!cycle->steps)
        return false;
    count_cycles(cycle, wraps);
    if (new_step)
        shep_cycle_announce_step(cycle);
    return new_step;
}

static bool advance_position(Cycle *cycle, double cycles)
{
    const double moved = cycle->position + cycles;
    const bool stays = moved >= 0.0 && moved < 1.0;
    const double position = stays ? moved : fraction(moved);
    const int wraps = stays ? 0 : floor_int(moved - position + 0.5);
    return move_position(cycle, position,
                         cycle->steps ? step_reached(cycle, position, wraps) : 0,
                         wraps);
}

void shep_cycle_set_steps(Cycle *cycle, int steps, const double *semitones, bool rising)
{
    cycle->steps = steps;
    cycle->has_scale = semitones && steps > 0;
    for (int i = 0; semitones && i < steps; i++)
        cycle->semitones[i] = flush_tiny(semitones[i]);
    cycle->step = step_at(cycle, cycle->position, rising);
}

void shep_cycle_start(Cycle *cycle, double position, double spacing, bool rising)
{
    cycle->spacing = spacing;
    ramp_jump(&cycle->portamento, 0.0);
    cycle->position = position;
    cycle->step = step_at(cycle, position, rising);
    cycle->layer_position = target_position(cycle);
    shep_cycle_announce_step(cycle);
}

void shep_cycle_place(Cycle *cycle, double position, bool rising)
{
    move_position(cycle, position, step_at(cycle, position, rising),
                  floor_int(cycle->position - position + 0.5));
}

void shep_cycle_announce_step(Cycle *cycle)
{
    if (!cycle->steps)
        return;
    cycle->events.step = present_step(cycle);
    cycle->strike_is_due |= cycle->is_struck;
}

double shep_cycle_follow(Cycle *cycle, int64_t frames, bool rising)
{
    const double bias = rising ? 1e-9 : -1e-9;
    const double cycles =
        shorter_way(cycle->layer_position - target_position(cycle) + bias) - bias;
    const double distance = flush_tiny(cycles * cycle->spacing);
    ramp_jump(&cycle->portamento, distance);
    if (cycle->strike_is_due)
        return 0.0;
    ramp_start(&cycle->portamento, 0.0, frames);
    if (frames > 0)
        return 0.0;
    move_layers(cycle, -distance);
    return -distance;
}

bool shep_cycle_advance(Cycle *cycle, double climb, int frames, int64_t smooth_frames,
                        bool rising, Move *move)
{
    const double cycles = climb / cycle->spacing;
    const double distance = cycle->portamento.value;
    ramp_advance(&cycle->portamento, frames);
    move->climb = cycle->portamento.value - distance;
    bool new_step = false;
    if (cycle->steps) {
        move_layers(cycle, move->climb);
        new_step = advance_position(cycle, cycles);
    } else {
        advance_position(cycle, cycles);
        move_layers(cycle, move->climb += climb);
    }
    if (new_step) {
        /* The glide lasts at most half as long as the step, so that every pitch is
         * reached. */
        const double half_a_step = frames / (2.0 * cycle->steps * fabs(cycles));
        move->climb += shep_cycle_follow(
            cycle, (int64_t)lesser((double)smooth_frames, half_a_step), rising);
    }
    move->position = cycle->layer_position;
    return new_step;
}

double shep_cycle_position_for(const Cycle *cycle, double pitch, double spacing)
{
    const double wanted = fraction(pitch / spacing);
    if (!cycle->has_scale && !(cycle->is_struck && cycle->steps))
        return wanted;
    int best = 0;
    double best_distance = 1.0;
    for (int step = 0; step < cycle->steps; step++) {
        const double distance =
            fabs(shorter_way(step_position(cycle, step, spacing) - wanted));
        if (distance < best_distance) {
            best = step;
            best_distance = distance;
        }
    }
    return (double)best / cycle->steps;
}

int shep_cycle_limit(const Cycle *cycle, double climb, int frames)
{
    const bool rising = climb > 0.0;
    double edge = rising ? 1.0 : 0.0;
    const double reach = cycle->is_struck ? 1 - ROUNDING_STEPS : 0.5;
    if (cycle->steps)
        edge =
            clamp((cycle->step + (rising ? reach : -reach)) / cycle->steps, 0.0, 1.0);
    const double distance = fabs(edge - cycle->position);
    const double speed = fabs(climb / cycle->spacing);
    return distance < speed * (frames - 1) ? (int)(distance / speed) + 1 : frames;
}
