#include "panel.h"

#include <math.h>

typedef struct {
    t_garray *array;
    t_word *words;
    int count;
} Points;

typedef struct {
    t_float low;
    t_float high;
} Range;

static Points points_of(t_symbol *name)
{
    Points points = {.array = (t_garray *)pd_findbyclass(name, garray_class)};
    if (points.array)
        garray_getfloatwords(points.array, &points.count, &points.words);
    return points;
}

static Range range_of(Points points, int first, int count)
{
    if (!points.words || first >= points.count)
        return (Range){0, 0};
    Range range = {points.words[first].w_float, points.words[first].w_float};
    for (int n = first; n < first + count && n < points.count; n++) {
        const t_float point = points.words[n].w_float;
        range.low = point < range.low ? point : range.low;
        range.high = point > range.high ? point : range.high;
    }
    return range;
}

int shep_sound_length(t_symbol *sound)
{
    return points_of(sound).count;
}

double shep_peak_to_peak(t_symbol *sound, int first, int count)
{
    const Range range = range_of(points_of(sound), first, count);
    return (double)range.high - range.low;
}

/* The sound is cut into slices, and the outline alternates between the highest and the
 * lowest point of each slice. Pd joins the points with a line, which fills the space
 * between them. */
void shep_draw_outline(t_symbol *outline, t_symbol *sound)
{
    const Points from = points_of(sound), to = points_of(outline);
    const Range whole = range_of(from, 0, from.count);
    const double middle = ((double)whole.high + whole.low) / 2;
    const double half_height = fmax(whole.high - middle, 1e-9);
    const int slices = (to.count + 1) / 2;
    for (int n = 0; n < to.count; n++) {
        const int slice = n / 2, first = (int)((double)from.count * slice / slices);
        const Range range = range_of(from, first, from.count / slices + 1);
        const double peak = n % 2 ? range.low : range.high;
        to.words[n].w_float = (t_float)((peak - middle) / half_height);
    }
    if (to.array)
        garray_redraw(to.array);
}
