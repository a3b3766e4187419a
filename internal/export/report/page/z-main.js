// The answer at the head of the page, the studies at its foot, and the start.

const link = (d) => el("button", { className: "link", onclick: () => { select(d); byId("design").scrollIntoView({ block: "nearest" }); } }, `point ${value(d, "point")}`);

// answerOf says in a sentence what a study found.
function answerOf(s) {
  const d = s.leader, strong = (text) => el("b", {}, text);
  if (!s.rows) return ["No rows."];
  if (!s.counts[MEETS]) {
    const [r] = s.reasons;
    return [el("span", { className: "missed" }, s.rows > 1 ? `None of the ${count(s.rows)} designs meets the spec.` : "The design does not meet the spec."),
      r && [" What fails most: ", strong(r.status ? `${r.status}: ${r.text}` : r.text), `, in ${percent(r.count, s.rows)} of them.`],
      d && [" The nearest miss is ", link(d), "."]];
  }
  const tally = ` ${count(s.counts[MEETS])} of ${count(s.rows)} designs ${s.counts[MEETS] > 1 ? "meet" : "meets"} the spec.`;
  if (!d) return [tally];
  const size = value(d, s.size), order = value(d, "filter_order"), margin = value(d, "margin_db");
  const found = size === null ? ["One design that meets the spec is "] : {
    length_mm: () => ["The shortest design that meets the spec is ", strong(`${quantity(s.size, size)} long`)],
    area_mm2: () => ["The smallest design that meets the spec takes ", strong(quantity(s.size, size))],
    parts: () => ["The simplest design that meets the spec has ", strong(`${size} ${size > 1 ? "parts" : "part"}`)],
    filter_order: () => ["The lowest order that meets the spec is ", strong(size)],
  }[s.size]();
  return [found, size !== null && [s.size !== "filter_order" && order !== null && [" at ", strong(`order ${order}`)],
    margin >= 0.005 && `, with ${quantity("margin_db", margin)} of margin`, ": "], link(d), ".", tally];
}

function drawAnswer() {
  const several = report.studies.length > 1;
  fill(byId("answer"),
    report.studies.map((s) => el("p", { className: several ? "several" : "" }, several && [el("b", {}, s.label), s.name !== s.family && ` (${s.family})`, ": "], answerOf(s))),
    !several && el("p", { className: "note" }, `Spec: ${report.studies[0].spec.join("; ")}.`),
    report.where && el("p", { className: "note" }, "Only the rows where ", el("code", {}, report.where), " are taken."),
    (report.caveats ?? []).map((text) => el("p", { className: "warning" }, text)));
}

function drawStudies() {
  const part = (heading, content) => el("div", {}, el("h3", {}, heading), content);
  const list = (items) => el("ul", {}, items.map((text) => el("li", {}, text)));
  fill(byId("studies"), el("h2", {}, report.studies.length > 1 ? "The studies" : "The study"), report.studies.map((s) => el("div", { className: "study" },
    el("p", {}, el("b", {}, s.name), `: ${count(s.rows)} ${s.family} designs in `, el("code", {}, s.path), `, from filtersweep ${s.version}`),
    el("div", { className: "columns" }, part("Parameters", grid(null, s.parameters)), part("Spec", list(s.spec)), part("Models", list(s.models))))));
  byId("version").textContent = `Written by filtersweep ${report.version}.`;
}

// opening is the design that the page opens on: of the studies' leaders, the best on the plot.
function opening() {
  const leaders = report.studies.map((s) => s.leader).filter(Boolean), off = (d) => value(d, view.y) === null;
  return leaders.sort((a, b) => a.outcome - b.outcome || off(a) - off(b) || byY(a, b))[0] ?? designs[0];
}

/** Draws what depends on the axes and the filters. */
function redraw() {
  drawTrade();
  drawDesignHead();
  writeAddress();
}

/** Draws again after a change of the filters. If they hide the chosen design, the best that is left takes its place. */
function refilter() {
  redraw();
  if (!view.chosen || !passes(view.chosen)) select(bestLeft());
}

/** Draws the view that the address holds. */
function followAddress() {
  view = readAddress();
  const named = view.chosen;
  view.chosen ??= opening();
  drawControls();
  drawTrade();
  if (!named && !passes(view.chosen)) {
    view.chosen = bestLeft();
    markChosen();
  }
  drawDesign();
}

load().then(() => {
  byId("loading").hidden = true;
  document.querySelector("main").hidden = false;
  drawAnswer();
  followAddress();
  addEventListener("hashchange", followAddress);
  drawFailures();
  drawStudies();
  document.body.dataset.ready = true;
});
