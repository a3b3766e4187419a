// The view of the group delay: each design's, above its least in the passband, against the limit on its variation.

/**
 * @typedef {{temperature?: string, frequencies: number[], levels: number[]}} DelayCurve
 * @typedef {{curves: DelayCurve[], limit: number, worst: Worst, note: string}} Delay The type Delay, in the package chart.
 */

/**
 * @param {Design} d one whose response has a delay
 * @param {Design[]} others the pinned designs
 * @returns {Drawing}
 */
function delayView(d, others) {
  const r = d.response, { curves, limit, worst, note } = r.delay, own = d === view.chosen;
  const pinned = others.filter((p) => p.response.delay), bands = [d, ...pinned].flatMap((p) => p.response.passbands);
  const low = Math.min(...bands.map(([a]) => a)), high = Math.max(...bands.map(([, b]) => b)), beside = (high - low) / 30;
  const top = 1.25 * Math.max(limit, 1e-6, ...[d, ...pinned].map((p) => p.response.delay.worst.level));
  const frame = { ...unitFor(r), from: Math.max(low - beside, 0), to: high + beside, bottom: -top / 25, top };

  const line = (c, color, width, more) => ({
    type: "scatter", mode: "lines", x: c.frequencies.map((f) => f / frame.size), y: c.levels, line: { simplify: false, color, width, dash: "solid" },
    hovertemplate: "%{x:.5~g}, %{y:.4~g} ns<extra>%{fullData.name}</extra>", ...more,
  });
  const pinnedLines = pinned.flatMap((p) => p.response.delay.curves.filter((c) => !c.temperature).map((c) =>
    line(c, PIN_COLOURS[view.pinned.indexOf(p)], 1.1, { name: brief(originOf(p), 40), showlegend: false, meta: { pinned: keyOf(p) } })));
  const ownLines = curves.map((c, place) => line(c, S21, c.temperature ? 0.8 : 1.6, {
    name: c.temperature ? `group delay at ${c.temperature}` : "group delay", showlegend: place === 0, opacity: c.temperature ? 0.55 : 1,
    meta: { requirements: [worst.requirement] },
  }));
  const marks = ringed(own ? [worst] : [], frame, (w) => `${Number(w.level.toPrecision(4))} ns`);
  const shapes = r.passbands.flatMap(([a, b]) => (limit
    ? [limitLine(worst.requirement, a, b, limit, frame, { color: S21 }), shading(a, b, limit, 100 * top, frame, S21, 0.1)]
    : [shading(a, b, 0, 100 * top, frame, GREY, 0.06)]));
  return {
    frame, title: "group delay above the least (ns)", shapes, bandLabels: [], labels: marks.labels,
    traces: [...pinnedLines, ...(own ? ownLines : []), ...marks.traces], notes: own ? [note] : [],
  };
}
