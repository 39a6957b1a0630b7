"""The page in headless Chromium, opened from disk as a user would."""
import itertools
import json
import os
import re
import shutil

import numpy as np
import pytest
from pytest import approx
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

import model
import recordings
import wav
from command import run
from measure import db
from notes import note
from pages import served


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for flag in ["--headless", "--disable-gpu", "--window-size=1280,900",
                 "--disable-background-networking", "--disable-dev-shm-usage",
                 *["--no-sandbox"] * (os.getuid() == 0)]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs",
                           {"browser": "ALL", "performance": "ALL"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                              options=options)
    yield driver
    driver.quit()


class Page:
    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder
        self.served_at = ()  # the only addresses that it may ask for

    def open(self, options="", name="a.wav"):
        done = run(self.folder, [*options.split(), "--output", name])
        assert done.returncode == 0
        self.sound = wav.read(self.folder / name)[0][0]
        self.browser.get((self.folder / name).with_suffix(".html").as_uri())
        self.wait("canvas.width != 300 && audio.duration > 0")

    def ask(self, script):
        return self.browser.execute_script(f"return {script}")

    def wait(self, script, patience=20):
        WebDriverWait(self.browser, patience, 0.02).until(
            lambda _: self.ask(script))

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def show(self, start, seconds):
        self.ask(f"Object.assign(time, {{from: {start}, size: {seconds}}}), "
                 "redraw()")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def point(self, x, y):
        """Fractions of the plot, from its bottom left."""
        plot = self.find("#plot")
        actions = ActionChains(self.browser, duration=0)
        return actions.move_to_element_with_offset(
            plot, round((x - 0.5) * plot.size["width"]),
            round((0.5 - y) * plot.size["height"]))

    def read(self, x, y):
        """Seconds, Hz and dB under the pointer."""
        self.point(x, y).perform()
        return [float(number) for number in
                re.findall(r"-?[\d.]+", self.find("#readout").text)]

    def brightness(self, x):
        """One column of the plot's pixels, from the bottom up."""
        self.browser.execute_async_script(
            "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
        pixels = self.ask(
            "[...canvas.getContext('2d').getImageData(plot.offsetLeft + "
            f"{x} * plot.clientWidth, plot.offsetTop, 1, plot.clientHeight)"
            ".data]")
        return np.reshape(pixels, (-1, 4))[::-1, :3].sum(axis=1)


@pytest.fixture
def page(browser, tmp_path):
    browser.get("about:blank")
    browser.get_log("performance")
    page = Page(browser, tmp_path)
    yield page
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"]
              for entry in browser.get_log("performance")]
    urls = [event["params"]["request"]["url"] for event in events
            if event["method"] == "Network.requestWillBeSent"]
    assert urls and all(url.startswith(("file:", "data:", *page.served_at))
                        for url in urls)


def height_of(hz):
    return np.log2(hz / 16) * 48 / int(np.log2(22050 / 16) * 48)


def test_it_draws_every_layer_as_a_line(page):
    page.open()
    column = page.brightness(0.5)
    layers = 440 * 2 ** (np.arange(-5, 4) + 0.5 + 1.25)
    on = column[(height_of(layers) * len(column)).astype(int)]
    between = column[(height_of(layers * 2 ** 0.5) * len(column)).astype(int)]
    assert on.min() > 250 and between.max() < 100


@pytest.mark.parametrize("options, rate", [
    ("", 0.5), ("--static", 0), ("--falling --duration 600", -0.5)])
def test_the_readout_matches_the_layers(page, options, rate):
    page.open(options)
    wanted = model.tone(88200, rate=rate)
    gain = np.dot(page.sound[:88200], wanted) / np.dot(wanted, wanted)
    page.find("#zoom-all").click()
    for _ in range(5):
        page.find("#zoom-in").click()
    seconds, _, _ = page.read(0.7, 0.5)
    assert seconds == approx(len(page.sound) / 44100 * 0.50625, rel=1e-3)
    for d in (0.5 + rate * seconds) % 1 + np.array([-3, -1, 0, 2]):
        readings = [page.read(0.7, height_of(440 * 2 ** d) + nudge)
                    for nudge in (-0.002, 0, 0.002)]
        _, hz, level = max(readings, key=lambda reading: reading[2])
        assert hz == approx(440 * 2 ** d, rel=0.03)
        assert level == approx(db(gain * model.gauss(d, 8)), abs=1.5)
        assert page.read(0.7, height_of(440 * 2 ** (d + 0.5)))[2] < -80


def lines_lie_on_the_layers(page, seconds, rate, x):
    column = page.brightness(x)
    top_hz = min(page.ask("settings['sample-rate']") / 2, 24000)
    layers = 440 * 2 ** (np.arange(-1, 2) + (0.5 + rate * seconds) % 1)
    on, between = (
        column[(np.log2(hz / 16) * 48 / int(np.log2(top_hz / 16) * 48)
                * len(column)).astype(int)]
        for hz in (layers, layers * 2 ** 0.5))
    return on.min() > 250 and between.max() < 150


@pytest.mark.parametrize("duration", [50, 3600])
@pytest.mark.parametrize("options", ["--fade 500", "--freeze pure.wav"])
def test_a_long_sounds_lines_lie_where_the_model_puts_them(page, duration,
                                                           options):
    wav.write(page.folder / "pure.wav", note(300, [0.5]))
    page.open(f"{options} --duration {duration} --sample-rate 8000")
    is_cut = duration == 3600 and "freeze" in options
    assert ("is too long to be drawn" in page.find("#notes").text) == is_cut
    for start in (3, 15) if is_cut else (3, duration * 0.77, duration - 5):
        page.show(start, 4)
        for x in np.arange(0.05, 1, 0.07):
            assert lines_lie_on_the_layers(page, start + 4 * x, 0.5, x)
    if is_cut:
        page.show(2000, 4)
        assert not page.brightness(0.2).any()
        page.point(0.2, 0.5).perform()
        assert "not drawn" in page.find("#readout").text


def test_a_fast_glide_is_not_drawn_backwards(page):
    page.open("--rate 60 --duration 40")
    page.show(20, 0.04)
    # The top octave is resolved at this rate. Its line must climb.
    peaks = [np.argmax(page.brightness(x)[-75:-5]) for x in np.arange(20) / 20]
    assert np.median(np.diff(peaks)) > 0


def test_slow_brief_notes_are_not_left_to_chance(page):
    page.open("--rate 0.005 --steps 100 --strike 100 --duration 210 "
              "--sample-rate 4000")
    peaks = page.ask("[2, 4, 6, 8].map((t) => "
                     "Math.max(...loudestBetween(t - 0.1, t + 0.2)))")
    assert min(peaks) > 100 and np.ptp(peaks) <= 4


def test_a_long_fade_is_in_the_picture(page):
    page.open("--static --position 0 --duration 200 --fade-in 100000 "
              "--fade-out 40000")
    page.find("#zoom-all").click()
    full, *faded = (page.read(x, height_of(440))[2] for x in (0.6, 0.25, 0.9))
    assert faded == approx([full - 6] * 2, abs=0.6)


@pytest.mark.parametrize("seconds", [250, 330, 600, 1100, 1700, 2300])
def test_cycles_of_a_few_pixels_are_an_even_band_and_no_moire(page, seconds):
    page.open("--duration 2400 --fade 500 --sample-rate 4000")
    page.show(50, seconds)
    columns = np.array([page.brightness(x) for x in np.arange(0.2, 0.8, 0.07)])
    middle = columns[:, columns.shape[1] // 2:columns.shape[1] * 3 // 4]
    assert middle.min() > 400 and np.ptp(middle, axis=0).max() < 60


def test_in_an_even_band_the_reading_is_that_of_the_picture(page):
    page.open("--duration 2400 --sample-rate 4000")
    page.find("#zoom-all").click()
    levels = [page.read(x, 0.65)[2] for x in np.arange(0.2, 0.8, 0.071)]
    assert min(levels) > -20 and np.ptp(levels) < 1


def test_a_page_that_was_left_behind_is_named_and_says_so(page):
    page.open()
    assert not page.find("#problem").is_displayed()
    done = run(page.folder, "--falling --duration 20 --no-page --output a.wav")
    assert "a.html was not rewritten" in done.stdout
    page.browser.refresh()
    page.wait("!find('#problem').hidden")
    assert "now lasts 20 s" in page.find("#problem").text


def test_a_sound_that_has_been_cut_short_is_told(page):
    page.open()
    page.browser.execute_async_script("setTimeout(arguments[0], 600)")
    assert not page.find("#problem").is_displayed()
    os.truncate(page.folder / "a.wav", 200000)
    page.browser.refresh()
    page.wait("!find('#problem').hidden", patience=5)
    assert "cut short" in page.find("#problem").text


def test_the_keys_read_move_zoom_and_go(page):
    page.open()
    for _ in range(12):
        if page.ask("document.activeElement != plot"):
            page.press(Keys.TAB)
    assert page.find("#mark").is_displayed()
    assert page.find("#readout").text.startswith("2.500 s")
    page.press("+", Keys.PAGE_UP, *[Keys.ARROW_RIGHT] * 20, Keys.ARROW_UP)
    assert page.ask("[time.size, pitch.size / data.rows]") == [2.5, 0.5]
    assert page.find("#readout").text.startswith("2.600 s")
    page.find("#plot").send_keys(Keys.SHIFT, *[Keys.ARROW_RIGHT] * 7)
    page.press(Keys.ENTER)
    page.wait("audio.currentTime > 0")
    assert page.ask("[time.from, audio.currentTime]") == approx([1.85, 4.35])


def test_the_keys_go_on_from_a_click(page):
    page.open()
    page.point(0.1, 0.5).click().perform()
    assert not page.find("#mark").is_displayed()
    page.press(*[Keys.ARROW_RIGHT] * 10, Keys.ENTER)
    page.wait("audio.currentTime > 0.55")
    assert page.ask("audio.currentTime") == approx(0.6, abs=0.01)


def test_space_plays_after_a_click_on_a_button(page):
    page.open()
    page.find("#zoom-in").click()
    page.press(" ")
    page.wait("audio.currentTime > 0.1")
    assert page.ask("time.size") == 2.5


def test_a_click_seeks_on_a_server_with_no_ranges(page):
    """The file has 15 MB, which the player does not load whole."""
    page.open("--ch 8 --sample-rate 96000")
    with served(page.folder) as address:
        page.served_at = (address, f"blob:{address}")
        page.browser.get(f"{address}/a.html")
        page.wait("audio.duration > 0")
        page.point(0.6, 0.5).click().perform()
        page.wait("audio.currentTime > 2.9", patience=10)
        page.press(" ")
        page.wait("audio.currentTime > 3.2")
        assert page.ask("audio.played.start(0)") == approx(3, abs=0.02)


def test_a_seek_while_paused_shows_the_cursor(page):
    page.open()
    page.find("#zoom-in").click()
    page.ask("audio.currentTime = 4.5")
    page.wait("time.at(1) > 4.5")
    assert page.ask("audio.paused && time.size") == 2.5


@pytest.mark.parametrize("options", ["--duration 9", "--loop --duration 2"])
def test_a_view_that_the_user_moves_while_it_plays_stays_there(page, options):
    page.open(options)
    page.press(" ")
    page.wait("audio.currentTime > 0.1")
    for _ in range(3):
        page.find("#zoom-in").click()
    page.point(0.7, 0.5).click_and_hold().move_to_element(
        page.find("#plot")).release().perform()
    start = page.ask("time.from")
    page.browser.execute_async_script("setTimeout(arguments[0], 2200)")
    assert page.ask("[time.from, audio.paused]") == [start, False]


def test_after_zooming_in_it_still_follows_the_sound(page):
    page.open()
    page.press(" ")
    page.wait("audio.currentTime > 0.1")
    for _ in range(3):
        page.find("#zoom-in").click()
    page.wait("time.at(1) < 2 && time.from > 0.3")


def test_zooming_in_and_then_out_gives_the_same_view(page):
    page.open()
    view = "[time.from, time.size, pitch.from, pitch.size]"
    page.ask("pitch.zoom(4, 0.5)")
    page.show(1, 0.7)
    before = page.ask(view)
    for button in ("#zoom-in", "#zoom-in", "#zoom-out", "#zoom-out"):
        page.find(button).click()
    assert page.ask(view) == approx(before)


def test_a_sideways_swipe_pans(page):
    page.open()
    page.show(1, 1)
    origin = ScrollOrigin.from_element(page.find("#plot"))
    ActionChains(page.browser).scroll_from_origin(origin, 300, 20).perform()
    page.wait("time.from > 1.2")
    assert page.ask("time.size") == 1


@pytest.mark.parametrize("start", [0, 4])
def test_zooming_out_at_an_end_keeps_the_place_that_is_read(page, start):
    page.open()
    page.show(start, 1)
    seconds, *_ = page.read(0.5, 0.5)
    page.find("#plot").send_keys("-")
    assert page.ask("[time.size, mark.seconds]") == approx([2, seconds],
                                                           abs=0.002)


def test_long_glides_between_steps_are_drawn_with_no_jump(page):
    page.open("--steps 3 --smooth 2000 --rate 0.08 --duration 60 "
              "--sample-rate 4000")
    rows = page.ask(
        "Array.from({length: 1100}, (_, i) => { const column = [...columnAt("
        "3 + i / 20).subarray(200, 280)]; "
        "return column.indexOf(Math.max(...column)); })")
    assert np.abs((np.diff(rows) + 24) % 48 - 24).max() <= 2


def test_left_alone_the_view_follows_the_sound(page):
    page.open()
    page.show(0, 0.5)
    page.press(" ")
    page.wait("time.from > 0.9")


@pytest.mark.parametrize("width", range(780, 1000, 20))
def test_the_picture_stays_still_under_the_pointer(page, width):
    page.browser.set_window_size(width, 900)
    try:
        page.open("--duration 1")
        before = page.find("#plot").rect
        for y in (0.02, 0.5, 0.99):
            page.read(0.9, y)
            assert page.find("#plot").rect == before
    finally:
        page.browser.set_window_size(1280, 900)


def test_the_wheel_zooms_on_the_pointer_and_a_drag_moves(page):
    page.open()
    before = page.brightness(0.9)
    origin = ScrollOrigin.from_element(page.find("#plot"))
    ActionChains(page.browser).scroll_from_origin(origin, 0, -300).perform()
    page.wait("time.size < 2.6")
    assert [page.read(x, 0.5)[0] for x in (0.1, 0.5)] == approx([1.5, 2.5],
                                                                abs=0.02)
    assert not np.array_equal(page.brightness(0.9), before)
    page.point(0.7, 0.5).click_and_hold().move_to_element(
        page.find("#plot")).release().perform()
    assert page.read(0.5, 0.4)[0] == approx(3, abs=0.02)
    page.find("#zoom-all").click()
    assert np.array_equal(page.brightness(0.9), before)


def test_playing_moves_the_cursor(page):
    page.open()
    page.point(0.4, 0.5).click().send_keys(" ").perform()
    page.wait("audio.currentTime > 2.3")
    ActionChains(page.browser).send_keys(" ").perform()
    page.wait("audio.paused")
    assert page.ask("audio.played.start(0)") == approx(2, abs=0.02)
    page.brightness(0)
    plot, cursor = page.find("#plot").rect, page.find("#cursor").rect
    assert (cursor["x"] - plot["x"]) / plot["width"] == approx(
        page.ask("audio.currentTime") / 5, abs=0.01)


@pytest.mark.parametrize("name", [
    "two words.wav", "it's \"quoted\".WAV", "no #1? 100%.wav", "é ñ 音.wav",
    "<img src=x onerror=alert(1)><!--<script>.wav", "a\\b&amp;c:d.wav"])
def test_any_name_plays_and_stays_text(page, name):
    page.open("--duration 0.2", name)
    assert page.ask("find('h1').textContent") == name
    assert page.ask("document.images.length") == 0


def test_the_settings_are_shown(page):
    page.open("--falling --base 300 --scale 0 4 7 --ch 2 --duration 1")
    shown = " ".join(page.find("#settings").text.split())
    for words in ("rate -0.5", "base 300 Hz", "scale 0 4 7", "ch 2"):
        assert words in shown


def test_a_loop_is_drawn_as_it_repeats_and_tells_of_the_gap(page):
    page.open("--loop --static --position 0")
    for x in (0.002, 0.998):
        assert page.read(x, height_of(440))[2] > -20
        assert page.read(x, height_of(440 * 2 ** 0.5))[2] < -80
    assert "browser adds a short gap" in page.find("#notes").text


def test_a_samples_name_is_shown_as_text(page):
    shutil.copy(recordings.VOICE, page.folder / "<b>é.wav")
    page.open("--sample <b>é.wav --root 200 --duration 1")
    shown = " ".join(page.find("#settings").text.split())
    assert "sample <b>é.wav" in shown and "root 200 Hz" in shown


@pytest.fixture
def phone(page):
    command = page.browser.execute_cdp_cmd
    command("Emulation.setDeviceMetricsOverride", {
        "width": 390, "height": 800, "deviceScaleFactor": 2, "mobile": True})
    command("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page.open()
    yield page
    command("Emulation.setTouchEmulationEnabled", {"enabled": False})
    command("Emulation.clearDeviceMetricsOverride", {})


def gesture(page, *steps):
    """Each step is the fingers' places, in pixels from the plot's middle."""
    box = page.find("#plot").rect
    kinds = ["touchStart", *["touchMove"] * (len(steps) - 1), "touchEnd"]
    for kind, fingers in zip(kinds, [*steps, []]):
        page.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {
            "type": kind, "touchPoints": [
                {"x": box["x"] + box["width"] / 2 + x, "id": i,
                 "y": box["y"] + box["height"] / 2 + y}
                for i, (x, y) in enumerate(fingers)]})


def test_on_a_phone_it_fits_and_names_no_keys(phone):
    assert phone.ask("document.documentElement.scrollWidth") <= 390
    text = phone.find("body").text
    assert "Pinch" in text and "Shift" not in text and "Space" not in text


def test_on_a_phone_the_picture_is_wide_and_a_tap_that_slips_is_marked(phone):
    assert phone.find("#plot").rect["width"] > 310
    gesture(phone, [(0, 0)], [(6, 3)])
    phone.wait("audio.currentTime > 2.4")
    plot, mark = phone.find("#plot").rect, phone.find("#mark").rect
    assert phone.find("#mark").is_displayed()
    assert mark["x"] + 8 == approx(plot["x"] + plot["width"] / 2, abs=8)


@pytest.mark.parametrize("seconds", [5, 1000])
def test_on_a_phone_no_label_overprints_another(phone, seconds):
    phone.open(f"--duration {seconds} --sample-rate 4000")
    phone.find("#zoom-all").click()
    boxes = phone.browser.execute_script("""
        const boxes = [];
        label = (pen, text, x, y, align) => {
          const width = pen.measureText(text).width;
          const left = x - width * {left: 0, center: 0.5, right: 1}[align];
          boxes.push([left, left + width, y]);
        };
        draw();
        return boxes;""")
    assert len(boxes) > 8 and max(right for _, right, _ in boxes) <= 390
    for a, b in itertools.combinations(boxes, 2):
        assert a[1] < b[0] or b[1] < a[0] or abs(a[2] - b[2]) > 11


def test_a_pinch_zooms_and_one_finger_moves_or_taps(phone):
    gesture(phone, *([(-x, 0), (x, 0)] for x in (30, 45, 60)))
    phone.wait("time.size < 2.55")
    assert phone.ask("[time.from, time.size, pitch.size / data.rows]"
                     ) == approx([1.25, 2.5, 1], abs=0.03)
    gesture(phone, *([(0, -y), (0, y)] for y in (30, 60, 90)))
    phone.wait("pitch.size / data.rows < 0.34")
    assert phone.ask("audio.currentTime") == 0
    gesture(phone, [(80, 0)], [(20, 0)], [(0, 0)])
    phone.wait("time.from > 1.7")
    gesture(phone, [(0, 0)])
    phone.wait("audio.currentTime > 2.9")
