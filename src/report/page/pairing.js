// One pairing, with its duties, its pay and its margins.
const GUARANTEES = {
  min_duty_credit: "the duty minimum", duty_rig: "the duty rig", trip_rig: "the trip rig", min_day_credit: "the daily average",
};
// The built-in limits that count something else than minutes. A house rule's unit is not known.
const COUNTED = /^(max_(duty_legs|duties|calendar_days|.*landings)|.*_(sectors|nights))$/;
const TIMED = /^(min_|max_|far117_|easa_|ground_transfer$|rest_per_duty$)/;

function showDuties(pairing, table) {
  addRow(table, ["", "leg", "from", CLOCK_NAMES[chosenClock()], "to", "", "length", ""], "th");
  pairing.legs.forEach((leg, i) => {
    const [duty, next] = [pairing.details?.duties[leg.duty - 1], pairing.legs[i + 1]];
    if (duty && pairing.legs[i - 1]?.duty !== leg.duty) addRow(table, ["report", "", leg.from, shown(duty[0], pairing, leg.from)]).className = "quiet";
    const times = [shown(leg.start, pairing, leg.from), leg.to, shown(leg.end, pairing, leg.to).slice(11)];
    addRow(table, [leg.operated ? "operate" : "deadhead", leg.id, leg.from, ...times, hours(leg.end - leg.start)]);
    if (!duty || next?.duty === leg.duty) return;
    const [report, release, , paid, guarantee] = duty;
    const rest = next ? `; then ${hours(pairing.details.duties[leg.duty][0] - release)} off` : "";
    const note = `paid ${hours(paid)}${guarantee ? ` by ${GUARANTEES[guarantee]}` : ""}${rest}`;
    addRow(table, ["release", "", leg.to, shown(release, pairing, leg.to), "", "", hours(release - report), note]).className = "quiet release";
  });
}

function showMargins({ margins }, table) {
  addRow(table, ["limit", "is", "nearest", "margin"], "th");
  const closeness = ([, limit, , room]) => room / Math.max(Math.abs(limit), 1);
  for (const [position, limit, actual, room] of [...margins].sort((a, b) => closeness(a) - closeness(b))) {
    const rule = run.details.rules[position];
    const spell = (amount) => (TIMED.test(rule) && !COUNTED.test(rule) ? (amount < 0 ? "-" : "") + hours(Math.abs(amount)) : String(amount));
    addRow(table, [rule, spell(limit), spell(actual), spell(room)]).className = room < 0 ? "broken" : "";
  }
}

function payOf({ details: { cost, days, paid, guarantee, duties } }) {
  const raised = [...new Set(duties.map((duty) => GUARANTEES[duty[4]]).filter(Boolean))];
  const why = GUARANTEES[guarantee] ?? (raised.length > 0 ? `its duties, with ${raised.join(" and ")}` : "its credit, with no guarantee");
  const [block, away] = [duties.reduce((sum, duty) => sum + duty[2], 0), duties.at(-1)[1] - duties[0][0]];
  return `Paid ${hours(paid)}, set by ${why}. Block ${hours(block)}, away ${hours(away)} on ${days} day${days === 1 ? "" : "s"}, cost ${whole(cost)}.`;
}

function showPairing(pairing) {
  const panel = byId("pairing");
  panel.replaceChildren();
  panel.hidden = !pairing;
  if (!pairing) return;
  add(panel, "h2", `Pairing ${pairing.name} of ${pairing.base}`);
  add(panel, "p", pairing.details ? payOf(pairing) : "For its pay and its margins, make the report with --instance.");
  const tables = add(panel, "div", "", "beside");
  showDuties(pairing, add(tables, "table"));
  if (pairing.details) showMargins(pairing.details, add(tables, "table"));
}
