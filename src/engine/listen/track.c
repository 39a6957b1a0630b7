#include "listen/track.h"

Track shep_track_pitch(Fft *fft, Clip clip, Frames frames, double lowest)
{
    Track track = {.frames = frames};
    track.frames.count = 0;
    for (int i = 0; i < frames.count; i++) {
        const int start = frames.first + i * frames.hop - frames.length / 2;
        if (start < 0) {
            track.frames.first += frames.hop;
        } else if (start + frames.length <= clip.count) {
            Timbre timbre =
                shep_find_timbre(fft, part_of_clip(clip, start, frames.length));
            shep_drop_under(&timbre, lowest);
            track.pitches[track.frames.count++] = shep_find_pitch(&timbre);
        }
    }
    return track;
}
