/* Telling a live Pd from a batch run. A live Pd must never wait for the worker thread,
 * while a batch run must, so that it comes out the same each time. m_pd.h does not say
 * which of the two Pd is, so we judge by how far its logical time is ahead of the wall
 * clock.
 *
 * A live Pd computes until its audio buffer is full, and then sleeps. So it gets ahead
 * by the same amount again and again, whatever the buffer's size and however it stalls
 * in between. A batch run gets ever further ahead or behind, and does not sleep.
 *
 * The rule is therefore this. We note the peak of "ahead" in each period of 25 ms. Pd
 * is live if three windows of such periods in a row have the same peak, and if it slept
 * in each of them. The verdict holds for three seconds, or until Pd gets well past that
 * peak.
 *
 * This file knows nothing of Pd, so that it can be tested with made-up clocks. */
#ifndef SHEPARD_WORKER_PACE_H
#define SHEPARD_WORKER_PACE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    READING_MS = 5, /* of logical time, from one reading of the clocks to the next */
    READINGS_A_PERIOD = 25 / READING_MS,
    PERIODS_KEPT = 30
};

/* It starts as all zeros. */
typedef struct {
    double peaks_ms[PERIODS_KEPT]; /* of the finished periods, the latest first */
    uint32_t sleeps; /* a bit for each of those in which Pd slept, the latest lowest */
    int periods;     /* how many of them there are */
    int readings;    /* so far in the present period */
    double peak_ms;  /* so far in the present period */
    double usual_peak_ms; /* the peak by which Pd was judged to be live */
    int live_readings;    /* for how many more readings that verdict holds */
} Pace;

/* Takes one reading. `has_slept` says whether Pd slept at any time in the present
 * period. It is only used if this reading ends the period. */
void shep_note_pace(Pace *pace, double ahead_ms, bool has_slept);

static inline bool next_reading_ends_period(const Pace *pace)
{
    return pace->readings == READINGS_A_PERIOD - 1;
}

static inline bool pace_is_live(const Pace *pace)
{
    return pace->live_readings > 0;
}

#endif
