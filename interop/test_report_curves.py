"""What the report and the pictures draw of one design, against its row."""

import itertools
import json
import re
import xml.etree.ElementTree as ET

import numpy as np
import pyarrow.parquet as pq
import pytest
from report_studies import DELAY_STUDIES, STUDIES

RETURN_LOSS, INSERTION_LOSS = "passband.return_loss", "passband.insertion_loss"
# What the plot holds once the address has named a design and a view. Frequencies are in the axis's unit.
DRAWN = """new Promise(done => {
  addEventListener("hashchange", () => done({
    unit: response.layout.xaxis.title.text,
    curves: response.data.filter(t => t.meta).map(({name, x, y, meta}) => ({name, x, y, of: meta.requirements})),
    rings: response.data.filter(t => t.customdata)
      .flatMap(t => t.customdata.map((of, i) => ({of, x: t.x[i], y: t.y[i], name: t.name}))),
    limits: response.layout.shapes.filter(s => s.name)
      .map(s => ({of: s.name, from: s.xanchor ?? s.x0, to: s.xanchor ?? s.x1, level: s.y0})),
    verdicts: [...figures.tBodies[0].rows].map(r => [r.cells[0].firstChild.data, r.cells[4].firstChild.textContent]),
  }), {once: true});
  location.hash = %s;
})"""


def rows_of(home, study):
    return pq.read_table(home / study).to_pylist()


def drawn(page, point, view="Whole"):
    return page.js(DRAWN % json.dumps(f"design={point}&view={view}"))


def worst_on_curves(plot, requirement):
    """The worst level that a requirement's curves reach inside its drawn limits, and how far past the limit it is."""
    sign = -1 if requirement == INSERTION_LOSS else 1
    limits = [limit for limit in plot["limits"] if limit["of"] == requirement]
    levels = []
    for curve, limit in itertools.product([c for c in plot["curves"] if requirement in c["of"]], limits):
        x, y = np.array(curve["x"]), np.array(curve["y"])
        rounding = 1e-7 * max(plot["curves"][0]["x"])  # of the page's frequencies
        levels += list(sign * y[(x >= limit["from"] - rounding) & (x <= limit["to"] + rounding)])
    return sign * max(levels), max(levels) - sign * limits[0]["level"]


def test_there_is_a_study_of_every_family(filtersweep):
    families = re.findall(r"^ *([a-z-]+)  ", filtersweep("families").stdout, re.MULTILINE)
    assert set(families) - {"family", "board"} == {name.split()[0] for name in STUDIES}


@pytest.mark.parametrize("study", STUDIES)
def test_curves_enter_the_mask_exactly_where_the_table_says_it_is_missed(report, report_home, study):
    page, seen = report(study), set()
    for row in rows_of(report_home, study):
        whole = drawn(page, row["point"])
        verdicts = {name: verdict for name, verdict in whole["verdicts"] if verdict}
        own = "lossless return loss" in verdicts
        reflection = row["achieved_return_loss_db" if own else "actual_return_loss_db"]
        judged = [(whole, RETURN_LOSS, "lossless return loss" if own else "return loss", reflection)]
        if "insertion loss" in verdicts:
            mismatch = -10 * np.log10(1 - 10 ** (-reflection / 10))
            loss = row["insertion_loss_db"] or mismatch
            judged.append((drawn(page, row["point"], "Loss"), INSERTION_LOSS, "insertion loss", loss))
        for band in [name.removesuffix(" rejection") for name in verdicts if name.endswith(" rejection")]:
            judged.append((whole, band, f"{band} rejection", row[f"{band}_rejection_actual_db"]))

        assert {limit["of"] for plot, *_ in judged for limit in plot["limits"]} == {of for _, of, *_ in judged}
        for plot, requirement, name, figure in judged:
            level, past = worst_on_curves(plot, requirement)
            missed = verdicts[name] == "missed"
            # A return loss may fall 0.05 dB short, and still be met.
            assert (past > (0.05 if requirement == RETURN_LOSS else 0)) == missed, (row["point"], name)
            assert missed == (requirement in row["unmet"])
            tolerance = 0.005 if requirement == INSERTION_LOSS else 0.05
            assert -level == pytest.approx(figure, abs=tolerance, rel=1e-3), (row["point"], name)
            [ring] = [ring for ring in plot["rings"] if ring["of"] == requirement]
            assert ring["y"] == pytest.approx(level, abs=tolerance) and ring["name"].endswith("missed") == missed
            if missed and (ghz := row.get(f"{requirement}_worst_ghz")):
                assert ring["x"] == pytest.approx(ghz * (1e3 if "MHz" in plot["unit"] else 1), rel=1e-3)
            seen.add(missed)
    assert seen == {True, False}


def test_a_higher_mode_and_a_spike_are_named_on_the_page_and_in_the_picture(report, report_home, filtersweep):
    page = report("corrugated")
    missing = [row for row in rows_of(report_home, "corrugated") if row["unmet"]]
    in_te20 = next(row for row in missing if row["second_worst_mode"] == "TE20")
    spike = next(row for row in missing if row["second_worst_mode"] == "TE10" and row["second_rejection_db"] < 1)
    for row in [in_te20, spike]:
        drawn(page, row["point"])
        level, ghz, mode = row["second_rejection_actual_db"], row["second_worst_ghz"], row["second_worst_mode"]
        filtersweep("export", "corrugated", "--point", row["point"], "--to", "design.svg", cwd=report_home)
        picture = [e.text for e in ET.parse(report_home / "design.svg").iter() if e.tag.endswith("text")]
        texts = "[...document.querySelectorAll('#key > span, #response .annotation-text')].map(e => e.textContent)"
        for words in [page.js(texts), picture]:
            assert {"|S21| in TE10", "TE20", "TE30, no limit", "second: TE10, TE20", "every_mode: all TEm0"} < {*words}
            [found] = [m for w in words if (m := re.fullmatch(r"−([\d.]+) dB at ([\d.]+) GHz, (\w+)", w))]
            assert float(found[1]) == pytest.approx(level, abs=0.05)
            assert float(found[2]) == pytest.approx(ghz, abs=0.002) and found[3] == mode

    # The two stopbands lie on the same frequencies, and neither label covers the other.
    first, second = page.boxes("#response .annotation-text")[:2]
    assert second["bottom"] <= first["top"] + 1 and second["top"] >= page.boxes("#response")[0]["top"]


def test_a_tapered_guide_has_both_planes_and_a_curve_for_every_mode(report, report_home):
    page = report("tapered")
    # The modes of WR-75 that are cut off below 25.5 GHz.
    names = page.js("[...key.children].map(e => e.textContent.split(' ')[0])")
    assert {"TE10", "TE20", "TE01", "TE11", "TM11", "TE21", "TM21", "TE30"} == {n for n in names if n[0] == "T"}
    assert "Side view (above) and top view (below)" in page.text("figcaption")
    [row] = [row for row in rows_of(report_home, "tapered") if row["meets_spec"]]
    heights = [box[1] for box in outline_sizes(page)]
    assert heights == pytest.approx([max(9.525, *row["heights_mm"]), max(row["widths_mm"])], abs=0.01)


def outline_sizes(page):
    """The width and height in mm of each loop of the drawing."""
    return page.js("""(() => {
      const svg = new DOMParser().parseFromString(decodeURIComponent(drawing.src.split(",")[1]), "image/svg+xml");
      const shown = document.body.appendChild(svg.documentElement);
      const sizes = [...shown.querySelectorAll("path")].map(p => [p.getBBox().width, p.getBBox().height]);
      shown.remove();
      return sizes;
    })()""")


def test_boards_show_their_copper_and_say_where_their_figures_come_from(report, report_home):
    studies = ["hairpin", "interdigital", "coupled-line", "ladder"]
    page = report(*studies)
    for number, study in enumerate(studies, 1):
        row = rows_of(report_home, study)[0]
        drawn(page, f"{number}.0")
        method = {"coupled-line": "closed forms", "ladder": "a lumped circuit"}.get(study, "full wave")
        assert page.text("#method") == f"figures from {method}"
        if study != "ladder":
            assert "Top view of the copper" in page.text("figcaption")
            vias = row["filter_order"] if study == "interdigital" else 0
            assert len(outline_sizes(page)) >= row["filter_order"] + vias


def test_an_optimum_says_what_binds_it(report, report_home):
    page = report("corrugated optimum")
    [row] = [row for row in rows_of(report_home, "corrugated optimum") if row["meets_spec"]]
    names = {RETURN_LOSS: "return loss", "uplink": "uplink rejection"}
    want = [names.get(name, name.split(".")[-1]) for name in row["binding"]]
    tagged = "[...figures.querySelectorAll('tr:has(.tag)')].map(r => r.cells[0].firstChild.data)"
    assert len(want) > 1 and sorted(page.js(tagged)) == sorted(want)
    assert all(name in page.text("#binding") for name in want)


def test_the_band_is_drawn_at_each_end_of_its_temperatures(report):
    page = report("post")
    plot = drawn(page, 1)
    curves = {curve["name"]: np.array(curve["x"]) for curve in plot["curves"]}
    for name, kelvins in [("−40 °C", -60), ("85 °C", 65)]:
        grown = 1 + 23.1e-6 * kelvins  # aluminium
        assert curves[f"|S11| at {name}"] == pytest.approx(curves["|S11|"] / grown, rel=1e-8)
        assert f"{abs(8400 / grown - 8400):.1f} MHz at {name}" in page.text("#response-notes")

    # This design keeps its return loss at 20 °C, so only a thin curve shows why it misses.
    assert ["return loss", "missed"] in plot["verdicts"]
    at_20 = [curve for curve in plot["curves"] if "°C" not in curve["name"]]
    assert worst_on_curves({**plot, "curves": at_20}, RETURN_LOSS)[1] < 0


def test_a_sleeved_coax_has_its_permittivities_in_the_picture(filtersweep, report_home):
    filtersweep("export", "coax", "--point", 0, "--to", "design.svg", cwd=report_home)
    words = [e.text for e in ET.parse(report_home / "design.svg").iter() if e.tag.endswith("text")]
    want = rows_of(report_home, "coax")[0]["permittivities"]
    assert [float(word) for word in words[words.index("permittivities") + 1 :][: len(want)]] == want


def test_a_report_of_slow_designs_draws_the_leading_responses_and_says_so(report, filtersweep, report_home):
    (report_home / "slow.yaml").write_text("""
family: stepped
parameters: {substrate: RO4003C, substrate_height: 32 mil, metal_thickness: 0 mm, enclosure: box, measure: full-wave,
  low_impedance: 20 ohm, high_impedance: {from: 90 ohm, to: 110 ohm, count: 12}, cutoff: 2.5 GHz, return_loss: 20 dB,
  order: 7}""")
    filtersweep("run", "slow.yaml", "--out", "slow", cwd=report_home)
    page = report("slow")
    [leading] = re.findall(
        r"slow to solve, so the page has the responses of only the leading (\d+)", page.text("#coverage")
    )
    assert 0 < int(leading) < 12 and page.js("response.offsetHeight") > 0
    last = page.js("keyOf(designs.at(-1))")
    page.js(f"location.hash = 'design={last}'")
    page.wait("document.querySelector('#undrawn')")
    assert page.js("response.offsetHeight") == 0 and f"--to stepped-{last}.png" in page.text("#command")
    assert len(page.table("#figures")) > 0 and page.js("drawing.offsetHeight") > 0


@pytest.mark.parametrize("study", DELAY_STUDIES)
def test_the_delay_enters_its_limit_where_the_table_says_it_is_missed(report, report_home, filtersweep, study):
    (report_home / "delay.yaml").write_text(DELAY_STUDIES[study])
    filtersweep("run", "delay.yaml", "--out", study, cwd=report_home)
    page, seen = report(study), set()
    for row in rows_of(report_home, study):
        plot = drawn(page, row["point"], "Delay")
        requirement = plot["limits"][0]["of"]
        level, past = worst_on_curves(plot, requirement)
        missed = requirement in row["unmet"]
        assert level == pytest.approx(row["group_delay_variation_ns"], rel=2e-3) and (past > 0) == missed
        [ring] = plot["rings"]
        assert ring["y"] == pytest.approx(level, rel=1e-4) and ring["name"].endswith("missed") == missed
        seen.add(missed)

        filtersweep("export", study, "--point", row["point"], "--to", "design.svg", cwd=report_home)
        words = [e.text for e in ET.parse(report_home / "design.svg").iter() if e.tag.endswith("text")]
        spelt = [float(m[1]) for w in words if (m := re.match(r"([\d.]+) ns at ", w))]
        assert "Group delay" in words and spelt == pytest.approx([level] * missed, rel=1e-3)
    assert seen == {True, False}

    page.click("#pin")
    curves = page.js("response.data.filter(t => t.meta).length")
    page.js("select(designs.find(d => d !== view.chosen))")
    assert page.js("response.data.filter(t => t.meta?.pinned).length") > 0
    assert page.js("response.data.filter(t => t.meta?.requirements).length") == curves


def test_a_study_that_does_not_ask_about_the_delay_has_no_such_view(report):
    page = report("ladder")
    drawn(page, 0, "Delay")
    assert page.js("[...views.children].map(b => b.textContent)") == ["Whole", "Passband", "Loss"]
    assert page.js("response.layout.yaxis.title.text") == "dB"
