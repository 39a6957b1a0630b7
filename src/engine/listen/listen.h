/* Analysing a recording for freezing. A Heard is all that prepare/ learns about it. */
#ifndef SHEPARD_LISTEN_H
#define SHEPARD_LISTEN_H

#include "listen/colour.h"

typedef struct {
    shepard_moment moment; /* its position in the recording, and its pitch */
    bool is_one_cycle;     /* the whole excerpt is one period, and steady as it is */
    Analysis recorded;
    /* If formants are kept, the recorded sound is split into these two. */
    Colour colour;
    Analysis source;
} Heard;

static inline bool is_excerpt(const shepard_excerpt *excerpt)
{
    return excerpt->count >= 2 &&
           excerpt->count <= sizeof excerpt->points / sizeof *excerpt->points;
}

/* Returns false if memory runs out. */
bool shep_listen(Heard *heard, Fft *fft, const shepard_excerpt *excerpt,
                 double sample_rate, bool keeps_formants);

#endif
