// What the other scripts share: the data, the building of elements, and the writing of numbers.
// The scripts are joined in the order of their names.

/**
 * @typedef {number | string | null} Cell
 * @typedef {{name: string, band: string, achieved: string, asked: string, margin: string, verdict: string,
 *   requirement: string, binds: boolean}} Figure
 * @typedef {{study: number, outcome: number, values: Cell[], title: string, verdict: string, method?: string,
 *   figures?: Figure[], response?: PackedResponse, undrawn?: string}} Design The type sheet, in sheet.go.
 */

const MEETS = 0, MISSES = 1, NO_GEOMETRY = 2;
const OUTCOMES = [
  { name: "meets the spec", colour: "#1f66b0" },
  { name: "misses the spec", colour: "#aab3bd" },
  { name: "no geometry", colour: "#c9605a" },
];
const INK = "#1d2733", RED = "#b3261e", ORANGE = "#e07b00";

let report, designs;
const columns = new Map(); // by name; each has its place among a design's values

async function load() {
  const packed = atob(byId("data").textContent);
  const bytes = new Uint8Array(packed.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = packed.charCodeAt(i);
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  [report, ...designs] = text.trimEnd().split("\n").map((line) => JSON.parse(line));
  for (const d of designs) {
    d.figures = d.figures?.map(([name, band, achieved, asked, margin, verdict, requirement, binds]) =>
      ({ name, band, achieved, asked, margin, verdict, requirement, binds: Boolean(binds) }));
  }
  report.columns.forEach((c, place) => columns.set(c.name, { ...c, place }));
  report.studies.forEach((s, i) => {
    for (const list of ["axes", "reasons", "trades", "models", "parameters"]) s[list] ??= [];
    s.rows = sum(s.counts);
    s.designs = designs.filter((d) => d.study === i);
    s.leader = s.designs.find((d) => value(d, "point") === s.lead);
    s.label = report.studies.some((o) => o !== s && o.name === s.name) ? `${s.name} (${s.path})` : s.name;
    if (columns.has("study")) for (const d of s.designs) d.values[columns.get("study").place] = s.label;
  });
}

const value = (design, name) => design.values[columns.get(name)?.place] ?? null;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const byId = (id) => document.getElementById(id);
const ascending = (a, b) => (a > b) - (a < b);
const distinct = (list, name) => [...new Set(list.map((d) => value(d, name)))].filter((v) => v !== null).sort(ascending);

// el builds an element. Strings become text nodes, so nothing in the data is ever taken for HTML.
function el(tag, properties, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(Infinity).filter((c) => c || c === 0));
  return parent;
}

/**
 * Rebuilds part of the page, and gives the focus back to the control that had it, by its id.
 * @param {() => void} rebuild
 * @param {string} [otherwise] the id of the control that takes the focus if that one is gone
 */
function keepingFocus(rebuild, otherwise) {
  const focused = document.activeElement;
  rebuild();
  if (!focused.isConnected) (byId(focused.id) ?? byId(otherwise))?.focus({ preventScroll: true });
}

// grid builds a table. Numeric says which of its columns are set to the right.
function grid(head, rows, numeric = () => false) {
  const line = (tag, cells) => el("tr", {}, cells.map((c, i) => el(tag, { className: numeric(i) ? "number" : "" }, c)));
  return el("table", {}, head && el("thead", {}, line("th", head)), el("tbody", {}, rows.map((r) => line("td", r))));
}

// clickable makes a table's rows answer to the mouse and the keyboard.
function clickable(table, act) {
  [...table.tBodies[0].rows].forEach((row, i) => {
    Object.assign(row, { tabIndex: 0, onclick: () => act(i), onkeydown: (e) => e.key === "Enter" && act(i) });
  });
  return table;
}

const count = (n) => n.toLocaleString("en-US");
const capital = (text) => text[0].toUpperCase() + text.slice(1);
const unitOf = (name) => ({ ohm: "Ω", deg: "°" })[columns.get(name).unit] ?? columns.get(name).unit;

function percent(part, whole) {
  const share = (100 * part) / whole;
  if (part > 0 && share < 0.1) return "<0.1 %";
  if (part < whole && share > 99.9) return ">99.9 %";
  return `${share.toFixed(share % 1 && (share < 10 || share > 99) ? 1 : 0)} %`;
}

// noun is a column's name as it is said, and title adds its unit.
function noun(name) {
  if (name === "filter_order") return "order";
  return name.slice(0, name.length - columns.get(name).suffix.length).replaceAll("_", " ");
}
const title = (name) => noun(name) + (unitOf(name) ? ` (${unitOf(name)})` : "");

// shown writes a column's value: an input much as it was typed, and a result to a fixed precision.
function shown(name, v) {
  const c = columns.get(name);
  if (v === null) return "–";
  if (c.text) return v;
  if (!c.unit && Number.isInteger(v)) return String(v);
  if (c.input) return String(Number(v.toPrecision(6)));
  let text = Math.abs(v) < 1 ? v.toPrecision(3) : v.toFixed(Math.abs(v) < 1000 ? 2 : 0);
  if (c.unit === "GHz") text = v.toPrecision(5);
  if (c.unit === "dB") text = v.toFixed(name === "insertion_loss_db" ? 3 : 2);
  return Number(text) === 0 ? text.replace("-", "") : text.replace(/^-/, "−");
}
const quantity = (name, v) => `${shown(name, v)} ${v === null ? "" : unitOf(name)}`.trim();

// Plotly reads tags and entities in any text that it is given, so all of ours goes through plain.
const plain = (text) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const brief = (text, most = 32) => plain([...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text);

const axisStyle = (text, more) => ({
  title: { text: plain(text), standoff: 6 }, automargin: true, zeroline: false, gridcolor: "#eceff3",
  showline: true, linecolor: "#8a96a3", ticks: "outside", ticklen: 3, exponentformat: "power", minexponent: 5, ...more,
});

const DOUBLE_CLICK = 300; // ms

/**
 * Draws a chart. Its buttons are listed, since Plotly's own set has one that uploads the data.
 * @param {HTMLElement} element
 * @param {object[]} traces
 * @param {object} layout
 * @param {() => void} [zoomOut] for the home button and a double click, since Plotly's own go back to the first
 *   range that it ever drew. A chart without it has no buttons.
 */
function plot(element, traces, layout, zoomOut) {
  const home = { name: "home", title: "Zoom out", icon: Plotly.Icons.home, click: zoomOut };
  // A saved picture needs Plotly's own legend, even where the page sets a key beside the chart.
  const save = () => Plotly.downloadImage({
    data: element.data, layout: { ...element.layout, showlegend: true, legend: { x: 1.01, y: 1 } },
  }, { format: "png", filename: element.id, width: 900, height: 520, scale: 2 });
  const camera = { name: "save", title: "Save as PNG", icon: Plotly.Icons.camera, click: save };
  const buttons = zoomOut ? [camera, "zoom2d", "pan2d", home] : [];
  Plotly.react(element, traces, {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: INK },
    margin: { l: 10, r: 28, t: 28, b: 10 }, modebar: { orientation: "v" },
    hoverlabel: { bgcolor: "#fff", bordercolor: "#8a96a3", font: { color: INK }, align: "left" },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false }, ...layout,
  }, {
    doubleClick: false, doubleClickDelay: DOUBLE_CLICK, showTips: false,
    responsive: true, displaylogo: false, showSendToCloud: false, modeBarButtons: [buttons],
    displayModeBar: buttons.length ? "hover" : false,
  });
  if (zoomOut) listen(element, "plotly_doubleclick", () => setTimeout(zoomOut));
}

/**
 * Gives a chart its one listener to some event.
 * @param {HTMLElement} chart
 * @param {string} event
 * @param {(data: any) => void} listener
 */
function listen(chart, event, listener) {
  chart.removeAllListeners(event);
  chart.on(event, listener);
}
