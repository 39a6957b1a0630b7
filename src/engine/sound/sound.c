#include "sound/sound.h"

static void play_sines(const Kernel *kernel, const Bank *bank, const Tile *tile,
                       shepard_sample *const *outputs, size_t offset, bool add)
{
    for (int i = 0; i < bank->copies; i++)
        if (bank->mono_octaves)
            kernel->play_locked(outputs[i] + offset, add, &bank->oscillators, tile);
        else
            kernel->play_free(outputs + i, offset, add, &bank->oscillators, &bank->ring,
                              tile);
}

/* The first bank that plays writes to its own speakers, and the other adds to them. So
 * every channel that one of the two leaves out must be cleared. Returns whether all
 * have been cleared, which is needed only while the number of speakers changes. */
static bool clear_unused(const Kernel *kernel, const Layers *layers,
                         shepard_sample *const *outputs, size_t offset, int count)
{
    const bool all_agree =
        layers->speakers == bank_speakers(&layers->live) &&
        (!layers->crossfading || layers->speakers == bank_speakers(&layers->old));
    const int first = all_agree ? layers->speakers : 0;
    if (first < layers->channels)
        kernel->clear(outputs + first, layers->channels - first, offset, count);
    return !all_agree;
}

static void clamp_to_amp(const Layers *layers, shepard_sample *const *outputs,
                         size_t offset, int count)
{
    /* The limit is a little under amp, so that rounding it to a float cannot exceed
     * amp. */
    const shepard_sample most = (shepard_sample)(layers->most_amp * (1 - 0x1p-23));
    for (int i = 0; i < layers->speakers; i++) {
        shepard_sample *const out = outputs[i] + offset;
        for (int n = 0; n < count; n++) {
            const shepard_sample under = out[n] < most ? out[n] : most;
            out[n] = under > -most ? under : -most;
        }
    }
}

void shep_sound_play(Sound *sound, const Kernel *kernel, const Layers *layers,
                     const Tile *tile, shepard_sample *const *outputs, size_t offset)
{
    if (layers->voice.count) {
        kernel->write_signals(outputs, offset, &layers->voice.layer, tile);
        return;
    }
    const Bank *const banks[] = {&layers->live, &layers->old};
    bool written = clear_unused(kernel, layers, outputs, offset, tile->count);
    for (int i = 0; i <= layers->crossfading; i++) {
        const Bank *const bank = banks[i];
        if (bank->source.formants)
            shep_play_formants(&sound->formant_paths[bank->filter], kernel, layers,
                               bank, tile, outputs, offset, written);
        else if (!bank->source.wave)
            play_sines(kernel, bank, tile, outputs, offset, written);
        written |= !bank_plays_plain_wave(bank);
    }
    if (layers_have_plain_waves(layers))
        shep_play_plain_waves(&sound->decimators, kernel, layers, tile, outputs, offset,
                              written);
    if (layers->clamped)
        clamp_to_amp(layers, outputs, offset, tile->count);
}

void shep_sound_play_steady(Sound *sound, const Kernel *kernel, const Layers *layers,
                            const double *sweep, int done, int frames,
                            shepard_sample *const *outputs, size_t offset)
{
    Tile tile;
    tile.done = done;
    tile.count = frames;
    kernel->sweep(&tile, sweep);
    shep_sound_play(sound, kernel, layers, &tile, outputs, offset);
}
