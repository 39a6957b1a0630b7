"""The page in Firefox. Debian has no WebDriver for it, so a second page holds
ours in a frame, works it, and posts what it saw."""
import json
import queue
import subprocess

import pytest
from pytest import approx

from command import run
from pages import QuietHandler, served

# With no names resolved, Firefox reaches nothing but our own server.
PREFERENCES = {"media.autoplay.default": 0, "network.dns.disabled": True}
DRIVER = """<iframe src="shepard_tone.html" width="1000" height="700"></iframe>
<script>
onload = async () => {
  const page = frames[0], seen = { errors: [] };
  const [audio, plot, canvas] = ["audio", "#plot", "canvas"].map(
    (name) => page.document.querySelector(name));
  const until = async (condition) => {
    for (let i = 0; i < 1000 && !condition(); i++)
      await new Promise((go) => setTimeout(go, 10));
    return audio.currentTime;
  };
  const press = (key) => plot.dispatchEvent(
    new KeyboardEvent("keydown", { key, bubbles: true }));
  page.onerror = (message) => seen.errors.push(message);
  await until(() => audio.duration > 0 && canvas.width != 300);
  seen.duration = audio.duration;
  seen.brightest = Math.max(...canvas.getContext("2d").getImageData(
    400, 20, 1, 300).data.filter((_, i) => i % 4 == 0));
  press("Enter");
  seen.sought = await until(() => audio.currentTime > 0 && !audio.seeking);
  press(" ");
  seen.played = await until(() => audio.currentTime > 3);
  seen.looped = await until(() => audio.currentTime < 1);
  seen.paused = audio.paused;
  seen.problem = page.document.querySelector("#problem").textContent;
  fetch("seen", { method: "POST", body: JSON.stringify(seen) });
};
</script>"""


@pytest.fixture
def speakers(tmp_path):
    """Firefox plays nothing without a sound server. This one discards it."""
    env = {"HOME": str(tmp_path), "PATH": "/usr/bin:/bin",
           "XDG_RUNTIME_DIR": str(tmp_path)}
    server = subprocess.Popen(
        ["pulseaudio", "-n", "--exit-idle-time=-1", "-L", "module-null-sink",
         "-L", "module-native-protocol-unix"], env=env)
    yield env
    server.terminate()
    server.wait()


def test_it_draws_seeks_plays_and_loops(tmp_path, speakers):
    reports = queue.Queue()

    class Handler(QuietHandler):
        def do_POST(self):
            reports.put(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_error(404)

        def copyfile(self, source, output):
            """Only the player asks for a range. It gets the start of the
            sound, and then waits, as it does for a long file."""
            if "Range" not in self.headers:
                return super().copyfile(source, output)
            output.write(source.read(128 * 1024))
            self.rfile.read()

    run(tmp_path, "--loop --duration 4", check=True)
    (tmp_path / "driver.html").write_text(DRIVER)
    (tmp_path / "profile").mkdir()
    (tmp_path / "profile/user.js").write_text("".join(
        f'user_pref("{name}", {json.dumps(value)});\n'
        for name, value in PREFERENCES.items()))
    with served(tmp_path, Handler) as address:
        firefox = subprocess.Popen(
            ["firefox-esr", "--headless", "--no-remote", "--profile",
             tmp_path / "profile", f"{address}/driver.html"], env=speakers)
        try:
            seen = json.loads(reports.get(timeout=120))
        finally:
            firefox.terminate()
            firefox.wait()
    assert (seen["errors"], seen["problem"]) == ([], "")
    assert seen["duration"] == 4 and seen["brightest"] > 200
    assert seen["sought"] == approx(2, abs=0.02)
    assert seen["played"] > 3 and seen["looped"] < 1 and not seen["paused"]
