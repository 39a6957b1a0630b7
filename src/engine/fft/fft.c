/* A radix-2 FFT, by decimation in frequency. Each pass has its own contiguous part of
 * the twiddle tables, so that the compiler can vectorise the butterflies. */
#include "fft/fft.h"

#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Fft *shep_fft_new(void)
{
    Fft *const fft = malloc(sizeof *fft);
    if (fft) {
        fft->ready = 2;
        fft->cosine[1] = 1.0f;
        fft->sine[1] = 0.0f;
    }
    return fft;
}

void shep_fft_clear(Fft *fft, int size)
{
    memset(fft->real, 0, (size_t)size * sizeof *fft->real);
    memset(fft->imaginary, 0, (size_t)size * sizeof *fft->imaginary);
}

/* Extends the twiddle tables to serve transforms of this size. Entry half + n is for
 * the angle pi n / half. Even entries are copied from the part for the next smaller
 * size. Each odd entry is the entry before it, rotated by pi / half. */
static void extend_tables(Fft *fft, int size)
{
    for (; fft->ready < size; fft->ready *= 2) {
        const int half = fft->ready;
        const double c = cos(PI / half), s = sin(PI / half);
        for (int n = half; n < 2 * half; n += 2) {
            fft->cosine[n] = fft->cosine[n / 2];
            fft->sine[n] = fft->sine[n / 2];
            fft->cosine[n + 1] = (float)(fft->cosine[n] * c - fft->sine[n] * s);
            fft->sine[n + 1] = (float)(fft->sine[n] * c + fft->cosine[n] * s);
        }
    }
}

static inline void butterflies(float *restrict x0, float *restrict y0,
                               float *restrict x1, float *restrict y1, const Fft *fft,
                               int half)
{
    const float *const c = fft->cosine + half, *const s = fft->sine + half;
    for (int n = 0; n < half; n++) {
        const float x = x0[n] - x1[n], y = y0[n] - y1[n];
        x0[n] += x1[n];
        y0[n] += y1[n];
        x1[n] = x * c[n] + y * s[n];
        y1[n] = y * c[n] - x * s[n];
    }
}

static inline void pass(const Fft *fft, float *x, float *y, int size, int half)
{
    for (int n = 0; n < size; n += 2 * half)
        butterflies(x + n, y + n, x + n + half, y + n + half, fft, half);
}

/* The last two passes are done together, as their only twiddle factors are 1 and -i. */
static void last_passes(float *restrict x, float *restrict y, int size)
{
    for (int n = 0; n < size; n += 4) {
        const float ax = x[n] + x[n + 2], ay = y[n] + y[n + 2];
        const float bx = x[n + 1] + x[n + 3], by = y[n + 1] + y[n + 3];
        const float cx = x[n] - x[n + 2], cy = y[n] - y[n + 2];
        const float dx = y[n + 1] - y[n + 3], dy = x[n + 3] - x[n + 1];
        x[n] = ax + bx, y[n] = ay + by;
        x[n + 1] = ax - bx, y[n + 1] = ay - by;
        x[n + 2] = cx + dx, y[n + 2] = cy + dy;
        x[n + 3] = cx - dx, y[n + 3] = cy - dy;
    }
}

static void undo_bit_reversal(float *x, float *y, int size)
{
    for (int n = 1, reversed = 0; n < size; n++) {
        /* Going from n - 1 to n flips the lowest ctz(n) + 1 bits. So the same number of
         * the highest bits flip in `reversed`. */
        reversed ^= size - (size >> (__builtin_ctz((unsigned)n) + 1));
        if (n < reversed) {
            const float real = x[n], imaginary = y[n];
            x[n] = x[reversed], y[n] = y[reversed];
            x[reversed] = real, y[reversed] = imaginary;
        }
    }
}

static void transform(Fft *fft, float *x, float *y, int size)
{
    extend_tables(fft, size);
    for (int half = size / 2; half > 4; half /= 2)
        pass(fft, x, y, size, half);
    if (size > 4)
        pass(fft, x, y, size, 4);
    last_passes(x, y, size);
    undo_bit_reversal(x, y, size);
}

void shep_fft_forward(Fft *fft, int size)
{
    transform(fft, fft->real, fft->imaginary, size);
}

/* Swapping the real and imaginary parts, before and after a forward transform, gives
 * the inverse transform. */
void shep_fft_inverse(Fft *fft, int size)
{
    transform(fft, fft->imaginary, fft->real, size);
}
