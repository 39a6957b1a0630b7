/* A small FFT, of complex floats whose parts lie in two arrays. */
#ifndef SHEPARD_FFT_H
#define SHEPARD_FFT_H

enum { LONGEST_FFT = 1 << 16 };

/* The tables for every size, and room for the largest transform. */
typedef struct {
    int ready; /* the tables serve up to this size */
    float cosine[LONGEST_FFT];
    float sine[LONGEST_FFT];
    float real[LONGEST_FFT];
    float imaginary[LONGEST_FFT];
} Fft;

/* NULL if memory is short. free() undoes it. */
Fft *shep_fft_new(void);

/* Sets the first `size` values to 0. */
void shep_fft_clear(Fft *fft, int size);

/* Each transforms them in place, with no scaling. The size is a power of two from 4. */
void shep_fft_forward(Fft *fft, int size);
void shep_fft_inverse(Fft *fft, int size);

#endif
