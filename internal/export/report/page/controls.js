// The controls of the view: axes, colour and filters.

/** @type {(filter: Filter) => boolean} */
const narrows = (filter) => (filter.hidden ? filter.hidden.length > 0 : filter.from !== null || filter.to !== null);

/** @type {(filter: Filter, x: Cell) => boolean} */
function admits(filter, x) {
  if (filter.hidden) return !filter.hidden.includes(x);
  return !narrows(filter) || (x !== null && x >= (filter.from ?? x) && x <= (filter.to ?? x));
}

/** @type {(d: Design) => boolean} whether a design gets through the filters */
const passes = (d) => view.outcomes[d.outcome] && [...view.filters].every(([name, filter]) => admits(filter, value(d, name)));

let varyingColumns;

/** @returns {{name: string, text: boolean, input: boolean, better: number}[]} the columns that the menus offer */
function varying() {
  const varies = (c) => designs.some((d) => value(d, c.name) !== value(designs[0], c.name));
  return (varyingColumns ??= [...columns.values()].filter((c) => varies(c) || c.name === report.x || c.name === report.y));
}

/** Builds the controls, and sets them to the view. */
function drawControls() {
  const options = (list) => [["Inputs", true], ["Results", false]].map(([label, input]) =>
    el("optgroup", { label }, list.filter((c) => (c.input || ["study", "family", "label"].includes(c.name)) === input)
      .map((c) => el("option", { value: c.name, title: c.doc }, c.name))));

  for (const axis of ["x", "y"]) {
    const menu = fill(byId(axis), options(varying().filter((c) => axis === "x" || !c.text)));
    const better = fill(byId(`${axis}-better`), [...BETTER].map(([text, value]) => el("option", { value }, text)));
    const log = byId(`${axis}-log`);
    const show = () => {
      menu.value = view[axis];
      better.value = view.better[axis];
      log.checked = view.log[axis];
      better.disabled = log.disabled = columns.get(view[axis]).text;
    };
    show();
    menu.onchange = () => {
      view[axis] = menu.value;
      view.better[axis] = columns.get(menu.value).better;
      view.log[axis] = false;
      show();
      redraw();
    };
    better.onchange = () => { view.better[axis] = Number(better.value); redraw(); };
    log.onchange = () => { view.log[axis] = log.checked; redraw(); };
  }

  const colour = fill(byId("colour"), el("option", { value: "" }, "none"), options(varying()));
  colour.value = view.colour;
  colour.onchange = () => { view.colour = colour.value; redraw(); };

  fill(byId("outcomes"), OUTCOMES.map(({ name }, i) => designs.some((d) => d.outcome === i) &&
    checkbox(name, view.outcomes[i], (on) => { view.outcomes[i] = on; refilter(); })));

  // A button adds the filter, since the arrow keys change a menu at each step.
  const column = fill(byId("filter-column"), options(varying()));
  fill(byId("filters"), [...view.filters.keys()].map(filterOf));
  byId("add-filter").onclick = () => {
    if (!view.filters.has(column.value)) {
      view.filters.set(column.value, readFilter(column.value, ""));
      byId("filters").append(filterOf(column.value));
      writeAddress();
    }
    byId("filters").children[[...view.filters.keys()].indexOf(column.value)].querySelector("input").focus();
  };
}

/** @type {(text: string, checked: boolean, change: (on: boolean) => void) => HTMLElement} */
const checkbox = (text, checked, change) =>
  el("label", {}, el("input", { type: "checkbox", checked, onchange: (e) => change(e.target.checked) }), " ", text);

/** @type {(name: string) => ?Cell[]} the values of a column that is filtered by ticking them, and not by a range */
function choicesOf(name) {
  const values = distinct(designs, name), c = columns.get(name);
  if (!c.text && !(c.input && values.length <= 8)) return null;
  return designs.some((d) => value(d, name) === null) ? [...values, null] : values;
}

/** @type {(name: string) => HTMLElement} the controls of one of the view's filters */
function filterOf(name) {
  const filter = view.filters.get(name);
  let controls;
  if (filter.hidden) {
    controls = choicesOf(name).map((v) => checkbox(v === null ? "none" : shown(name, v), !filter.hidden.includes(v), (on) => {
      filter.hidden = on ? filter.hidden.filter((other) => other !== v) : [...filter.hidden, v];
      refilter();
    }));
  } else {
    const values = distinct(designs, name);
    controls = [["from", values[0]], ["to", values.at(-1)]].map(([end, furthest]) => [end, el("input", {
      type: "number", step: "any", value: filter[end] ?? "", placeholder: shown(name, furthest ?? null), ariaLabel: `${name} ${end}`,
      oninput: ({ target }) => {
        filter[end] = isNaN(target.valueAsNumber) ? null : target.valueAsNumber;
        refilter();
      },
    })]);
  }
  const remove = () => {
    view.filters.delete(name);
    keepingFocus(() => row.remove(), "filter-column");
    refilter();
  };
  const row = el("div", { className: "filter" }, el("b", {}, name), controls, el("button", { onclick: remove }, "remove"));
  return row;
}
