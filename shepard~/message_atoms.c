/* Checking a message's atoms and finding its array, with an error that says what was
 * expected. */
#include "object.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* ---- Errors ---- */

bool shep_all_floats(int argc, const t_atom *argv)
{
    for (int i = 0; i < argc; i++)
        if (argv[i].a_type != A_FLOAT)
            return false;
    return true;
}

SettingResult shep_malformed(t_shepard *owner, const char *name, const char *expected)
{
    pd_error(owner, "shepard~: %s%s: expected %s", owner ? "" : "-", name, expected);
    return SETTING_MALFORMED;
}

SettingResult shep_failed(t_shepard *owner, const char *name, shepard_status status)
{
    pd_error(owner, "shepard~: %s: %s", name, shepard_status_text(status));
    return SETTING_MALFORMED;
}

/* ---- Arrays ---- */

enum { GUARD_POINTS = 3 };

bool shep_names_an_array(int argc, const t_atom *argv)
{
    return argc == 2 &&
           strcmp(atom_getsymbolarg(0, argc, argv)->s_name, "array") == 0 &&
           argv[1].a_type == A_SYMBOL;
}

bool shep_is_array_and_numbers(int most_numbers, int argc, const t_atom *argv)
{
    return argc >= 1 && argc <= 1 + most_numbers && argv->a_type == A_SYMBOL &&
           shep_all_floats(argc - 1, argv + 1);
}

bool shep_check_array_and_numbers(t_shepard *owner, const char *message,
                                  int most_numbers, const char *expected, int argc,
                                  const t_atom *argv)
{
    if (owner && shep_is_array_and_numbers(most_numbers, argc, argv))
        return true;
    shep_malformed(owner, message,
                   owner ? expected : "a message, since a flag cannot name an array");
    return false;
}

Array shep_find_array(t_shepard *owner, const char *message, t_symbol *name, int most)
{
    t_garray *const array = (t_garray *)pd_findbyclass(name, garray_class);
    int count = 0;
    t_word *words = NULL;
    if (array && garray_getfloatwords(array, &count, &words) && count >= 2 &&
        count <= most)
        return (Array){words, (size_t)count};
    const char *const fault = !array      ? "no such array"
                              : count < 2 ? "too short"
                                          : "too long";
    if (most == INT_MAX)
        pd_error(owner, "shepard~: %s: %s: %s; expected an array of 2 points or more",
                 message, name->s_name, fault);
    else
        pd_error(owner, "shepard~: %s: %s: %s; expected an array of 2 to %d points",
                 message, name->s_name, fault, most);
    return (Array){NULL, 0};
}

/* `sinesum` and `cosinesum` write a cycle of 2^n points, with three guard points for
 * [tabosc4~]: a copy of the last point before the cycle, and copies of the first two
 * after it. The copies differ by rounding error, so they are compared with a
 * tolerance. */
Array shep_without_guard_points(Array array)
{
    const size_t length = array.count - GUARD_POINTS;
    if (array.count < 2 + GUARD_POINTS || (length & (length - 1)) != 0)
        return array;
    t_float height = 0;
    for (size_t i = 0; i < array.count; i++) {
        const t_float point = array.words[i].w_float;
        height = point > height ? point : -point > height ? -point : height;
    }
    for (size_t i = 0; i < GUARD_POINTS; i++)
        if (!(fabs((double)array.words[i].w_float - array.words[length + i].w_float) <=
              1e-4 * height))
            return array;
    return (Array){array.words + 1, length};
}
