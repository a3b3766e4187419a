"""The report's view: the chosen and the pinned designs, the zoom, the keyboard and the address."""

from urllib.parse import parse_qsl, urlencode

import pytest

RANGES = "[response.layout.xaxis.range, response.layout.yaxis.range].flat()"
HOME = "#response .modebar-btn[data-title='Zoom out']"
SHOWN = """({
  controls: [...trade.querySelectorAll("select:not(#filter-column), input")].map(c => [c.value, c.checked]),
  texts: ["trade-title", "coverage", "leaders", "origin", "pins", "filters"].map(id => byId(id).textContent),
  points: scatter.data.map(t => [t.name, t.x, t.y]), curves: response.data.map(t => t.name),
  ranges: response.layout.xaxis.range,
})"""


def add_filter(page, column):
    page.choose("#filter-column", column)
    page.click("#add-filter")


def middle(box):
    return [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]


def name_point(page, point):
    """Gives a design's mark in the plot an id, and returns its selector."""
    page.js(f"""[...scatter.querySelectorAll('.trace')].flatMap(t => [...t.querySelectorAll('.point')]
      .filter((_, i) => t.__data__[0].trace._input.designs?.[i].values[columns.get('point').place] === {point}))
      [0].id = 'p{point}'""")
    return f"#p{point}"


def test_a_pinned_design_stays_on_the_plot_and_so_does_the_zoom(report, guide_sql):
    page = report("guide")
    first, first_curve = page.text("#origin"), page.js("response.data.find(t => t.name === '|S21|').y")
    whole = page.js(RANGES)
    page.click("#pin")
    page.drag("#response .nsewdrag", 0.3, 0.6)
    zoomed = page.js(RANGES)
    assert whole[0] < zoomed[0] < zoomed[1] < whole[1]

    page.click("#leaders tbody tr:last-child")
    assert page.text("#origin") != first and page.js(RANGES) == zoomed
    assert page.js(f"response.data.find(t => t.name === '{first}: |S21|').y") == first_curve
    assert page.js("response.data.find(t => t.name === '|S21|').y") != first_curve
    page.click("#response .nsewdrag", times=2)
    page.wait(f"{RANGES}[0] < {zoomed[0]}")

    page.click(".unpin")
    assert not any(first in name for name in page.js("response.data.map(t => t.name)"))


def test_a_saved_plot_names_its_curves(report):
    page = report("corrugated")
    page.js(
        "Plotly.downloadImage = (plot, options) => (window.saved = Plotly.toImage(plot, {...options, format: 'svg'}))"
    )
    page.click("#response .modebar-btn[data-title='Save as PNG']")
    assert all(name in page.js("saved.then(decodeURIComponent)") for name in ["|S21| in TE10", "TE30, no limit"])


def test_home_is_this_views_range(report):
    page = report("guide", "ladder")
    for step in [lambda: page.click("#view-Loss"), lambda: page.click("#answer p:nth-child(2) button")]:
        before = page.js(RANGES)
        step()
        own = page.js(RANGES)
        page.drag("#response .nsewdrag", 0.3, 0.6)
        assert before != own != page.js(RANGES)
        page.click(HOME)
        assert page.js(RANGES) == own


def test_a_double_click_only_zooms_out(report, guide_sql):
    page = report("guide")
    chosen, whole = page.text("#origin"), page.js("scatter._fullLayout.yaxis.range")
    page.drag("#scatter .nsewdrag", 0.1, 0.9)
    low, high = page.js("scatter._fullLayout.yaxis.range")
    assert whole[0] < low < high < whole[1]
    [(point,)] = guide_sql(f"""SELECT max(point) FROM guide
        WHERE filter_order = 17 AND length_mm BETWEEN {low + 2} AND {high - 2} AND 'point ' || point != '{chosen}'""")
    page.click(name_point(page, point), times=2)
    page.settle()
    assert page.js("scatter._fullLayout.yaxis.range") == pytest.approx(whole, rel=0.02)
    assert page.text("#origin") == chosen


def test_the_ring_is_on_the_chosen_point_on_log_axes(report):
    page = report("guide")
    page.choose("#x", "min_gap_mm")
    page.click("#x-log")
    page.click("#y-log")
    assert page.js("[scatter.layout.xaxis.type, scatter.layout.yaxis.type]") == ["log", "log"]
    page.click("#leaders tbody tr:last-child")
    [point] = page.boxes(name_point(page, page.text("#origin").split()[1]))
    [ring] = page.boxes("#scatter .scatterlayer .trace:last-child .point")
    assert middle(ring) == pytest.approx(middle(point), abs=0.5) and ring["width"] > point["width"]


def test_the_panel_follows_the_filters_and_the_axes(report, guide_sql):
    page = report("guide")
    [(height,)] = guide_sql("SELECT arg_min(height_mm, length_mm) FROM guide WHERE meets_spec")
    add_filter(page, "height_mm")
    page.click(f"#filters label:nth-of-type({[3, 5, 7].index(height) + 1}) input")
    [(point,)] = guide_sql(f"SELECT arg_min(point, length_mm) FROM guide WHERE meets_spec AND height_mm != {height}")
    assert page.text("#origin") == f"point {point}" and f"--point {point} " in page.text("#command")

    # Designs of one order and height hide each other, whatever their max_attenuation_at.
    page.choose("#y", "height_mm")
    assert " of 3 at this spot" in page.text("#stepper")
    page.choose("#x", "max_attenuation_at_ghz")
    assert " of 4 at this spot" in page.text("#stepper")
    add_filter(page, "filter_order")
    page.click("#filters .filter:last-child label input")
    assert " of 3 at this spot" in page.text("#stepper")

    add_filter(page, "length_mm")
    page.type("#filters input[type=number]", "9999")
    assert page.text("#design-head") == "No design passes the filters."
    assert page.js("[command, response].map(e => e.offsetHeight)") == [0, 0]
    page.click("#filters .filter:last-child button")
    assert page.js("command.offsetHeight") > 0


def test_the_address_holds_the_view(report, report_home):
    page = report("guide")
    opening = page.js(SHOWN)
    page.click("#pin")
    page.choose("#x", "min_gap_mm")
    page.choose("#x-better", "-1")
    page.click("#y-log")
    page.choose("#colour", "height_mm")
    page.click("#outcomes label:last-child input")
    add_filter(page, "length_mm")
    page.type("#filters input", "70")
    add_filter(page, "height_mm")
    page.click("#filters .filter:last-child label input")
    page.click("#leaders tbody tr:last-child")
    page.click("#view-Passband")
    shown, address = page.js(SHOWN), page.js("location.hash")
    keys = {"x", "x-better", "log", "colour", "hide", "filter.length_mm", "filter.height_mm", "design", "pin", "view"}
    assert {key for key, _ in parse_qsl(address[1:])} == keys

    page.open(report_home / "page.html", fragment=address)
    assert page.js(SHOWN) == shown != opening

    # What the page does not have is left out.
    text = "<b id=mine>%"
    wrong = {key: text for key in keys | {"y", "filter." + text}} | {"x": "constructor", "colour": "__proto__"}
    page.open(report_home / "page.html", fragment="#" + urlencode(wrong) + "&%zz")
    assert page.js(SHOWN)["points"] == opening["points"] and page.js("document.querySelector('#mine')") is None


def test_the_keyboard_keeps_its_place(report):
    page = report("guide")
    focus = "document.activeElement"
    page.choose("#y", "height_mm")
    for button in ["next", "view-Loss", "pin"]:
        before = page.js("location.hash")
        page.press("Enter", on=f"#{button}")
        assert page.js(f"{focus}.id") == button and page.js("location.hash") != before

    page.press("ArrowDown", on="#filter-column")
    assert page.js("byId('filter-column').selectedIndex") == 1 and page.text("#filters") == ""
    page.press("Enter", on="#add-filter")
    assert page.js(f"filters.contains({focus})")
    page.press("Enter", on="#filters button")
    assert page.text("#filters") == "" and page.js(f"{focus}.id") == "filter-column"

    page.choose("#y", "length_mm")
    page.press("Enter", on="#leaders tbody tr:last-child")
    assert page.js(f"{focus}.ariaSelected") == "true"
