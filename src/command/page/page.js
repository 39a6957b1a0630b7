// Draws the spectrogram that page.c wrote into #data, and follows the pointer, the keys and
// the sound.
"use strict";

const find = (selector) => document.querySelector(selector);
const data = JSON.parse(find("#data").textContent);
const { settings } = data;
const [canvas, plot, audio] = ["canvas", "#plot", "audio"].map(find);
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const short = (x) => String(Number(x.toPrecision(9)));

// ---- The measurements ----

const levels = Uint8Array.from({ length: data.columns * data.rows }, (_, i) =>
  parseInt(data.levels.slice(2 * i, 2 * i + 2), 16));
const measuredSeconds = data.columns * data.columnSeconds;
const hzOfRow = (row) => data.lowestHz * 2 ** (row / data.rowsAnOctave);
const rowOfHz = (hz) => Math.log2(hz / data.lowestHz) * data.rowsAnOctave;
const dbOfLevel = (level) => data.floorDb + level * data.dbStep;

const isPartial = !data.repeatSeconds && measuredSeconds < settings.duration * 0.999999;
const cycleSeconds = settings.interval / 12 / Math.abs(settings.rate);

// How many level steps to take off for the fades, whose curve is renderer.c's. A picture that repeats
// was measured without them, and any other has them already.
function fadeAt(seconds) {
  if (!data.repeatSeconds) return 0;
  const rise = (elapsed, ms) => (1000 * elapsed < ms ? Math.sin((500 * Math.PI * elapsed) / ms) ** 2 : 1);
  const gain = rise(seconds, settings.fade + settings["fade-in"]) *
    rise(Math.max(settings.duration - seconds, 0), settings.fade + settings["fade-out"]);
  return Math.round((-20 * Math.log10(gain)) / data.dbStep) || 0;
}

function columnAt(seconds) {
  const from = measuredSeconds - data.repeatSeconds;
  if (data.repeatSeconds && seconds > from) seconds = from + ((seconds - from) % data.repeatSeconds);
  const column = clamp(Math.floor(seconds / data.columnSeconds), 0, data.columns - 1);
  return levels.subarray(column * data.rows, (column + 1) * data.rows);
}

const isBlurred = (pixelSeconds) => pixelSeconds > cycleSeconds / 10;

// The loudest that each row gets within one pixel's time, or null where nothing was measured.
// With only a few pixels to a cycle, the gaps between the lines would form false lines of their
// own. A pixel then takes in a whole cycle, and the picture is an even band.
function loudestBetween(from, to) {
  if (isPartial && from >= measuredSeconds) return null;
  let span = to - from;
  // If the picture repeats, one cycle stands for all that the pixel covers.
  if (isBlurred(span)) span = data.repeatSeconds ? cycleSeconds : Math.max(cycleSeconds, span);
  const loudest = columnAt(from).slice();
  const count = Math.min(span / data.columnSeconds, 400);
  for (let i = 1; i < count; i++) {
    const column = columnAt(from + (span * i) / count);
    for (let row = 0; row < data.rows; row++) loudest[row] = Math.max(loudest[row], column[row]);
  }
  const fade = fadeAt((from + to) / 2);
  return loudest.map((level) => Math.max(level - fade, 0));
}

// ---- The view: a range of seconds and a range of rows ----

class Range {
  constructor(whole, least) {
    Object.assign(this, { whole, least: Math.min(least, whole), from: 0, size: whole });
  }
  at(fraction) { return this.from + fraction * this.size; }
  fractionOf(value) { return (value - this.from) / this.size; }
  moveTo(from) { this.from = clamp(from, 0, this.whole - this.size); }
  // Returns where the place at `fraction` has got to. It only moves at an end of the whole.
  zoom(factor, fraction) {
    const fixed = this.at(fraction);
    this.size = clamp(this.size / factor, this.least, this.whole);
    this.moveTo(fixed - fraction * this.size);
    return this.fractionOf(fixed);
  }
}

const time = new Range(settings.duration, 20 * data.columnSeconds);
const pitch = new Range(data.rows, data.rowsAnOctave / 2);
// A long sound opens on the part that was measured.
if (data.repeatSeconds || isPartial) time.size = measuredSeconds;

// ---- Drawing ----

const LEGEND_DB = 80;
const STOPS = [[8, 8, 16], [24, 16, 56], [56, 24, 100], [140, 40, 112], [228, 96, 56], [252, 214, 90], [255, 255, 240]];

function colourOf(db) {
  const place = clamp(1 + db / LEGEND_DB, 0, 1) * (STOPS.length - 1);
  const low = Math.min(Math.floor(place), STOPS.length - 2);
  return STOPS[low].map((x, i) => Math.round(x + (place - low) * (STOPS[low + 1][i] - x)));
}
const colours = new Uint32Array(Uint8Array.from(
  Array.from({ length: 256 }, (_, level) => [...colourOf(dbOfLevel(level)), 255]).flat()).buffer);

const pixelSeconds = () => time.size / Math.max(plot.clientWidth, 1) / window.devicePixelRatio;

function drawLevels(pen, box, scale) {
  const [width, height] = [box.width, box.height].map((x) => Math.max(Math.round(x * scale), 1));
  const image = pen.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let x = 0; x < width; x++) {
    const column = loudestBetween(time.at(x / width), time.at((x + 1) / width));
    for (let y = 0; column && y < height; y++) {
      let level = 0;
      const top = Math.min(pitch.at((y + 1) / height), data.rows);
      for (let row = Math.floor(pitch.at(y / height)); row < top; row++) level = Math.max(level, column[row]);
      pixels[(height - 1 - y) * width + x] = colours[level];
    }
  }
  pen.putImageData(image, Math.round(box.left * scale), Math.round(box.top * scale));
}

function label(pen, text, x, y, align, angle = 0) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  pen.textAlign = align;
  pen.fillText(text, 0, 0);
  pen.restore();
}

function drawTimeAxis(pen, box) {
  const least = (time.size * 80) / box.width;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * [1, 2, 5, 10].find((x) => x * decade >= least);
  for (let i = Math.ceil(time.from / step); i <= time.at(1) / step + 1e-9; i++) {
    const x = box.left + box.width * time.fractionOf(i * step);
    pen.fillRect(x - 0.5, box.bottom, 1, 5);
    const reach = pen.measureText(short(i * step)).width / 2;
    if (x + reach <= canvas.clientWidth) label(pen, short(i * step), x, box.bottom + 15, "center");
  }
  // In a narrow window, the advice to zoom in needs the right of this line.
  if (box.width < 400) label(pen, "Time (s)", box.left, box.bottom + 35, "left");
  else label(pen, "Time (s)", box.left + box.width / 2, box.bottom + 35, "center");
}

function drawFrequencyAxis(pen, box) {
  const close = pitch.size < 3 * data.rowsAnOctave;
  for (let decade = 10; decade <= 10000; decade *= 10) {
    for (const digit of close ? [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9] : [1, 2, 5]) {
      const fraction = pitch.fractionOf(rowOfHz(digit * decade));
      if (fraction < 0 || fraction > 1) continue;
      const y = box.bottom - box.height * fraction;
      pen.fillRect(box.left - 5, y - 0.5, 5, 1);
      label(pen, short(digit * decade), box.left - 8, y, "right");
    }
  }
  if (box.left > 60) label(pen, "Frequency (Hz)", 8, box.top + box.height / 2, "center", -Math.PI / 2);
  else label(pen, "Hz", 0, box.bottom + 35, "left");
}

function drawBlankPart(pen, box) {
  const left = box.left + box.width * clamp(time.fractionOf(measuredSeconds), 0, 1);
  if (box.right - left > 80) label(pen, "Not drawn", (left + box.right) / 2, box.top + box.height / 3, "center");
}

function drawLegend(pen, box) {
  const left = box.right + 18;
  for (let db = 0; db >= -LEGEND_DB; db -= 20) {
    label(pen, db, left + 22, box.top - (box.height * db) / LEGEND_DB, "left");
  }
  label(pen, "Level (dB of full scale)", left + 66, box.top + box.height / 2, "center", -Math.PI / 2);
  for (let y = 0; y < box.height; y++) {
    pen.fillStyle = `rgb(${colourOf((-LEGEND_DB * y) / box.height)})`;
    pen.fillRect(left, box.top + y, 16, 1.5);
  }
}

function draw() {
  const scale = window.devicePixelRatio;
  canvas.width = Math.round(canvas.clientWidth * scale);
  canvas.height = Math.round(canvas.clientHeight * scale);
  const box = new DOMRect(plot.offsetLeft, plot.offsetTop, Math.max(plot.clientWidth, 1), plot.clientHeight);
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  drawLevels(pen, box, scale);
  pen.scale(scale, scale);
  Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle", fillStyle: "#c8c8d2" });
  drawTimeAxis(pen, box);
  drawFrequencyAxis(pen, box);
  if (isPartial) drawBlankPart(pen, box);
  if (isBlurred(pixelSeconds())) label(pen, "Zoom in to see the lines", box.right, box.bottom + 35, "right");
  if (canvas.clientWidth - box.right > 80) drawLegend(pen, box);
  placeCursor();
  placeMark();
}

let drawing = 0;
function redraw() {
  cancelAnimationFrame(drawing);
  drawing = requestAnimationFrame(draw);
}

// ---- The sound ----

function placeCursor() {
  find("#cursor").style.left = `${100 * time.fractionOf(audio.currentTime)}%`;
}

// The view follows the sound until the user moves the view, and again after a play or a seek.
// Zooming is no such move.
let isFollowing = true;
let nextLook = 0;

function followSound() {
  cancelAnimationFrame(nextLook);
  placeCursor();
  const fraction = time.fractionOf(audio.currentTime);
  if (isFollowing && (fraction < 0 || fraction > 1)) {
    time.moveTo(audio.currentTime - (audio.paused ? time.size / 2 : 0));
    redraw();
  }
  if (!audio.paused) nextLook = requestAnimationFrame(followSound);
}

function userMovedView() {
  isFollowing = false;
  redraw();
}

function showProblem(text) {
  Object.assign(find("#problem"), { textContent: text, hidden: false });
}

// If the server has no ranges, Chromium cannot seek at all, and Firefox only in what it has loaded.
// Both can seek in a copy.
async function copyIfUnseekable() {
  const { seekable } = audio;
  const reach = seekable.length ? seekable.end(seekable.length - 1) : 0;
  if (!audio.src.startsWith("http") || reach > audio.duration - 0.01) return;
  // Through the cache, this request would wait for the player's own to end.
  const copy = URL.createObjectURL(await (await fetch(audio.src, { cache: "no-store" })).blob());
  const { paused, currentTime } = audio;
  Object.assign(audio, { src: copy, currentTime });
  if (!paused) audio.play().catch(() => {});
}

let readyToSeek = Promise.resolve();
const goTo = (seconds) => readyToSeek.then(() => { audio.currentTime = seconds; });

audio.addEventListener("loadedmetadata", () => {
  if (Math.abs(audio.duration - settings.duration) > 0.01) {
    showProblem(`${document.title} now lasts ${short(audio.duration)} s, so this picture is of an earlier sound.`);
  }
  readyToSeek = copyIfUnseekable().catch(() => showProblem("This server does not let the page seek."));
  if (find("#problem").hidden) readyToSeek.then(warnIfCutShort);
});
// Chromium believes a WAV file's header. So a second player, which never plays, goes to the last
// 50 ms. If the file is shorter than that, the player soon finds that it has ended.
function warnIfCutShort() {
  const probe = new Audio(audio.src);
  probe.addEventListener("seeked", () => setTimeout(() => {
    if (probe.ended) showProblem(`${document.title} has been cut short, so the end of this picture cannot be heard.`);
  }, 300));
  probe.currentTime = Math.max(settings.duration - 0.05, 0);
}

audio.addEventListener("play", () => {
  isFollowing = true;
  followSound();
});
audio.addEventListener("seeking", () => {
  // A loop's return to its start also fires this event, but must not resume the following.
  isFollowing ||= !(audio.loop && !audio.paused && audio.currentTime === 0);
  followSound();
});
audio.addEventListener("error", () => showProblem(`Cannot play ${document.title}. It must lie beside this page, ` +
  "with a sample rate and a number of channels that the browser can play."));

// Space would also press whichever button has the focus. Enter still does.
for (const kind of ["keydown", "keyup"]) {
  document.addEventListener(kind, (event) => {
    if (event.key !== " " || event.target === audio || audio.error) return;
    event.preventDefault();
    if (kind === "keyup" || event.repeat) return;
    if (audio.paused) audio.play().catch(() => {}); // refused if paused again at once
    else audio.pause();
  });
}

// ---- The reading ----

// The place that was last read, from which the keys go on. It is shown by a ring if the keys or a
// finger chose it, since they have no pointer.
let mark = null;

function placeMark() {
  const fraction = mark && time.fractionOf(mark.seconds);
  if (fraction < -0.001 || fraction > 1.001) {
    mark = null;
    find("#readout").textContent = "";
  }
  find("#mark").hidden = !mark?.isShown;
  if (!mark) return;
  find("#mark").style.left = `${100 * time.fractionOf(mark.seconds)}%`;
  find("#mark").style.bottom = `${100 * pitch.fractionOf(mark.row)}%`;
}

function showReadout({ x, y }, isShown = false) {
  const [seconds, row] = [time.at(clamp(x, 0, 1)), pitch.at(clamp(y, 0, 1))];
  // A pixel may cover several rows and columns. It shows the loudest, and so does the reading.
  const reach = pitch.size / plot.clientHeight / 2;
  const [low, high] = [row - reach, row + reach].map((edge) => clamp(Math.floor(edge), 0, data.rows - 1));
  const level = loudestBetween(seconds, seconds + pixelSeconds())?.subarray(low, high + 1).reduce((a, b) => Math.max(a, b));
  const db = level === undefined ? "not drawn" : `${level ? "" : "under "}${dbOfLevel(level).toFixed(1)} dB`;
  find("#readout").textContent = `${seconds.toFixed(3)} s \u00b7 ${hzOfRow(row).toFixed(1)} Hz \u00b7 ${db}`;
  mark = { seconds, row, isShown };
  placeMark();
}

// ---- The keys ----

function markedPlace() {
  const inView = (fraction) => (fraction >= -1e-9 && fraction <= 1 + 1e-9 ? fraction : 0.5);
  return mark ? { x: inView(time.fractionOf(mark.seconds)), y: inView(pitch.fractionOf(mark.row)) } : { x: 0.5, y: 0.5 };
}

// Moves a fraction of the range by a step. At an edge, the range moves instead.
function stepped(range, fraction, step) {
  const inside = clamp(fraction + step, 0, 1);
  range.moveTo(range.from + (fraction + step - inside) * range.size);
  return inside;
}

plot.addEventListener("focus", () => {
  if (plot.matches(":focus-visible")) showReadout(markedPlace(), true);
});
plot.addEventListener("keydown", (event) => {
  let { x, y } = markedPlace();
  const step = event.shiftKey ? 0.1 : 0.002;
  const action = {
    ArrowLeft: () => (x = stepped(time, x, -step)),
    ArrowRight: () => (x = stepped(time, x, step)),
    ArrowDown: () => (y = stepped(pitch, y, -step)),
    ArrowUp: () => (y = stepped(pitch, y, step)),
    "+": () => (x = time.zoom(2, x)),
    "=": () => (x = time.zoom(2, x)),
    "-": () => (x = time.zoom(0.5, x)),
    PageUp: () => (y = pitch.zoom(2, y)),
    PageDown: () => (y = pitch.zoom(0.5, y)),
    Enter: () => goTo(time.at(x)),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
  showReadout({ x, y }, true);
  if (event.key.startsWith("Arrow")) userMovedView();
  else redraw();
});

// ---- The pointer ----

let drag = null;
const isFinger = (event) => event.pointerType !== "mouse";

function pointerAt(event) {
  const box = plot.getBoundingClientRect();
  return { x: (event.clientX - box.left) / box.width, y: (box.bottom - event.clientY) / box.height };
}

// Every finger on the plot, or the mouse while its button is down, by pointer.
const fingers = new Map();

// Their middle, and how far apart they are each way, in pixels. Fingers that are nearly level or
// nearly upright say nothing of the other direction, so a small distance counts as a fixed one.
function grip() {
  const [a, b = a] = fingers.values();
  const apart = (key) => Math.max(Math.abs(a[key] - b[key]), 40);
  const middle = { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2 };
  return { ...middle, ...pointerAt(middle), across: apart("clientX"), upward: apart("clientY") };
}

// What lies under the grip now stays under it while it moves.
function takeHold(moved) {
  const start = grip();
  drag = { start, last: start, seconds: time.at(start.x), row: pitch.at(start.y), moved };
}

plot.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  fingers.set(event.pointerId, event);
  takeHold(fingers.size > 1);
  plot.setPointerCapture(event.pointerId);
  showReadout(pointerAt(event), isFinger(event));
});
plot.addEventListener("pointermove", (event) => {
  if (fingers.has(event.pointerId)) {
    fingers.set(event.pointerId, event);
    const now = grip();
    const slip = isFinger(event) ? 10 : 3; // pixels that a tap or a click may move
    drag.moved ||= Math.hypot(now.clientX - drag.start.clientX, now.clientY - drag.start.clientY) > slip;
    if (drag.moved) {
      time.zoom(now.across / drag.last.across, now.x);
      pitch.zoom(now.upward / drag.last.upward, now.y);
      time.moveTo(drag.seconds - now.x * time.size);
      pitch.moveTo(drag.row - now.y * pitch.size);
      userMovedView();
    }
    drag.last = now;
  }
  showReadout(pointerAt(event), isFinger(event));
});
plot.addEventListener("pointerup", () => {
  if (drag && !drag.moved) goTo(drag.seconds);
});
plot.addEventListener("lostpointercapture", (event) => {
  fingers.delete(event.pointerId);
  if (fingers.size) takeHold(true);
  else drag = null;
});
plot.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { x, y } = pointerAt(event);
  // With Shift, some browsers report the wheel as sideways.
  const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
  const pixels = (isSideways ? event.deltaX : event.deltaY) * (event.deltaMode ? 30 : 1);
  if (event.shiftKey) {
    pitch.zoom(2 ** (-pixels / 300), y);
  } else if (isSideways) {
    time.moveTo(time.at(pixels / plot.clientWidth));
    isFollowing = false;
  } else {
    time.zoom(2 ** (-pixels / 300), x);
  }
  showReadout({ x, y });
  redraw();
}, { passive: false });

for (const [button, factor] of [["#zoom-in", 2], ["#zoom-out", 0.5], ["#zoom-all", 1e-9]]) {
  find(button).addEventListener("click", () => {
    // Zooming in stops short of the limit, so that zooming out gives the same views again.
    if (time.size / factor >= time.least) time.zoom(factor, 0.5);
    if (button === "#zoom-all") pitch.zoom(factor, 0.5);
    redraw();
  });
}

// ---- The words ----

function decoded(name) {
  try {
    return decodeURIComponent(name);
  } catch {
    return name; // not UTF-8
  }
}

function showSettings() {
  const units = { rate: "octaves/s", base: "Hz", brightness: "octaves", smooth: "ms", interval: "semitones",
    spread: "turns/octave", duration: "s", "sample-rate": "Hz", root: "Hz", "sample-fade": "ms", fade: "ms",
    "fade-in": "ms", "fade-out": "ms", at: "s", strike: "ms" };
  const idle = { steps: !settings.steps, scale: !settings.scale.length, loop: !settings.loop,
    smooth: !settings.steps && !settings.scale.length, spread: settings.ch === 1 || settings.layout !== "ring",
    ensemble: !settings.ensemble, layout: settings.layout === "ring",
    "fade-in": !settings["fade-in"], "fade-out": !settings["fade-out"],
    fade: !settings.fade, wave: settings.wave === "sine", brightness: !settings.brightness, strike: !settings.strike,
    sample: !settings.sample, "sample-fade": !settings["sample-fade"] };
  for (const [name, value] of Object.entries(settings).filter(([name]) => !idle[name])) {
    const entry = find("#settings").appendChild(document.createElement("div"));
    const text = value === true ? "yes" : typeof value === "number" ? short(value) : [value].flat().join(" ");
    entry.appendChild(document.createElement("dt")).textContent = name;
    entry.appendChild(document.createElement("dd")).textContent = `${text} ${units[name] ?? ""}`;
  }
  const notes = find("#notes");
  if (settings.ch > 1) notes.append("The channels are summed. ");
  if (settings.loop) notes.append("The browser adds a short gap at each repeat, which is not in the file. ");
  const measured = `The first ${short(Number(measuredSeconds.toPrecision(4)))} s were measured`;
  if (data.repeatSeconds) notes.append(`${measured}; since every cycle is alike, the rest of the picture repeats them, with any fade.`);
  if (isPartial) notes.append(`${measured}. The rest plays, but is too long to be drawn.`);
}

document.title = find("h1").textContent = decoded(data.file);
for (const name of ["sample", "freeze"]) if (name in settings) settings[name] = decoded(settings[name]);
showSettings();
audio.loop = settings.loop;
audio.src = data.file;
new ResizeObserver(redraw).observe(plot);
