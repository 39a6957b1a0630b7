/* Checking a message's atoms and finding its array, with an error that says what was
 * expected. */
#include "message.h"

#include <limits.h>
#include <string.h>

enum { GUARD_POINTS = 3 };

Message shep_malformed(Words words, const char *expected)
{
    pd_error(words.owner, "shepard~: %s%s: expected %s", is_flag(words) ? "-" : "",
             words.name, expected);
    return (Message){.kind = MESSAGE_REFUSED};
}

Message shep_failed(const void *owner, const char *name, shepard_status status)
{
    pd_error(owner, "shepard~: %s: %s", name, shepard_status_text(status));
    return (Message){.kind = MESSAGE_REFUSED};
}

bool shep_all_floats(int argc, const t_atom *argv)
{
    for (int i = 0; i < argc; i++)
        if (argv[i].a_type != A_FLOAT)
            return false;
    return true;
}

const char *shep_first_word(Words words)
{
    return atom_getsymbolarg(0, words.argc, words.argv)->s_name;
}

bool shep_names_an_array(Words words)
{
    return !is_flag(words) && words.argc == 2 &&
           strcmp(shep_first_word(words), "array") == 0 &&
           words.argv[1].a_type == A_SYMBOL;
}

Array shep_find_array(Words words, int index, int most)
{
    t_symbol *const name = atom_getsymbolarg(index, words.argc, words.argv);
    t_garray *const array = (t_garray *)pd_findbyclass(name, garray_class);
    int count = 0;
    t_word *points = NULL;
    if (array && garray_getfloatwords(array, &count, &points) && count >= 2 &&
        count <= most)
        return (Array){points, (size_t)count};
    const char *const fault = !array      ? "no such array"
                              : count < 2 ? "too short"
                                          : "too long";
    if (most == INT_MAX)
        pd_error(words.owner,
                 "shepard~: %s: %s: %s; expected an array of 2 points or more",
                 words.name, name->s_name, fault);
    else
        pd_error(words.owner,
                 "shepard~: %s: %s: %s; expected an array of 2 to %d points",
                 words.name, name->s_name, fault, most);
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
