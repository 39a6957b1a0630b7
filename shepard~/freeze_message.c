/* The `freeze` message. */
#include "object.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

SettingResult shep_take_freeze(t_shepard *owner, int argc, const t_atom *argv)
{
    if (!shep_check_array_and_numbers(
            owner, "freeze", 1, "an array's name, then perhaps the point to begin at",
            argc, argv))
        return SETTING_MALFORMED;
    t_symbol *const name = atom_getsymbol(argv);
    const Array whole = shep_find_array(owner, "freeze", name, INT_MAX);
    if (!whole.words)
        return SETTING_MALFORMED;
    const Array array =
        whole.count < SHEPARD_STRETCH_POINTS ? shep_without_guard_points(whole) : whole;
    shepard_excerpt *const excerpt = malloc(sizeof *excerpt);
    if (!excerpt)
        return shep_failed(owner, "freeze", SHEPARD_OUT_OF_MEMORY);
    const double given = atom_getfloatarg(1, argc, argv);
    const size_t onset = argc > 1 && !isnan(given)
                             ? (size_t)fmin(fmax(given, 0), (double)array.count)
                             : SHEPARD_ANY_ONSET;
    if (shepard_take_excerpt(excerpt, &array.words->w_float, array.count,
                             sizeof(t_word) / sizeof(t_sample), onset) == SHEPARD_OK)
        return shep_order_wave(owner, excerpt);
    free(excerpt);
    pd_error(owner, "shepard~: freeze: %s: silent%s; expected some sound", name->s_name,
             onset == SHEPARD_ANY_ONSET ? "" : " at that point");
    return SETTING_MALFORMED;
}
