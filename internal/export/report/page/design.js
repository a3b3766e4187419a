// The chosen design: its verdict, its drawing, its figures and its dimensions.

/** @type {(d: Design) => string} */
const originOf = (d) => [report.studies.length > 1 && report.studies[d.study].label, `point ${value(d, "point")}`, value(d, "label")].filter(Boolean).join(", ");

/** @param {Design} design */
function select(design) {
  view.chosen = design;
  markChosen();
  drawDesign();
  writeAddress();
}

/**
 * Selects a design, and brings its panel into sight where that lies under the plot and not beside it.
 * @param {Design} design
 */
function reveal(design) {
  select(design);
  const { top, bottom } = byId("design").getBoundingClientRect();
  if (top > innerHeight / 2 || bottom < innerHeight / 4) {
    if (byId("design").offsetLeft === byId("trade").offsetLeft) byId("design").scrollIntoView();
  }
}

/** Draws the part of the panel that depends on the axes and the filters too. */
function drawDesignHead() {
  const d = view.chosen;
  if (!d) {
    fill(byId("design-head"), el("p", { className: "note" }, "No design passes the filters."));
    return;
  }
  const binding = (d.figures ?? []).filter((f) => f.binds).map((f) => `${f.name} ${f.asked.replaceAll(" ", "\u00a0")}`);
  keepingFocus(() => fill(byId("design-head"),
    el("div", { className: "heading" },
      el("h2", {}, capital(d.title)),
      el("span", { className: `verdict ${d.outcome === MEETS ? "met" : "missed"}` }, d.verdict)),
    el("div", { className: "heading note" },
      el("span", {}, el("span", { id: "origin" }, originOf(d)),
        d.method && el("span", { id: "method", className: d.method === "closed forms" ? "tag rough" : "tag" }, `figures from ${d.method}`)),
      stepper(d)),
    binding.length > 0 && el("p", { id: "binding" }, el("b", {}, "What binds this optimum: "), binding.join("; "), "."),
    d.message && el("p", { className: "warning" }, d.message),
    d.omitted && el("p", { className: "warning" }, `The study's output.omit left out ${d.omitted.join(", ")}, so this design cannot be drawn.`),
    d.undrawn && el("p", { id: "undrawn", className: "warning" }, d.undrawn === "spared"
      ? "This design's response was left out to save time. The command below draws it in a picture."
      : `The response cannot be drawn: ${d.undrawn}.`)));
}

function drawDesign() {
  const d = view.chosen;
  drawDesignHead();
  drawResponse();
  byId("design-body").hidden = byId("sheet").hidden = !d;
  if (!d) return;

  const part = (heading, content) => content && el("div", {}, el("h3", {}, heading), content);
  fill(byId("design-body"),
    d.figures && figuresOf(d),
    d.drawing && drawingOf(d.drawing),
    (d.warnings ?? []).map((text) => el("p", { className: "warning" }, text)),
    part(d.endings ? "Export it" : "See it in a terminal", [commandOf(d, report.studies[d.study]),
      report.folder && el("p", { id: "folder", className: "note" }, "Run it in ", el("code", {}, report.folder), ", where this page was made.")]));
  fill(byId("sheet"), el("h2", {}, `${capital(d.title)}: ${originOf(d)}`),
    el("div", { className: "columns" },
      part("Dimensions, from source to load", listsOf(d.dimensions, "dimensions")),
      part("Results", pairsOf(d.results)), part("Inputs", pairsOf(d.inputs))),
    d.prototype && el("details", {}, el("summary", {}, "Prototype"), listsOf(d.prototype, "prototype")));
}

// stepper reaches the designs that lie under the chosen one in the plot.
function stepper(d) {
  const list = atSameSpot(d), at = list.indexOf(d);
  const step = (text, by) => el("button", { id: text, className: "link", onclick: () => select(list.at((at + by) % list.length)) }, text);
  return at >= 0 && list.length > 1 && el("span", { id: "stepper" }, `${at + 1} of ${count(list.length)} at this spot: `, step("previous", -1), " ", step("next", 1));
}

/** @type {(d: Design) => HTMLElement} */
function figuresOf(d) {
  const verdict = (f) => [el("span", { className: f.verdict === "met" ? "met" : "missed" }, f.verdict.toLowerCase()), f.binds && el("span", { className: "tag" }, "binds")];
  const rows = d.figures.map((f) => [[f.name, el("div", { className: "note" }, f.band)], f.achieved, f.asked, f.margin, verdict(f)]);
  const table = grid(["", "achieved", "asked", "margin", ""], rows, (i) => i >= 1);
  return el("div", { className: "scroll" }, Object.assign(table, { id: "figures" }));
}

const documented = (name) => el("span", { title: columns.get(name)?.doc ?? "" }, name);

// pairsOf sets names beside their values, in two tables if they are many.
function pairsOf(pairs) {
  if (!pairs) return null;
  const half = pairs.length > 10 ? Math.ceil(pairs.length / 2) : pairs.length;
  return el("div", { className: "columns" }, [pairs.slice(0, half), pairs.slice(half)]
    .map((some) => some.length > 0 && grid(null, some.map(([name, text]) => [documented(name), text]))));
}

// listsOf sets lists side by side. Each starts with its name.
function listsOf(lists, id) {
  if (!lists) return null;
  const rows = Array.from({ length: Math.max(...lists.map((l) => l.length)) - 1 }, (_, i) => [i + 1, ...lists.map((l) => l[i + 1])]);
  return el("div", { id, className: "across" }, grid(["#", ...lists.map((l) => l[0])], rows, () => true));
}

function commandOf(d, study) {
  const point = value(d, "point"), files = (d.endings ?? []).map((ending) => `--to ${study.family}-${point}${ending}`);
  const words = ["filtersweep", d.endings ? "export" : "show", study.argument, `--point ${point}`, ...files];
  const code = el("code", { id: "command" }, words.map((word, i) => [i > 0 && " ", el("span", {}, word)]));
  const copy = async ({ target }) => {
    getSelection().selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(code.textContent);
      target.textContent = "Copied";
    } catch {
      target.textContent = "Press Ctrl+C";
    }
  };
  return el("div", { className: "command" }, code, el("button", { onclick: copy }, "Copy"));
}

// drawingOf shows an SVG as an image, where it can do nothing but be seen. An outline gets a scale.
function drawingOf({ svg, view, width, height }) {
  const image = el("img", { id: "drawing", alt: view || "circuit", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  if (!width) return el("figure", {}, image);
  const [, , across, up] = svg.match(/viewBox="([^"]*)"/)[1].split(" ").map(Number), tallest = 280;
  const longest = across / (up > across ? 2 : 4), decade = 10 ** Math.floor(Math.log10(longest));
  const bar = Number(([5, 2, 1].find((m) => m * decade <= longest) * decade).toPrecision(1));
  const size = (x) => Number(x.toPrecision(4));
  return el("figure", {},
    el("div", { className: "drawing", style: `max-width: ${(tallest * across) / up}px` },
      image, el("div", { className: "bar", style: `width: ${(100 * bar) / across}%` }, `${bar} mm`)),
    el("figcaption", {}, `${capital(view)}, to scale: ${size(width)} × ${size(height)} mm as drawn, source at the left.`));
}
