/* The frequency response of a modal filter. The response is linear in the modes'
 * weights. So it is given as a row with one entry for each weight, and shep_weigh()
 * forms the weighted sum. */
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

/* Fills the row with the response at `hz` of each mode's cosine term and sine term. The
 * last entry is for the direct path. Every entry is multiplied by `scale`. A mode's
 * entries are also multiplied by its decay, so that all entries are of similar size. */
void shep_respond(Complex *row, const ModalFilter *filter, double hz, double scale);

/* The modes' poles, when their impulse responses are sampled with this period. */
typedef struct {
    double period;
    Complex poles[SECTIONS];
} Sampling;

Sampling shep_sample_modes(const ModalFilter *filter, double sample_rate);

/* Like shep_respond(), but for the discrete-time filter that sound/formant_filter.c
 * makes from the modes. */
void shep_respond_sampled(Complex *row, const ModalFilter *filter,
                          const Sampling *sampling, double hz, double scale);

/* The response that these weights give. */
Complex shep_weigh(const Complex *row, const double *weights, int count);

/* The power gain at `hz` of a fitted filter, in continuous time. */
double shep_filter_power(const ModalFilter *filter, double hz);

#endif
