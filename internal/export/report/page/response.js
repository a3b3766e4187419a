// The chosen design's response against its mask, with those of the pinned designs over it.

/**
 * @typedef {{label: string, kind: string, requirements: ?string[], shifts?: number[], frequencies?: number[], levels: number[]}} PackedCurve
 * @typedef {{requirement: string, frequency: number, level: number, where?: string, missed?: boolean}} Worst
 * @typedef {{name: string, label: string, from: number, to: number, rejection: number}} Stopband
 * @typedef {{from: number, top: number, curves: PackedCurve[], worst: ?Worst[], notes?: string[], temperatures?: string[],
 *   delay?: Delay, passbands: number[][], returnLoss: number, insertionLoss: number, stopbands: ?Stopband[]}} PackedResponse The type response, in response.go.
 * @typedef {PackedCurve & {f: number[], db: number[]}} Curve
 * @typedef {{from: number, to: number, bottom: number, top: number, unit: string, size: number}} Frame The plot's ranges, in Hz and dB or ns.
 * @typedef {{frame: Frame, title: string, traces: object[], shapes: object[], bandLabels: object[], labels: object[], notes: string[]}} Drawing
 *   What one view puts on the plot.
 */

const BANDS = ["Whole", "Passband", "Loss", "Delay"];
const RETURN_LOSS = "passband.return_loss", INSERTION_LOSS = "passband.insertion_loss";
const S11 = "#c2571a", S21 = "#1f66b0", GREY = "#5b6876";
const MODE_COLOURS = ["#1a9a6c", "#a3479b", "#3fb3d4", "#b8a000", "#5b5fc7", "#e0679a", "#6b8e23", "#8c564b"];
const PIN_COLOURS = ["#1d2733", "#7b2fbe", "#00857c", "#d1308a", "#8a7400", "#7a8794"];

/** @type {?{of: string, x: number[], y: number[]}} the reader's zoom, which lasts while the plot is of the same thing */
let zoom = null;

/** @type {(r: PackedResponse) => Curve[]} */
function curvesOf(r) {
  const totals = (steps) => { let total = 0; return steps.map((step) => (total += step)); };
  let f;
  return r.curves.map((c) => {
    if (c.frequencies) f = totals(totals(c.frequencies)).map((k) => k * 1e-7 * r.top);
    return { ...c, f, db: totals(c.levels).map((level) => -((level / 400) ** 2)) };
  });
}

/** @type {(r: PackedResponse) => {unit: string, size: number}} */
function unitFor(r) {
  const [unit, size] = [["GHz", 1e9], ["MHz", 1e6], ["kHz", 1e3]].find(([, s]) => r.top >= s) ?? ["Hz", 1];
  return { unit, size };
}

/** @type {(r: PackedResponse) => Frame} */
function frameOf(r) {
  let { from, top: to } = r, depth;
  if (view.band === "Whole") {
    const levels = (r.stopbands ?? []).map((s) => s.rejection + 20), worst = (r.worst ?? []).map((w) => Math.min(10 - w.level, 120));
    depth = 10 * Math.ceil(Math.max(60, r.returnLoss + 25, ...levels, ...worst) / 10);
  } else {
    const low = r.passbands[0][0], high = r.passbands.at(-1)[1], beside = (high - low) / 10;
    from = Math.max(from, low - beside);
    to = Math.min(to, high + beside);
    depth = view.band === "Loss" ? 1.6 * Math.max(worstLoss(r), r.insertionLoss, 0.001) : 5 * Math.ceil(r.returnLoss / 5 + 4);
  }
  return { from, to, bottom: -depth, top: depth / 40, ...unitFor(r) };
}

/** @type {(r: PackedResponse) => number} the passband's greatest loss, away from a guide's cutoff if it is not measured */
function worstLoss(r) {
  const marked = r.worst?.find((w) => w.requirement === INSERTION_LOSS), { f, db } = curvesOf(r)[1];
  if (marked) return -marked.level;
  return -Math.min(...db.filter((_, i) => f[i] > 1.01 * r.from && r.passbands.some(([a, b]) => a <= f[i] && f[i] <= b)));
}

/** @type {(a: number, b: number, y0: number, y1: number, frame: Frame, color: string, opacity: number) => object} over a band, or at one frequency */
const shading = (a, b, y0, y1, { size }, color, opacity) => (a === b
  ? { type: "line", x0: a / size, x1: a / size, y0, y1, line: { color, width: 2 }, opacity: 0.4 }
  : { type: "rect", x0: a / size, x1: b / size, y0, y1, fillcolor: color, opacity, line: { width: 0 }, layer: "below" });

/** @type {(name: string, a: number, b: number, level: number, frame: Frame, line: object) => object} which is named for its requirement */
const limitLine = (name, a, b, level, { size }, line) => ({
  name, type: "line", y0: level, y1: level, line: { width: 2, ...line },
  ...(a === b ? { xsizemode: "pixel", xanchor: a / size, x0: -6, x1: 6 } : { x0: a / size, x1: b / size }),
});

/**
 * Each limit shades what its curves must keep out of. A band with none is tinted grey.
 * @type {(r: PackedResponse, frame: Frame) => object[]}
 */
function maskOf(r, frame) {
  const shapes = [], below = 100 * frame.bottom;
  const shade = (a, b, y0, y1, color, opacity) => shapes.push(shading(a, b, y0, y1, frame, color, opacity));
  const limit = (name, a, b, level, line) => shapes.push(limitLine(name, a, b, level, frame, line));
  const own = r.curves.some((c) => c.kind === "lossless S11");
  for (const [a, b] of r.passbands) {
    const lossLimit = view.band === "Loss" && r.insertionLoss > 0, reflectionLimit = view.band !== "Loss" && r.returnLoss > 0;
    if (lossLimit) limit(INSERTION_LOSS, a, b, -r.insertionLoss, { color: S21 });
    if (reflectionLimit) limit(RETURN_LOSS, a, b, -r.returnLoss, { color: S11, dash: own ? "dash" : "solid" });
    if (lossLimit) shade(a, b, -r.insertionLoss, below, S21, 0.1);
    else if (reflectionLimit && !own) shade(a, b, -r.returnLoss, 0, S11, 0.1);
    else shade(a, b, below, 0, GREY, 0.06);
  }
  for (const s of r.stopbands ?? []) {
    if (s.rejection) limit(s.name, s.from, s.to, -s.rejection, { color: S21 });
    if (s.rejection) shade(s.from, s.to, -s.rejection, 0, S21, 0.1);
    else shade(s.from, s.to, below, 0, GREY, 0.06);
  }
  return shapes;
}

/**
 * Names the stopbands above the plot. A label that would cover another goes a line higher.
 * @type {(r: PackedResponse, frame: Frame) => object[]}
 */
function bandLabels(r, { from, to, size }) {
  const letter = (6.2 * (to - from)) / Math.max(byId("response").clientWidth - 90, 200), placed = []; // its width, in Hz
  return (r.stopbands ?? []).filter((s) => s.to >= from && s.from <= to).map((s) => {
    const half = (letter * (Math.min([...s.label].length, 32) + 1)) / 2;
    const middle = Math.max(Math.min((Math.max(s.from, from) + Math.min(s.to, to)) / 2, to - half), from + half);
    let line = 0;
    while (placed.some((p) => p.line === line && Math.abs(p.middle - middle) < p.half + half)) line++;
    placed.push({ line, middle, half });
    return {
      text: brief(s.label), x: middle / size, y: 1, yref: "paper", yanchor: "bottom", yshift: 15 * line, borderpad: 0, showarrow: false,
      font: { size: 11, color: s.rejection ? S21 : GREY },
    };
  });
}

/** @type {(c: Curve) => boolean} */
const inView = (c) => ({ Whole: true, Passband: !c.kind.endsWith("mode"), Loss: c.kind === "S21" })[view.band];

/**
 * A curve at 20 °C, or with a factor on its frequencies at another temperature.
 * @type {(c: Curve, frame: Frame, shift: number, style: object) => object}
 */
const lineOf = (c, { size }, shift, { line, ...more }) => ({
  type: "scatter", mode: c.f.length > 3 ? "lines" : "markers", x: c.f.map((f) => (f * shift) / size), y: c.db,
  line: { simplify: false, ...line }, marker: { color: line.color, size: 5 },
  hovertemplate: `%{x:.5~g}, %{y:.${view.band === "Loss" ? 3 : 2}f} dB<extra>%{fullData.name}</extra>`, ...more,
});

/** @type {(r: PackedResponse, frame: Frame) => object[]} the chosen design's curves, at each temperature */
function chosenTraces(r, frame) {
  const modes = [...new Set(r.curves.filter((c) => c.kind.endsWith("mode")).map((c) => c.label))];
  const curves = curvesOf(r).filter(inView);
  return curves.flatMap((c, place) => {
    const at = modes.indexOf(c.label), color = at >= 0 ? MODE_COLOURS[at % MODE_COLOURS.length] : c.kind === "S21" ? S21 : S11;
    const dash = { "lossless S11": "dash", "free mode": "dot" }[c.kind] ?? ["solid", "5px,2px", "8px,2px,2px,2px"][Math.floor(Math.max(at, 0) / MODE_COLOURS.length) % 3];
    const shared = { legendgroup: c.label, meta: { requirements: c.requirements ?? [] } }, name = plain(c.label);
    const first = curves.findIndex((other) => other.label === c.label) === place;
    return [
      ...(c.shifts ?? []).map((shift, end) => shift !== 1 &&
        lineOf(c, frame, shift, { ...shared, name: `${name} at ${r.temperatures[end]}`, showlegend: false, opacity: 0.55, line: { color, dash, width: 0.8 } })),
      lineOf(c, frame, 1, { ...shared, name, showlegend: first, line: { color, dash, width: at >= 0 ? 1.2 : 1.6 } }),
    ].filter(Boolean);
  });
}

/** @type {(d: Design, frame: Frame) => object[]} a pinned design's curves at 20 °C, in its own colour */
function pinnedTraces(d, frame) {
  const color = PIN_COLOURS[view.pinned.indexOf(d)];
  return curvesOf(d.response).filter((c) => inView(c) && c.kind !== "free mode" && c.kind !== "lossless S11").map((c) => lineOf(c, frame, 1, {
    name: `${brief(originOf(d), 40)}: ${plain(c.label)}`, showlegend: false, meta: { pinned: keyOf(d) },
    line: { color, width: c.kind === "mode" ? 0.7 : 1.1, dash: c.kind === "S11" ? "dot" : "solid" },
  }));
}

/** @type {(r: PackedResponse, frame: Frame) => {traces: object[], labels: object[]}} the marks of each band's worst point */
function worstPoints(r, frame) {
  const wanted = (w) => (view.band === "Loss" ? w.requirement === INSERTION_LOSS : w.requirement !== INSERTION_LOSS || w.missed);
  const curve = (w) => (w.requirement === RETURN_LOSS ? "|S11| " : w.requirement === INSERTION_LOSS ? "|S21| " : "");
  const level = (w) => `${curve(w)}${w.level.toFixed(w.requirement === INSERTION_LOSS ? 3 : 2).replace("-", "−")} dB`;
  return ringed((r.worst ?? []).filter(wanted), frame, level);
}

/**
 * Rings some points, and spells out those that miss their limits.
 * @type {(points: Worst[], frame: Frame, level: (w: Worst) => string) => {traces: object[], labels: object[]}}
 */
function ringed(points, { from, to, bottom, size, unit }, level) {
  const words = (w) => plain([`${level(w)} at ${Number((w.frequency / size).toPrecision(5))} ${unit}`, w.where].filter(Boolean).join(", "));
  const traces = [false, true].map((missed) => {
    const some = points.filter((w) => Boolean(w.missed) === missed);
    return some.length > 0 && {
      type: "scatter", mode: "markers", name: missed ? "worst point, missed" : "worst point", x: some.map((w) => w.frequency / size), y: some.map((w) => w.level),
      marker: { symbol: "circle-open", size: 10, color: missed ? RED : INK, line: { width: missed ? 2.5 : 1.3 } },
      customdata: some.map((w) => w.requirement), hoverinfo: "text", text: some.map((w) => `${plain(w.requirement)}: ${words(w)}`),
    };
  });
  const labels = points.filter((w) => w.missed && w.frequency >= from && w.frequency <= to && w.level >= bottom).map((w, i) => {
    const left = w.frequency > (from + to) / 2;
    return {
      text: words(w), x: w.frequency / size, y: w.level, xanchor: left ? "right" : "left", ax: left ? -14 : 14, ay: 20 + 17 * (i % 4), standoff: 5,
      arrowhead: 0, arrowwidth: 1, arrowcolor: RED, font: { size: 11, color: RED }, bgcolor: "#ffffffd9",
    };
  });
  return { traces: traces.filter(Boolean), labels };
}

/** @type {(d: Design, others: Design[]) => Drawing} the views in dB, of a design and of the pinned ones */
function levelsView(d, others) {
  const r = d.response, own = d === view.chosen, frame = frameOf(r);
  for (const other of others.map((p) => frameOf(p.response))) {
    Object.assign(frame, { from: Math.min(frame.from, other.from), to: Math.max(frame.to, other.to), bottom: Math.min(frame.bottom, other.bottom) });
  }
  const worst = own ? worstPoints(r, frame) : { traces: [], labels: [] };
  return {
    frame, title: "dB", shapes: maskOf(r, frame), bandLabels: bandLabels(r, frame), labels: worst.labels,
    traces: [...others.flatMap((p) => pinnedTraces(p, frame)), ...(own ? chosenTraces(r, frame) : []), ...worst.traces],
    notes: [...(own ? r.notes ?? [] : []), ...(others.length > 0 ? ["A pinned design is drawn at 20 °C, with |S11| dotted."] : [])],
  };
}

function drawResponse() {
  const d = view.chosen?.response ? view.chosen : view.pinned[0], element = byId("response");
  byId("response-box").hidden = !d;
  if (!d) return;
  const offered = BANDS.filter((name) => name !== "Delay" || d.response.delay);
  if (!offered.includes(view.band)) view.band = BANDS[0];
  keepingFocus(() => {
    fill(byId("views"), offered.map((name) => el("button", {
      id: `view-${name}`, ariaPressed: name === view.band, onclick: () => { view.band = name; drawResponse(); writeAddress(); },
    }, name)));
    drawPins();
  }, "view-Whole");

  const others = view.pinned.filter((p) => p !== view.chosen);
  const { frame, traces, ...drawing } = (view.band === "Delay" ? delayView : levelsView)(d, others);
  const of = [view.band, d.study, frame.unit].join();
  if (zoom?.of !== of) zoom = null;
  plot(element, traces, {
    xaxis: axisStyle(`frequency (${frame.unit})`, { range: zoom ? [...zoom.x] : [frame.from / frame.size, frame.to / frame.size] }),
    yaxis: axisStyle(drawing.title, { range: zoom ? [...zoom.y] : [frame.bottom, frame.top] }),
    margin: { l: 10, r: 28, t: 22 + Math.max(0, ...drawing.bandLabels.map((l) => l.yshift)), b: 10 },
    hovermode: "closest", showlegend: false, shapes: drawing.shapes, annotations: [...drawing.bandLabels, ...drawing.labels],
  }, () => { zoom = null; drawResponse(); });
  listen(element, "plotly_relayout", (change) => {
    if (Object.keys(change).some((key) => key.includes("range["))) zoom = { of, x: [...element.layout.xaxis.range], y: [...element.layout.yaxis.range] };
  });
  fill(byId("key"), traces.filter((t) => t.showlegend !== false).map(keyEntry));
  byId("response-notes").textContent = drawing.notes.join(" ");
}

/**
 * One entry of the key. That is set under the plot, where a score of modes can wrap without squeezing it.
 * @type {(trace: object) => HTMLElement}
 */
function keyEntry({ name, line, marker }) {
  const dash = { solid: "solid", dot: "dotted" }[line?.dash] ?? "dashed";
  const sample = el("span", line ? { className: "stroke", style: `border-top: 2px ${dash} ${line.color}` } : { className: "ring", style: `border-color: ${marker.color}` });
  return el("span", {}, sample, name);
}

/** Draws the button that pins the chosen design, and a chip for each that is pinned. */
function drawPins() {
  const d = view.chosen, pinned = view.pinned.includes(d);
  const toggle = (design) => {
    view.pinned = view.pinned.includes(design) ? view.pinned.filter((p) => p !== design) : [...view.pinned, design];
    markChosen();
    drawResponse();
    writeAddress();
  };
  const full = !pinned && view.pinned.length === PIN_COLOURS.length;
  fill(byId("pins"),
    d?.response && el("button", {
      id: "pin", ariaPressed: pinned, disabled: full, onclick: () => toggle(d),
      title: full ? `No more than ${PIN_COLOURS.length} designs can be pinned` : "Keep this response on the plot while you choose others",
    }, "Pin"),
    view.pinned.map((p, i) => el("span", { className: "chip" },
      el("span", { className: "stroke", style: `border-top: 2px solid ${PIN_COLOURS[i]}` }),
      el("button", { id: `pinned-${keyOf(p)}`, className: "link", onclick: () => select(p) }, originOf(p)),
      el("button", { className: "unpin", ariaLabel: `Unpin ${originOf(p)}`, onclick: () => toggle(p) }, "×"))));
}
