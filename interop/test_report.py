"""The report's trade study as a reader uses it: opened from a file in headless Chromium, with no network."""

import csv
import json
import shlex

import numpy as np
import pytest
import skrf
from report_studies import DIRECTORY, LABELS, NAME

MARKUP = "document.querySelectorAll('#mine, main a[*|href]').length"


def shortest(guide_sql, where="true"):
    """The point, order and length of the shortest design at each order."""
    return guide_sql(f"""
        SELECT arg_min(point, length_mm), filter_order, min(length_mm) FROM guide
        WHERE meets_spec AND {where} GROUP BY filter_order ORDER BY filter_order""")


def leaders(page):
    return [int(row[1]) for row in page.table("#leaders")]


def trace(page, plot, name):
    return page.js(f"(({{x, y}}) => ({{x, y}}))({plot}.data.find(t => t.name === {json.dumps(name)}))")


def test_it_opens_on_the_answer(report, guide_sql):
    page = report("guide")
    point, order, length = min(shortest(guide_sql), key=lambda row: row[2])
    assert f"{length:.2f} mm long at order {order}" in page.text("#answer")
    assert page.text("#trade-title") == "Length against order"
    assert page.text("#origin") == f"point {point}"
    assert leaders(page) == [row[0] for row in shortest(guide_sql)]
    assert "Permission is hereby granted" in page.text("footer")


def test_a_click_shows_the_design_and_its_command(report, guide_sql, filtersweep, report_home):
    page = report("guide")
    [(point, lengths, rejection)] = guide_sql(
        "SELECT point, lengths_mm, uplink_rejection_db FROM guide WHERE meets_spec ORDER BY length_mm DESC LIMIT 1"
    )
    page.js("[...scatter.querySelectorAll('.point')].sort((a, b) => b.__data__.y - a.__data__.y)[0].id = 'top'")
    page.click("#top")
    page.settle()
    assert page.text("#origin") == f"point {point}"
    assert [float(row[2]) for row in page.table("#dimensions")] == pytest.approx(lengths, abs=5e-5)
    assert page.table("#figures")[1][1] == f"{rejection:.2f} dB"

    # The scale bar measures the drawing.
    page.wait("drawing.complete && drawing.naturalWidth")
    bar, drawn = (page.js(f"document.querySelector('{s}').getBoundingClientRect().width") for s in (".bar", "#drawing"))
    across = float(page.js('decodeURIComponent(drawing.src).match(/viewBox="([^"]*)"/)[1]').split()[2])
    assert drawn / bar * float(page.text(".bar").split()[0]) == pytest.approx(across, rel=0.01)

    # The mask is the study's, and the curve is that of the file which the page's command exports.
    limits = page.js("response.layout.shapes.filter(s => s.type === 'line').map(s => [s.x0, s.x1, s.y0])")
    assert limits == [[10.7, 11.95, -20], [13.75, 14.5, -50]]
    filtersweep(*shlex.split(page.text("#command"))[1:], cwd=page.text("#folder code"))
    network = skrf.Network(report_home / f"corrugated-{point}.s2p")
    curve = trace(page, "response", "|S21|")
    ghz, db = np.array(curve["x"]), np.array(curve["y"])
    inside = (ghz > 10) & (ghz < 14.5)
    assert db[inside] == pytest.approx(np.interp(ghz[inside], network.f / 1e9, network.s_db[:, 1, 0]), abs=0.2)

    page.click("#views button:nth-child(2)")
    assert page.js("response.layout.xaxis.range") == pytest.approx([10.575, 12.075])
    page.click("#leaders tbody tr:last-child")
    assert page.text("#origin") == f"point {shortest(guide_sql)[-1][0]}"


def test_axes_and_filters(report, guide_sql, filtersweep, report_home):
    page = report("guide")
    page.choose("#filter-column", "length_mm")
    page.click("#add-filter")
    page.type("#filters input", "70")
    assert leaders(page) == [row[0] for row in shortest(guide_sql, "length_mm >= 70")]
    page.click("#filters button")
    page.choose("#filter-column", "height_mm")
    page.click("#add-filter")
    page.click("#filters label:nth-of-type(3) input")
    assert leaders(page) == [row[0] for row in shortest(guide_sql, "height_mm != 7")]
    assert "The filters hide 12 of 36" in page.text("#coverage")
    page.click("#filters button")

    page.choose("#x", "min_gap_mm")
    want = guide_sql("""
        SELECT min_gap_mm, length_mm FROM guide a WHERE meets_spec AND NOT EXISTS (FROM guide b WHERE b.meets_spec
            AND b.point != a.point AND b.min_gap_mm >= a.min_gap_mm AND b.length_mm <= a.length_mm)
        ORDER BY min_gap_mm DESC""")
    front = trace(page, "scatter", "Pareto front")
    assert len(want) > 1
    assert np.transpose([front["x"], front["y"]]) == pytest.approx(np.array(want), rel=1e-6)
    goals = ["--minimize", "length_mm", "--maximize", "min_gap_mm"]
    best = filtersweep("best", "guide", *goals, "--format", "csv", cwd=report_home).stdout
    assert leaders(page) == [int(row["point"]) for row in csv.DictReader(best.splitlines())]


def test_failures_are_counted_over_every_row_of_a_sample(report, guide_sql):
    page = report("guide", "--designs", 12)
    [(meets, misses)] = guide_sql("SELECT count_if(meets_spec), count_if(NOT meets_spec) FROM guide")
    assert f"of the {meets} that meet the spec" in page.text("#coverage")
    assert f"of the {misses} that miss it" in page.text("#coverage")
    assert "the best of all 36" in page.text("#coverage")
    assert leaders(page) == [row[0] for row in shortest(guide_sql)]

    counts = guide_sql(
        "SELECT name, count(*) FROM (SELECT unnest(unmet) AS name FROM guide) GROUP BY ALL ORDER BY 2 DESC"
    )
    assert [int(row[0]) for row in page.table(".reasons")] == [n for _, n in counts]
    page.click(".reasons tbody tr")
    shares = guide_sql(f"""
        SELECT 100 * avg(('{counts[0][0]}' IN unmet)::int) FROM guide GROUP BY filter_order ORDER BY filter_order""")
    assert page.js("document.querySelector('.chart:last-child').data[0].y") == pytest.approx([s for (s,) in shares])

    page.choose("#y", "min_slot_mm")
    assert "only the best on this page" in page.text("#coverage")


def test_where_nothing_meets_the_spec(report, guide_sql):
    page = report("guide", "--where", "order == 9", width=420)
    [(point,)] = guide_sql("SELECT arg_max(point, margin_db) FROM guide WHERE filter_order = 9")
    answer = page.text("#answer")
    assert "None of the 9 designs meets the spec. What fails most: uplink rejection ≥ 50 dB" in answer
    assert f"The nearest miss is point {point}." in answer
    assert page.js("document.documentElement.scrollWidth") <= 420  # on a phone


def test_names_stay_text(report, filtersweep, report_home):
    page = report(DIRECTORY, "guide")
    assert page.js("document.title") == f"{NAME}, guide: trade study"
    assert NAME in page.text("#answer")
    page.click("#answer button")
    assert NAME in page.text("#origin") and LABELS[0] in page.text("#origin")
    page.wait("drawing.complete && drawing.naturalWidth")
    words = shlex.split(page.text("#command"))
    assert words[2] == DIRECTORY
    filtersweep(*words[1:], cwd=report_home)

    page.choose("#y", "parts")
    for menu in ["#x", "#colour", "#filter-column"]:
        page.choose(menu, "label")
    page.click("#add-filter")
    page.hover("#scatter .point")
    for place in [".xaxislayer-above", ".legend", "#filters"]:
        assert all(label in page.text(f"#trade {place}") for label in LABELS), place
    assert NAME in page.text("#scatter .hoverlayer")
    page.click("#pin")
    assert NAME in page.text("#pins")
    assert page.js(MARKUP) == 0

    # They stay text on their way through the address too.
    page.click("#filters label:nth-of-type(1) input")
    hidden = page.text("#filters label:nth-of-type(1)").strip()
    page.open(report_home / "page.html", fragment=page.js("location.hash"))
    assert page.js(
        "[...filters.querySelectorAll('input:not(:checked)')].map(i => i.parentNode.textContent.trim())"
    ) == [hidden]
    assert hidden in LABELS and NAME in page.text("#pins")
    assert page.js(MARKUP) == 0


def test_every_substrate_has_a_label(report, filtersweep, report_home):
    names = ["FR-4", "RO4003C", "RO4350B", "RT/duroid 5880", "RO3003", "RO3010"]
    (report_home / "boards.yaml").write_text(f"""
family: stepped
parameters: {{substrate: {json.dumps(names)}, substrate_height: 20 mil, low_impedance: 20 ohm, high_impedance: 90 ohm,
  cutoff: 2.5 GHz, return_loss: 20 dB, order: [3, 7]}}
stopbands: [{{name: second, at: 5 GHz, rejection: 20 dB}}]""")
    filtersweep("run", "boards.yaml", "--out", "boards", cwd=report_home)
    page = report("boards")
    ticks = ".chart:first-child .xtick text"
    seen = f"[...document.querySelectorAll('{ticks}')].filter(t => getComputedStyle(t).display !== 'none')"
    assert sorted(page.js(f"{seen}.map(t => t.textContent)")) == sorted(names)
    chart = page.boxes(".chart")[0]
    assert all(chart["left"] <= t["left"] and t["bottom"] <= chart["bottom"] for t in page.boxes(ticks))
