"""OpenCASCADE opens the solid of every guide and coax, and Poppler reads the drawing of every family that has one."""

import json
import math
import re
import subprocess
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import gmsh
import numpy as np
import pyarrow.parquet as pq
import pytest
from test_export import BAND, BOARD, FAMILIES, GUIDE, NAMES, TUBE

ONE_WALL = {"symmetry": "asymmetric"}
ROUNDED = {"cutter_radius": "0.75 mm", "edge_radius": "0.1 mm"}
MADE = {"metal": "silver", "tolerance": "10 um", "trials": 1}
POSTS = {"waveguide": "WR-90", "center": "10 GHz", "bandwidth": "2 %"}
ETCHED = BOARD | {"center": "5 GHz", "bandwidth": "8 %", "etch_tolerance": "15 um", "trials": 1}
# What the example studies may not have: each is a family and its parameters.
VARIANTS = {
    "one stepped wall": ("corrugated", GUIDE | ONE_WALL | MADE),
    "rounded corners": ("corrugated", GUIDE | ROUNDED | {"order": 7}),
    "one rounded wall": ("corrugated", GUIDE | ONE_WALL | {"cutter_radius": "0.75 mm", "order": 7}),
    "transformers": ("corrugated", GUIDE | {"transformer_sections": 2, "passband_from": "10.7 GHz"}),
    "a taller load": ("corrugated", GUIDE | {"order": 8}),
    "the highest order": ("corrugated", GUIDE | {"order": 101}),
    "unequal coax ports": ("coax", TUBE | MADE | {"order": 6, "permittivity": 2.1}),
    "sleeves": ("coax", TUBE | {"order": 7, "filling": "low", "permittivity": 2.1}),
    "milled irises": ("inductive-iris", POSTS | {"iris_thickness": "2 mm", "cutter_radius": "3 mm", "order": 4}),
    "two posts": ("post", POSTS | {"order": 1}),
    "ideal lines": ("stub", {"cutoff": "2 GHz", "order": 5, "medium": "ideal"}),
    "vias": ("stub", BAND | BOARD | {"band": "bandpass"}),
    "many stubs": ("stub", BAND | BOARD | {"band": "bandpass", "order": 31}),
    "stripline": ("coupled-line", ETCHED | {"medium": "stripline", "order": 9}),
    "an offset strip": ("coupled-line", ETCHED | {"medium": "stripline", "strip_height": "0.3 mm", "order": 2}),
    "full wave": ("stub", BOARD | {"cutoff": "4 GHz", "order": 3, "model": "full-wave"}),
    "a box": ("coupled-line", ETCHED | {"enclosure": "box", "box_height": "4.4 mm", "order": 2}),
}


@dataclass
class Design:
    row: dict
    solid: Path | None
    drawing: Path | None


def export(filtersweep, results, row):
    """Writes the forms that a row should have, and sees that the others are refused with a remedy."""
    drawn = row["length_mm"] is not None and row.get("medium") != "ideal"
    files = []
    for ending, wanted, lack in (("step", drawn and "medium" not in row, "no solid"), ("pdf", drawn, "no outline")):
        path = results.with_name(f"point-{row['point']}.{ending}")
        done = filtersweep("export", results, "--point", row["point"], "--to", path, status=0 if wanted else 2)
        assert path.exists() == wanted
        assert wanted or (lack in done.stderr and ".s2p" in done.stderr)
        files.append(path if wanted else None)
    return Design(row, *files)


def run(filtersweep, study):
    results = study.with_name("rows.parquet")
    filtersweep("run", study, "--out", results)
    rows = [r for r in pq.read_table(results).to_pylist() if r["status"] == "ok"]
    return [export(filtersweep, results, rows[i]) for i in sorted({0, len(rows) - 1})]


@pytest.fixture(scope="module")
def designs(filtersweep, tmp_path_factory):
    """Gives the first and last finished designs of a family's example study, or that of a variant."""

    @cache
    def of(case):
        study = tmp_path_factory.mktemp("workshop") / "study.yaml"
        if case in VARIANTS:
            family, parameters = VARIANTS[case]
            study.write_text(json.dumps({"family": family, "parameters": parameters | {"return_loss": 18}}))
        else:
            # A board's drawing does not depend on its model, and closed forms take a moment.
            study.write_text(filtersweep("init", case).stdout.replace("model: full-wave", "model: closed-form"))
        return run(filtersweep, study)

    return of


# test_export.py holds FAMILIES to what `filtersweep families` prints.
every_case = pytest.mark.parametrize("case", FAMILIES + list(VARIANTS))


@pytest.fixture(scope="module")
def occ():
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield gmsh.model.occ
    gmsh.finalize()


def open_solid(occ, path):
    """Opens a file as one solid and nothing else, and gives the least and the greatest X, Y and Z of its vertices."""
    gmsh.clear()
    gmsh.logger.start()
    try:
        assert occ.importShapes(str(path), highestDimOnly=False).count((3, 1)) == 1
        occ.synchronize()
        assert not [line for line in gmsh.logger.get() if not line.startswith("Info")]
    finally:
        gmsh.logger.stop()
    assert gmsh.model.getEntities(3) == [(3, 1)]
    assert len(occ.getSurfaceLoops(1)[0]) == 1
    assert all(len(gmsh.model.getAdjacencies(*face)[0]) == 1 for face in gmsh.model.getEntities(2))
    assert all(len(gmsh.model.getAdjacencies(*edge)[0]) == 2 for edge in gmsh.model.getEntities(1))
    vertices = np.array([gmsh.model.getValue(*vertex, []) for vertex in gmsh.model.getEntities(0)])
    return vertices.min(axis=0), vertices.max(axis=0)


def assert_watertight():
    """Meshes the faces. Each side of a triangle must then be the side of one other."""
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 12)
    gmsh.model.mesh.generate(2)
    triangles = gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3).tolist()
    sides = Counter(frozenset(side) for a, b, c in triangles for side in ((a, b), (b, c), (c, a)))
    assert set(sides.values()) == {2}


def rounding(depths, row):
    """The area that the arcs add to a wall with steps of these depths. An edge's adds, and a cutter's takes away."""
    cutter, edge = row.get("cutter_radius_mm") or 0, row.get("edge_radius_mm") or 0
    if cutter + edge == 0:
        return 0
    turns = np.arccos(np.maximum(0, 1 - np.abs(depths) / (cutter + edge)))
    # Between an arc of radius 1 and its tangent lies the integral of 1 - sqrt(1 - x²), up to x = sin(turn).
    return (edge**2 - cutter**2) * np.sum(np.sin(turns) - turns / 2 - np.sin(2 * turns) / 4)


def guide_sections(row):
    """The widths and heights of a guide, from port to port."""
    count = len(row["lengths_mm"])
    widths = [row["width_mm"], *row.get("widths_mm", [row["width_mm"]] * count), row["width_mm"]]
    if "heights_mm" not in row:
        return np.array(widths), np.full(count + 2, row["height_mm"])
    return np.array(widths), np.array([row["source_height_mm"], *row["heights_mm"], row["load_height_mm"]])


def guide_volume(row, source, load):
    widths, heights = guide_sections(row)
    walls = 1 if row.get("symmetry") == "asymmetric" else 2
    arcs = walls * rounding(np.diff(heights) / walls, row) * row["width_mm"]
    arcs += 2 * rounding(np.diff(widths) / 2, row) * heights[0]
    return np.dot(widths * heights, [source, *row["lengths_mm"], load]) + arcs


def post_volume(row, source, load):
    posts = math.pi / 4 * np.sum(np.square(row["post_diameters_mm"]))
    return (row["width_mm"] * (source + sum(row["spacings_mm"]) + load) - posts) * row["height_mm"]


def coax_volume(row, source, load):
    inner = np.array([row["port_diameter_mm"], *row["inner_diameters_mm"], row["load_diameter_mm"]])
    return math.pi / 4 * np.dot(row["outer_diameter_mm"] ** 2 - inner**2, [source, *row["lengths_mm"], load])


def middles(row):
    return np.cumsum(row["lengths_mm"]) - np.array(row["lengths_mm"]) / 2


def guide_walls(row):
    widths, heights = (sizes[1:-1] for sizes in guide_sections(row))
    for x, width, height in zip(middles(row), widths, heights, strict=True):
        centre = height / 2 if row.get("symmetry") == "asymmetric" else 0
        yield (x, width / 2, centre), (0, 1, 0)
        yield (x, 0, centre + height / 2), (0, 0, 1)


def post_walls(row):
    for x, diameter in zip(np.cumsum([0, *row["spacings_mm"]]), row["post_diameters_mm"], strict=True):
        yield (x, diameter / 2, 0), (0, -1, 0)
        yield (x, row["width_mm"] / 2, 0), (0, 1, 0)


def coax_walls(row):
    for x, diameter in zip(middles(row), row["inner_diameters_mm"], strict=True):
        yield (x, 0.3 * diameter, 0.4 * diameter), (0, -0.6, -0.8)


# Each family's volume, from its row and the lengths of its ports; and some points on its walls, with the way out.
GUIDES = (guide_volume, guide_walls)
SOLIDS = {
    "corrugated": GUIDES,
    "tapered": GUIDES,
    "iris": GUIDES,
    "inductive-iris": GUIDES,
    "post": (post_volume, post_walls),
    "coax": (coax_volume, coax_walls),
}


def check_solid(occ, path, row):
    low, high = open_solid(occ, path)
    volume, walls = SOLIDS[row["family"]]
    source, load = -low[0], high[0] - row["length_mm"]
    assert source > 0 and load == pytest.approx(source)
    assert occ.getMass(3, 1) == pytest.approx(volume(row, source, load), rel=1e-9)
    for point, out in list(walls(row))[:30]:
        within, beyond = (np.add(point, step * np.array(out)) for step in (-1e-4, 1e-4))
        assert gmsh.model.isInside(3, 1, within) and not gmsh.model.isInside(3, 1, beyond)
    assert {gmsh.model.getType(*face) for face in gmsh.model.getEntities(2)} <= {"Plane", "Cylinder"}
    assert {gmsh.model.getType(*edge) for edge in gmsh.model.getEntities(1)} <= {"Line", "Circle"}
    assert_watertight()
    if row.get("permittivities"):
        vertices = np.array([gmsh.model.getValue(*vertex, []) for vertex in gmsh.model.getEntities(0)])
        on_the_bore = vertices[np.isclose(vertices[:, 1], row["outer_diameter_mm"] / 2, rtol=1e-9), 0]
        changes = np.cumsum([0, *row["lengths_mm"]])[np.diff([1, *row["permittivities"], 1]) != 0]
        assert sorted(on_the_bore) == pytest.approx([low[0], *changes, high[0]])


@every_case
def test_opencascade_finds_one_solid_of_the_right_volume(occ, designs, case):
    for d in designs(case):
        assert (d.solid is not None) == (d.row["family"] in SOLIDS)
        if d.solid:
            check_solid(occ, d.solid, d.row)


# Dimensions that no design gives, but that a user may type.
TYPED = {
    "steps shallower than their arcs": {"heights_mm": [3.8, 4.4, 3], "lengths_mm": [3, 3, 3]} | {
        "cutter_radius_mm": 1, "edge_radius_mm": 0.3
    },
    "a slot as long as its cutter": {"heights_mm": [2, 9, 2], "lengths_mm": [3, 2 + 1e-9, 3], "cutter_radius_mm": 1},
    "equal neighbours": {"heights_mm": [4, 3, 3], "lengths_mm": [3, 2, 1]},
    # Each of the width and the height rises, stays or falls with each change of the other.
    "every kind of step": {"widths_mm": [20, 21, 22, 22, 22, 22, 21, 20, 19, 19 + 1e-9], "lengths_mm": [2] * 10} | {
        "heights_mm": [5, 5, 4, 5, 5, 4, 5, 5, 3, 2]
    },
}  # fmt: skip


@pytest.mark.parametrize("case", TYPED)
def test_typed_dimensions_make_a_solid(filtersweep, occ, tmp_path, case):
    ports = {"width_mm": 19.05, "source_height_mm": 4, "load_height_mm": 4}
    geometry = ports | TYPED[case]
    family = "tapered" if "widths_mm" in geometry else "corrugated"
    typed = tmp_path / "typed.json"
    typed.write_text(json.dumps({"family": family, "geometry": geometry}))
    filtersweep("analyze", typed, "--passband=11GHz:12GHz", f"--to={tmp_path}/a.stp", f"--to={tmp_path}/a.pdf")
    row = geometry | {"family": family, "length_mm": sum(geometry["lengths_mm"])}
    check_solid(occ, tmp_path / "a.stp", row)
    check_tables(tmp_path / "a.pdf", row)


def poppler(path, *flags):
    done = subprocess.run(["pdftotext", *flags, path, "-"], capture_output=True, text=True, check=True)
    assert not done.stderr
    return done.stdout


def words(path):
    """Each sheet's words in the order that they were written, with the left, top, right and bottom of each in mm."""
    pages = ElementTree.fromstring(poppler(path, "-bbox", "-raw")).findall(".//{*}page")
    sides = ("xMin", "yMin", "xMax", "yMax")
    return [[(w.text, [float(w.get(side)) * 25.4 / 72 for side in sides]) for w in page] for page in pages]


def tables(path):
    """The rows of a drawing's tables: by its mark, the text under each head."""
    rows, heads = {}, []
    for line in poppler(path, "-raw").splitlines():
        cells = re.sub(r"(from|to|at|centre|square|sleeve) (?=X|Y|pad|εr)|to next ", r"\1_", line).split()
        if cells[:1] == ["mark"]:
            heads = cells[1:]
        elif heads and len(cells) == len(heads) + 1 and re.fullmatch(r"[PSGVR]?\d+|source|load", cells[0]):
            assert cells[0] not in rows
            rows[cells[0]] = dict(zip(heads, cells[1:], strict=True))
        else:
            heads = []
    return rows


# The table's head and the letter of the marks under which each list of a row stands.
LISTS = {
    "lengths_mm": ("", "length"),
    "heights_mm": ("", "height"),
    "widths_mm": ("", "width"),
    "inner_diameters_mm": ("", "diameter"),
    "gaps_mm": ("", "gap"),
    "post_diameters_mm": ("P", "diameter"),
    "spacings_mm": ("P", "_centre"),
    "stub_lengths_mm": ("S", "length"),
    "stub_widths_mm": ("S", "width"),
}


def lettered(text, dimension):
    """Whether a text is a dimension, rounded to the micrometre or finer."""
    figures = text.strip("()")
    places = len(figures.partition(".")[2])
    return places >= 3 and abs(float(figures) - dimension) <= 0.5000001 * 10**-places


def comb_strips(row):
    """The left edge, the width and the resonator of each strip of a hairpin or an interdigital filter."""
    arms = 2 if row["family"] == "hairpin" else 1
    owners, gaps = np.repeat(np.arange(len(row["widths_mm"])), arms), list(row["gaps_mm"])
    coupled = row["feed"] == "coupled"
    for i, spacing in enumerate(row.get("arm_spacings_mm") or []):
        gaps.insert(2 * i + coupled, spacing)
    if coupled:
        owners = np.r_[0, owners, owners[-1]]
    widths = np.array(row["widths_mm"])[owners]
    first = (row["length_mm"] - widths.sum() - sum(gaps)) / 2
    return first + np.cumsum([0, *(widths[:-1] + gaps)]), widths, owners


def check_rectangles(rows, row):
    """A board whose strips lie across its feeds is tabled as rectangles."""
    sides = ("from_X", "to_X", "from_Y", "to_Y")
    table = np.array([[float(r[side]) for side in sides] for mark, r in rows.items() if mark.startswith("R")])
    assert np.ptp(table[:, :2]) == pytest.approx(row["length_mm"], abs=1.1e-3)
    assert np.ptp(table[:, 2:]) == pytest.approx(row["board_width_mm"], abs=1.1e-3)
    if row["family"] == "coupled-line":
        widths, lengths = row["widths_mm"][1:], np.add(row["lengths_mm"][:-1], row["lengths_mm"][1:])
        lefts = np.cumsum([0, *np.add(widths[:-1], row["gaps_mm"])])
    else:
        lefts, widths, owners = comb_strips(row)
        lengths = np.array(row["lengths_mm"])[owners] + (row.get("via_diameter_mm") or 0)
    found = np.c_[table[:, 0], table[:, 1] - table[:, 0], table[:, 3] - table[:, 2]]
    for strip in zip(lefts, widths, lengths, strict=True):
        assert np.abs(found - strip).max(axis=1).min() < 1.1e-3


def check_tables(path, row):
    rows = tables(path)
    if "R1" in rows:
        check_rectangles(rows, row)
        return
    lists = {name: entries for name, entries in row.items() if name.endswith("_mm") and isinstance(entries, list)}
    assert lists
    for name, entries in lists.items():
        letter, head = ("G", "length") if (name, row["family"]) == ("gaps_mm", "gap-coupled") else LISTS[name]
        assert all(lettered(rows[f"{letter}{i + 1}"][head], x) for i, x in enumerate(entries)), name

    for i, permittivity in enumerate(row.get("permittivities") or []):
        assert rows[f"{i + 1}"]["sleeve_εr"] == (f"{permittivity:g}" if permittivity > 1 else "–")

    if "spacings_mm" in row:
        places = {("P", "centre_X"): np.cumsum([0, *row["spacings_mm"]])}
    elif "stub_widths_mm" in row:
        first = max(row["stub_widths_mm"][0] / 2, row.get("via_diameter_mm") or 0)
        places = {("S", "centre_X"): np.cumsum([first, *row["lengths_mm"]])}
        if row.get("via_diameter_mm"):
            places |= {("V", "centre_X"): places["S", "centre_X"], ("V", "centre_Y"): row["stub_lengths_mm"]}
    else:
        gaps = np.cumsum(row["gaps_mm"][:-1]) if row["family"] == "gap-coupled" else 0
        places = {("", "from_X"): np.cumsum([0, *row["lengths_mm"][:-1]]) + gaps}
    for (letter, head), entries in places.items():
        assert all(lettered(rows[f"{letter}{i + 1}"][head], x) for i, x in enumerate(entries)), head


SINGLE = "length width source_height load_height outer_diameter port_diameter load_diameter port_width".split()
SINGLE += "substrate_height via_diameter cutter_radius edge_radius strip_height box_clearance box_height".split()


@every_case
def test_poppler_finds_the_dimensions(designs, case):
    for d in (d for d in designs(case) if d.drawing):
        check_tables(d.drawing, d.row)
        text = " ".join(poppler(d.drawing, "-raw").split())
        for name in (name for name in SINGLE if d.row.get(f"{name}_mm")):
            sign = "R" if "radius" in name else ""
            assert any(lettered(x, d.row[f"{name}_mm"]) for x in re.findall(sign + r"(\d+\.\d+)", text)), name
        for name in (name for name in d.row if name.endswith("tolerance_mm") and d.row[name]):
            assert f"±{d.row[name]:g} mm" in text
        if not d.row.get("tolerance_mm") and not d.row.get("etch_tolerance_mm"):
            assert "TOLERANCE NOT SPECIFIED" in text
        material = re.search("MATERIAL (.*?) TOLERANCE", text)[1]
        assert all(d.row[name] in material for name in ("metal", "substrate") if d.row.get(name))
        assert "at 20 °C" in text and f"point {d.row['point']}" in text
        assert f"filter of order {d.row['filter_order']}" in text


def check_lettering(path):
    """No word lies on another, or outside the frame."""
    for sheet in words(path):
        boxes = np.array([box for _, box in sheet])
        assert boxes[:, :2].min() > 10 and boxes[:, 2].max() < 410 and boxes[:, 3].max() < 287
        # A word's box has some white above and below its letters.
        low, high = boxes[:, :2] + 0.35, boxes[:, 2:] - 0.35
        crossing = np.all((low[:, None] < high[None]) & (high[:, None] > low[None]), axis=2)
        assert not [(sheet[i][0], sheet[j][0]) for i, j in np.argwhere(np.triu(crossing, 1))]


@every_case
def test_no_words_collide(designs, case):
    for d in (d for d in designs(case) if d.drawing):
        check_lettering(d.drawing)


def test_a_users_own_copper_is_drawn(filtersweep, tmp_path):
    """The copper is a ring and a shorted stub, away from the origin."""
    copper = {
        "rectangles_mm": [[10, 4, 11, 9], [15, 4, 16, 9], [10, 4, 16, 5], [10, 8, 16, 9], [12.5, 9, 13.5, 20.25]],
        "vias_mm": [[13, 19.5, 0.4]],
        "feeds_mm": [[10, 5.5, 7.3], [16, 6, 7.8]],
    }
    typed, drawing = tmp_path / "ring.json", tmp_path / "ring.pdf"
    board = {"permittivity": 3.55, "substrate_height_mm": 0.813, "metal_thickness_mm": 0}
    typed.write_text(json.dumps({"family": "board", "geometry": board | copper}))
    filtersweep("analyze", typed, "--to", drawing)
    rows = tables(drawing)
    for name, marks, heads in (
        ("rectangles_mm", ["R1", "R2", "R3", "R4", "R5"], ["from_X", "from_Y", "to_X", "to_Y"]),
        ("vias_mm", ["V1"], ["centre_X", "centre_Y", "diameter"]),
        ("feeds_mm", ["source", "load"], ["at_X", "from_Y", "to_Y"]),
    ):
        assert [[float(rows[mark][head]) for head in heads] for mark in marks] == copper[name]
    check_lettering(drawing)


ODD_NAMES = [*NAMES, "a'),'2;1');ENDSEC;/* \\X2\\", ") Tj ET {nb} /JS (x", "Фильтр µ 滤波器 😀", "W" * 300]


@pytest.mark.parametrize("name", ODD_NAMES, ids=range(len(ODD_NAMES)))
def test_names_stay_text(filtersweep, occ, tmp_path, name):
    """A study, a label and a substrate with an awkward name leave the solid and the tables as they should be."""
    board = {"substrate": name, "substrate_height": "1 mm", "low_impedance": 20, "high_impedance": 110}
    for family, own in (("coax", TUBE), ("stepped", board | {"cutoff": "2 GHz"})):
        study = {"name": name, "family": family, "points": [own | {"label": name, "order": 3, "ripple": 0.5}]}
        if family == "stepped":
            study["substrates"] = [{"name": name, "permittivity": 3.5}]
        path = tmp_path / family / "study.json"
        path.parent.mkdir()
        path.write_text(json.dumps(study))
        (d,) = run(filtersweep, path)
        if d.solid:
            assert d.solid.read_bytes().isascii()
            check_solid(occ, d.solid, d.row)
        check_tables(d.drawing, d.row)
        check_lettering(d.drawing)
        origin = re.search("(?s)ORIGIN(.*?)WRITTEN BY", poppler(d.drawing, "-raw"))[1]
        start = re.match(r"[ -~А-яµ]*", name)[0][:30]
        assert f'study"{start}'.replace(" ", "") in "".join(origin.split()) and "point0" in "".join(origin.split())


def test_a_drawing_says_at_which_temperatures_its_figures_hold(filtersweep, tmp_path):
    drawing = tmp_path / "hot.pdf"
    design = ["post", "waveguide=WR-90", "center=10GHz", "bandwidth=3%", "return_loss=20", "order=3"]
    filtersweep("design", *design, "temperature.from=-40C", "temperature.to=85C", "--to", drawing)
    text = poppler(drawing)
    assert "the worst from -40 °C to 85 °C" in " ".join(text.split())


def test_a_drawing_warns_of_an_optimum_that_has_no_margin(filtersweep, tmp_path):
    mask = ["passband.to=2GHz", "passband.return_loss=18dB", "stopbands.h3.at=6GHz", "stopbands.h3.rejection=30dB"]
    free = ["design", "coax", "outer_diameter=7mm", "order=5", "minimize=length_mm", *mask, "--to", "part.pdf"]
    for more, warned in [([], True), (["tolerance=10um", "at_least.yield_pct=90"], False)]:
        filtersweep(*free, *more, cwd=tmp_path)
        text = poppler(tmp_path / "part.pdf")
        assert ("presses against its mask" in " ".join(text.split())) == warned


def test_a_drawing_gives_the_narrowest_gap_of_the_copper(filtersweep, tmp_path):
    """It lies between the feed and the first resonator, and not between two resonators."""
    (tmp_path / "neck.yaml").write_text("""
family: interdigital
geometry: {substrate: FR-4, substrate_height_mm: 0.8, measure: closed-form, port_width_mm: 1.5, via_diameter_mm: 0.3,
  widths_mm: [0.6, 0.6], gaps_mm: [1.2], lengths_mm: [17, 17], tap_mm: 2.5,
  neck_width_mm: 0.2, neck_length_mm: 0.35}""")
    sheet = filtersweep("analyze", "neck.yaml", cwd=tmp_path).stdout
    assert re.search(r"min_gap_mm +0\.3500", sheet)
    filtersweep("analyze", "neck.yaml", "--to", "part.pdf", cwd=tmp_path)
    text = poppler(tmp_path / "part.pdf")
    assert "narrowest gap 0.350" in " ".join(text.split())
