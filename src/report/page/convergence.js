// The best plan and the bound over time. The first plans cost several times the last, so the scale is finest at the gap.
function showConvergence(points) {
  byId("history").hidden = points.length === 0;
  if (points.length === 0) return;
  const svg = byId("convergence");
  const draw = (tag, attributes, text = "") => {
    const shape = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    shape.textContent = text;
  };
  const [end, lastCost, lastBound] = points.at(-1);
  const costs = points.map(([time, cost]) => [time, cost]);
  const bounds = points.filter((point) => point[2] !== null).map(([time, , bound]) => [time, bound]);
  const unit = Math.max(lastCost - (lastBound ?? lastCost), 1e-4 * lastCost, 1) / 2;
  const squeezed = (value) => Math.asinh((value - lastCost + unit) / unit);
  const levels = [...costs, ...bounds].map(([, value]) => squeezed(value));
  const [low, high] = [levels.reduce((a, b) => Math.min(a, b)) - 0.3, levels.reduce((a, b) => Math.max(a, b)) + 0.3];
  const x = (time) => 84 + (324 * time) / Math.max(end, 1e-3);
  const y = (value) => 140 - (130 * (squeezed(value) - low)) / (high - low);

  const labelled = [];
  for (const value of [lastCost, lastBound, costs[0][1], bounds[0]?.[1], ...costs.map(([, cost]) => cost)]) {
    if (value == null || labelled.some((other) => Math.abs(y(other) - y(value)) < (labelled.length < 2 ? 11 : 24))) continue;
    labelled.push(value);
    draw("path", { d: `M84 ${y(value)}H408`, stroke: "#dde2e8" });
    draw("text", { x: 78, y: y(value) + 4, "text-anchor": "end", fill: "#5b6675" }, whole(value));
  }
  draw("text", { x: 84, y: 160, fill: "#5b6675" }, "0");
  draw("text", { x: 408, y: 160, "text-anchor": "end", fill: "#5b6675" }, `${end.toFixed(end < 10 ? 2 : 0)} s`);
  for (const [label, series, colour, at] of [["best plan", costs, "#2563a8", 160], ["proven bound", bounds, "#2e8b57", 240]]) {
    if (series.length === 0) continue;
    const steps = series.map(([time, value]) => `H${x(time)}V${y(value)}`).join("");
    draw("path", { d: `M${x(series[0][0])} ${y(series[0][1])}${steps}`, fill: "none", stroke: colour, "stroke-width": 1.5 });
    for (const [time, value] of series) draw("circle", { cx: x(time), cy: y(value), r: 2.5, fill: colour });
    draw("text", { x: at, y: 160, fill: colour }, label);
  }
}

showConvergence(run.progress);
