#include "prepare/response.h"

#include "number.h"

#include <math.h>

void shep_respond(Complex *row, const ModalFilter *filter, double hz, double scale)
{
    const double w = 2 * PI * hz;
    for (int k = 0; k < filter->count; k++, row += 2) {
        const double d = filter->modes[k].decay, s = filter->modes[k].angular_frequency;
        /* At i w, the Laplace transforms of the damped cosine and sine are
         *
         *     (d + i w) / D   and   s / D,   where D = (d + i w)^2 + s^2 = x + i y
         */
        const double x = d * d - w * w + s * s, y = 2 * d * w;
        const double factor = scale * d / (x * x + y * y);
        row[0] = (Complex){(d * x + w * y) * factor, (w * x - d * y) * factor};
        row[1] = (Complex){s * x * factor, -s * y * factor};
    }
    *row = (Complex){scale, 0.0};
}

Sampling shep_sample_modes(const ModalFilter *filter, double sample_rate)
{
    Sampling sampling = {.period = 1 / sample_rate};
    for (int k = 0; k < filter->count; k++) {
        const double radius = exp(-filter->modes[k].decay * sampling.period);
        const double angle = filter->modes[k].angular_frequency * sampling.period;
        sampling.poles[k] = (Complex){radius * cos(angle), radius * sin(angle)};
    }
    return sampling;
}

static Complex divide(Complex a, Complex b)
{
    const double factor = 1 / (b.real * b.real + b.imaginary * b.imaginary);
    return (Complex){(a.real * b.real + a.imaginary * b.imaginary) * factor,
                     (a.imaginary * b.real - a.real * b.imaginary) * factor};
}

/* The modes are sampled by impulse invariance. Take a pole x + i y with radius r, the
 * sampling period T and the unit delay u = exp(-i w T). Then
 *
 *     the cosine term gives   T (x u - r^2 u^2) / A
 *     the sine term gives     T y u / A
 *     where                   A = 1 - 2 x u + r^2 u^2
 *
 * A constant is added to each term, so that its gain at 0 Hz is the same as in
 * continuous time. */
void shep_respond_sampled(Complex *row, const ModalFilter *filter,
                          const Sampling *sampling, double hz, double scale)
{
    const double angle = 2 * PI * hz * sampling->period;
    const Complex u = {cos(angle), -sin(angle)}, uu = {cos(2 * angle), -sin(2 * angle)};
    shep_respond(row, filter, 0.0, scale);
    for (int k = 0; k < filter->count; k++, row += 2) {
        const double x = sampling->poles[k].real, y = sampling->poles[k].imaginary;
        const double rr = x * x + y * y, at_0_hz = 1 - 2 * x + rr;
        const Complex a = {1 - 2 * x * u.real + rr * uu.real,
                           -2 * x * u.imaginary + rr * uu.imaginary};
        const Complex once = divide(u, a), twice = divide(uu, a);
        const double size = scale * filter->modes[k].decay * sampling->period;
        row[0].real += size * (x * once.real - rr * twice.real - (x - rr) / at_0_hz);
        row[0].imaginary += size * (x * once.imaginary - rr * twice.imaginary);
        row[1].real += size * y * (once.real - 1 / at_0_hz);
        row[1].imaginary += size * y * once.imaginary;
    }
}

Complex shep_weigh(const Complex *row, const double *weights, int count)
{
    Complex sum = {0.0, 0.0};
    for (int i = 0; i < count; i++) {
        sum.real += weights[i] * row[i].real;
        sum.imaginary += weights[i] * row[i].imaginary;
    }
    return sum;
}

double shep_filter_power(const ModalFilter *filter, double hz)
{
    Complex row[MOST_WEIGHTS] = {{0}};
    double weights[MOST_WEIGHTS] = {0};
    const size_t count = (size_t)filter->count;
    for (size_t k = 0; k < count; k++) {
        weights[2 * k] = filter->modes[k].cosine / filter->modes[k].decay;
        weights[2 * k + 1] = filter->modes[k].sine / filter->modes[k].decay;
    }
    weights[2 * count] = filter->direct;
    shep_respond(row, filter, hz, 1.0);
    const Complex response = shep_weigh(row, weights, 2 * filter->count + 1);
    return dot(response, response);
}
