// Why designs fail, and where along each swept input. These counts are over every row.

function drawFailures() {
  const failing = report.studies.filter((s) => s.counts[MEETS] < s.rows);
  const blocks = failing.map(failureBlock);
  fill(byId("failures"), el("h2", {}, "Where designs fail, and why"),
    el("p", { className: "note" }, failing.length
      ? "Counted over every row, whatever the sample and the filters. A design may fail in several ways. Click a reason to see where it strikes."
      : "Every design meets the spec."),
    blocks.map((b) => b.element));
  for (const b of blocks) b.draw();
}

function failureBlock(study) {
  let picked = (!study.counts[MEETS] && study.reasons[0]) || null;
  // Where few designs meet the spec they are drawn alone, on a scale that shows them.
  const rare = study.counts[MEETS] > 0 && study.counts[MEETS] < study.rows / 20;
  const charts = study.axes.map(() => el("div", { className: "chart" })), key = el("p", { className: "note" });
  const words = (r) => (r.status ? [el("b", {}, `${r.status}: `), r.text, r.count > 1 && el("span", { className: "note" }, " (and the like)")] : ["misses ", el("b", {}, r.text)]);
  const share = (r) => el("div", { className: "share" }, el("div", { style: `width: ${(100 * r.count) / study.rows}%` }));
  const table = grid(["designs", "", "", "reason"], study.reasons.map((r) => [count(r.count), percent(r.count, study.rows), share(r), words(r)]), (i) => i < 2);
  table.className = "reasons";

  function draw() {
    study.reasons.forEach((r, i) => (table.tBodies[0].rows[i].ariaSelected = r === picked));
    const series = picked ? [{ name: "fails in this way", colour: RED, count: (a, bin) => picked.counts[a][bin] }]
      : OUTCOMES.map((o, i) => ({ ...o, count: (a, bin) => study.axes[a].counts[3 * bin + i] }))
        .filter((_, i) => (rare ? i === MEETS : study.counts[i]));
    fill(key, charts.length > 0 && ["Share of the designs at each value:", series.map((s) => [el("span", { className: "swatch", style: `background: ${s.colour}` }), s.name])]);
    study.axes.forEach((axis, a) => drawShares(charts[a], axis, series.map((s) => ({ ...s, counts: axis.values.map((_, bin) => s.count(a, bin)) }))));
  }
  clickable(table, (i) => { picked = picked === study.reasons[i] ? null : study.reasons[i]; draw(); });
  const element = el("div", {}, report.studies.length > 1 && el("h3", {}, study.label),
    el("div", { className: "failure" }, el("div", { className: "scroll" }, table), el("div", {}, key, el("div", { className: "charts" }, charts))));
  return { element, draw };
}

function drawShares(element, axis, series) {
  const name = axis.column, bins = axis.values.map((_, bin) => bin);
  const totals = bins.map((bin) => sum(axis.counts.slice(3 * bin, 3 * bin + 3)));
  const [first] = axis.values; // a range is written to the digits that tell it from the next
  const digits = Array.isArray(first) ? Math.max(3, 2 + Math.ceil(Math.log10(Math.abs(first[1]) / (first[1] - first[0])))) : 0;
  const rough = (x) => String(Number(x.toPrecision(Math.min(digits, 15))));
  const four = (v) => (Number.isFinite(v) ? Number(v.toPrecision(4)) : v), apart = new Set(axis.values.map(four)).size === bins.length;
  const short = (v) => shown(name, apart ? four(v) : v);
  const tick = (v) => (Array.isArray(v) ? rough((v[0] + v[1]) / 2) : v === null ? "none" : short(v));
  const whole = (v) => (Array.isArray(v) ? v.map(rough).join(" to ") : v === null ? "none" : shown(name, v));
  // Every name has a label, since none can be guessed from its neighbours, and so has each of a few numbers.
  const level = 24 / (1 + Math.max(...axis.values.map((v) => tick(v).length))); // how many labels fit side by side
  const room = columns.get(name).text || bins.length <= 8 ? bins.length : level;
  element.classList.toggle("wide", room > 12);
  element.classList.toggle("tall", room > level);
  const tickvals = bins.filter((bin) => bin % Math.ceil(bins.length / room) === 0);
  plot(element, series.map((s) => ({
    type: "bar", x: bins, y: bins.map((bin) => (totals[bin] ? (100 * s.counts[bin]) / totals[bin] : null)), marker: { color: s.colour }, hoverinfo: "text",
    hovertext: bins.map((bin) => `${plain(title(name))}: ${brief(whole(axis.values[bin]))}<br>${s.name}: ${count(s.counts[bin])} of ${count(totals[bin])}`),
  })), {
    barmode: "stack", bargap: 0.12, showlegend: false, margin: { l: 10, r: 10, t: 8, b: 10 },
    xaxis: axisStyle(title(name), { tickvals, ticktext: tickvals.map((bin) => brief(tick(axis.values[bin]), 16)), fixedrange: true,
      tickangle: room > level ? -45 : 0, ticklabeloverflow: "allow" }),
    yaxis: axisStyle("", { ...(series.length > 1 ? { range: [0, 100], dtick: 50 } : { rangemode: "nonnegative", nticks: 4 }), ticksuffix: " %", fixedrange: true }),
  });
}
