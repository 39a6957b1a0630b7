"""OSC, as [shepard~/osc] and the installation example get it."""
import re
import struct

from shipped import SPEAKERS, opened, tap_speakers

RESTORED = "installation: restored: "


def packet(message):
    """The bytes of an OSC message, whose values are numbers, T or F."""
    def padded(text):
        return text.encode() + bytes(4 - len(text) % 4)
    words = message.split()
    values = [word for word in words if re.fullmatch(r"[-\d.]+|T|F", word)]
    tags = "".join(value if value in "TF" else "f" for value in values)
    return (padded("".join(f"/{word}" for word in words if word not in values))
            + padded(f",{tags}") + b"".join(
                struct.pack(">f", float(value)) for value in values
                if value not in "TF"))


def bundle(*messages):
    return b"#bundle\0" + bytes(8) + b"".join(
        struct.pack(">i", len(packet(message))) + packet(message)
        for message in messages)


def osc_with_a_hatch():
    """The text of [shepard~/osc]. It takes bytes from [send test-osc] too."""
    patch = opened("shepard~/osc.pd")
    patch.connect(patch.obj("r test-osc"), patch.find("^pd bundles"))
    return patch.text()


def as_atoms(message):
    """The bytes of a packet, or of a message's packet, as numbers for Pd."""
    data = packet(message) if isinstance(message, str) else message
    return " ".join(map(str, data))


def send_osc(patch, seconds, message):
    """The bytes go in where the port would give them."""
    data = as_atoms(message)
    if "pd osc" in patch.boxes:  # It is the example of an earlier release.
        patch.send(seconds, data, patch.find("^pd osc"))
    else:
        patch.beside["shepard~/osc"] = osc_with_a_hatch()
        patch.send(seconds, f"; test-osc {data}")


def after_osc(*messages, seconds=3, path="installation.pd", **options):
    patch = opened(path)
    if any(re.match(SPEAKERS, box) for box in patch.boxes):
        answers = tone = tap_speakers(patch, 1).find(SPEAKERS)
    else:  # It is the example of an earlier release.
        tone = patch.find("^shepard~[ ,]")
        answers = (tone, 4)
        # This tap is as late as those on the speakers.
        patch.obj("s~ speaker-1", tone)
        patch.tap(patch.obj("r~ speaker-1"))
    # This makes it the installed example, with its settings in the home.
    patch.beside["shepard~-self-test"] = ""
    for i, message in enumerate(messages):
        send_osc(patch, 0.2 + i / 10, message)
    patch.listen(answers)
    patch.send(seconds, "status", tone)
    return patch.run(seconds + 0.1, quiet=False, **options)


def restored(take):
    """The settings that came back, as the console lists them."""
    return [line.removeprefix(RESTORED) for line in take.console
            if line.startswith(RESTORED)]


def complaints(take):
    return [line for line in take.console if not line.startswith(RESTORED)]
