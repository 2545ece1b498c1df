// The plan and its clocks, and what all parts of the page share. Whatever came from a user is set as text, never as markup.
const byId = (id) => document.getElementById(id);
const whole = (number) => Math.round(number).toLocaleString("en-US");

function add(parent, tag, text = "", className = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  child.className = className;
  return child;
}

function addRow(table, cells, tag = "td") {
  const row = table.insertRow();
  for (const cell of cells) add(row, tag, cell);
  return row;
}

const DAY = 1440;
const words = (key) => key.replaceAll("_", " ");
const stamp = (time) => new Date(time * 60000).toISOString().slice(0, 16).replace("T", " ");
const hours = (minutes) => `${Math.floor(Math.round(minutes) / 60)}:${String(Math.round(minutes) % 60).padStart(2, "0")}`;

const pairings = run.pairings.map(([name, base, rows], index) => {
  const legs = rows.map(([id, from, to, start, minutes, duty, operated]) => (
    { id, from: run.airports[from], to: run.airports[to], start, end: start + minutes, duty, operated }));
  return { name, base, legs, start: legs[0].start, end: legs.at(-1).end, details: run.details?.pairings[index] };
}).sort((a, b) => a.start - b.start);

// Runs of earlier releases have no clocks, and are shown in UTC.
const clocks = new Map(Object.entries(run.details?.clocks ?? {}));
const offsetAt = (airport, time) => clocks.get(airport)?.findLast(([from]) => from <= time)?.[1] ?? 0;
const CLOCK_NAMES = { utc: "UTC", base: "base time", local: "local time" };
const chosenClock = () => byId("clock").value;

// An instant of a pairing at an airport, on the chosen clock.
function shown(time, pairing, airport) {
  return stamp(time + (chosenClock() === "utc" ? 0 : offsetAt(chosenClock() === "base" ? pairing.base : airport, time)));
}

byId("clock").disabled = clocks.size === 0;
if (clocks.size > 0) byId("clock").value = "local";
