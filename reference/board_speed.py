"""Times filtersweep's full-wave boards against moments.py, by CPU time on one core, and prints Markdown tables.

The first table has one lossless solve at 201 frequencies, of the same copper with the same basis.
The second has a whole `filtersweep design` in full wave, from the program's start, against one solve of its
result by moments.py.
"""

import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np  # noqa: E402

import board_judge  # noqa: E402
import timing  # noqa: E402

ALUMINA = ["permittivity=9.8", "substrate_height=0.635mm"]
LAMINATE = ["permittivity=3.55", "substrate_height=0.813mm"]
COUPLED = ["coupled-line", *ALUMINA, "center=6GHz", "bandwidth=8%"]
STEPPED = ["stepped", *LAMINATE, "cutoff=2.5GHz", "low_impedance=20ohm", "high_impedance=100ohm"]
THIN, BOX = "metal_thickness=0mm", "enclosure=box"
# Each board's name, its keys, and its passband in GHz.
BOARDS = [
    ("stepped, order 7", [*STEPPED, "order=7", THIN, BOX], (0.1, 2.5)),
    ("stepped, order 5, open", [*STEPPED, "order=5", THIN], (0.1, 2.5)),
    ("edge-coupled, order 5", [*COUPLED, "order=5", THIN, BOX], (5.76, 6.24)),
    ("edge-coupled, order 5, open", [*COUPLED, "order=5", THIN], (5.76, 6.24)),
    ("edge-coupled, order 7, 35 µm copper", [*COUPLED, "order=7", BOX], (5.76, 6.24)),
]


def read_geometry(path: Path) -> dict[str, float | list[float]]:
    """The numbers of a geometry file that filtersweep wrote."""
    text = path.read_text().replace("[\n", "[").replace(",\n", ",")
    pairs = (line.strip().split(": ", 1) for line in text.splitlines() if line.startswith("  ") and ": " in line)
    return {key: json.loads(value) for key, value in pairs if not key.startswith("-")}


def board_of(g: board_judge.Layout) -> board_judge.Layout:
    """The layers and the box of a geometry."""
    return {
        "Permittivity": g["permittivity"],
        "Height": g["substrate_height_mm"],
        "Thickness": g["metal_thickness_mm"],
        "Lid": g.get("box_height_mm", 0),
        "Clearance": g.get("box_clearance_mm", 0),
    }


def layout_of(path: Path) -> board_judge.Layout:
    """The copper of a stepped or an edge-coupled filter, as its page of the manual draws it."""
    g: board_judge.Layout = read_geometry(path)
    port, x, rectangles = g["port_width_mm"], 0.0, []
    source = load = (-port / 2, port / 2)
    bottom = top = 0.0
    for i, (width, length) in enumerate(zip(g["widths_mm"], g["lengths_mm"], strict=True)):
        if "gaps_mm" in g:
            lower = bottom if i > 0 and width >= g["widths_mm"][i - 1] else top - width
            bottom = lower + width + g["gaps_mm"][i]
            top = bottom + width
            rectangles += [(x, lower, x + length, lower + width), (x, bottom, x + length, top)]
            source, load = (-port, 0.0), (bottom, bottom + port)
        else:
            rectangles.append((x, -width / 2, x + length, width / 2))
        x += length
    return board_of(g) | {"Rectangles": rectangles, "Vias": None, "Feeds": [(0.0, *source), (x, *load)]}


def time_moments(layout: board_judge.Layout, lower: float, upper: float) -> tuple[float, int]:
    begun = time.process_time()
    result = board_judge.by_moments(layout, np.linspace(lower, upper, 201))
    return time.process_time() - begun, result.unknowns


def time_solves(work: Path, cpus: list[int]) -> None:
    repeats, tests = 10, work / "moments.test"
    os.chdir(timing.ROOT / "physics/internal/board/moments")
    subprocess.run(["go", "test", "-c", "-o", tests], check=True)
    boards = json.loads(board_judge.NUMBERS.read_text())
    timing.print_heading("board", "unknowns", "moments.py, s", "filtersweep, s", "times as fast")
    for name in ("stepped", "shorted-stubs", "coupled"):
        b = boards[name]
        for variant in ("boxed", "open", "thick"):
            layout = {
                "Permittivity": b["permittivity"],
                "Height": b["height"],
                "Thickness": 0.035 * (variant == "thick"),
                "Lid": (b["cover"] - b["height"]) * (variant != "open"),
                "Clearance": 5 * b["height"],
                "Rectangles": b["rects"],
                "Feeds": b["feeds"],
                "Vias": [((x0 + x1) / 2, (y0 + y1) / 2, 1.18 * (x1 - x0)) for x0, y0, x1, y1 in b["vias"]],
            }
            theirs, unknowns = time_moments(layout, b["ghz"][0], b["ghz"][-1])
            only = [f"-test.bench=Solve/^{name}_{variant}$", f"-test.benchtime={repeats}x", "-test.run=none"]
            ours = timing.run([tests, *only], cpus)[0].cpu_seconds / repeats
            timing.print_row(
                f"{name}, {variant}", f"{unknowns:,}", f"{theirs:.2f}", f"{ours:.3f}", f"{theirs / ours:.1f}"
            )


def main(work: Path) -> None:
    program, cpus = timing.program_in(work), list(timing.two_cpus()[:1])
    time_solves(work, cpus)
    print()
    timing.print_heading("design", "unknowns", "moments.py, s", "tuned, s", "in solves of moments.py", "peak MiB")
    solves = []
    for number, (name, keys, (lower, upper)) in enumerate(BOARDS):
        geometry = work / f"board{number}.yaml"
        tuning, _ = timing.run(
            [program, "design", *keys, "return_loss=20dB", "model=full-wave", "--to", geometry], cpus
        )
        seconds, unknowns = time_moments(layout_of(geometry), lower, upper)
        solves.append(tuning.cpu_seconds / seconds)
        timing.print_row(
            name,
            f"{unknowns:,}",
            f"{seconds:.2f}",
            f"{tuning.cpu_seconds:.2f}",
            f"{solves[-1]:.1f}",
            f"{tuning.peak_mib:.0f}",
        )
    print(f"\nAt the median a tuned design takes as long as {statistics.median(solves):.1f} solves of moments.py.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="filtersweep-") as directory:
        main(Path(directory))
