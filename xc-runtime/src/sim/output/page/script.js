"use strict";
// Users' text reaches the page only through textContent and fillText.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { frames } = data;
const [map, scrub, tip] = ["map", "scrub", "tip"].map(byId);
const pen = map.getContext("2d");

const SCALE = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [238, 216, 30]];
const MARGIN = 18;
const MOST_LEGEND_ENTRIES = 16;
const LINK_BASE = 2 ** 26;
const SECONDS_TO_PLAY = 20;

// ---- The frames, rebuilt from their differences

const extent = () => ({ low: Infinity, high: -Infinity });
const [xs, ys, numbers] = [extent(), extent(), extent()];
function widen(range, value) {
  range.low = Math.min(range.low, value);
  range.high = Math.max(range.high, value);
}
function include([x, y]) {
  widen(xs, x);
  widen(ys, y);
}
function patched(rows, changes) {
  const copy = changes.length ? rows.slice() : rows;
  for (const [index, ...row] of changes) copy[index] = row;
  return copy;
}
frames.forEach((frame, index) => {
  frame.places = patched(frames[index - 1]?.places ?? [], frame.moves);
  frame.looks = patched(frames[index - 1]?.looks ?? [], frame.states);
  for (const [, x, y] of frame.moves) include([x, y]);
  for (const [, value] of frame.states) if (typeof value === "number") widen(numbers, value);
});
data.regions.forEach(([, outline]) => outline.forEach(include));

const links = new Set();
let linksFrame = -1;
function moveLinksTo(index) {
  while (linksFrame !== index) {
    const { toggled } = frames[linksFrame < index ? ++linksFrame : linksFrame--];
    for (let i = 0; i < toggled.length; i += 2) {
      const link = toggled[i] * LINK_BASE + toggled[i + 1];
      if (!links.delete(link)) links.add(link);
    }
  }
}

// ---- Colours and the legend

const hasNumbers = numbers.low <= numbers.high;
const short = (number) => String(Number.isInteger(number) ? number : +number.toPrecision(6));

// Beside a scale, categories take colours that the scale does not have.
const palette = hasNumbers ? ["#b5b5b5", "#d55e00", "#cc79a7", "#222222"] : data.palette;
const categoryColour = (index) =>
  data.categories[index][1] || palette[index] || `hsl(${(index * 137.5) % 360} 60% 50%)`;

function scaleColour(number) {
  const share = (number / 2 - numbers.low / 2) / (numbers.high / 2 - numbers.low / 2) || 0;
  const place = share * (SCALE.length - 1);
  const step = Math.min(Math.floor(place), SCALE.length - 2);
  const mix = (from, part) => Math.round(from + (place - step) * (SCALE[step + 1][part] - from));
  return `rgb(${SCALE[step].map(mix)})`;
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function swatch(background, className = "") {
  const made = Object.assign(element("i"), { className });
  made.style.background = background;
  return made;
}

function buildLegend() {
  const entry = (...parts) => byId("legend").append(element("span", ...parts));
  const occurs = (state) => frames.some((frame) => frame.states.some((row) => row[1] === state));
  entry(element("b", data.legend));
  if (hasNumbers) {
    const scale = swatch(`linear-gradient(to right, ${SCALE.map((rgb) => `rgb(${rgb})`)})`, "scale");
    entry(short(numbers.low), scale, short(numbers.high));
  }
  const listed = data.categories.slice(0, MOST_LEGEND_ENTRIES);
  listed.forEach(([name], index) => entry(swatch(categoryColour(index)), name));
  if (listed.length < data.categories.length) entry(`and ${data.categories.length - listed.length} more`);
  if (occurs(false)) entry("○ starting");
  if (occurs(null)) entry("× down");
  if (frames.some((frame) => frame.toggled.some((end, i) => i & end & 1))) entry("┄ one-way link");

  byId("notice").textContent = [
    frames.length === 0 && "No frames were captured.",
    frames.length < data.captures && `Showing ${frames.length} of ${data.captures} frames.`,
    data.deviceStride > 1 && `Showing one device in ${data.deviceStride}.`,
    data.hidesLinks && "Links are left out where there are too many.",
  ].filter(Boolean).join(" ");
}

// ---- The map

let toPixels, radius;
function fit() {
  const width = map.clientWidth;
  const [across, up] = [xs.high - xs.low, ys.high - ys.low];
  const room = Math.max(240, innerHeight - 170);
  const tightest = Math.min((width - 2 * MARGIN) / across, (room - 2 * MARGIN) / up);
  const zoom = Number.isFinite(tightest) ? tightest : 1;
  const height = Math.max(160, Math.round(up * zoom + 2 * MARGIN));
  map.style.height = `${height}px`;
  [map.width, map.height] = [width, height].map((side) => Math.round(side * devicePixelRatio));
  pen.scale(devicePixelRatio, devicePixelRatio);
  toPixels = ([x, y]) => [
    width / 2 + (x - xs.low - across / 2) * zoom,
    height / 2 - (y - ys.low - up / 2) * zoom,
  ];
  radius = Math.max(1.5, Math.min(8, 0.18 * Math.sqrt((width * height) / frames.at(-1).places.length)));
}

function drawRegion(outline, fill, stroke) {
  pen.beginPath();
  for (const corner of outline) pen.lineTo(...toPixels(corner));
  pen.closePath();
  Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: 2 });
  pen.fill("evenodd");
  pen.stroke();
}

function drawLabel(label, outline, isInside = false) {
  const corners = outline.map(toPixels);
  const half = pen.measureText(label).width / 2 + 2;
  const middle = corners.reduce((sum, [x]) => sum + x, 0) / corners.length;
  const x = Math.max(half, Math.min(map.clientWidth - half, middle));
  const [top, bottom] = [Math.min, Math.max].map((pick) => pick(...corners.map(([, y]) => y)));
  const y = Math.max(14, isInside && bottom - top > 100 ? (top + bottom) / 2 : top - 6);
  Object.assign(pen, { fillStyle: "#222", strokeStyle: "#fff", lineWidth: 4, lineJoin: "round" });
  pen.strokeText(label, x, y);
  pen.fillText(label, x, y);
}

function drawLinks(points) {
  Object.assign(pen, { strokeStyle: "#d5d9de", lineWidth: radius > 5 ? 1.5 : 0.7 });
  for (const link of links) {
    pen.setLineDash(link % 2 ? [4, 3] : []);
    pen.beginPath();
    pen.moveTo(...points[Math.floor(link / LINK_BASE)]);
    pen.lineTo(...points[(link % LINK_BASE) >> 1]);
    pen.stroke();
  }
  pen.setLineDash([]);
}

function drawDevice([x, y], [value]) {
  pen.beginPath();
  if (value === null) {
    const arm = 0.8 * radius;
    for (const slope of [arm, -arm]) {
      pen.moveTo(x - arm, y - slope);
      pen.lineTo(x + arm, y + slope);
    }
  } else {
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }
  if (value === null || value === false) return pen.stroke();
  pen.fillStyle = Array.isArray(value) ? categoryColour(value[0]) : scaleColour(value);
  pen.fill();
}

let pointer = null;
function showTip() {
  const { places, looks } = frames[scrub.value];
  let [nearest, gap] = [-1, radius + 8];
  if (pointer) {
    places.map(toPixels).forEach(([x, y], index) => {
      const distance = Math.hypot(x - pointer[0], y - pointer[1]);
      if (distance < gap) [nearest, gap] = [index, distance];
    });
  }
  tip.hidden = nearest < 0;
  if (tip.hidden) return;
  const [value, note] = looks[nearest];
  const name = nearest in data.names ? ` (${data.names[nearest]})` : "";
  const shown = () => (Array.isArray(value) ? data.categories[value[0]][0] : short(value));
  tip.textContent = [
    `device ${nearest * data.deviceStride}${name}`,
    `at ${places[nearest].join(", ")}`,
    value === null ? "down" : value === false ? "starting" : `${data.legend}: ${shown()}`,
    note,
  ].filter(Boolean).join("\n");
  const beside = (at, size, room) => `${at < room / 2 ? at + 14 : at - size - 14}px`;
  tip.style.left = beside(pointer[0], tip.offsetWidth, map.clientWidth);
  tip.style.top = beside(pointer[1], tip.offsetHeight, map.clientHeight);
}

// ---- The charts

const charts = [...document.querySelectorAll("#charts svg")].map((svg) => {
  const [start, end, left, right, top, bottom] = JSON.parse(svg.dataset.plot);
  const cursor = document.createElementNS(svg.namespaceURI, "line");
  const attributes = { class: "cursor", y1: top, y2: bottom, stroke: "#c00", "stroke-width": 1.5 };
  for (const pair of Object.entries(attributes)) cursor.setAttribute(...pair);
  svg.append(cursor);
  svg.onpointerdown = svg.onpointermove = (event) => {
    if (!(event.buttons & 1) || !frames.length) return;
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const gaps = frames.map(({ time }) => Math.abs(start + ((x - left) / (right - left)) * (end - start) - time));
    pause();
    show(gaps.indexOf(Math.min(...gaps)));
  };
  return (time) => {
    const x = left + ((time - start) / (end - start)) * (right - left);
    for (const name of ["x1", "x2"]) cursor.setAttribute(name, x);
    cursor.style.display = start <= time && time <= end ? "" : "none";
  };
});

// ---- The controls

function show(index = scrub.valueAsNumber) {
  const frame = frames[index];
  const points = frame.places.map(toPixels);
  scrub.value = index;
  byId("time").value = `${short(frame.time)} s`;
  pen.clearRect(0, 0, map.clientWidth, map.clientHeight);
  moveLinksTo(index);
  if (byId("links").checked) drawLinks(points);
  for (const outline of data.obstacles) drawRegion(outline, "#8a8a8a", "#555");
  for (const outline of frame.blackouts) drawRegion(outline, "#00000022", "#00000055");
  for (const [, outline] of data.regions) drawRegion(outline, "#00000008", "#555");
  Object.assign(pen, { strokeStyle: "#555", lineWidth: 1.3, font: "bold 13px sans-serif", textAlign: "center" });
  points.forEach((point, device) => drawDevice(point, frame.looks[device]));
  for (const outline of frame.blackouts) drawLabel("blackout", outline, true);
  for (const [label, outline] of data.regions) drawLabel(label, outline);
  charts.forEach((moveCursor) => moveCursor(frame.time));
  showTip();
}

let timer = null;
function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  const isAtEnd = () => scrub.valueAsNumber === frames.length - 1;
  if (isAtEnd()) show(0);
  byId("play").textContent = "Pause";
  const advance = () => (isAtEnd() ? pause() : show(scrub.valueAsNumber + 1));
  timer = setInterval(advance, Math.min(250, (1000 * SECONDS_TO_PLAY) / frames.length));
}

buildLegend();
if (frames.length) {
  scrub.max = frames.length - 1;
  scrub.oninput = () => (pause(), show());
  byId("play").onclick = () => (timer === null ? play() : pause());
  byId("links").onchange = () => show();
  map.onpointerdown = map.onpointermove = (event) => ((pointer = [event.offsetX, event.offsetY]), showTip());
  map.onpointerleave = () => ((pointer = null), showTip());
  onresize = () => (fit(), show());
  onresize();
} else {
  for (const control of document.querySelectorAll("#controls :is(button, input)")) control.disabled = true;
}
