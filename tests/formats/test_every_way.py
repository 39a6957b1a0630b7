"""One recording, saved in every way that the encoders offer, and then tagged,
joined, piped and cut. Each must give the same sound, or be
told the true cause. With -rA it prints which. Only a kind that the command
cannot read by itself is also tried with ffmpeg."""
import numpy as np
import pytest

import recordings
from encoded import play, shell

FFMPEG = "ffmpeg -v error -i a.wav"
WAYS = {
    **{f"sox -t {kind} {more}": f"sox -V1 a.wav -t {kind} {more} OUT"
       for kind, mores in {
           "wav": ["-b 8", "-b 16", "-b 24", "-b 32", "-e float", "-B",
                   "-e float -b 64", "-e a-law", "-e u-law", "-e ima-adpcm",
                   "-e ms-adpcm", "-r 8000 -e gsm", "-c 6", "-r 192000"],
           "aiff": ["-b 8", "-b 16", "-b 24", "-b 32"],
           "aifc": ["-b 16", "-e float"],
           "au": ["-b 16", "-b 24", "-e float", "-e u-law", "-L"],
           "flac": ["-b 8", "-b 16", "-b 24 -c 2"], "ogg": ["-C 3", "-c 2"],
           "caf": ["-b 16"], "w64": ["-b 24"], "8svx": [""], "mp3": ["-C 128"],
           "sox": [""], "wv": [""]}.items() for more in mores},
    **{f"lame {more}": f"lame -S {more} a.wav OUT" for more in [
        "-b 320", "-V0", "-V9", "--abr 96", "-t -V2", "-t -b 192", "-p",
        "--resample 8", "--resample 22.05 -t", "--tt a --id3v2-only",
        "--tt a --pad-id3v2-size 70000", "--freeformat -b 200"]},
    **{f"flac {more}": f"flac -s {more} a.wav -o OUT" for more in [
        "-0", "-8", "--ogg", "--no-padding --no-seektable", "-b 192"]},
    **{f"oggenc {more}": f"oggenc -Q {more} a.wav -o OUT" for more in [
        "-q 0", "-q 10", "-b 64 --managed", "--resample 16000"]},
    **{f"ffmpeg {kind} {codec}": f"{FFMPEG} -c:a {codec} -f {kind} OUT"
       for kind, codecs in {
           "wav": ["pcm_s16le", "pcm_s24le", "pcm_f32le", "pcm_s64le",
                   "adpcm_ms", "adpcm_ima_wav", "adpcm_yamaha", "libmp3lame",
                   "pcm_s16le -rf64 always", "pcm_s16le -write_bext 1",
                   "flac"],
           "aiff": ["pcm_s16be", "pcm_s16le", "pcm_f32be", "adpcm_ima_qt",
                    "pcm_s16be -write_id3v2 1"],
           "au": ["pcm_s16be"], "w64": ["pcm_s16le"],
           "caf": ["pcm_s16be", "alac"], "flac": ["flac"],
           "ogg": ["libvorbis", "libopus", "flac", "libspeex -ar 16000"],
           "mp3": ["libmp3lame", "libmp3lame -q:a 2",
                   "libmp3lame -write_xing 0 -q:a 4"], "mp2": ["mp2"],
           "ipod": ["aac", "alac"], "mp4": ["aac"], "adts": ["aac"],
           "webm": ["libopus"], "matroska": ["flac"], "asf": ["wmav2"],
           "ac3": ["ac3"], "tta": ["tta"], "avi": ["pcm_s16le"],
           "mpegts": ["mp2"]}.items() for codec in codecs}}
# How x comes from the saved file p. The recording is played backwards in q.
HANDLINGS = {
    "saved": "cp p x", "from a pipe": "cp p x", "joined": "cat p q > x",
    "ID3v1 after": "(cat p; tag) > x", "cut": "half p > x",
    "ID3v2 before": r"(printf 'ID3\3\0\0\0\0\0\12%10s'; cat p) > x",
    "written to a pipe": "set -o pipefail; WAY | cat > x"}
CAUSES = {"kind": "cannot be read", "cut": "cut short", "gap": "loop cleanly",
          "left out": "only its first"}


def is_in(sound, wanted, at):
    """A lossy codec may delay it, here by up to 0.5 s."""
    part = sound[at:][:len(wanted) + 22000]
    products = np.fft.irfft(np.fft.rfft(part) * np.conj(
        np.fft.rfft(wanted, len(part))))
    delay = products[:22000].argmax()
    return np.corrcoef(part[delay:][:len(wanted)], wanted)[0, 1] > 0.9


def verdict(folder, handling, clean):
    piped = handling == "from a pipe"
    status, said, sound = play(folder, "-" if piped else "x", seconds=3,
                               before="cat x |" * piped + " PATH=/none")
    causes = [name for line in said for name, words in CAUSES.items()
              if words in line]
    assert len(said) == bool(causes), (handling, said)
    if causes == ["kind"]:
        return "kind"
    if handling == "cut":
        # An MP3 with no header never said how long it was.
        assert "cut" in causes or "gap" in causes, said
        return "cut"
    assert status == 0 and set(causes) <= {"gap"}, (handling, said)
    for at in (0, 30000, *(44100, 74100) * (handling == "joined")):
        assert is_in(sound, clean[at:][:13000], at), (handling, at)
    return "gap" if causes else "same"


@pytest.mark.parametrize("way", WAYS)
def test_it_is_the_same_sound_or_is_told_the_true_cause(tmp_path, way):
    line = WAYS[way]
    shell(tmp_path, f"set -e; sox {recordings.VOICE} -b 16 a.wav trim 0.2 1 "
          "gain -n -3; sox a.wav b.wav reverse; sox a.wav b.wav ab.wav; "
          f"{line.replace('OUT', 'p')}; "
          f"{line.replace('OUT', 'q').replace('a.wav', 'b.wav')}", check=True)
    clean, found = play(tmp_path, "ab.wav")[2], {}
    for handling, making in HANDLINGS.items():
        # Some kinds cannot be written to a pipe.
        made = shell(tmp_path, making.replace("WAY", line.replace("OUT", "-")))
        if made.returncode == 0 or "WAY" not in making:
            found[handling] = verdict(tmp_path, handling, clean)
    print("\nverdicts:", *found.values())
    if found["saved"] == "kind" and not shell(
            tmp_path, "ffmpeg -v error -i p -c:a pcm_f32le f.wav").returncode:
        assert (play(tmp_path, "p")[2] == play(tmp_path, "f.wav")[2]).all()
    if found["saved"] != "kind":
        assert "kind" not in found.values(), found
    else:
        assert "same" not in found.values(), found
