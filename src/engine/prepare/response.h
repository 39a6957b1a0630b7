/* The frequency response of a modal filter. It is linear in the modes' weights, so it
 * is given as a row with one entry for each weight. */
#ifndef SHEPARD_RESPONSE_H
#define SHEPARD_RESPONSE_H

#include "wave.h"

enum { MOST_WEIGHTS = 2 * SECTIONS + 1 };

typedef struct {
    double real;
    double imaginary;
} Complex;

static inline double dot(Complex a, Complex b)
{
    return a.real * b.real + a.imaginary * b.imaginary;
}

/* Fills the row with the response to each mode's cosine and sine, and last to the
 * direct path. Each entry is multiplied by `scale`. A mode's entries are also
 * multiplied by its decay, so that all are of about one size. */
void shep_respond(Complex *row, const ModalFilter *filter, double hz, double scale);

/* The modes' poles, when their impulse responses are sampled with this period. */
typedef struct {
    double period;
    Complex poles[SECTIONS];
} Sampling;

Sampling shep_sample_modes(const ModalFilter *filter, double sample_rate);

/* The same row, for the filter as sound/formant_filter.c samples it. */
void shep_respond_sampled(Complex *row, const ModalFilter *filter,
                          const Sampling *sampling, double hz, double scale);

/* The response that these weights give. */
Complex shep_weigh(const Complex *row, const double *weights, int count);

/* The power gain of a filter that has its weights, in continuous time. */
double shep_filter_power(const ModalFilter *filter, double hz);

#endif
