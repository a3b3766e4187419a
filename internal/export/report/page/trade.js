// The plot of one column against another, with its front, and the table of the leading designs.

const PALETTE = ["#1f66b0", "#1a9a6c", "#a3479b", "#b8a000", "#3fb3d4", "#8c564b", "#e0679a", "#5b5fc7", "#6b8e23", "#444c56"];

let scene; // what drawTrade last worked out
let zoomsOut = 0; // Plotly keeps the reader's zoom until this, or an axis, changes
let pendingClick; // the timer of a click that may yet be the first of two

const cost = (d, axis) => -view.better[axis] * value(d, view[axis]);
const marginOf = (d) => value(d, "margin_db") ?? -Infinity;
const byY = (a, b) => cost(a, "y") - cost(b, "y") || ascending(marginOf(b), marginOf(a)) ||
  a.study - b.study || value(a, "point") - value(b, "point");

// frontOf is the designs that no other beats on both axes.
function frontOf(list) {
  if (!view.better.x || !view.better.y) return [];
  let least = Infinity;
  return [...list].sort((a, b) => cost(a, "x") - cost(b, "x") || byY(a, b))
    .filter((d) => cost(d, "y") < least && ((least = cost(d, "y")), true));
}

// bestAtEach is the best design in y at each value of x, if x is an input with few values.
function bestAtEach(list) {
  const c = columns.get(view.x);
  if (!view.better.y || !(c.input || c.text) || distinct(designs, view.x).length > 101) return [];
  const best = new Map();
  for (const d of [...list].sort(byY)) if (!best.has(value(d, view.x))) best.set(value(d, view.x), d);
  return [...best.values()].sort((a, b) => ascending(value(a, view.x), value(b, view.x)));
}

function drawTrade() {
  const passing = designs.filter(passes);
  const fits = (d, axis) => value(d, view[axis]) !== null && (!view.log[axis] || value(d, view[axis]) > 0);
  const drawn = passing.filter((d) => fits(d, "x") && fits(d, "y"));
  const outcome = drawn.some((d) => d.outcome === MEETS) ? MEETS : MISSES;
  const rivals = drawn.filter((d) => d.outcome === outcome);
  const lines = report.studies.map((_, i) => bestAtEach(rivals.filter((d) => d.study === i))).filter((line) => line.length);
  scene = { passing, drawn, outcome, rivals, lines, front: frontOf(rivals) };
  byId("trade-title").textContent = capital(`${noun(view.y)} against ${noun(view.x)}`);
  byId("coverage").textContent = coverage();
  listLeaders();
  drawScatter();
}

// bestWord says what the line of the best designs joins, as in "shortest at each order".
function bestWord() {
  const least = { length_mm: "shortest", area_mm2: "smallest", parts: "fewest parts" }[view.y] ?? `least ${noun(view.y)}`;
  return `${view.better.y < 0 ? least : `most ${noun(view.y)}`} at each ${noun(view.x)}`;
}

function drawScatter() {
  const categories = columns.get(view.x).text && distinct(designs, view.x);
  const xOf = (d) => (categories ? categories.indexOf(value(d, view.x)) : value(d, view.x));
  const trace = (list, more) => ({
    type: "scatter", mode: "markers", x: list.map(xOf), y: list.map((d) => value(d, view.y)),
    text: list.map(hoverText), hoverinfo: "text", designs: list, cliponaxis: false, ...more,
  });
  const traces = [];
  for (const outcome of [NO_GEOMETRY, MISSES, MEETS]) {
    const list = scene.drawn.filter((d) => d.outcome === outcome), { name, colour } = OUTCOMES[outcome];
    const competes = outcome === scene.outcome, color = competes && outcome === MISSES ? "#6b7785" : colour;
    const marker = { color, size: competes ? 7 : 5, opacity: 0.7, symbol: outcome === NO_GEOMETRY ? "x" : "circle" };
    const groups = competes && view.colour ? coloured(list, marker, name) : [{ list, name, marker }];
    traces.push(...groups.filter((g) => g.list.length).map(({ list, ...style }) => trace(list, { legendrank: outcome, ...style })));
  }
  scene.lines.forEach((line, i) => {
    const color = (view.colour === "study" && PALETTE[distinct(designs, "study").indexOf(value(line[0], "study"))]) || INK;
    traces.push(trace(line, {
      name: plain(bestWord()), showlegend: i === 0, mode: categories ? "markers" : "lines+markers",
      line: { color, width: 1.2 }, marker: { color, size: 3 },
    }));
  });
  if (scene.front.length) {
    traces.push(trace(scene.front, {
      name: "Pareto front", mode: scene.lines.length ? "markers" : "lines+markers", line: { color: ORANGE, width: 1.5, shape: "hv" },
      marker: { symbol: "diamond", size: scene.front.length > 40 ? 7 : 10, color: ORANGE, line: { color: "#fff", width: 1 } },
    }));
  }
  traces.push({ type: "scatter", mode: "markers", name: "chosen", showlegend: false, hoverinfo: "skip", cliponaxis: false, ...rings() });
  const type = (axis) => (view.log[axis] ? "log" : "linear");
  const xs = distinct(scene.drawn, view.x), ys = distinct(scene.drawn, view.y);
  const ticks = (name, values) => (values.length <= 16 && values.every(Number.isInteger) && !columns.get(name).unit ? { tickvals: values } : {});
  const xTicks = categories ? { tickvals: categories.map((_, i) => i), ticktext: categories.map((c) => brief(c, 20)), range: [-0.5, categories.length - 0.5] }
    : ticks(view.x, xs);
  const element = byId("scatter");
  plot(element, traces, {
    xaxis: axisStyle(title(view.x), { type: type("x"), ...xTicks }),
    yaxis: axisStyle(title(view.y), { type: type("y"), zeroline: view.y === "margin_db", ...ticks(view.y, ys) }),
    hovermode: "closest", showlegend: true, uirevision: [view.x, view.y, type("x"), type("y"), zoomsOut].join(),
    annotations: scene.drawn.length ? [] : [{ text: "No design to draw", showarrow: false, xref: "paper", yref: "paper", x: 0.5, y: 0.5 }],
  }, () => { clearTimeout(pendingClick); zoomsOut++; drawScatter(); });
  element.onpointerdown = () => clearTimeout(pendingClick);
  listen(element, "plotly_click", ({ points: [p] }) => {
    const [design] = atSameSpot(traces[p.curveNumber].designs[p.pointIndex]);
    clearTimeout(pendingClick);
    pendingClick = setTimeout(() => reveal(design), DOUBLE_CLICK);
  });
}

// coloured splits some designs into a trace for each of a few values, or gives them a scale of colour.
function coloured(list, marker, outcomeName) {
  const name = view.colour, values = distinct(designs, name);
  const rest = { list: list.filter((d) => value(d, name) === null), name: `no ${plain(noun(name))}`, marker: { ...marker, color: "#5b6876" } };
  if (values.length <= PALETTE.length) {
    return [...values.map((v, i) => ({
      list: list.filter((d) => value(d, name) === v), name: brief(quantity(name, v)), marker: { ...marker, color: PALETTE[i] },
    })), rest];
  }
  list = list.filter((d) => value(d, name) !== null);
  const scale = columns.get(name).text
    ? { color: list.map((d) => PALETTE[values.indexOf(value(d, name)) % PALETTE.length]) }
    : { color: list.map((d) => value(d, name)), colorscale: "Viridis", colorbar: { title: { text: plain(title(name)), side: "right" }, thickness: 10, outlinewidth: 0 } };
  return [{ list, name: outcomeName, marker: { ...marker, ...scale } }, rest];
}

/** @returns {{x: number[], y: number[], marker: object}} the marks round the pinned designs and the chosen one */
function rings() {
  const marks = [...view.pinned.map((d, i) => ({ d, color: PIN_COLOURS[i], symbol: "square-open", size: 13 })),
    { d: view.chosen, color: INK, symbol: "circle-open", size: 19 }].filter(({ d }) => scene.drawn.includes(d));
  const each = (key) => marks.map((mark) => mark[key]), categories = columns.get(view.x).text && distinct(designs, view.x);
  return {
    x: marks.map(({ d }) => (categories ? categories.indexOf(value(d, view.x)) : value(d, view.x))), y: marks.map(({ d }) => value(d, view.y)),
    marker: { color: each("color"), symbol: each("symbol"), size: each("size"), opacity: 1, line: { width: 2 } },
  };
}

/** Moves the marks in the plot and in the table to the view's designs. */
function markChosen() {
  const { x, y, marker } = rings(), element = byId("scatter");
  Plotly.restyle(element, { x: [x], y: [y], marker: [marker] }, element.data.length - 1);
  scene.markLeader?.();
}

/** @returns {Design | undefined} the best design that the filters leave */
function bestLeft() {
  const candidates = scene.drawn.length ? scene.drawn : scene.passing;
  return [...candidates].sort((a, b) => a.outcome - b.outcome || byY(a, b))[0];
}

// atSameSpot lists the drawn designs that hide each other, the best first.
function atSameSpot(design) {
  return scene.drawn.filter((d) => value(d, view.x) === value(design, view.x) && value(d, view.y) === value(design, view.y))
    .sort((a, b) => a.outcome - b.outcome || byY(a, b));
}

const sweptIn = (studies) => studies.flatMap((s) => s.axes.map((a) => a.column));

function hoverText(d) {
  const study = report.studies[d.study];
  const names = [...new Set([view.y, view.x, "label", ...sweptIn([study]), "margin_db"])].filter((name) => value(d, name) !== null);
  const lead = report.studies.length > 1 ? `${brief(study.label)}, point` : "Point";
  return [`<b>${lead} ${value(d, "point")}</b>: ${plain(d.verdict)}`, ...names.map((n) => `${plain(noun(n))}: ${brief(quantity(n, value(d, n)))}`)].join("<br>");
}

// coverage says which rows the plot stands for.
function coverage() {
  const { passing, drawn, rivals, lines, front, outcome } = scene, sentences = [];
  const totals = OUTCOMES.map((_, i) => sum(report.studies.map((s) => s.counts[i])));
  if (designs.length < sum(totals)) {
    const held = ["that meet the spec", "that miss it", "with no geometry"]
      .map((words, i) => totals[i] && `${count(designs.filter((d) => d.outcome === i).length)} of the ${count(totals[i])} ${words}`);
    sentences.push(`This page holds the fronts and a random sample of the other designs: ${held.filter(Boolean).join(", ")}.`);
    const exact = (s) => s.designs.length === s.rows || (!rivals.some((d) => report.studies[d.study] === s) && outcome === MEETS && !s.counts[MEETS]) ||
      !s.designs.some((d) => value(d, view.x) !== null && value(d, view.y) !== null) ||
      s.trades.some((t) => t.needs <= designs.length && (outcome === MEETS || !s.counts[MEETS]) &&
        (t.x === view.x && t.y === view.y ? t.eachValue || !lines.length : t.x === view.y && t.y === view.x && !lines.length));
    const usual = ["x", "y"].every((axis) => view.better[axis] === columns.get(view[axis]).better && !view.log[axis]);
    if (lines.length || front.length) {
      sentences.push(usual && ![...view.filters.values()].some(narrows) && view.outcomes[outcome] && report.studies.every(exact)
        ? `The best designs marked here are the best of all ${count(sum(totals))}.`
        : "The best designs marked here are only the best on this page: filtersweep best searches every row.");
    }
  }
  const spared = designs.filter((d) => d.undrawn === "spared").length;
  if (spared) sentences.push(`These designs are slow to solve, so the page has the responses of only the leading ${count(designs.filter((d) => d.response).length)}.`);
  if (passing.length < designs.length) sentences.push(`The filters hide ${count(designs.length - passing.length)} of ${count(designs.length)} designs.`);
  if (drawn.length < passing.length) sentences.push(`Not drawn, having no value on these axes: ${count(passing.length - drawn.length)}.`);
  if (outcome === MISSES && rivals.length) sentences.push("No design drawn meets the spec.");
  return [...sentences, "Click a point to see its design; drag to zoom, and double-click to zoom out."].join(" ");
}

// listLeaders tabulates the best design at each x, or else the front from the best in y, as the command best does.
function listLeaders() {
  const list = scene.lines.length ? scene.lines.flat() : [...scene.front].sort(byY);
  byId("leaders-section").hidden = !list.length;
  if (!list.length) return;
  byId("leaders-title").textContent = (scene.lines.length ? capital(bestWord()) : "Pareto front") + (scene.outcome === MEETS ? "" : ", among designs that miss the spec");
  const several = report.studies.length > 1, inputs = several ? [] : ["label", ...sweptIn(report.studies)];
  const names = [...new Set([several ? "study" : "point", "point", view.x, view.y, "margin_db", "insertion_loss_db", ...inputs])]
    .filter((name) => list.some((d) => value(d, name) !== null));
  const mark = (d) => scene.front.includes(d) && el("span", { title: "on the Pareto front", style: `color: ${ORANGE}` }, "◆");
  const table = grid(["", ...names.map(title)], list.map((d) => [mark(d), ...names.map((name) => shown(name, value(d, name)))]),
    (i) => i > 0 && !columns.get(names[i - 1]).text);
  fill(byId("leaders"), clickable(table, (i) => reveal(list[i])));
  scene.markLeader = () => list.forEach((d, i) => (table.tBodies[0].rows[i].ariaSelected = d === view.chosen));
  scene.markLeader();
}
