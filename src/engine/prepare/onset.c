/* A note begins where it first comes within 30 dB of its peak. But hiss or a tick in
 * front of it may reach that too. So we find the point at which the note has surely
 * begun, and go back from there to the last quiet stretch. A slow attack has no such
 * stretch, and is kept whole. The times in the comments are for 44.1 kHz. */
#include "prepare/onset.h"

#include "number.h"

#include <math.h>

#define AUDIBLE 0.0316f      /* -30 dB */
#define SURELY_THE_NOTE 0.1f /* -20 dB */

/* Hiss holds its level. An attack that grows evenly from -30 to -20 dB is 1.5 times as
 * high in its second third as in its first. */
#define STEADY_RATIO 1.25f
/* The mean peak of a window of Gaussian noise is 3.2 standard deviations. This factor
 * makes that 5, which one point in a million passes. */
#define ABOVE_HISS 1.6f

enum {
    REST_POINTS = 2048, /* two periods of mains hum, whose mean is the level at rest */
    WINDOW = 512,       /* half a period of mains hum, at least */
    QUIET_POINTS = 1024 /* 23 ms: half a period of the lowest note */
};

/* Removing the recording's mean may have lifted the silence in front. So every height
 * is measured from `rest`. */
typedef struct {
    const float *points;
    int count;
    float rest;
} Front;

static float height_at(Front front, int n)
{
    return fabsf(front.points[n] - front.rest);
}

static int first_as_high_as(Front front, float height)
{
    int n = 0;
    while (n < front.count - 1 && height_at(front, n) < height)
        n++;
    return n;
}

static float mean_peak(Front front, int from, int windows)
{
    float sum = 0.0f;
    for (int i = 0; i < windows; i++) {
        float peak = 0.0f;
        for (int n = 0; n < WINDOW; n++)
            peak = fmaxf(peak, height_at(front, from + i * WINDOW + n));
        sum += peak;
    }
    return sum / (float)windows;
}

/* The height that the note must pass, if the points between `from` and `to` come before
 * it. Their last third is not measured, since it may hold the start of the attack. */
static float threshold_for(Front front, int from, int to)
{
    const int third = (to - from) / WINDOW / 3;
    if (third < 1)
        return AUDIBLE;
    const float early = mean_peak(front, from, third);
    const float later = mean_peak(front, from + third * WINDOW, third);
    const float above = ABOVE_HISS * fmaxf(early, later);
    const bool is_hiss = later < STEADY_RATIO * early && above < SURELY_THE_NOTE;
    return is_hiss ? fmaxf(above, AUDIBLE) : AUDIBLE;
}

int shep_first_point_of_note(const float *points, int count)
{
    const int first = first_as_high_as((Front){points, count, points[0]}, AUDIBLE);
    if (count < REST_POINTS)
        return first;
    Front front = {points, count, 0.0f};
    for (int n = 0; n < REST_POINTS; n++)
        front.rest += points[n] / REST_POINTS;
    const int sure = first_as_high_as(front, SURELY_THE_NOTE);
    const float threshold = threshold_for(front, first, sure);
    int begins = sure;
    for (int n = sure; n >= first; n--) {
        if (height_at(front, n) >= threshold)
            begins = n;
        else if (begins - n >= QUIET_POINTS)
            return begins;
    }
    return first;
}
