#include "loader.h"

#include "shepard.h"

#include <math.h>
#include <stdlib.h>

enum { POINTS_A_LINE = 500, WIDEST_EXPONENT = 100 };

void shep_clear_state(LoaderState *state)
{
    free(state->take);
    *state = (LoaderState){0};
}

static int16_t whole(double number)
{
    return (int16_t)fmin(fmax(round(number), -INT16_MAX), INT16_MAX);
}

/* This is block floating point: 16-bit integers that share one exponent. The unit is a
 * power of two, so the rounded take is restored exactly. */
bool shep_hold_take(LoaderState *state, const MonoSound *sound)
{
    int16_t *const take = malloc(sound->count * sizeof *take);
    if (!take)
        return false;
    float peak = 0;
    for (size_t n = 0; n < sound->count; n++)
        peak = fmaxf(peak, fabsf(sound->points[n]));
    int exponent = 0;
    frexpf(peak, &exponent);
    exponent -= 15;
    const double unit = ldexp(1, exponent);
    for (size_t n = 0; n < sound->count; n++)
        take[n] = whole(sound->points[n] / unit);
    shep_clear_state(state);
    *state = (LoaderState){.take = take,
                           .count = sound->count,
                           .exponent = exponent,
                           .sample_rate = sound->sample_rate};
    return true;
}

void shep_copy_take(float *points, const LoaderState *state)
{
    const double unit = ldexp(1, state->exponent);
    for (size_t n = 0; n < state->count; n++)
        points[n] = (float)(state->take[n] * unit);
}

void shep_save_state(const LoaderState *state, t_outlet *outlet, t_symbol *selector)
{
    t_atom line[1 + POINTS_A_LINE];
    if (!state->path && !state->take)
        return;
    SETSYMBOL(line, state->path ? state->path : gensym("take"));
    SETFLOAT(line + 1,
             (t_float)(state->path ? state->is_old_take : state->sample_rate));
    SETFLOAT(line + 2, (t_float)(state->path ? state->size : state->exponent));
    outlet_anything(outlet, selector, 3, line);
    SETSYMBOL(line, gensym("points"));
    for (size_t at = 0; at < state->count;) {
        int used = 1;
        for (; used <= POINTS_A_LINE && at < state->count; used++, at++)
            SETFLOAT(line + used, state->take[at]);
        outlet_anything(outlet, selector, used, line);
    }
}

static bool add_points(LoaderState *state, size_t count, const t_atom *points)
{
    if (state->path || count == 0 || state->count + count > SHEPARD_MAX_POINTS)
        return true;
    int16_t *const take = realloc(state->take, (state->count + count) * sizeof *take);
    if (!take)
        return false;
    for (size_t n = 0; n < count; n++)
        take[state->count++] = whole(atom_getfloat(points + n));
    state->take = take;
    return true;
}

bool shep_restore_state(LoaderState *state, int argc, const t_atom *argv)
{
    t_symbol *const word = atom_getsymbolarg(0, argc, argv);
    const double first = atom_getfloatarg(1, argc, argv),
                 second = atom_getfloatarg(2, argc, argv);
    if (word == gensym("points"))
        return add_points(state, (size_t)argc - 1, argv + 1);
    shep_clear_state(state);
    if (word == gensym("take"))
        *state = (LoaderState){
            .sample_rate = first,
            .exponent = (int)fmin(fmax(second, -WIDEST_EXPONENT), WIDEST_EXPONENT)};
    else if (*word->s_name)
        *state = (LoaderState){.path = word, .is_old_take = first == 1, .size = second};
    return true;
}
