// The figures that planners compare plans by.
function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function showCounts(table, rows) {
  const most = rows.reduce((largest, [, count]) => Math.max(largest, count), 1);
  for (const [label, count] of rows) addBar(table, label, count / most, whole(count));
}

function showHotels() {
  const nights = pairings.flatMap(({ legs }) => legs.filter((leg, i) => i + 1 < legs.length && legs[i + 1].duty !== leg.duty));
  showCounts(byId("hotels"), [...tally(nights.map((leg) => leg.to))].sort((a, b) => b[1] - a[1]));
}

function showTripLengths({ pairings_by_days: byDays = {} }) {
  showCounts(byId("lengths"), Object.entries(byDays).map(([days, count]) => [days === "1" ? "1 day" : `${days} days`, count]));
}

function showDearestLegs() {
  byId("prices").hidden = run.dearest.length === 0;
  const wanted = new Set(run.dearest.map(([id]) => id));
  const routes = new Map(pairings.flatMap(({ legs }) => legs.filter(({ id }) => wanted.has(id)).map((leg) => [leg.id, `${leg.from}–${leg.to}`])));
  for (const [id, premium] of run.dearest) {
    const row = addRow(byId("dearest"), [id, routes.get(id) ?? "", whole(premium)]);
    row.className = "link";
    row.addEventListener("click", () => {
      find(id);
      byId("controls").scrollIntoView();
    });
  }
}

// A crew is needed on each day that its pairing touches, from report to release, on the clock of its base.
function showCrews() {
  const needs = new Map();
  let [firstDay, lastDay] = [Infinity, -Infinity];
  for (const { base, start, end, details } of pairings) {
    const dayOf = (time) => Math.floor((time + offsetAt(base, time)) / DAY);
    const [from, to] = [dayOf(details?.duties[0][0] ?? start), dayOf((details?.duties.at(-1)[1] ?? end) - 1)];
    [firstDay, lastDay] = [Math.min(firstDay, from), Math.max(lastDay, to)];
    const counts = needs.get(base) ?? needs.set(base, new Map()).get(base);
    for (let day = from; day <= to; ++day) counts.set(day, (counts.get(day) ?? 0) + 1);
  }
  if (needs.size === 0) return;
  const days = Array.from({ length: lastDay - firstDay + 1 }, (_, i) => firstDay + i);
  const dateOf = (day) => stamp(day * DAY).slice(0, 10);
  addRow(byId("crews"), [dateOf(firstDay).slice(0, 7), ...days.map((day) => dateOf(day).slice(8))], "th");
  for (const [base, counts] of [...needs].sort(([a], [b]) => a.localeCompare(b))) {
    const [row, most] = [addRow(byId("crews"), [base], "th"), Math.max(...counts.values())];
    for (const day of days) {
      const cell = add(row, "td", counts.get(day) ?? 0);
      cell.style.background = `rgb(37 99 168 / ${0.45 * ((counts.get(day) ?? 0) / most) ** 3})`;
      cell.title = `${base}, ${dateOf(day)}`;
    }
  }
}

showTripLengths(run.summary);
showHotels();
showDearestLegs();
showCrews();
