// Printing. A plot has a fixed size, so the page is first set to the width of A4 and the plots are drawn again.

/** @param {boolean} printing */
function layOutForPaper(printing) {
  document.body.classList.toggle("paper", printing);
  for (const chart of document.querySelectorAll(".js-plotly-plot")) {
    if (chart.offsetParent) Plotly.relayout(chart, { autosize: true });
  }
  // A table that would scroll on a screen is made small enough to fit.
  for (const table of document.querySelectorAll(".scroll > table, .across > table")) {
    table.style.zoom = "";
    const room = table.parentElement.clientWidth;
    if (printing && table.offsetWidth > room) table.style.zoom = (0.98 * room) / table.offsetWidth;
  }
}

addEventListener("beforeprint", () => layOutForPaper(true));
addEventListener("afterprint", () => layOutForPaper(false));
