// The Gantt chart. Pairings of a base that do not overlap share a lane, and only what is in view is drawn.
const LANE = 20, AXIS = 24, GUTTER = 64;
const COLOURS = { operated: "#2563a8", deadhead: "#e8912d", layover: "#cfe6d4", found: "#c0392b", quiet: "#5b6675" };

function packLanes(base) {
  const lanes = [];
  for (const pairing of pairings.filter((other) => other.base === base)) {
    const free = lanes.find((lane) => lane.at(-1).end + 120 < pairing.start);
    if (free) free.push(pairing);
    else lanes.push([pairing]);
  }
  return lanes;
}

const lanesByBase = new Map(run.summary.bases.map(({ base }) => [base, packLanes(base)]));
const offsets = [0, ...[...lanesByBase.keys()].map((base) => offsetAt(base, pairings[0]?.start ?? 0))];
const first = (pairings[0]?.start ?? 0) + Math.min(...offsets);
const period = pairings.reduce((last, pairing) => Math.max(last, pairing.end), first + DAY) + Math.max(...offsets) - first;
const view = { start: first - 60, minutes: Math.min(period + 120, 4 * DAY), lanes: [], found: null, chosen: null, dragged: 0 };
const [frame, canvas] = [byId("gantt"), byId("chart")];
const pen = canvas.getContext("2d");
const xOf = (time) => GUTTER + ((time - view.start) * (canvas.clientWidth - GUTTER)) / view.minutes;
const timeAt = (x) => view.start + ((x - GUTTER) * view.minutes) / (canvas.clientWidth - GUTTER);
// One axis cannot show every airport's time, so with local times too each lane is on its base's clock.
const shiftOf = (pairing) => (chosenClock() === "utc" ? 0 : offsetAt(pairing.base, pairing.start));

function drawPairing(pairing, y) {
  pen.save();
  pen.translate(xOf(shiftOf(pairing)) - xOf(0), 0);
  pen.fillStyle = "#ffe9a8";
  if (pairing === view.chosen) pen.fillRect(xOf(pairing.start) - 4, y, xOf(pairing.end) - xOf(pairing.start) + 8, LANE);
  pairing.legs.forEach((leg, i) => {
    const [left, right, before] = [xOf(leg.start), xOf(leg.end), pairing.legs[i - 1]];
    if (before) {
      const rests = before.duty !== leg.duty;
      pen.fillStyle = rests ? COLOURS.layover : COLOURS.quiet;
      pen.fillRect(xOf(before.end), y + (rests ? 5 : 9), left - xOf(before.end), rests ? 10 : 2);
      pen.fillStyle = COLOURS.quiet;
      if (rests && left - xOf(before.end) > 40) pen.fillText(before.to, (xOf(before.end) + left) / 2, y + 14, left - xOf(before.end));
    }
    const width = Math.max(right - left, 1);
    pen.fillStyle = leg.operated ? COLOURS.operated : COLOURS.deadhead;
    pen.fillRect(left, y + 2, width, LANE - 4);
    pen.fillStyle = "#fff";
    if (!leg.operated && width > 6) pen.fillRect(left + 2, y + 4, width - 4, LANE - 8);
    pen.fillStyle = leg.operated ? "#fff" : "#1c2430";
    if (width > 24) pen.fillText(width > 60 ? `${leg.from}–${leg.to}` : leg.to, left + width / 2, y + 14, width - 3);
    if (leg === view.found) pen.strokeRect(left - 2, y, width + 4, LANE);
  });
  pen.restore();
}

function drawAxis(height) {
  const step = [60, 180, 360, 720, DAY, 2 * DAY, 7 * DAY, 28 * DAY].find((minutes) => xOf(view.start + minutes) > GUTTER + 56) ?? 91 * DAY;
  pen.clearRect(0, 0, canvas.clientWidth, AXIS);
  for (let time = Math.ceil(view.start / step) * step; time < view.start + view.minutes; time += step) {
    pen.fillStyle = time % DAY === 0 ? "#1c243040" : "#1c243012";
    pen.fillRect(xOf(time), AXIS - 4, 1, height);
    pen.fillStyle = time % DAY === 0 ? "#1c2430" : COLOURS.quiet;
    pen.fillText(time % DAY === 0 ? stamp(time).slice(0, 10) : stamp(time).slice(11), xOf(time), 15);
  }
  pen.fillStyle = COLOURS.quiet;
  pen.clearRect(0, 0, GUTTER, AXIS);
  pen.fillText(chosenClock() === "utc" ? "UTC" : "base time", GUTTER / 2, 15);
}

function draw() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "10px system-ui, sans-serif", textAlign: "center", strokeStyle: COLOURS.found, lineWidth: 3 });
  const top = Math.floor(frame.scrollTop / LANE);
  view.lanes.slice(top, top + Math.ceil(height / LANE)).forEach((lane, i) => {
    const y = AXIS + (top + i) * LANE - frame.scrollTop;
    for (const pairing of lane) {
      if (pairing.end + DAY > view.start && pairing.start - DAY < view.start + view.minutes) drawPairing(pairing, y);
    }
    pen.clearRect(0, y, GUTTER, LANE);
    pen.fillStyle = COLOURS.quiet;
    pen.fillText(lane[0].base, GUTTER / 2, y + 14, GUTTER - 8);
  });
  drawAxis(height);
}

function showBase(base) {
  view.lanes = base === "" ? [...lanesByBase.values()].flat() : lanesByBase.get(base);
  byId("base").value = base;
  frame.style.maxHeight = `${view.lanes.length * LANE + AXIS + 4}px`;
  byId("extent").style.height = `${Math.max(0, view.lanes.length * LANE + AXIS - frame.clientHeight)}px`;
  const count = view.lanes.reduce((sum, lane) => sum + lane.length, 0);
  byId("status").textContent = `${whole(count)} pairings. Drag to move, Ctrl and the wheel to zoom; point at a leg to read it, and click for its pairing.`;
  draw();
}

function moveTo(start, minutes = view.minutes) {
  view.minutes = Math.min(Math.max(minutes, 240), period + 120);
  view.start = Math.min(Math.max(start, first - 60), first + period + 60 - view.minutes);
  draw();
}

function zoom(factor, x = (GUTTER + canvas.clientWidth) / 2) {
  const [fixed, minutes] = [timeAt(x), Math.min(Math.max(view.minutes * factor, 240), period + 120)];
  moveTo(fixed - ((fixed - view.start) * minutes) / view.minutes, minutes);
}

function describe(pairing, leg) {
  const at = pairing.legs.indexOf(leg);
  const [from, to] = [pairing.legs[at - 1]?.to ?? pairing.base, pairing.legs[at + 1]?.from ?? pairing.base];
  const roads = (from === leg.from ? "" : `; by road from ${from}`) + (to === leg.to ? "" : `; then by road to ${to}`);
  byId("status").textContent = `${leg.id}: ${leg.from} to ${leg.to}, ${shown(leg.start, pairing, leg.from)} to ` +
    `${shown(leg.end, pairing, leg.to).slice(11)} ${CLOCK_NAMES[chosenClock()]}, ${leg.operated ? "operated" : "ridden"} by pairing ${pairing.name} of ${pairing.base} in duty ${leg.duty}${roads}`;
}

// Whole ids come before parts of one, and the operating crew before those that ride. Asking again gives the next.
function find(text) {
  const wanted = text.trim().toLowerCase();
  if (wanted === "") return;
  const rank = ({ leg }) => 2 * Number(leg.id.toLowerCase() === wanted) + leg.operated;
  const matches = pairings.flatMap((pairing) => pairing.legs.filter((leg) => leg.id.toLowerCase().includes(wanted)).map((leg) => ({ pairing, leg })));
  matches.sort((a, b) => rank(b) - rank(a));
  const isOpen = run.summary.uncovered_legs.some((id) => id.toLowerCase() === wanted);
  if (isOpen || matches.length === 0) {
    byId("status").textContent = isOpen ? `${text} is uncovered.` : `No pairing has a leg like ${text}.`;
    return;
  }
  const last = view.asked === wanted ? matches.findIndex(({ leg }) => leg === view.found) : -1;
  const { pairing, leg } = matches[(last + 1) % matches.length];
  Object.assign(view, { found: leg, asked: wanted });
  if (byId("base").value !== pairing.base) showBase("");
  frame.scrollTop = view.lanes.findIndex((lane) => lane.includes(pairing)) * LANE - frame.clientHeight / 3;
  const minutes = Math.min(view.minutes, 4 * DAY);
  moveTo(leg.start + shiftOf(pairing) - minutes / 2, minutes);
  choose(pairing);
  describe(pairing, leg);
}

function choose(pairing) {
  view.chosen = pairing;
  showPairing(pairing);
  draw();
}

function pairingAt(event) {
  const lane = event.offsetY < AXIS ? [] : view.lanes[Math.floor((event.offsetY - AXIS + frame.scrollTop) / LANE)];
  const time = timeAt(event.offsetX);
  return lane?.find((other) => other.start <= time - shiftOf(other) && time - shiftOf(other) <= other.end);
}

function pointAt(event) {
  if (event.buttons === 1) {
    view.dragged += Math.abs(event.movementX);
    return moveTo(view.start + timeAt(0) - timeAt(event.movementX));
  }
  const pairing = pairingAt(event);
  if (pairing) describe(pairing, pairing.legs.findLast((leg) => leg.start <= timeAt(event.offsetX) - shiftOf(pairing)));
}

function click(event) {
  if (view.dragged > 3) return;
  choose(pairingAt(event));
  if (view.chosen) byId("pairing").scrollIntoView({ block: "nearest" });
}

function turnWheel(event) {
  if (event.ctrlKey) zoom(Math.exp(event.deltaY / 300), event.offsetX);
  else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) moveTo(view.start + timeAt(event.deltaX) - timeAt(0));
  else return;
  event.preventDefault();
}

for (const base of lanesByBase.keys()) add(byId("base"), "option", base).value = base;
byId("base").addEventListener("change", (event) => showBase(event.target.value));
byId("find").addEventListener("keydown", (event) => event.key === "Enter" && find(event.target.value));
byId("zoom-in").addEventListener("click", () => zoom(0.5));
byId("zoom-out").addEventListener("click", () => zoom(2));
byId("fit").addEventListener("click", () => moveTo(first - 60, period + 120));
byId("clock").addEventListener("change", () => choose(view.chosen));
canvas.addEventListener("pointerdown", () => (view.dragged = 0));
canvas.addEventListener("click", click);
canvas.addEventListener("pointermove", pointAt);
canvas.addEventListener("wheel", turnWheel, { passive: false });
frame.addEventListener("scroll", draw);
addEventListener("resize", () => showBase(byId("base").value));
showBase("");
