// The figures of the whole plan, and what is wrong with it.
function aircraftChanges({ aircraft_changes: seen, connections_with_tails: known, connections_without_tails: unknown = 0 }) {
  if (unknown === 0) return whole(seen);
  return known === 0 ? "unknown" : `at least ${whole(seen)}`;
}

function showFigures(summary) {
  const instance = (summary.options?.instance ?? "").replace(/\/+$/, "").split("/").pop();
  const isRun = summary.stop_reason != null;
  const end = summary.stop_reason === "running" ? "still running" : `stopped on ${words(summary.stop_reason ?? "")}`;
  const about = isRun ? [instance, `method ${summary.method}`, `${end} after ${(summary.total_seconds ?? summary.seconds).toFixed(1)} s`] : [run.name];
  byId("about").textContent = about.filter(Boolean).join(" · ");
  const percent = (share) => (share == null ? "none" : `${share.toFixed(3)}%`);
  // The summaries of earlier releases lack these.
  const avoidable = summary.avoidable_cost == null ? [] : [
    ["avoidable cost", whole(summary.avoidable_cost)],
    ["avoidable gap", percent(summary.avoidable_gap_percent)],
  ];
  const figures = [
    ["cost", whole(summary.cost)],
    ["proven bound", summary.lower_bound == null ? "none" : whole(summary.lower_bound)],
    ["gap", percent(summary.gap_percent)],
    ...avoidable,
    // The summary also counts the legs of other fleets, which may only be ridden.
    ["operated legs", whole(pairings.flatMap((pairing) => pairing.legs).filter((leg) => leg.operated).length)],
    ...["pairings", "deadheads", "uncovered"].map((key) => [key, whole(summary[key])]),
  ];
  if (summary.block_minutes > 0) {
    figures.push(["pay above block time", `${(100 * (summary.paid_minutes / summary.block_minutes - 1)).toFixed(2)}%`]);
    figures.push(["hotel nights", whole(summary.hotel_nights)]);
    figures.push(["aircraft changes", aircraftChanges(summary)]);
  }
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
  for (const [name, amount] of items) addBar(byId("costs"), words(name), amount / items[0][1], whole(amount));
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

const LISTED = 200;

function showViolations({ violations = [] }) {
  byId("illegal").hidden = violations.length === 0;
  for (const { pairing, rule, limit, actual, leg } of violations.slice(0, LISTED)) {
    addRow(byId("violations"), [pairing === "" ? "the plan" : `pairing ${pairing}`, rule, `limit ${limit}, actual ${actual}`, leg]);
  }
  if (violations.length > LISTED) add(byId("illegal"), "p", `and ${whole(violations.length - LISTED)} more; crewpair check lists all`);
}

function showUncovered(summary) {
  byId("uncovered").hidden = summary.uncovered === 0;
  for (const leg of summary.uncovered_legs.slice(0, LISTED)) {
    const row = byId("reasons").insertRow();
    add(row, "td", leg);
    const reason = (summary.uncovered_reasons?.[leg] ?? "").toString().replaceAll("_", " ");
    const rule = summary.barring_rules?.[leg];
    add(row, "td", typeof rule === "string" ? `${reason}: ${rule}` : reason);
  }
  if (summary.uncovered > LISTED) add(byId("uncovered"), "p", `and ${whole(summary.uncovered - LISTED)} more; crewpair check lists all`);
}

function showStrandedCrews({ deadheads_on_uncovered_legs: deadheads = [] }) {
  byId("stranded").hidden = deadheads.length === 0;
  for (const { pairing, leg } of deadheads) addRow(byId("rides"), [`pairing ${pairing}`, leg]);
}

showFigures(run.summary);
showCosts(run.summary);
showBases(run.summary);
showViolations(run.summary);
showUncovered(run.summary);
showStrandedCrews(run.summary);
