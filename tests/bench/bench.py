"""CPU cost in batch Pd, as ratios to [osc~] within this run.

[stopwatch~] times every block of a patch with many voices. Each patch runs
several times, and each block counts with its least time: that drops the
machine's interruptions and keeps the blocks that are slow every time. The
same patch with no voices is subtracted.

Arguments, if any, pick the tables whose titles contain them. AGAINST in the
environment names the folder of another build. The two then take turns, and
each figure is followed by its ratio to the other's.
"""
import ctypes
import os
import socket
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import memory
import recordings
from batch import EXTERNAL, PD, ROOT, Patch
from command import COMMAND, run
from engine import excerpt_of, kernels, library, new_frozen, new_wave
from osc import packet
from shipped import EXAMPLES, free_port
from stage import Stage

BUILD = ROOT / "build/bench"
AGAINST = os.environ.get("AGAINST") and Path(os.environ["AGAINST"]).resolve()
ROUNDS = int(os.environ.get("ROUNDS", 7))
WARM_UP_BLOCKS = 16
NOISE = np.random.default_rng(0).normal(size=88200)
SWINGS = [(0.5, 0.4, 3), (440, 40, 5), (8, 1, 0.7)]  # centre, depth, Hz
CHANGES = ["base 300", "octaves 6", "rate -1", "note 61", "amp 0.5",
           "base 440", "octaves 8", "rate 0.5", "amp 1"]


@dataclass(frozen=True)
class Case:
    voice: str
    kernel: str = None
    external: Path = EXTERNAL
    count: int = 100
    block: int = 64
    moving: bool = False  # signals in all three inlets
    changes: bool = False  # a message every 100 ms
    message: str = ""  # the array "a" is 2 s of noise, and "voice" Pd's own
    seconds: float = 4.2  # two cycles of the default tone

    def is_in(self, tree):
        """Whether that build has what this case uses."""
        header = (tree / "src/engine/shepard.h").read_text()
        needs = {"-wave": "set_wave", "-layer": "new_layer", "noise": "_NOISE",
                 "sample": "set_sample(", "freeze": "new_frozen",
                 "-level": "set_level", "-formants": "new_frozen_with",
                 "-strike": "_STRIKE", "-layout": "set_layout",
                 "-speakers": "_SPEAKERS", "-ensemble": "_ENSEMBLE"}
        return all(name in header for word, name in needs.items()
                   if word in self.voice + self.message)


def add_bank(patch):
    """Ten [osc~], each with a [line~] for frequency and one for gain."""
    ramp = patch.msg("100, 1000 100000", patch.at(0))
    total = patch.obj("+~")
    for layer in range(10):
        voice = patch.obj("*~", patch.obj("osc~", patch.obj("line~", ramp)))
        patch.connect(patch.obj("line~", ramp), (voice, 1))
        patch.connect(voice, (total, layer % 2))


def add_table_bank(patch):
    """Ten [tabread4~], each with a [phasor~] and two [line~]."""
    ramp = patch.msg("0.1, 8 100000", patch.at(0))
    total = patch.obj("+~")
    for layer in range(10):
        place = patch.obj("*~ 88200", patch.obj("phasor~",
                                                patch.obj("line~", ramp)))
        voice = patch.obj("*~", patch.obj("tabread4~ a", place))
        patch.connect(patch.obj("line~", ramp), (voice, 1))
        patch.connect(voice, (total, layer % 2))


BANKS = {"bank": add_bank, "table bank": add_table_bank}


def voices(case):
    patch = Patch()
    patch.obj(f"block~ {case.block}")
    signals = []
    for centre, depth, hz in SWINGS if case.moving else []:
        swing = patch.obj(f"*~ {depth}", patch.obj(f"osc~ {hz}"))
        signals.append(patch.obj(f"+~ {centre}", swing))
    changes = patch.obj("r changes")
    for _ in range(case.count):
        if case.voice in BANKS:
            BANKS[case.voice](patch)
            continue
        voice = patch.obj(case.voice, changes if case.changes or case.message
                          else None)
        for inlet, signal in enumerate(signals):
            patch.connect(signal, (voice, inlet))
    return patch


def block_times(case):
    patch = Patch()
    patch.subpatch("voices", voices(case))
    if case.message:
        patch.table("a", NOISE)
        patch.table("voice", recordings.read(recordings.VOICE))
        patch.send(0, f"; changes {case.message}")
    for i in range(int(case.seconds * 10) if case.changes else 0):
        patch.send(0.05 + i / 10, f"; changes {CHANGES[i % len(CHANGES)]}")
    with tempfile.NamedTemporaryFile() as file:
        patch.send(case.seconds, f"write {file.name}", patch.obj("stopwatch~"))
        patch.run(case.seconds, kernel=case.kernel, external=case.external,
                  libraries=[path.with_suffix("")
                             for path in BUILD.glob("*.pd_linux")])
        return np.diff(np.fromfile(file.name, np.int64))[WARM_UP_BLOCKS:]


def measure(cases):
    """Nanoseconds for one voice in each 64 samples, by case."""
    def empty(case):
        return replace(case, voice="", kernel=None, count=0,
                       external=EXTERNAL)

    runs = {case: [] for case in [*cases, *map(empty, cases)]}
    for _ in range(ROUNDS):
        for case, times in runs.items():
            times.append(block_times(case))
    least = {case: np.min(times, axis=0) for case, times in runs.items()}
    return {case: (least[case] - least[empty(case)].mean()) / case.count
            for case in cases}


def table(title, rows, statistic=np.mean):
    """Each row is a case, shown for each kernel if it is [shepard~]."""
    def unit(case):
        return Case("osc~ 440", count=case.count, block=case.block,
                    seconds=case.seconds)

    def columns(case):
        if not case.voice.startswith("shepard~"):
            return [case]
        return [replace(case, kernel=kernel) for kernel in kernels()]

    def turns(case):
        if AGAINST and case.kernel and case.is_in(AGAINST):
            return [case, replace(case, external=AGAINST)]
        return [case]

    def figure(case):
        now, *then = (statistic(cost[turn]) for turn in turns(case))
        return (f"{now / cost[unit(case)].mean():9.2f}"
                + "".join(f" x{now / other:.2f}" for other in then))

    cost = measure([turn for case in rows.values()
                    for each in [unit(case), *columns(case)]
                    for turn in turns(each)])
    print(f"\n{title:38}{'osc~ ns':>9}",
          *(f"{kernel:>9}" + " " * 6 * bool(AGAINST) for kernel in kernels()))
    for name, case in rows.items():
        print(f"  {name:36}{cost[unit(case)].mean():9.1f}",
              *map(figure, columns(case)), flush=True)


def the_c_call(title):
    model = ctypes.CDLL(BUILD / "direct.so")
    samples = np.zeros(5 * 44100)
    output = ctypes.c_void_p(samples.ctypes.data)
    count = ctypes.c_size_t(len(samples))
    settings = [ctypes.c_double(x) for x in (0.8, 440, 44100, 0.5, 8)]

    def ns(function, *arguments):
        samples.fill(0)
        start = time.perf_counter_ns()
        function(*arguments)
        elapsed = time.perf_counter_ns() - start
        assert samples.max() > 0.5
        return elapsed / len(samples)

    # They take turns, so that one busy spell cannot cover all runs of either.
    calls = [library().shepard_tone]
    if AGAINST:
        calls.append(ctypes.CDLL(AGAINST / "build/libshepard.so").shepard_tone)
    times = []
    for _ in range(20):
        state = ctypes.create_string_buffer(1024)
        times.append((
            *(ns(call, output, count, *settings) for call in calls),
            ns(model.direct_render, state, output, count, settings[2])))
    ours, *then, direct = np.min(times, axis=0)
    print(f"\n{title}: {ours:.2f} ns a sample, the model with libm "
          f"{direct:.0f} ns: {direct / ours:.0f} times as fast",
          *(f"x{ours / other:.2f}" for other in then))


def preparing(title):
    """The worst length is just over a power of two."""
    points = np.random.default_rng(0).normal(size=1 << 22).astype(np.float32)
    print(f"\n{title:20}{'ms':>9}{'ms a s':>9}{'B a point':>10}")

    def ms(count):
        start = time.perf_counter()
        wave = new_wave(points[:count])
        elapsed = time.perf_counter() - start
        size = ctypes.CDLL(None).malloc_usable_size(wave)
        library().shepard_wave_free(wave)
        return 1000 * elapsed, size

    for count in (2048, 88200, (1 << 21) + 1, 1 << 22):
        least, size = min(ms(count) for _ in range(ROUNDS))
        print(f"  {count:>7} points    {least:9.1f}"
              f"{least * 44100 / count:9.1f}{size / count:10.1f}")


def freezing(title):
    def message_ms(message, points):
        """Each time the points are new, so that no wave is shared."""
        patch = Patch()
        patch.table("a", points)
        tone, watch = patch.obj("shepard~"), patch.obj("realtime")
        patch.listen(patch.obj("list prepend ms", watch))
        for i in range(ROUNDS):
            order = patch.obj("t b b b", patch.at(0.3 * (i + 1)))
            patch.msg(f"; a 0 {i}", patch.at(0.3 * i + 0.2))
            patch.connect((order, 2), watch)
            patch.send(0, message, tone, (order, 1))
            patch.connect(order, (watch, 1))
        # The console says so when a sample has no pitch.
        take = patch.run(0.3 * ROUNDS, quiet="auto" not in message)
        return min(ms for _, (ms,) in take.heard("ms"))

    def worker_ms(excerpt, formants):
        start = time.perf_counter()
        library().shepard_wave_free(new_frozen(excerpt, formants))
        return 1000 * (time.perf_counter() - start)

    voice = recordings.read(recordings.VOICE)
    print(f"\n{title + ', in ms':20}{'sample':>9}{'auto':>9}{'freeze':>9}"
          f"{'worker':>9}{'-formants':>10}{'worker':>9}")
    for name, points in {"2 s of voice": np.resize(voice, 88200),
                         "2 s of noise": NOISE,
                         "95 s of voice": np.resize(voice, 1 << 22)}.items():
        excerpt = excerpt_of(points)
        plain, formants = (min(worker_ms(excerpt, on) for _ in range(ROUNDS))
                           for on in (False, True))
        print(f"  {name:18}{message_ms('sample a', points):9.2f}"
              f"{message_ms('sample a auto', points):9.2f}"
              f"{message_ms('freeze a', points):9.2f}{plain:9.2f}"
              f"{message_ms('freeze -formants a', points):10.2f}"
              f"{formants:9.2f}")


def an_ensemble(title):
    """The worker's time, for a frozen voice with formants."""
    source = new_frozen(excerpt_of(recordings.read(recordings.VOICE)), True)

    def ms(cents):
        wave = ctypes.c_void_p()
        start = time.perf_counter()
        assert library().shepard_wave_new_ensemble(
            ctypes.byref(wave), source, ctypes.c_double(cents)) == 0
        elapsed = time.perf_counter() - start
        library().shepard_wave_free(wave)
        return 1000 * elapsed

    print(f"\n{title:20}{'ms':>9}")
    for cents in (2, 15, 100):
        least = min(ms(cents) for _ in range(ROUNDS))
        print(f"  {cents:>3} cents{least:18.0f}")


def making_a_loop(title):
    """A stereo loop of a frozen voice. One cycle fills it, so all of it is
    rendered."""
    def in_pd(seconds):
        patch = Patch()
        patch.table("a", recordings.read(recordings.VOICE))
        for name in ("left", "right"):
            patch.obj(f"table {name}")
        tone, watch = patch.obj("shepard~ -ch 2"), patch.obj("realtime")
        patch.listen(patch.obj("list prepend ms", watch))
        patch.send(0, "freeze -formants a", tone)
        order = patch.obj("t b b b", patch.at(0.1))
        patch.connect((order, 2), watch)
        patch.send(0, f"make-loop -cycles 1 {seconds} left right", tone,
                   (order, 1))
        patch.connect(order, (watch, 1))
        takes = []
        used = memory.measure(
            lambda env: takes.append(patch.run(0.1, env=env)))
        return takes[0].heard("ms")[0][1][0], used.most_resident / 2 ** 20

    def command_ms(seconds):
        with tempfile.TemporaryDirectory(dir=BUILD) as folder:
            start = time.perf_counter()
            run(folder, f"--freeze {recordings.VOICE} --formants --ch 2 "
                f"--loop --cycles 1 --duration {seconds} --no-page",
                check=True)
            return 1000 * (time.perf_counter() - start)

    print(f"\n{title:20}{'ms':>9}{'command':>9}{'MiB':>9}")
    for seconds in (15, 30, 60, 120):
        ms, resident, command = np.min(
            [(*in_pd(seconds), command_ms(seconds)) for _ in range(ROUNDS)],
            axis=0)
        print(f"  {seconds:>3} s{ms:22.0f}{command:9.0f}{resident:9.0f}")


def saving_a_build_up(title):
    """The longest time between two blocks, in each half of the run."""
    def held_ms(seconds):
        patch = Patch()
        with tempfile.TemporaryDirectory() as name:
            patch.send(0.1, f"bpm 120, bars {seconds / 2}, save {name}/a",
                       patch.obj("shepard~/build-up~"))
            patch.send(seconds + 1, f"write {name}/times",
                       patch.obj("stopwatch~"))
            patch.run(seconds + 1, libraries=[BUILD / "objects"],
                      pd=[*PD, "-path", EXAMPLES])
            assert Path(name, "a.wav").exists()
            gaps = np.diff(np.fromfile(f"{name}/times", np.int64)) / 1e6
        assert len(gaps) > seconds * 44100 / 64
        return [half.max() for half in np.array_split(gaps, 2)]

    print(f"\n{title + ', ms':38}{'start':>9}{'end':>9}")
    for seconds in (15, 120):
        start, end = np.min([held_ms(seconds) for _ in range(ROUNDS)], axis=0)
        print(f"  {f'{seconds} s':36}{start:9.0f}{end:9.0f}", flush=True)


def on_stage(title):
    """How far behind the system's clock a live Pd falls at worst, in the two
    seconds after 64 objects freeze, each at an onset of its own."""
    def late_ms(message, spread, external):
        patch = Patch()
        patch.table("a", recordings.read(recordings.VOICE))
        for i in range(64):
            patch.send(1.5 + spread * i / 64, message.format(800 * i),
                       patch.obj("shepard~"))
        with tempfile.TemporaryDirectory() as name:
            patch.send(3.5, f"write {name}/times", patch.obj("stopwatch~"))
            patch.send(3.6, "; pd quit")
            with Stage(patch, Path(name), external=external,
                       libraries=[BUILD / "objects"]) as stage:
                stage.pd.wait()
            times = np.fromfile(f"{name}/times", np.int64) / 1e6
        return np.ptp((times - np.arange(len(times)) * 64 / 44.1)[900:])

    print(f"\n{title + ', ms late':38}{'median':>9}{'worst':>9}")
    for name, row in {
            "no freezes": ("amp 1", 0.03),
            "64 freezes within 30 ms": ("freeze a {}", 0.03),
            "the same with -formants": ("freeze -formants a {}", 0.03),
            "64 freezes in one block": ("freeze a {}", 0),
            "64 ensembles within 30 ms": ("ensemble 15.{}", 0.03)}.items():
        is_old = "-" not in row[0] and "ensemble" not in row[0]
        trees = [EXTERNAL] + [AGAINST] * bool(AGAINST and is_old)
        runs = [[late_ms(*row, tree) for tree in trees] for _ in range(ROUNDS)]
        now, *then = np.transpose(runs)
        print(f"  {name:36}{np.median(now):9.1f}{now.max():9.1f}",
              *(f"against {np.median(other):.1f}" for other in then),
              flush=True)


def with_controls(title):
    """How far a live Pd falls behind at worst, in ten seconds in which eight
    sensors play the three boxes by OSC, with 1,000 values a second in all."""
    rows = "rate base octaves brightness amp ensemble moment spread".split()

    def late_ms(values_a_second):
        patch, port = Patch(), free_port()
        patch.table("a", recordings.read(recordings.VOICE))
        controls = patch.obj("shepard~/controls",
                             (patch.obj(f"shepard~/osc {port}"), 1))
        patch.lines[-1:-1] = [
            f"#A saved {row} {low} {high} 50 10 0 0 0 1 /{row}"
            for row, (low, high) in zip(rows, [
                (-1, 1), (55, 1760), (2, 8), (-3, 3), (0, 1), (0, 40), (0, 1),
                (0, 1)])]
        panel = patch.obj("shepard~/rise~", controls)
        patch.connect((panel, 3), (controls, 1))
        patch.send(0, "volume 1", patch.obj("shepard~/speakers~", (panel, 2)))
        patch.obj("print moved", patch.obj("route ensemble", (panel, 3)))
        patch.send(0, "keep a 44100, ensemble 15, moment 0.3", panel)
        patch.obj("print go", patch.at(1.5))
        with tempfile.TemporaryDirectory() as name:
            patch.send(11.5, f"write {name}/times", patch.obj("stopwatch~"))
            patch.send(11.6, "; pd quit")
            with (Stage(patch, Path(name), pd=[*PD, "-path", EXAMPLES],
                        libraries=[BUILD / "objects"]) as stage,
                  socket.socket(type=socket.SOCK_DGRAM) as sensors):
                stage.wait_until(lambda: stage.lines("go"))
                start = time.perf_counter()
                for i in range(10 * values_a_second):
                    due = start + i / values_a_second
                    time.sleep(max(due - time.perf_counter(), 0))
                    value = 0.5 + 0.45 * np.sin(i / 400 + i % 8)
                    sensors.sendto(packet(f"{rows[i % 8]} {value:.4f}"),
                                   ("127.0.0.1", port))
                stage.pd.wait()
                moves = len(stage.lines("moved"))
            assert (moves > 90) == bool(values_a_second)
            times = np.fromfile(f"{name}/times", np.int64) / 1e6
        return np.ptp((times - np.arange(len(times)) * 64 / 44.1)[900:])

    print(f"\n{title + ', ms late':38}{'median':>9}{'worst':>9}")
    runs = np.array([[late_ms(0), late_ms(1000)] for _ in range(ROUNDS)])
    for name, late in zip(("idle", "1,000 values a second"), runs.T):
        print(f"  {name:36}{np.median(late):9.1f}{late.max():9.1f}")


def the_command(title):
    def once(command, duration):
        with tempfile.TemporaryDirectory(dir=BUILD) as folder:
            start = time.perf_counter()
            used = memory.measure(lambda env: run(
                folder, f"--duration {duration}", command, env=env,
                check=True))
            return (time.perf_counter() - start, used.most_resident,
                    (Path(folder) / "shepard_tone.html").stat().st_size)

    commands = [COMMAND, AGAINST / "shepard_tone"] if AGAINST else [COMMAND]
    print(f"\n{title:20}{'seconds':>9}{'MiB':>9}{'page MiB':>9}")
    for duration in (5, 3600):
        (seconds, resident, page), *then = np.min(
            [[once(command, duration) for command in commands]
             for _ in range(3)], axis=0)
        print(f"  --duration {duration:<7}{seconds:9.1f}"
              f"{resident / 2 ** 20:9.0f}{page / 2 ** 20:9.1f}",
              *(f"x{seconds / other[0]:.2f}" for other in then))


def main(wanted):
    tone = Case("shepard~")
    long = replace(tone, seconds=20, count=20)
    struck = Case("shepard~ -strike 1500 -steps 8 1", count=20)
    peers = {"ten [osc~] with [line~]": Case("bank", count=20),
             "the model with libm": Case("direct~", count=4)}
    if any(BUILD.glob("peer~.*")):
        peers["ten layers in Faust"] = Case("peer~", count=10)
    else:
        print("Faust is not installed, so its row is left out.")
    tables = {
        "one voice": {
            "inputs held": tone,
            "three moving signals": replace(tone, moving=True),
            "a message every 100 ms": replace(tone, changes=True),
            "octaves 2": Case("shepard~ 0.5 440 2"),
            "amp 0": Case("shepard~ -amp 0"),
            "no layer in the band": Case("shepard~ 0.5 1 1"),
            "far tails only": Case("shepard~ 0.5 1 4"),
            "-layer 0 12": Case("shepard~ -layer 0 12"),
            "-ch 8": Case("shepard~ -ch 8"),
            "-interval 7 (17 layers)": Case("shepard~ -interval 7"),
            "-interval 1 (121 layers)": Case("shepard~ -interval 1")},
        "twelve keys, in all": {
            "each a voice with -formants": Case(
                "shepard~ 0 440 4", count=12,
                message="freeze -formants voice")},
        "waves": {
            "a saw": Case("shepard~ -wave saw", count=20),
            "a 2 s sample": Case("shepard~", count=20, message="sample a"),
            "a frozen voice": Case("shepard~", count=20,
                                   message="freeze voice"),
            "a frozen voice with -formants": Case(
                "shepard~", count=20, message="freeze -formants voice"),
            "frozen noise": Case("shepard~", count=20, message="freeze a"),
            "noise": Case("shepard~ -wave noise", count=20),
            "a saw, -level even": Case("shepard~ -wave saw -level even",
                                       count=20),
            "a saw, three moving signals": Case("shepard~ -wave saw",
                                                count=20, moving=True),
            "a saw, -ch 8": Case("shepard~ -wave saw -ch 8", count=10),
            "a frozen voice, -ch 8": Case("shepard~ -ch 8", count=10,
                                          message="freeze voice"),
            "the same with -formants": Case("shepard~ -ch 8", count=10,
                                            message="freeze -formants voice"),
            "ten [tabread4~]": Case("table bank", count=10,
                                    message="sample a")},
        "speakers, with a frozen voice": {
            flags: Case(f"shepard~ {flags}", count=10, seconds=2.2,
                        message="freeze -formants voice")
            for flags in ["-ch 1", "-ensemble 15", "-ch 2",
                          "-ch 2 -layout wide -ensemble 15",
                          "-ch 16 -speakers 2", "-ch 8",
                          "-ch 8 -layout line"]},
        "speakers, with sines": {
            flags: Case(f"shepard~ {flags}", count=20, seconds=2.2)
            for flags in ["-ch 2", "-ch 16 -speakers 2", "-ch 8",
                          "-ch 8 -layout line"]},
        "eight strikes a second": {
            "sines": replace(struck, count=100),
            "sines, -level even": replace(struck, count=100,
                                          message="level even"),
            "sines, between notes": Case("shepard~ -strike 1 -steps 1 0.01"),
            "a saw": replace(struck, message="wave saw"),
            "a 2 s sample": replace(struck, message="sample a"),
            "noise": replace(struck, message="wave noise"),
            "a frozen voice": replace(struck, message="freeze voice"),
            "the same with -formants": replace(
                struck, message="freeze -formants voice"),
            "sines, -ch 8": Case("shepard~ -ch 8 -strike 1500 -steps 8 1"),
            "sines, -interval 7": Case(
                "shepard~ -interval 7 -strike 1500 -steps 8 0.58333")},
        "freezing": freezing,
        "making an ensemble": an_ensemble,
        "making a loop": making_a_loop,
        "saving a build-up": saving_a_build_up,
        "on stage": on_stage,
        "with the controls": with_controls,
        "preparing": preparing,
        "peers": peers,
        "block size": {f"{block}": replace(tone, block=block, count=20)
                       for block in (1, 64, 1024)},
        "instances": {f"{count}": replace(tone, count=count)
                      for count in (1, 10, 100, 1000)},
        "slowest blocks (99.9th percentile)": {
            "[osc~]": replace(long, voice="osc~ 440"),
            "inputs held": long,
            "a message every 100 ms": replace(long, changes=True)},
        "the C call": the_c_call,
        "the command": the_command}
    for title, rows in tables.items():
        if wanted and not any(word in title for word in wanted):
            continue
        if callable(rows):
            rows(title)
        elif title.startswith("slowest"):
            table(title, rows, lambda times: np.percentile(times, 99.9))
        elif title.startswith("twelve"):
            table(title, rows, lambda times: 12 * np.mean(times))
        else:
            table(title, rows)


if __name__ == "__main__":
    main(sys.argv[1:])
