/* A small complex FFT, with the real and imaginary parts in separate arrays. */
#ifndef SHEPARD_FFT_H
#define SHEPARD_FFT_H

enum { LONGEST_FFT = 1 << 16 };

/* The twiddle tables for every size, and room for the largest transform. */
typedef struct {
    int ready; /* the largest size for which the tables are filled in so far */
    float cosine[LONGEST_FFT];
    float sine[LONGEST_FFT];
    float real[LONGEST_FFT];
    float imaginary[LONGEST_FFT];
} Fft;

/* Returns NULL if memory runs out. Release it with free(). */
Fft *shep_fft_new(void);

/* Sets the first `size` values to 0. */
void shep_fft_clear(Fft *fft, int size);

/* Each transforms the first `size` values in place, with no scaling. The size must be a
 * power of two, from 4 to LONGEST_FFT. */
void shep_fft_forward(Fft *fft, int size);
void shep_fft_inverse(Fft *fft, int size);

#endif
