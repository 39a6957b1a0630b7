// A ten-layer Shepard tone, written the ordinary way in Faust.
import("stdfaust.lib");

layers = 10;
rate = hslider("rate", 0.5, -100, 100, 0.001);
base = hslider("base", 440, 1, 24000, 0.001);
sigma = hslider("octaves", 8, 1, 32, 0.001) / 4;

climb = os.lf_sawpos(rate / layers);
layer(k) = os.osc(base * pow(2, d)) * exp(0 - d * d / (2 * sigma * sigma))
with {
    d = (ma.frac(climb + k / layers) - 0.5) * layers;
};

process = sum(k, layers, layer(k));
