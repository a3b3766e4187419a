"""Judges the boards that filtersweep has tuned in full wave, with openEMS (fdtd.py) and with moments.py.

LAYOUTS is the file that the survey writes:
go test ./physics/internal/board/planar -run SeededBoards -boards 40 -layouts LAYOUTS -timeout 2h
"""

import argparse
import json
import random
from math import inf
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import fdtd
import moments

Layout = dict[str, Any]
NUMBERS = Path(__file__).resolve().parent.parent / "physics/internal/testkit/testdata/boards/openems.json"


def walls_of(layout: Layout) -> tuple[float, float]:
    ys = [y for r in layout["Rectangles"] for y in r[1::2]] + [y for feed in layout["Feeds"] for y in feed[1:]]
    return min(ys) - layout["Clearance"], max(ys) + layout["Clearance"]


def by_moments(layout: Layout, ghz: NDArray[Any]) -> moments.Result:
    """The lossless response. The ports are as far from the copper as filtersweep's."""
    h, boxed = layout["Height"], layout["Lid"] > 0
    lead = (8 if boxed else 16) * h
    (first, *source), (last, *load) = layout["Feeds"]
    left = min(first, *(r[0] for r in layout["Rectangles"])) - lead
    right = max(last, *(r[2] for r in layout["Rectangles"])) + lead
    rects = [*layout["Rectangles"], (left, source[0], first, source[1]), (last, load[0], right, load[1])]
    stack = moments.Stack(layout["Permittivity"], h, layout["Lid"] if boxed else inf, 1.0, layout["Thickness"])
    bottom, top = walls_of(layout)
    return moments.solve(rects, stack, (left, bottom, right, top), ghz, layout["Vias"] or (), (first, last))


def check_return_loss(layouts: list[Layout], count: int) -> int:
    """Prints the return loss that moments.py finds in a seeded few of each family. It fails if one is under 18.5 dB."""
    worst, apart, chooser = inf, 0.0, random.Random(1)
    families = sorted({one["Family"] for one in layouts})
    chosen: list[Layout] = []
    for place, family in enumerate(families):
        eligible = [one for one in layouts if one["Family"] == family and not one["Resonant"]]
        chosen += chooser.sample(eligible, len(range(place, count, len(families))))
    for layout in chosen:
        lower, upper = layout["Passband"]
        result = by_moments(layout, np.linspace(max(lower, upper / 20), upper, 201))
        loss = -20 * np.log10(np.abs(result.s11).max())
        worst = min(worst, loss)
        apart = max(apart, abs(loss - layout["ReturnLoss"]))
        kind = ("boxed" if layout["Lid"] else "open") + (", thick" if layout["Thickness"] else "")
        print(f"{layout['Name']}, {kind}: {loss:.2f} dB, with {result.unknowns} unknowns", flush=True)
    print(f"the least is {worst:.2f} dB, and the furthest from its row's is {apart:.2f} dB from it")
    return int(worst < 18.5)


def renew(layout: Layout, refine: float) -> None:
    """Solves a boxed board of thin copper with openEMS, and keeps the result as test data."""
    if layout["Lid"] == 0 or layout["Thickness"] > 0:
        raise SystemExit(f"{layout['Name']}: fdtd.py takes only thin copper in a box")
    lower, upper = layout["Passband"]
    width = upper - lower
    ghz = np.linspace(lower - 0.6 * width if lower else upper / 8, upper + (0.6 if lower else 0.9) * width, 141).round(
        5
    )
    vias = [(x - d / 2.36, y - d / 2.36, x + d / 2.36, y + d / 2.36) for x, y, d in layout["Vias"] or ()]
    source, load = layout["Feeds"]
    board = fdtd.Board(
        [tuple(r) for r in layout["Rectangles"]],
        (tuple(source), tuple(load)),
        layout["Permittivity"],
        layout["Height"],
        walls_of(layout),
        layout["Height"] + layout["Lid"],
        tuple(vias),
    )
    ns = round((2 + layout["Inputs"]["filter_order"]) / width + 3 / upper, 2)
    response = fdtd.solve(board, ghz, ns, refine)
    numbers = json.loads(NUMBERS.read_text())
    numbers["tuned-" + layout["Name"]] = {
        "inputs": layout["Inputs"],
        "permittivity": board.permittivity,
        "height": board.height,
        "walls": board.walls,
        "cover": board.cover,
        "rects": board.rects,
        "vias": vias,
        "feeds": board.feeds,
        "refine": refine,
        "ns": ns,
        "ghz": ghz.tolist(),
        "s11": np.c_[response.s11.real, response.s11.imag].round(5).tolist(),
        "s21": np.c_[response.s21.real, response.s21.imag].round(5).tolist(),
    }
    NUMBERS.write_text("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in numbers.items()) + "\n}\n")
    loss = -20 * np.log10(np.abs(response.s11[(ghz >= lower) & (ghz <= upper)]).max())
    print(f"{layout['Name']}: a return loss of {loss:.1f} dB, and a tail of {response.tail:.1g}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("layouts", type=Path, metavar="LAYOUTS")
    parser.add_argument("--moments", type=int, metavar="N", help="check the return loss of N designs with moments.py")
    parser.add_argument("--openems", nargs="+", default=[], metavar="NAME", help="renew these designs' test data")
    parser.add_argument("--refine", type=float, default=1.0, help="of openEMS's mesh (default 1)")
    arguments = parser.parse_args()
    layouts = json.loads(arguments.layouts.read_text())
    for name in arguments.openems:
        renew(next(one for one in layouts if one["Name"] == name), arguments.refine)
    return check_return_loss(layouts, arguments.moments) if arguments.moments else 0


if __name__ == "__main__":
    raise SystemExit(main())
