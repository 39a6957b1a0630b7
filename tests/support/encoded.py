"""One recording, saved and mishandled with programs that we did not write;
and what the command makes of such a file."""
import subprocess

import wav
from command import COMMAND
from measure import db, peak

# One layer that stands still plays the file as it is.
PLAIN = ("--static --envelope cosine --position 0 --octaves 1 --no-page "
         "--output out.wav")
# Shell functions. `tag` is an ID3v1 tag, and `poke` writes over bytes.
TOOLS = r"""
half() { head -c $(($(stat -c %s "$1") / 2)) "$1"; }
tag() { printf 'TAG%-125s' title; }
poke() { printf "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }
raw() { sox "$1" -t raw -; }
stream() { raw "$1" | sox -V1 -t s16 -r 44100 -c 1 - "${@:2}"; }
"""


def shell(folder, line, **options):
    return subprocess.run(["bash", "-c", TOOLS + line], cwd=folder, text=True,
                          capture_output=True, errors="replace", timeout=300,
                          **options)


def play(folder, name, option="--sample", seconds=2.5, before=""):
    """Its exit status, its lines on stderr, and the sound or None."""
    (folder / "out.wav").unlink(missing_ok=True)
    done = shell(folder, f"{before} {COMMAND} {PLAIN} --duration {seconds} "
                 f"{option} {name}")
    sound = None if done.returncode else wav.read(folder / "out.wav")[0][0]
    return done.returncode, done.stderr.splitlines(), (
        None if sound is None else sound.astype(float))


def error_db(sound, clean):
    return db(peak(sound - clean) / peak(clean))
