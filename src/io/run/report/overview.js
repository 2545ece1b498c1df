// The figures, tables and the convergence plot. Whatever came from a user is set as text, never as markup.
const byId = (id) => document.getElementById(id);
const whole = (number) => Math.round(number).toLocaleString("en-US");

function add(parent, tag, text = "", className = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  child.className = className;
  return child;
}

function showFigures(summary) {
  const instance = (summary.options?.instance ?? "").replace(/\/+$/, "").split("/").pop();
  const end = summary.stop_reason === "running" ? "still running" : `stopped on ${summary.stop_reason.replace("_", " ")}`;
  const seconds = (summary.total_seconds ?? summary.seconds).toFixed(1);
  byId("about").textContent = [instance, `method ${summary.method}`, `${end} after ${seconds} s`].filter(Boolean).join(" · ");
  const percent = (share) => (share == null ? "none" : `${share.toFixed(3)}%`);
  // The summaries of earlier releases lack these.
  const avoidable = summary.avoidable_cost == null ? [] : [
    ["avoidable cost", whole(summary.avoidable_cost)],
    ["avoidable gap", percent(summary.avoidable_gap_percent)],
  ];
  const figures = [
    ["cost", whole(summary.cost)],
    ["proven bound", summary.lower_bound === null ? "none" : whole(summary.lower_bound)],
    ["gap", percent(summary.gap_percent)],
    ...avoidable,
    ...["legs", "pairings", "deadheads", "uncovered"].map((key) => [key, whole(summary[key])]),
  ];
  for (const [label, value] of figures) add(add(byId("figures"), "div", label), "b", value);
}

// Returns the cell that holds the bar.
function addBar(table, label, share, text, className = "") {
  const row = table.insertRow();
  add(row, "td", label);
  const bar = add(row, "td", "", "bar");
  add(bar, "span", "", className).style.width = `${95 * share}%`;
  add(row, "td", text);
  return bar;
}

function showCosts(summary) {
  const items = Object.entries(summary.cost_breakdown).filter(([, amount]) => amount > 0);
  items.sort((a, b) => b[1] - a[1]);
  for (const [name, amount] of items) addBar(byId("costs"), name.replaceAll("_", " "), amount / items[0][1], whole(amount));
}

function showBases(summary) {
  const limitsOf = (base) => [base.credit_minimum_hours, base.credit_limit_hours].filter((hours) => hours != null);
  const most = Math.max(1, ...summary.bases.flatMap((base) => [base.credit_hours, ...limitsOf(base)]));
  for (const base of summary.bases) {
    const { credit_hours: hours, credit_limit_hours: limit, credit_minimum_hours: minimum } = base;
    const outside = hours > (limit ?? Infinity) || hours < (minimum ?? 0);
    const text = whole(hours) + (limit == null ? "" : ` of ${whole(limit)}`) + (minimum == null ? "" : `, at least ${whole(minimum)}`);
    const bar = addBar(byId("bases"), [base.base, base.fleet].filter(Boolean).join(" "), hours / most, text, outside ? "over" : "");
    for (const mark of limitsOf(base)) add(bar, "span", "", "mark").style.left = `${(95 * Math.max(mark, 0)) / most}%`;
  }
}

function showConvergence(points) {
  if (points.length === 0) return;
  const svg = byId("convergence");
  const draw = (tag, attributes, text = "") => {
    const shape = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    shape.textContent = text;
  };
  const [end, finalCost] = points.at(-1);
  // The first plans leave legs uncovered, and their penalties would flatten the rest.
  const costs = points.filter((point) => point[1] <= 1.05 * finalCost).map(([time, cost]) => [time, cost]);
  const bounds = points.filter((point) => point[2] !== null).map(([time, , bound]) => [time, bound]);
  const values = [...costs, ...bounds].map(([, value]) => value);
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b), low + 1);
  const x = (time) => 78 + (330 * time) / Math.max(end, 1e-3);
  const y = (value) => 138 - (122 * (value - low)) / (high - low);
  for (const value of [low, (low + high) / 2, high]) {
    draw("path", { d: `M78 ${y(value)}H408`, stroke: "#dde2e8" });
    draw("text", { x: 72, y: y(value) + 4, "text-anchor": "end", fill: "#5b6675" }, whole(value));
  }
  draw("text", { x: 78, y: 158, fill: "#5b6675" }, "0");
  draw("text", { x: 408, y: 158, "text-anchor": "end", fill: "#5b6675" }, `${end.toFixed(1)} s`);
  for (const [label, series, colour, at] of [["best plan", costs, "#2563a8", 160], ["proven bound", bounds, "#2e8b57", 240]]) {
    if (series.length === 0) continue;
    const steps = series.map(([time, value]) => `H${x(time)}V${y(value)}`).join("");
    const d = `M${x(series[0][0])} ${y(series[0][1])}${steps}h0.1`;
    draw("path", { d, fill: "none", stroke: colour, "stroke-width": 2.5, "stroke-linecap": "round" });
    draw("text", { x: at, y: 158, fill: colour }, label);
  }
}

function showUncovered(summary) {
  const listed = 200;
  byId("uncovered").hidden = summary.uncovered === 0;
  for (const leg of summary.uncovered_legs.slice(0, listed)) {
    const row = byId("reasons").insertRow();
    add(row, "td", leg);
    const reason = (summary.uncovered_reasons?.[leg] ?? "").toString().replaceAll("_", " ");
    const rule = summary.barring_rules?.[leg];
    add(row, "td", typeof rule === "string" ? `${reason}: ${rule}` : reason);
  }
  if (summary.uncovered > listed) add(byId("uncovered"), "p", `and ${whole(summary.uncovered - listed)} more, in summary.json`);
}

showFigures(run.summary);
showCosts(run.summary);
showBases(run.summary);
showConvergence(run.progress);
showUncovered(run.summary);
