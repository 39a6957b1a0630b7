/* Copying the part of a recording that freezing needs. This is the quick half of the
 * work: it allocates nothing, and of a long recording it reads only a little. */
#include "listen/moment.h"
#include "number.h"

#include <string.h>

enum {
    STRETCH = SHEPARD_STRETCH_POINTS,
    MOST_STRETCHES = SHEPARD_MAX_POINTS / STRETCH,
    PROBES = 128 /* how many points are read to estimate a stretch's loudness */
};

typedef struct {
    const shepard_sample *points;
    size_t count;
    size_t stride;
} Recording;

static size_t at_most(size_t count, size_t most)
{
    return count < most ? count : most;
}

static Recording part_of(Recording whole, size_t start, size_t most)
{
    return (Recording){whole.points + start * whole.stride,
                       at_most(whole.count - start, most), whole.stride};
}

static bool is_flat(Recording part)
{
    const double first = finite_or_zero(part.points[0]);
    for (size_t n = 1; n < part.count; n++)
        if (finite_or_zero(part.points[n * part.stride]) != first)
            return false;
    return true;
}

/* Estimates loudness from the absolute differences between successive probes. The
 * probes are unevenly spaced, so that no tone can have the same value at all of them. A
 * short sound can still fall between two probes, and `every_point` is for that case. */
static double loudness_of(Recording part, bool every_point)
{
    const size_t count = every_point ? part.count : PROBES;
    double sum = 0.0, before = finite_or_zero(part.points[0]) / 2;
    for (size_t i = 1; i < count; i++) {
        const size_t place = i * (STRETCH / PROBES) + i * i * 97 % (STRETCH / PROBES);
        const size_t n = every_point ? i : place;
        if (n >= part.count)
            break;
        const double point = finite_or_zero(part.points[n * part.stride]) / 2;
        sum += (point > before ? point - before : before - point) / STRETCH;
        before = point;
    }
    return sum;
}

/* Fills `starts` with the loudest stretches, in the recording's order. Returns how many
 * it chose. */
static int choose_stretches(size_t *starts, Recording whole, bool every_point)
{
    double loudness[MOST_STRETCHES];
    const size_t count = (whole.count + STRETCH - 1) / STRETCH;
    for (size_t i = 0; i < count; i++)
        loudness[i] = loudness_of(part_of(whole, i * STRETCH, STRETCH), every_point);
    int chosen = 0;
    for (size_t i = 0; i < count; i++) {
        int louder = 0;
        for (size_t j = 0; j < count; j++)
            louder +=
                loudness[j] > loudness[i] || (loudness[j] == loudness[i] && j < i);
        if (loudness[i] > 0.0 && louder < SHEPARD_STRETCHES)
            starts[chosen++] = i * STRETCH;
    }
    return chosen;
}

/* A short recording is taken whole, except for its silent stretches. Of a long
 * recording, the loudest stretches are taken. */
static int find_stretches(size_t *starts, Recording whole)
{
    int chosen = 0;
    if (whole.count > (size_t)SHEPARD_STRETCHES * STRETCH) {
        chosen = choose_stretches(starts, whole, false);
        return chosen ? chosen : choose_stretches(starts, whole, true);
    }
    for (size_t start = 0; start < whole.count; start += STRETCH)
        if (!is_flat(part_of(whole, start, STRETCH)))
            starts[chosen++] = start;
    return chosen;
}

shepard_status shepard_take_excerpt(shepard_excerpt *excerpt,
                                    const shepard_sample *points, size_t count,
                                    size_t stride, size_t onset)
{
    if (!excerpt || !points)
        return SHEPARD_NULL_POINTER;
    if (count < 2 || stride < 1)
        return SHEPARD_OUT_OF_RANGE;
    Recording whole = {points, count, stride};
    size_t starts[SHEPARD_STRETCHES] = {0};
    int stretches = 0;
    if (onset == SHEPARD_ANY_ONSET) {
        whole = part_of(whole, 0, SHEPARD_MAX_POINTS);
        stretches = find_stretches(starts, whole);
    } else {
        starts[0] = at_most(onset, count - at_most(count, MOMENT_POINTS));
        stretches = !is_flat(part_of(whole, starts[0], MOMENT_POINTS));
    }
    if (stretches == 0)
        return SHEPARD_SILENT;
    memcpy(excerpt->starts, starts, sizeof starts);
    excerpt->has_onset = onset != SHEPARD_ANY_ONSET;
    excerpt->count = 0;
    for (int i = 0; i < stretches; i++) {
        const Recording part = part_of(whole, starts[i], STRETCH);
        shepard_sample *const to = excerpt->points + excerpt->count;
        for (size_t n = 0; n < part.count; n++)
            to[n] = part.points[n * stride];
        excerpt->count += part.count;
    }
    return SHEPARD_OK;
}
