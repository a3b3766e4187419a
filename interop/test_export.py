"""Other programs read the exports of every family, and find the row in them."""

import json
import re
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import ezdxf.path
import numpy as np
import pyarrow.parquet as pq
import pytest
import skrf
import yaml

CONFIGS = Path(__file__).parents[1] / "configs"
# The first test holds this list to what `filtersweep families` prints.
FAMILIES = sorted(p.stem for p in CONFIGS.glob("*.yaml") if re.search(rf"(?m)^family: *{p.stem}\b", p.read_text()))

BOARD = {"substrate": "RO4003C", "substrate_height": "0.813 mm"}
GUIDE = {"waveguide": "WR-75", "height": "4 mm", "cutoff": "12 GHz", "max_attenuation_at": "16 GHz", "order": 13}
TUBE = {"outer_diameter": "7 mm", "cutoff": "2.6 GHz", "max_attenuation_at": "7 GHz"}
BAND = {"center": "2 GHz", "bandwidth": "70 %", "order": 5}
# What the example studies may not have: each is a family, its parameters and a stopband in GHz.
VARIANTS = {
    "unequal ports": ("ladder", {"cutoff": "1 GHz", "order": 4}, (2, 3)),
    "one shunt part": ("ladder", {"cutoff": "1 GHz", "order": 1}, (20, 30)),
    "high-pass": ("ladder", {"band": "highpass", "cutoff": "1 GHz", "order": 6, "first": "series"}, (0.1, 0.5)),
    "band-stop with Q": ("ladder", BAND | {"band": "bandstop", "inductor_q": 80, "capacitor_q": 300}, (1.8, 2.2)),
    "one stepped wall": ("corrugated", GUIDE | {"symmetry": "asymmetric"}, (14, 15)),
    "rounded corners": ("corrugated", GUIDE | {"cutter_radius": "0.75 mm", "edge_radius": "0.1 mm"}, (14, 15)),
    "transformers": ("corrugated", GUIDE | {"transformer_sections": 2, "passband_from": "10.7 GHz"}, (14, 15)),
    "a taller load": ("corrugated", GUIDE | {"order": 8, "metal": "silver"}, (14, 15)),
    "unequal coax ports": ("coax", TUBE | {"order": 6}, (5, 7)),
    "sleeves": ("coax", TUBE | {"order": 7, "filling": "low", "permittivity": 2.1, "loss_tangent": 0.0003}, (5, 7)),
    "shallow irises": (
        "inductive-iris",
        {"waveguide": "WR-28", "iris_thickness": "1 mm", "cutter_radius": "1.5 mm"}
        | BAND
        | {"center": "33 GHz", "bandwidth": "9 %"},
        (37, 38),
    ),
    "ideal lines": ("stub", {"cutoff": "2 GHz", "order": 5, "medium": "ideal"}, (3, 3.5)),
    "a spike": ("corrugated", GUIDE | {"height": "7 mm", "max_attenuation_at": "20 GHz"}, (16, 21.5)),
    "vias": ("stub", BAND | BOARD | {"band": "bandpass"}, (3.4, 3.8)),
}


@dataclass
class Design:
    row: dict
    files: dict  # by ending, for the forms that the family has
    bands: dict  # the geometry file

    def passbands(self):
        given = self.bands["passband"]
        return [ends(b) for b in (given if isinstance(given, list) else [given])]


def ends(band):
    return [float(band[end].split()[0]) * 1e9 for end in ("from", "to")]


def export(filtersweep, results, row):
    def path(ending):
        return results.with_name(f"point-{row['point']}.{ending}")

    command = ["export", results, "--point", row["point"]]
    drawn = row["length_mm"] is not None and row.get("medium") != "ideal"
    has = {"s2p": True, "yaml": True, "svg": True, "png": True, "dxf": drawn, "cir": "inductances_nh" in row}
    filtersweep(*command, *[f"--to={path(e)}" for e in has if has[e]])
    for ending in (e for e in has if not has[e]):
        assert ".s2p" in filtersweep(*command, "--to", path(ending), status=2).stderr
        assert not path(ending).exists()
    return Design(row, {e: path(e) for e in has if has[e]}, yaml.safe_load(path("yaml").read_text()))


@pytest.fixture(scope="module")
def designs(filtersweep, tmp_path_factory):
    """Gives the first and last finished designs of a family's example study, or of a variant, with their exports."""

    @cache
    def of(case):
        study = tmp_path_factory.mktemp("export") / "study.yaml"
        if case in VARIANTS:
            family, parameters, (low, high) = VARIANTS[case]
            stopbands = [{"name": "stop", "from_ghz": low, "to_ghz": high}]
            parameters = parameters | {"return_loss": 18}
            study.write_text(json.dumps({"family": family, "parameters": parameters, "stopbands": stopbands}))
        else:
            study.write_text(filtersweep("init", case).stdout)
        results = study.with_name("rows.parquet")
        filtersweep("run", study, "--out", results)
        rows = [r for r in pq.read_table(results).to_pylist() if r["status"] == "ok"]
        return [export(filtersweep, results, rows[i]) for i in sorted({0, len(rows) - 1})]

    return of


every_case = pytest.mark.parametrize("case", FAMILIES + list(VARIANTS))


def test_every_family_is_covered(filtersweep):
    assert sorted(re.findall(r"(?m)^  ([a-z][a-z-]*)  ", filtersweep("families").stdout)) == FAMILIES


def levels(network, parameter, bands):
    """The attenuation in dB of one S-parameter at the file's frequencies in some bands."""
    inside = np.any([(network.f >= a * (1 - 1e-12)) & (network.f <= b * (1 + 1e-12)) for a, b in bands], axis=0)
    return -20 * np.log10(np.maximum(np.abs(network.s[inside, parameter, 0]), 1e-150))


def without_loss(filtersweep, design):
    """The Touchstone file of the same geometry with perfect materials, as the row's figures assume."""
    geometry = dict(design.bands["geometry"])
    for key in ("metal", "inductor_q", "capacitor_q"):
        geometry.pop(key, None)
    for key, perfect in (("conductivity_s_per_m", 1e30), ("loss_tangent", 0)):
        if key in geometry:
            geometry[key] = perfect
    path = design.files["yaml"].with_name("lossless.json")
    path.write_text(json.dumps(design.bands | {"geometry": geometry}))
    filtersweep("analyze", path, "--to", path.with_suffix(".s2p"))
    return skrf.Network(path.with_suffix(".s2p"))


@every_case
def test_scikit_rf_finds_the_figures(filtersweep, designs, case):
    for d in designs(case):
        network, row = skrf.Network(d.files["s2p"]), d.row
        source = row.get("impedance_ohm", 50)
        assert network.z0[0] == pytest.approx([source, row.get("load_impedance_ohm", source)])
        assert np.all(np.diff(network.f) > 0) and network.is_reciprocal()
        assert np.linalg.svd(network.s, compute_uv=False).max() < 1 + 1e-6
        if row["insertion_loss_db"] is not None:
            assert levels(network, 1, d.passbands()).max() == pytest.approx(row["insertion_loss_db"], abs=0.005)
        if not network.is_lossless(1e-6):
            network = without_loss(filtersweep, d)
        assert levels(network, 0, d.passbands()).min() == pytest.approx(row["achieved_return_loss_db"], abs=0.02)
        for band in (b for b in d.bands.get("stopbands", []) if "modes" not in b):
            least = levels(network, 1, [ends(band)]).min()
            assert least == pytest.approx(row[band["name"] + "_rejection_db"], abs=0.02)


def shapes(path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    assert document.units == ezdxf.units.MM
    entities = list(document.modelspace())
    assert entities and all(e.dxftype() == "CIRCLE" or (e.dxftype() == "LWPOLYLINE" and e.closed) for e in entities)
    assert all(e.dxf.layer in document.layers for e in entities)
    return entities


def cuts(entities, x):
    """The places in Y, rising, where the line at x crosses the sides of some closed polylines."""
    found = []
    for e in entities:
        points = np.array([(p.x, p.y) for p in ezdxf.path.make_path(e).flattening(1e-4)])
        (x0, y0), (x1, y1) = points[:-1].T, points[1:].T
        cut = (x0 < x) != (x1 < x)
        found.extend(y0[cut] + (y1 - y0)[cut] * (x - x0[cut]) / (x1 - x0)[cut])
    return np.sort(found)


def corners(entities):
    return np.array([p for e in entities for p in e.get_points("xy")])


WITHIN = 1e-6  # mm; test_boardhouse.py sets it to what its formats hold


def same(dimensions):
    return pytest.approx(np.asarray(dimensions), abs=WITHIN)


def sections(polylines, lengths, start=0):
    """Finds a corner at each end of each section, and gives the cuts through the sections' middles."""
    steps = start + np.cumsum([0, *lengths])
    assert np.abs(np.subtract.outer(steps, corners(polylines)[:, 0])).min(axis=1) == same(0 * steps)
    return np.array([cuts(polylines, x) for x in (steps[:-1] + steps[1:]) / 2])


def find_guide(row, polylines, circles):
    walls = sections(polylines, row["lengths_mm"])
    assert np.diff(walls)[:, 0] == same(row["heights_mm"])
    assert np.ptp(walls.sum(axis=1) if row["symmetry"] == "symmetric" else walls[:, 0]) == same(0)
    x = corners(polylines)[:, 0]
    ports = [np.ptp(cuts(polylines, end)) for end in (x.min() + 1e-3, x.max() - 1e-3)]
    assert np.array(ports) == same([row["source_height_mm"], row["load_height_mm"]])
    arcs = {round(e.dxf.radius, 6) for e in polylines[0].virtual_entities() if e.dxftype() == "ARC"}
    assert arcs == {row.get("cutter_radius_mm") or 0, row.get("edge_radius_mm") or 0} - {0}


def find_tapered(row, polylines, circles):
    side, top = polylines
    assert corners([top])[:, 1].max() < corners([side])[:, 1].min()
    steps = np.cumsum([0, *row["lengths_mm"]])  # the top view has no corner where the width stays the same
    assert np.abs(np.subtract.outer(steps, corners([side])[:, 0])).min(axis=1) == same(0 * steps)
    for view, sizes, port in (side, "heights_mm", "height_mm"), (top, "widths_mm", "width_mm"):
        walls = np.array([cuts([view], x) for x in (steps[:-1] + steps[1:]) / 2])
        assert np.diff(walls)[:, 0] == same(row[sizes])
        assert np.ptp(walls.sum(axis=1)) == same(0)
        assert np.ptp(cuts([view], -1e-3)) == same(row[port])


def find_coax(row, polylines, circles):
    sleeves = [e for e in polylines if e.dxf.layer == "DIELECTRIC"]
    polylines = [e for e in polylines if e not in sleeves]
    filled = np.flatnonzero(np.array(row.get("permittivities") or []) > 1)
    assert len(sleeves) == 2 * len(filled)
    for i, upper in zip(filled, sleeves[1::2], strict=True):
        start = sum(row["lengths_mm"][:i])
        assert corners([upper]).min(axis=0) == same([start, row["inner_diameters_mm"][i] / 2])
        assert corners([upper]).max(axis=0) == same([start + row["lengths_mm"][i], row["outer_diameter_mm"] / 2])
    cut = sections(polylines, row["lengths_mm"])
    assert cut[:, 2] - cut[:, 1] == same(row["inner_diameters_mm"])
    outer, port = row["outer_diameter_mm"], row["port_diameter_mm"]
    assert cuts(polylines, -1e-3) == same([-outer / 2, -port / 2, port / 2, outer / 2])


def find_posts(row, polylines, circles):
    assert np.array([2 * c.dxf.radius for c in circles]) == same(row["post_diameters_mm"])
    assert np.array([c.dxf.center.x for c in circles]) == same(np.cumsum([0, *row["spacings_mm"]]))
    for c in circles:
        assert cuts(polylines, c.dxf.center.x) - c.dxf.center.y == same([-row["width_mm"] / 2, row["width_mm"] / 2])


def find_irises(row, polylines, circles):
    walls = sections(polylines, row["lengths_mm"])
    assert walls.T == same(np.outer([-0.5, 0.5], row["widths_mm"]))
    assert np.ptp(cuts(polylines, corners(polylines)[:, 0].min() + 1e-3)) == same(row["width_mm"])
    arcs = {round(e.dxf.radius, 6) for e in polylines[0].virtual_entities() if e.dxftype() == "ARC"}
    assert arcs == {row.get("cutter_radius_mm") or 0} - {0}


def find_stepped(row, polylines, circles):
    assert np.diff(sections(polylines, row["lengths_mm"]))[:, 0] == same(row["widths_mm"])


def find_stubs(row, polylines, circles):
    axis, via = cuts(polylines, -1e-3).mean(), row.get("via_diameter_mm") or 0
    centres = np.cumsum([max(row["stub_widths_mm"][0], 2 * via) / 2, *row["lengths_mm"]])
    for x, width, length in zip(centres, row["stub_widths_mm"], row["stub_lengths_mm"], strict=True):
        for side in (-1, 1):
            tip = (x + side * width / 2, axis + length + via)
            assert np.abs(corners(polylines) - tip).max(axis=1).min() < WITHIN
    edges = zip(centres, centres[1:], row["stub_widths_mm"], row["stub_widths_mm"][1:], strict=False)
    between = [(a + wa / 2 + b - wb / 2) / 2 for a, b, wa, wb in edges]
    assert np.array([np.ptp(cuts(polylines, x)) for x in between]) == same(row["widths_mm"])
    holes = [(x, axis + length, via) for x, length in zip(centres, row["stub_lengths_mm"], strict=True) if via]
    assert np.array([(*c.dxf.center.vec2, 2 * c.dxf.radius) for c in circles]) == same(holes)


def feed_levels(polylines):
    """The Y of the source's centre line, and of the load's."""
    x = corners(polylines)[:, 0]
    return np.array([cuts(polylines, end).mean() for end in (x.min() + 1e-3, x.max() - 1e-3)])


def find_tapped_lines(row, polylines):
    """The resonators lie along Y, and the first and the last section are single strips."""
    bottom, top = corners(polylines)[:, 1].min(), corners(polylines)[:, 1].max()
    assert top - bottom == same(sum(row["lengths_mm"]))
    assert feed_levels(polylines) == same([bottom + row["tap_mm"], top - row["tap_mm"]])
    space = ezdxf.new().modelspace()
    turned = [space.add_lwpolyline(corners([e])[:, ::-1], close=True) for e in polylines]
    inner = row["lengths_mm"][1:-1]
    across = np.diff(sections(turned, inner, start=bottom + row["lengths_mm"][0]))
    assert across.T == same([row["widths_mm"][1:-1], row["gaps_mm"], row["widths_mm"][1:-1]])
    ends = [np.ptp(cuts(turned, y)) for y in (bottom + 1e-3, top - 1e-3)]
    assert np.array(ends) == same([row["widths_mm"][0], row["widths_mm"][-1]])


def find_coupled_lines(row, polylines, circles):
    if row.get("tap_mm"):
        return find_tapped_lines(row, polylines)
    across = np.diff(sections(polylines, row["lengths_mm"]))
    assert across.T == same([row["widths_mm"], row["gaps_mm"], row["widths_mm"]])


def find_gaps(row, polylines, circles):
    low, high = (np.array([end(corners([e]), axis=0) for e in polylines]) for end in (np.min, np.max))
    assert low[1:, 0] - high[:-1, 0] == same(row["gaps_mm"])
    assert (high - low)[1:-1].T == same([row["lengths_mm"], row["widths_mm"]])


def find_combs(row, polylines, circles):
    """The resonators of a hairpin or an interdigital filter lie along Y, with their feet at alternate ends."""
    widths, lengths, tap = row["widths_mm"], row["lengths_mm"], row["tap_mm"]
    via, spacings = row.get("via_diameter_mm") or 0, row.get("arm_spacings_mm")
    gaps = list(row["gaps_mm"])
    x = max(row["neck_length_mm"], via - widths[0] / 2 if tap else 0)
    if not tap:  # a strip beside the first resonator is its feed
        assert np.ptp(sections(polylines, widths[:1], x)) == same(lengths[0])
        x += widths[0] + gaps.pop(0)
    feet, holes = [], []
    for i, (width, length) in enumerate(zip(widths, lengths, strict=True)):
        parts = [width, spacings[i], width] if spacings else [width]
        pieces = [sections(polylines, [part], x + sum(parts[:j]))[0] for j, part in enumerate(parts)]
        assert np.array([np.ptp(arm) for arm in pieces[::2]]) == same([length + via] * len(pieces[::2]))
        low, high = pieces[0].min(), pieces[0].max()
        feet.append(high - via if i % 2 else low + via)
        if spacings:
            assert pieces[1] == same([high - width, high] if i % 2 else [low, low + width])
        else:
            holes.append((x + width / 2, feet[-1], via))
        x += sum(parts)
        if gaps:
            assert not cuts(polylines, x + gaps[0] / 2).size
            x += gaps.pop(0)
    assert np.array([(*c.dxf.center.vec2, 2 * c.dxf.radius) for c in circles]) == same(holes)
    if tap:
        assert np.abs(feed_levels(polylines) - [feet[0], feet[-1]]) == same([tap, tap])
    else:
        assert np.ptp(sections(polylines, widths[-1:], x)) == same(lengths[-1])
    if row["neck_length_mm"]:
        assert np.ptp(cuts(polylines, 1e-3)) == same(row["neck_width_mm"])


FINDERS = {
    "corrugated": find_guide,
    "iris": find_guide,
    "tapered": find_tapered,
    "coax": find_coax,
    "post": find_posts,
    "inductive-iris": find_irises,
    "stepped": find_stepped,
    "stub": find_stubs,
    "coupled-line": find_coupled_lines,
    "gap-coupled": find_gaps,
    "hairpin": find_combs,
    "interdigital": find_combs,
}


@every_case
def test_ezdxf_finds_the_dimensions(designs, case):
    for d in designs(case):
        if "dxf" not in d.files:
            assert "cir" in d.files or d.row["medium"] == "ideal"
            continue
        entities, row = shapes(d.files["dxf"]), d.row
        circles = [e for e in entities if e.dxftype() == "CIRCLE"]
        polylines = [e for e in entities if e not in circles]
        x = np.array([*corners(polylines)[:, 0], *(c.dxf.center.x for c in circles)])
        assert np.abs(x).min() < 1e-6 and np.abs(x - row["length_mm"]).min() < 1e-6
        FINDERS[row["family"]](row, polylines, circles)
        if "port_width_mm" in row:
            assert np.ptp(cuts(polylines, x.min() + 1e-3)) == same(row["port_width_mm"])


def ngspice(path):
    done = subprocess.run(["ngspice", "-b", path.name], cwd=path.parent, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0 and not re.search("(?im)^ *(error|warning)", done.stdout + done.stderr), done.stderr
    return np.array(re.findall(r"(?m)^\d+\t(\S+)\t(\S+)\t(\S+)", done.stdout), dtype=float).T


@every_case
def test_ngspice_agrees(designs, case):
    for d in designs(case):
        if "cir" not in d.files:
            assert "inductances_nh" not in d.row
            continue
        f, s11, s21 = ngspice(d.files["cir"])
        network = skrf.Network(d.files["s2p"])
        assert len(f) > 500
        even = np.linspace(network.f[0], network.f[-1], len(f))
        assert f == pytest.approx(even, rel=1e-6)
        s = network.s[np.searchsorted(network.f, even * (1 - 1e-12))]
        assert 10 ** (s11 / 20) == pytest.approx(np.abs(s[:, 0, 0]), abs=1e-5)
        assert 10 ** (s21 / 20) == pytest.approx(np.abs(s[:, 1, 0]), rel=2e-4, abs=1e-10)


@pytest.mark.parametrize("count", [2, 3])
def test_ngspice_prints_every_frequency_of_a_short_span(filtersweep, tmp_path, count):
    butterworth = ["ladder", "response=butterworth", "cutoff=1GHz", "order=3"]
    filtersweep("design", *butterworth, "--span", f"1GHz:2GHz:{count}", "--to", tmp_path / "x.cir")
    f, _, s21 = ngspice(tmp_path / "x.cir")
    assert f == pytest.approx(np.linspace(1e9, 2e9, count))
    assert s21 == pytest.approx(-10 * np.log10(1 + (f / 1e9) ** 6), abs=1e-3)


def test_a_drawing_declares_the_classes_of_its_version(filtersweep, tmp_path):
    guide = ["waveguide=WR-75", "cutoff=12GHz", "max_attenuation_at=16GHz", "return_loss=20", "order=5"]
    filtersweep("design", "corrugated", *guide, "--to", tmp_path / "x.dxf")
    declared = {c.dxf.name: c.dxf.cpp_class_name for c in ezdxf.readfile(tmp_path / "x.dxf").classes}
    for name in ["ACDBDICTIONARYWDFLT", "ACDBPLACEHOLDER", "LAYOUT"]:
        assert declared[name] == ezdxf.sections.classes.CLASS_DEFINITIONS[name][0]


@every_case
def test_pictures_are_well_formed(designs, case):
    for d in designs(case):
        texts = [t.text for t in ElementTree.parse(d.files["svg"]).findall(".//{*}text")]
        assert texts[texts.index("return loss") + 2] == f"{d.row['actual_return_loss_db']:.2f} dB"
        assert all(f"{x:.4f}" in texts for x in d.row.get("lengths_mm") or [])
        if "dxf" in d.files and "board_width_mm" in d.row:
            assert f"{d.row['board_width_mm']:.3f} mm" in texts
        assert "dxf" not in d.files or f"{d.row['length_mm']:.3f} mm" in texts
        assert d.files["png"].read_bytes().startswith(b"\x89PNG")


NAMES = [
    "two\n# Hz Y MA R 1\n1 0 0 0 0 0 0 0 0",
    "a\r.end\r\nRextra out 0 1\n*# quit",
    "x\n  0\nEOF\n",
    '</text><b onload="x">&amp;]]>',
    "y\nfamily: post # 'Ω' \u2028\x85\x1b[2J \\\\",
    "Port Impedance 1 0 1 0 " + "long " * 400,
]


@pytest.mark.parametrize("name", NAMES, ids=range(len(NAMES)))
def test_names_stay_text(filtersweep, tmp_path, name):
    """A study, a label and a substrate with an awkward name give the same data as with a plain one."""

    def exported(name, family):
        folder = tmp_path / f"{family}-{len(name)}"
        folder.mkdir()
        point = {"label": name, "cutoff": "2 GHz", "order": 3, "ripple": 0.5}
        study = {"name": name, "family": family, "points": [point]}
        if family == "stepped":
            study["substrates"] = [{"name": name, "permittivity": 3.5}]
            point |= {"substrate": name, "substrate_height": "1 mm", "low_impedance": 20, "high_impedance": 110}
        (folder / "study.json").write_text(json.dumps(study))
        filtersweep("run", folder / "study.json", "--out", folder / "rows.parquet")
        shown = filtersweep("show", folder / "rows.parquet", "--point", 0, text=False).stdout.decode()
        assert shown.replace("\n", "").isprintable()
        return export(filtersweep, folder / "rows.parquet", pq.read_table(folder / "rows.parquet").to_pylist()[0])

    for family in ("ladder", "stepped"):
        plain, odd = exported("p", family), exported(name, family)
        a, b = skrf.Network(plain.files["s2p"]), skrf.Network(odd.files["s2p"])
        assert np.array_equal(a.s, b.s) and np.array_equal(a.f, b.f) and np.array_equal(a.z0, b.z0)
        assert odd.files["s2p"].read_bytes().isascii()
        pictures = [ElementTree.parse(d.files["svg"]) for d in (plain, odd)]
        assert {e.tag for e in pictures[0].iter()} == {e.tag for e in pictures[1].iter()}
        assert any(t.text.startswith('study "' + name[:1]) for t in pictures[1].findall(".//{*}text"))
        assert odd.bands.keys() == plain.bands.keys() and odd.bands["family"] == family
        if family == "ladder":
            assert np.array_equal(ngspice(plain.files["cir"]), ngspice(odd.files["cir"]))
        else:
            assert shapes(plain.files["dxf"])[0].get_points() == shapes(odd.files["dxf"])[0].get_points()
            assert odd.bands["geometry"]["substrate"] == odd.row["substrate"] == name.strip()
            filtersweep("analyze", odd.files["yaml"])
