/* scripts/fit_filters.py writes this file. */
#ifndef SHEPARD_INTERPOLATOR_WEIGHTS_H
#define SHEPARD_INTERPOLATOR_WEIGHTS_H

/* A six-point polynomial interpolator. The place z runs from -1/2 to 1/2 between the
 * two middle points. Row j is the weight of the point that lies j + 1/2 after z = 0, as
 * a polynomial in z with its lowest power first. The point as far before has the same
 * polynomial in -z. */
static const float interpolator[3][6] = {
    {3.99687636e-01f, 2.67005751e-01f, -1.84546077e-01f, -1.50045261e-01f,
     3.67459849e-02f, 4.56906949e-02f},
    {9.74581777e-02f, 2.18672001e-01f, 1.51544745e-01f, -8.27444869e-03f,
     -5.39255767e-02f, -2.01289107e-02f},
    {2.85215263e-03f, 1.54153269e-02f, 3.30722939e-02f, 3.49981881e-02f,
     1.68686276e-02f, 2.31594084e-03f}};

/* Makes a table of twice the points, from which the interpolator reads the same sound.
 * These are its taps from the middle on. */
static const float doubler[7] = {5.35161561e-01f, 4.34603764e-01f, 2.25748433e-01f,
                                 6.61971552e-02f, 6.53781636e-03f, -7.84120128e-04f,
                                 1.16839019e-04f};

#endif
