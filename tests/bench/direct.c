#include "direct.h"

#include <math.h>

void direct_render(Direct *state, double *output, size_t count, double sample_rate)
{
    const double rate = 0.5, base_hz = 440, octaves = 8, sigma = octaves / 4;
    const double turn = 2 * acos(-1.0);
    for (size_t n = 0; n < count; n++) {
        const double climb = rate * state->sample++ / sample_rate - (octaves - 1) / 2;
        double sum = 0.0;
        for (int k = (int)ceil(-5 * sigma - climb); k + climb <= 5 * sigma; k++) {
            const double d = k + climb, hz = base_hz * pow(2.0, d);
            double *const phase = &state->phase[(unsigned)k % DIRECT_LAYERS];
            *phase += turn * hz / sample_rate;
            if (hz < 20 || hz >= sample_rate / 2)
                continue;
            if (*phase >= turn)
                *phase = fmod(*phase, turn);
            sum += exp(-d * d / (2 * sigma * sigma)) * sin(*phase);
        }
        output[n] = sum;
    }
}
