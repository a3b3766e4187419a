// The view, and the part of the address after # that holds it. What an address names is looked up among the
// page's own columns and designs, and whatever is not found there is left out.

/**
 * @typedef {{hidden: Cell[]} | {from: ?number, to: ?number}} Filter Values that are not ticked, or a range.
 * @typedef {object} View
 * @property {string} x
 * @property {string} y
 * @property {{x: number, y: number}} better -1 if less is better, +1 if more is
 * @property {{x: boolean, y: boolean}} log
 * @property {string} colour a column, or nothing
 * @property {boolean[]} outcomes which are shown
 * @property {Map<string, Filter>} filters by column
 * @property {Design | undefined} chosen
 * @property {Design[]} pinned
 * @property {string} band the part of the response that is shown
 */

/** @type {View} */
let view;

const BETTER = new Map([["least", -1], ["most", 1], ["any", 0]]);

/** @returns {View} the view that the page opens on, with no design chosen yet */
function openingView() {
  const { x, y } = report, several = report.studies.length > 1 && varying().some((c) => c.name === "study");
  return {
    x, y, better: { x: columns.get(x).better, y: columns.get(y).better }, log: { x: false, y: false },
    colour: several ? "study" : "", outcomes: OUTCOMES.map(() => true), filters: new Map(), chosen: undefined, pinned: [], band: BANDS[0],
  };
}

/** @type {(d: Design) => string} a design's point, after its study's number if there are several */
const keyOf = (d) => (report.studies.length > 1 ? `${d.study + 1}.` : "") + value(d, "point");

/** Puts into the address whatever differs from the opening view. */
function writeAddress() {
  const usual = openingView(), address = new URLSearchParams();
  for (const axis of ["x", "y"]) {
    if (view[axis] !== usual[axis]) address.set(axis, view[axis]);
    for (const [word, sign] of BETTER) {
      if (sign === view.better[axis] && sign !== columns.get(view[axis]).better) address.set(`${axis}-better`, word);
    }
    if (view.log[axis]) address.append("log", axis);
  }
  if (view.colour !== usual.colour) address.set("colour", view.colour);
  OUTCOMES.forEach(({ name }, i) => view.outcomes[i] || address.append("hide", name));
  for (const [name, filter] of view.filters) address.set(`filter.${name}`, JSON.stringify(filter));
  if (view.chosen) address.set("design", keyOf(view.chosen));
  for (const d of view.pinned) address.append("pin", keyOf(d));
  if (view.band !== usual.band) address.set("view", view.band);
  try {
    history.replaceState(null, "", `#${address}`);
  } catch {
    // A mail program's preview has no address to change.
  }
}

/** @returns {View} */
function readAddress() {
  const found = openingView(), address = new URLSearchParams(location.hash.slice(1));
  const column = (name) => varying().find((c) => c.name === name);
  const design = (key) => designs.find((d) => keyOf(d) === key);
  for (const axis of ["x", "y"]) {
    const named = column(address.get(axis)), c = named && (axis === "x" || !named.text) ? named : columns.get(found[axis]);
    found[axis] = c.name;
    found.better[axis] = c.text ? c.better : BETTER.get(address.get(`${axis}-better`)) ?? c.better;
    found.log[axis] = !c.text && address.getAll("log").includes(axis);
  }
  if (address.has("colour")) found.colour = column(address.get("colour"))?.name ?? "";
  found.outcomes = OUTCOMES.map(({ name }, i) => !address.getAll("hide").includes(name) || !designs.some((d) => d.outcome === i));
  for (const { name } of [...address.keys()].map((key) => column(key.match(/^filter\.(.*)/)?.[1])).filter(Boolean)) {
    found.filters.set(name, readFilter(name, address.get(`filter.${name}`)));
  }
  found.chosen = design(address.get("design"));
  found.pinned = [...new Set(address.getAll("pin"))].slice(0, PIN_COLOURS.length).map(design).filter((d) => d?.response);
  found.band = BANDS.find((name) => name === address.get("view")) ?? found.band;
  return found;
}

/**
 * @param {string} name a column
 * @param {string} text its filter as JSON, or anything else for one that hides nothing
 * @returns {Filter}
 */
function readFilter(name, text) {
  let given;
  try {
    given = JSON.parse(text);
  } catch {
    given = null;
  }
  const choices = choicesOf(name), end = (x) => (Number.isFinite(x) ? x : null);
  if (choices) return { hidden: choices.filter((v) => Array.isArray(given?.hidden) && given.hidden.includes(v)) };
  return { from: end(given?.from), to: end(given?.to) };
}
