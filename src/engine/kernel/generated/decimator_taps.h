/* scripts/fit_filters.py writes this file. */
#ifndef SHEPARD_DECIMATOR_TAPS_H
#define SHEPARD_DECIMATOR_TAPS_H

/* A low-pass FIR filter that halves the sample rate. At 44.1 kHz out it is flat to 16
 * kHz, and its stop band begins at 22.05 kHz. It is symmetric, and padded with zeros to
 * whole vectors. */
static const float decimator[] = {
    2.05370323e-04f,  7.56708486e-04f,  1.17373086e-03f,  4.55071676e-04f,
    -1.39411616e-03f, -2.30897712e-03f, -3.39014548e-04f, 2.66383014e-03f,
    2.01652388e-03f,  -2.93617967e-03f, -5.49653674e-03f, 1.44865287e-05f,
    7.56895122e-03f,  4.82569214e-03f,  -7.70904056e-03f, -1.21010457e-02f,
    2.61547434e-03f,  1.83520217e-02f,  8.01928736e-03f,  -2.07408016e-02f,
    -2.49258443e-02f, 1.34894631e-02f,  4.55791305e-02f,  1.00755234e-02f,
    -6.69228737e-02f, -6.81810673e-02f, 8.31716495e-02f,  3.04433644e-01f,
    4.10487363e-01f,  3.04433644e-01f,  8.31716495e-02f,  -6.81810673e-02f,
    -6.69228737e-02f, 1.00755234e-02f,  4.55791305e-02f,  1.34894631e-02f,
    -2.49258443e-02f, -2.07408016e-02f, 8.01928736e-03f,  1.83520217e-02f,
    2.61547434e-03f,  -1.21010457e-02f, -7.70904056e-03f, 4.82569214e-03f,
    7.56895122e-03f,  1.44865287e-05f,  -5.49653674e-03f, -2.93617967e-03f,
    2.01652388e-03f,  2.66383014e-03f,  -3.39014548e-04f, -2.30897712e-03f,
    -1.39411616e-03f, 4.55071676e-04f,  1.17373086e-03f,  7.56708486e-04f,
    2.05370323e-04f,  0.00000000e+00f,  0.00000000e+00f,  0.00000000e+00f,
    0.00000000e+00f,  0.00000000e+00f,  0.00000000e+00f,  0.00000000e+00f,
};

#define DECIMATOR_TAPS 57

/* The sum of the taps' absolute values bounds the filter's peak gain. */
#define DECIMATOR_PEAK 1.84743

#endif
