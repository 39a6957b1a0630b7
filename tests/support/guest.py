"""The Debian guest of scripts/make-guest, with a USB sound card.

The emulator is too slow for the piece in real time. Pd would never be idle,
its watchdog would complain, and the card would repeat old samples. So the
guest's clock counts instructions, as on a computer of 1 GHz with one core.
Measure time in the guest, and not here."""
import socket
import subprocess
import time

import numpy as np
import pexpect

from batch import ROOT

GUEST = ROOT / "build/cache/guest"
FS = 48000
CARD = "usb-audio,id=card,audiodev=a,buffer=38400"
PROMPT = r"pi@gallery:\S*\$ "


class Guest:
    """`luggage` is a tar file, which the guest sees as /dev/vdb."""

    def __init__(self, folder, luggage):
        self.folder, self.luggage, self.qemu = folder, luggage, None
        self.card = folder / "card.wav"
        subprocess.run(["qemu-img", "create", "-qf", "qcow2", "-F", "raw",
                        "-b", GUEST / "disk.img", folder / "disk"], check=True)

    def boot(self, time="2027-03-01T12:00:00"):
        self.qemu = pexpect.spawn("qemu-system-x86_64", [
            "-accel", "tcg", "-icount", "shift=0,sleep=off", "-m", "1024",
            "-nic", "none", "-display", "none", "-serial", "stdio",
            "-rtc", f"base={time},clock=vm",
            "-monitor", f"unix:{self.folder}/monitor,server,nowait",
            "-kernel", f"{GUEST}/vmlinuz", "-initrd", f"{GUEST}/initrd.img",
            "-append", "root=/dev/vda console=ttyS0 quiet mitigations=off",
            "-drive", f"file={self.folder}/disk,if=virtio",
            "-drive", f"file={self.luggage},if=virtio,format=raw,readonly=on",
            "-audiodev", f"wav,id=a,path={self.card},out.frequency={FS}",
            "-device", "qemu-xhci", "-device", CARD],
            encoding="utf-8", codec_errors="replace", timeout=3600)
        self.qemu.expect(PROMPT)
        self.run("stty -echo cols 999; export LC_ALL=C.UTF-8 SYSTEMD_PAGER=")

    def cut_power(self):
        if self.qemu:
            self.qemu.kill(9)
            self.qemu.close()

    def run(self, command, status=0):
        self.qemu.sendline(f"{command}; echo status=$?.")
        self.qemu.expect(r"status=(\d+)\.")
        said, got = self.qemu.before.replace("\r", ""), int(self.qemu.match[1])
        self.qemu.expect(PROMPT)
        assert got == status, said
        return said

    def monitor(self, command):
        with socket.socket(socket.AF_UNIX) as monitor:
            monitor.connect(f"{self.folder}/monitor")
            monitor.sendall(f"{command}\n".encode())
            time.sleep(0.2)

    def pull_card(self):
        self.monitor("device_del card")

    def plug_card(self):
        self.monitor(f"device_add {CARD}")

    def played(self):
        """What the card has played since it was plugged in, as two rows."""
        frames = (self.card.stat().st_size - 44) // 4
        return np.fromfile(self.card, "<i2", 2 * max(frames, 0),
                           offset=44).reshape(-1, 2).T / 32768
