"""KiCad and gerbv read the footprints and the Gerber archives of every planar family, and find the row in them."""

import json
import re
import subprocess
import zipfile
from dataclasses import dataclass
from pathlib import Path

import ezdxf
import numpy as np
import pyarrow.parquet as pq
import pytest
import test_export
import yaml
from matplotlib.image import imread
from matplotlib.path import Path as Curve
from test_export import CONFIGS, FAMILIES, FINDERS, corners, cuts

KICAD = ["/usr/bin/python3", Path(__file__).with_name("kicad_board.py")]  # Debian's Python has the module pcbnew
PLANAR = [f for f in FAMILIES if re.search(r"(?m)^ +substrate_height:", (CONFIGS / f"{f}.yaml").read_text())]

# Each family's example is laid out by the quick closed forms, and then changed in these ways.
UNBOXED = {"enclosure": "open", "box_clearance": None, "box_height": None}
SETTINGS = {
    "boxed": {"enclosure": "box", "box_clearance": "3 mm"},
    "open": UNBOXED,
    "stripline": UNBOXED | {"medium": "stripline", "substrate_height": "3.2 mm", "metal_thickness": "17 um"},
}
# Each is a family, and the changes to its example.
EXAMPLES = {f"{family}, {name}": (family, setting) for family in PLANAR for name, setting in SETTINGS.items()} | {
    "tapped lines": ("coupled-line", {"feed": "tapped"}),
    "hairpins with coupled feeds": ("hairpin", {"feed": "coupled", "order": 4}),
    "taps at two levels, and padded vias": ("interdigital", {"order": 4, "via_diameter": "1.2 mm", "bandwidth": "8 %"}),
    "necks": ("interdigital", {"resonator_impedance": "100 ohm", "via_diameter": "0.5 mm", "bandwidth": "5 %"}),
    "fingers with coupled feeds": ("interdigital", {"feed": "coupled"}),
}

# Copper that no family draws: feeds at two levels, a ring with an island in its window, two more windows in line with
# that one, a floating strip, and a grounded one that comes last. Every gap is 0.15 mm.
RING = [[0, 0, 9, 1], [0, 3, 9, 4], [0, 0, 1, 4], [4, 0, 5, 4], [6, 0, 7, 4], [8, 0, 9, 4]]
LOOSE = [[1.15, 1.15, 3.85, 2.85], [0, 4.15, 9, 4.3], [0, -1.15, 9, -0.15]]
COPPER = {
    "permittivity": 3.55,
    "substrate_height_mm": 0.8,
    "metal_thickness_mm": 0,
    "enclosure": "box",
    "box_clearance_mm": 2,
    "rectangles_mm": RING + LOOSE,
    "vias_mm": [[0.5, 3.5, 0.3], [8.5, -0.65, 0.5]],
    "feeds_mm": [[0, 0.2, 2], [9, 2.3, 3.9]],
}
TYPED = {
    "board": ("board", COPPER),
    "board in offset stripline": ("board", COPPER | {"medium": "stripline", "strip_height_mm": 0.3}),
    "fine gaps": (
        "coupled-line",
        {"substrate": "RO4003C", "substrate_height_mm": 0.508, "metal_thickness_mm": 0.035, "port_width_mm": 1.1}
        | {"widths_mm": [0.15, 0.9, 0.15], "gaps_mm": [0.15, 0.15, 0.15], "lengths_mm": [8, 7.5, 8]},
    ),
}
CASES = [*EXAMPLES, *TYPED]
every_case = pytest.mark.parametrize("case", CASES)


@dataclass
class Board:
    row: dict
    footprint: Path
    archive: Path

    @property
    def stripline(self):
        return self.row.get("medium") == "stripline"

    @property
    def boxed(self):
        return self.row.get("enclosure") == "box"


def first_row(filtersweep, study, folder):
    """Runs a study, and exports its first design that has a geometry."""
    (folder / "study.json").write_text(json.dumps(study))
    filtersweep("run", folder / "study.json", "--out", folder / "rows.parquet", "--workers", 1)
    row = next(r for r in pq.read_table(folder / "rows.parquet").to_pylist() if r["length_mm"])
    board = Board(row, folder / "filter.kicad_mod", folder / "filter.zip")
    filtersweep(
        "export", folder / "rows.parquet", "--point", row["point"], "--to", board.footprint, "--to", board.archive
    )
    return board


def designed(filtersweep, family, setting, folder):
    example = yaml.safe_load((CONFIGS / f"{family}.yaml").read_text())["parameters"]
    parameters = example | {"model": "closed-form", "measure": None} | setting
    study = {"family": family, "parameters": {key: v for key, v in parameters.items() if v is not None}}
    return first_row(filtersweep, study, folder)


def typed(filtersweep, family, geometry, folder):
    (folder / "typed.json").write_text(json.dumps({"family": family, "geometry": geometry}))
    length = 9 if family == "board" else sum(geometry["lengths_mm"])
    board = Board(
        geometry | {"family": family, "length_mm": length}, folder / "filter.kicad_mod", folder / "filter.zip"
    )
    bands = ["--passband=0.5GHz:0.6GHz", "--stopband=0.7GHz:0.8GHz", "--span=0.5GHz:0.6GHz:2"]
    filtersweep("analyze", folder / "typed.json", *bands, "--to", board.footprint, "--to", board.archive)
    return board


@pytest.fixture(scope="module")
def boards(filtersweep, tmp_path_factory):
    made = {}
    for case in CASES:
        folder = tmp_path_factory.mktemp("board")
        made[case] = (
            typed(filtersweep, *TYPED[case], folder)
            if case in TYPED
            else designed(filtersweep, *EXAMPLES[case], folder)
        )
    return made


def kicad(*footprints):
    done = subprocess.run([*KICAD, *footprints], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def footprints(boards):
    return dict(zip(boards, kicad(*(b.footprint for b in boards.values())), strict=True))


@pytest.fixture(autouse=True)
def tolerance(monkeypatch):
    """Excellon's places are written to 0.1 µm, and gerbv gives all places to a millionth of an inch."""
    monkeypatch.setattr(test_export, "WITHIN", 2e-4)


def same(dimensions):
    return test_export.same(dimensions)


def find_copper(row, polygons, holes):
    """Any copper is where its rectangles and feeds are, and nowhere else, in each cell that their edges make."""
    (x0, *source), (x1, *load) = row["feeds_mm"]
    rectangles = np.array(
        [*row["rectangles_mm"], [x0 - 0.5, source[0], x0, source[1]], [x1, load[0], x1 + 0.5, load[1]]]
    )
    lift = [0, rectangles[:, 1].min() - np.concatenate(polygons)[:, 1].min()]
    edges = [np.unique(rectangles[:, axis::2]) for axis in (0, 1)]
    xs, ys = (np.concatenate([e[:-1] + 1e-3, e[1:] - 1e-3]) for e in edges)
    points = np.array([(x, y) for x in xs for y in (*ys, ys.min() - 2e-3, ys.max() + 2e-3)])
    asked = np.any([np.all((r[:2] < points) & (points < r[2:]), axis=1) for r in rectangles], axis=0)
    drawn = np.any([Curve(p + lift).contains_points(points) for p in polygons], axis=0)
    assert np.array_equal(drawn, asked)
    assert holes + [*lift, 0] == same(row["vias_mm"])


def find_row(row, polygons, holes, middle):
    """Finds a row's dimensions in some copper and holes (x, y, diameter), whose middle along X is given."""
    shift = np.array([row["length_mm"] / 2 - middle, 0])
    polygons = [np.array(p) + shift for p in polygons]
    holes = np.reshape(holes, (-1, 3)) + [*shift, 0]
    if row["family"] == "board":
        return find_copper(row, polygons, holes)
    space = ezdxf.new().modelspace()
    polylines = [space.add_lwpolyline(p, close=True) for p in polygons]
    FINDERS[row["family"]](row, polylines, [space.add_circle((x, y), diameter / 2) for x, y, diameter in holes])
    x = corners(polylines)[:, 0]
    for end in x.min() + 1e-3, x.max() - 1e-3:
        assert np.ptp(cuts(polylines, end)) == same(row["port_width_mm"])


def bounds(*polygons):
    points = np.concatenate(polygons)
    return np.array([points.min(axis=0), points.max(axis=0)])


def split_fence(board, holes, copper):
    """Checks the vias beside a stripline that has no box, and gives the others."""
    holes = np.reshape(holes, (-1, 3))
    bottom, top = bounds(*copper)[:, 1]
    rows = [holes[holes[:, 1] < bottom], holes[holes[:, 1] > top]]
    if board.stripline and not board.boxed:
        height = board.row["substrate_height_mm"]
        for fence, edge in zip(rows, (bottom, top), strict=True):
            assert np.ptp(fence[:, 0]) > board.row["length_mm"] and np.diff(np.sort(fence[:, 0])).max() < 1.1 * height
            assert np.abs(fence[:, 1] - edge) == pytest.approx(5 * height, abs=1)
    else:
        assert not any(len(fence) for fence in rows)
    return holes[(bottom <= holes[:, 1]) & (holes[:, 1] <= top)]


def box_of(board, copper):
    """The size of the inside of a design's box, as the manual defines it."""
    row = board.row
    return [
        row["length_mm"] + 16 * row["substrate_height_mm"],
        np.ptp(bounds(*copper)[:, 1]) + 2 * row["box_clearance_mm"],
    ]


def test_every_planar_family_is_covered(filtersweep):
    assert PLANAR == [f for f in FAMILIES if "substrate_height" in filtersweep("families", f).stdout]


@every_case
def test_kicad_accepts_the_footprint(boards, footprints, case):
    found = footprints[case]
    # KiCad 7 and later warn of any surface pad on an inner layer.
    warnings = found["report"].count("SMD pad has no outer layers") if boards[case].stripline else 0
    assert found["violations"] == ["padstack"] * warnings, found["report"]


@every_case
def test_kicad_finds_the_dimensions(boards, footprints, case):
    board, found = boards[case], footprints[case]
    layer = "In1.Cu" if board.stripline else "F.Cu"
    copper = found["shapes"][layer]
    vias = [pad for pad in found["pads"] if pad["drill"]]
    assert all(pad["number"] == "3" and {layer, "B.Cu"} <= set(pad["layers"]) for pad in vias)
    find_row(board.row, copper, split_fence(board, [(*pad["at"], pad["drill"]) for pad in vias], copper), middle=0)

    # Each port's pad is as wide as its feed, which ends at its centre.
    points = np.concatenate(copper)
    for number, x in zip("12", bounds(points)[:, 0], strict=True):
        pad = max((p for p in found["pads"] if p["number"] == number), key=lambda p: p["size"])
        end = points[points[:, 0] == x, 1]
        assert pad["layers"] == [layer]
        assert np.array([*pad["at"], pad["size"][1]]) == same([x, end.mean(), np.ptp(end)])

    clear, courtyard = bounds(*found["keep_outs"]), bounds(*found["shapes"]["F.Courtyard"])
    height = board.row["substrate_height_mm"]
    if board.boxed:
        assert clear[1] - clear[0] == same(box_of(board, copper))
    else:
        assert np.all(clear[1] > [board.row["length_mm"] / 2 + 2.99 * height, points[:, 1].max() + 2.99 * height])
    assert "F.Mask" not in found["shapes"] if board.stripline else bounds(*found["shapes"]["F.Mask"]) == same(clear)
    for pad in found["pads"]:
        assert np.all(np.abs(pad["at"]) + np.array(pad["size"]) / 2 < courtyard[1])
    assert np.all(clear[1] < courtyard[1]) and courtyard[0] == same(-courtyard[1])
    assert {"REF**", "${REFERENCE}"} <= set(found["texts"])
    check_stack_up(board, "\n".join(found["texts"]))


def check_stack_up(board, text):
    row = board.row
    assert f"{'Stripline' if board.stripline else 'Microstrip'}, {row['substrate_height_mm']:g} mm" in text
    assert f'"{row["substrate"]}"' in text if "substrate" in row else f"permittivity {row['permittivity']}" in text
    assert (f"{1e3 * row['metal_thickness_mm']:g} um" if row["metal_thickness_mm"] else "no thickness") in text
    if "gaps_mm" in row or row["family"] == "board":
        gap = float(re.search(r"Narrowest gap: ([\d.]+) mm", text)[1])
        assert gap <= min(row.get("gaps_mm", [0.15])) + 5e-4
        if row["family"] in ("hairpin", "interdigital"):
            assert gap == pytest.approx(row["min_gap_mm"], abs=6e-4)
        assert gap == 0.15 or row.get("point") is not None


def test_the_rule_check_can_fail(boards, tmp_path):
    """Without its net tie, the same footprint is refused."""
    untied = tmp_path / "untied.kicad_mod"
    untied.write_text(boards["stub, open"].footprint.read_text().replace('"net tie ', '"'))
    assert {"clearance", "shorting_items"} & set(kicad(untied)[0]["violations"])


def gerbv(*arguments):
    done = subprocess.run(["gerbv", *arguments], capture_output=True, text=True, timeout=60)
    # gerbv 2.9 predates X2. It names each attribute, and goes on.
    complaints = [line for line in done.stderr.splitlines() if line and not re.search("found %T[FAD]% at", line)]
    assert done.returncode == 0 and not complaints, complaints


def read_layer(path):
    """The regions, the flashes (x, y, diameter) and the ends of the lines that gerbv finds in a file, in mm."""
    again = path.with_name("gerbv.out")
    gerbv("--export=rs274x", f"--output={again}", path)
    text = again.read_text()
    assert "%MOIN*%" in text and "%FSLAX36Y36*%" in text and "%LPC" not in text
    apertures = {number: 25.4 * float(size) for number, size in re.findall(r"%ADD(\d+)C,([\d.]+)", text)}
    regions, flashes, lines, filling, diameter = [], [], [], False, None
    for line in text.splitlines():
        if line in ("G36*", "G37*"):
            filling = line == "G36*"
            regions += [[]] * filling
        elif chosen := re.fullmatch(r"G54D(\d+)\*", line):
            diameter = apertures[chosen[1]]
        elif step := re.fullmatch(r"G01X(-?\d+)Y(-?\d+)D0([123])\*", line):
            point = [25.4e-6 * int(step[1]), 25.4e-6 * int(step[2])]
            if step[3] == "3":
                flashes.append([*point, diameter])
            else:
                (regions[-1] if filling else lines).append(point)
    assert all(r[0] == r[-1] for r in regions)
    return [r[:-1] for r in regions], np.reshape(flashes, (-1, 3)), lines


def unpack(board):
    """Gives the archive's layers by the functions that they declare, its job file and its note."""
    folder = board.archive.with_suffix("")
    with zipfile.ZipFile(board.archive) as archive:
        assert all(re.fullmatch(r"\w[\w-]*\.\w+", name, re.ASCII) for name in archive.namelist())
        archive.extractall(folder)
        files = [folder / name for name in archive.namelist()]
    declared = {path: re.search(r"(?m)^(?:%|; #@! )TF\.FileFunction,([^*\n]+)", path.read_text()) for path in files}
    job = json.loads(next(folder.glob("*.gbrjob")).read_text())
    return {found[1]: path for path, found in declared.items() if found}, job, (folder / "README.txt").read_text()


@every_case
def test_gerbv_finds_the_dimensions(boards, case):
    board = boards[case]
    files, job, note = unpack(board)
    metal = (
        ["Copper,L1,Top", "Copper,L2,Inr", "Copper,L3,Bot"] if board.stripline else ["Copper,L1,Top", "Copper,L2,Bot"]
    )
    signal = metal[-2]
    drills = files.pop(f"Plated,1,{len(metal)},PTH", None)
    assert list(files) == [*metal, "Soldermask,Top", "Soldermask,Bot", "Profile,NP"]
    assert {f["FileFunction"]: f["Path"] for f in job["FilesAttributes"]} == {k: v.name for k, v in files.items()}
    layers = {function: read_layer(path) for function, path in files.items()}

    profile = layers.pop("Profile,NP")[2]
    edge = bounds(profile)
    assert profile[0] == profile[-1] and edge[0] == same([0, 0])
    copper, lands, _ = layers.pop(signal)
    assert bounds(*copper)[:, 0] == same(edge[:, 0])  # the feeds reach the edge
    assert bounds(*copper)[:, 1].mean() == same(edge[:, 1].mean())
    if board.boxed:
        assert edge[1] == same(box_of(board, copper))
    for regions, _, _ in layers.values():  # each ground and each opening is the whole board
        assert len(regions) == 1 and len(regions[0]) == 4 and bounds(*regions) == same(edge)

    holes = read_layer(drills)[1] if drills else np.empty((0, 3))
    assert len(holes) == len(lands)
    for x, y, diameter in holes:
        land = lands[np.hypot(lands[:, 0] - x, lands[:, 1] - y).argmin()]
        assert land[:2] == same([x, y]) and land[2] > diameter + 0.19 and 0.4 < y - diameter / 2 < edge[1, 1] - 0.4
    holes = split_fence(board, holes, copper)
    # gerbv gives a diameter to a ten-thousandth of an inch.
    asked = [v[2] for v in board.row.get("vias_mm", [])] or [board.row.get("via_diameter_mm")] * len(holes)
    assert holes[:, 2] == pytest.approx(asked, abs=1.5e-3)
    holes[:, 2] = asked
    find_row(board.row, copper, holes, middle=edge[1, 0] / 2)

    specs, stack = job["GeneralSpecs"], job["MaterialStackup"]
    assert np.array([specs["Size"]["X"], specs["Size"]["Y"]]) == same(edge[1]) and specs["LayerNumber"] == len(metal)
    assert sum(layer.get("Thickness", 0) for layer in stack[1:-1]) == same(board.row["substrate_height_mm"])
    assert stack[0].get("Thickness", 0) == same(board.row["metal_thickness_mm"])
    if board.row.get("strip_height_mm"):
        assert stack[-2]["Thickness"] == same(board.row["strip_height_mm"])
    check_stack_up(board, note)


def test_gerbv_paints_windows_and_islands(boards, tmp_path):
    """In gerbv's own picture, the copper has the area of its rectangles and feeds."""
    files, _, _ = unpack(boards["board"])
    per_mm = 40
    options = [f"--dpi={round(25.4 * per_mm)}", "--border=0", "--background=#000000", "--foreground=#FFFFFFFF"]
    gerbv("--export=png", *options, "--antialias", f"--output={tmp_path}/top.png", files["Copper,L1,Top"])
    windows, feeds = 2 * (3 + 1 + 1), 8 * 0.8 * (1.8 + 1.6)
    area = 9 * 4 - windows + feeds + sum((x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in LOOSE)
    assert imread(tmp_path / "top.png")[:, :, 0].sum() / per_mm**2 == pytest.approx(area, rel=0.03)


NAMES = [
    '") (pad "9" smd rect (at 0 0) (size 9 9) (layers "F.Cu")) (descr "\\',
    "a*%\n%LPC*%\r\nX0Y0D03*M02*, b",
    "${DRC_ERROR x} ${NONE} ~{over} ^{2} Ω 滤波器 😀 \u2028\x1b \\u002A",
    "../../up/C:\\evil\0" + "long " * 400,
]


def unquoted(text, lead):
    """The name that follows some words, whose escapes are those of Go and of Python."""
    return re.search(lead + r' "((?:[^"\\]|\\.)*)"', text)[1].encode().decode("unicode_escape")


def test_names_stay_text(filtersweep, tmp_path_factory):
    """A study, a label and a substrate with an awkward name give the same board as with a plain one."""

    def exported(name):
        point = {"label": name, "substrate": name, "substrate_height": "1 mm", "order": 3, "ripple": 0.5}
        point |= {"band": "bandpass", "center": "2 GHz", "bandwidth": "60 %"}
        study = {"name": name, "family": "stub", "points": [point], "substrates": [{"name": name, "permittivity": 3.5}]}
        return first_row(filtersweep, study, tmp_path_factory.mktemp("name"))

    def without_comments(files):
        return {path.name: re.sub(r"(?m)^G04 [^*%\n]*\*\n", "", path.read_text("ascii")) for path in files.values()}

    plain, *odd = (exported(name) for name in ["plain", *NAMES])
    usual, *found = kicad(*(board.footprint for board in [plain, *odd]))
    for name, board, footprint in zip(NAMES, odd, found, strict=True):
        assert all(footprint[part] == usual[part] for part in ("shapes", "pads", "keep_outs", "violations"))
        assert len(footprint["texts"]) == len(usual["texts"]) and "".join(footprint["texts"]).count("{") == 1
        files, job, note = unpack(board)
        assert without_comments(files) == without_comments(unpack(plain)[0])
        assert read_layer(files["Copper,L1,Top"])[0] == read_layer(unpack(plain)[0]["Copper,L1,Top"])[0]
        assert job["MaterialStackup"][1]["Material"] == board.row["substrate"]
        assert note.isascii() and note.count("\n") == unpack(plain)[2].count("\n")
        comments = re.sub(r"\\u([0-9A-F]{4})", lambda m: chr(int(m[1], 16)), files["Profile,NP"].read_text())
        shown = name if len(name) <= 80 else name[:80] + "..."
        for text in footprint["description"], note, comments:
            assert unquoted(text, "study") == unquoted(text, "label") == shown
        assert unquoted("\n".join(footprint["texts"]), "Substrate:") == shown
