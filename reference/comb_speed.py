"""Times tuned hairpin and interdigital filters against one solve of each by moments.py, by CPU time on one core.

A design is a whole `filtersweep design` in full wave, from the program's start. It prints a Markdown table.
"""

import tempfile
from itertools import product
from pathlib import Path

import board_speed  # first, as it keeps NumPy to one thread

# isort: split
import board_judge
import timing

KEYS = ["order=5", "center=2.4GHz", "bandwidth=10%", "return_loss=20dB", "substrate=RO4003C"]
KEYS += ["substrate_height=0.508mm"]
SETTINGS = {
    "boxed": [board_speed.THIN, board_speed.BOX],
    "open": [board_speed.THIN],
    "boxed, 35 µm copper": [board_speed.BOX],
}


def layout_of(path: Path) -> board_judge.Layout:
    """The copper of a tapped filter of odd order with no necks or pads, as its page of the manual draws it."""
    g: board_judge.Layout = board_speed.read_geometry(path)
    lengths, via = g["lengths_mm"], g.get("via_diameter_mm", 0)
    span, x = lengths[len(lengths) // 2], 0.0
    rectangles, vias = [], []
    for i, (width, length, gap) in enumerate(zip(g["widths_mm"], lengths, [*g["gaps_mm"], 0], strict=True)):
        parts = [(width, length)]
        if via:
            vias.append((x + width / 2, span * (i % 2), via))
        else:
            parts += [(g["arm_spacings_mm"][i], width), (width, length)]
        for along, reach in parts:
            bottom, top = (span - reach, span + via) if i % 2 else (-via, reach)
            rectangles.append((x, bottom, x + along, top))
            x += along
        x += gap
    feed = (g["tap_mm"] - g["port_width_mm"] / 2, g["tap_mm"] + g["port_width_mm"] / 2)
    return board_speed.board_of(g) | {"Rectangles": rectangles, "Vias": vias, "Feeds": [(0.0, *feed), (x, *feed)]}


def main(work: Path) -> None:
    program, cpus = timing.program_in(work), list(timing.two_cpus()[:1])
    timing.print_heading("design", "unknowns", "moments.py, s", "tuned, s", "in solves of moments.py", "peak MiB")
    for number, (family, setting) in enumerate(product(("hairpin", "interdigital"), SETTINGS)):
        geometry = work / f"comb{number}.yaml"
        tuning, _ = timing.run([program, "design", family, *KEYS, *SETTINGS[setting], "--to", geometry], cpus)
        seconds, unknowns = board_speed.time_moments(layout_of(geometry), 2.28, 2.52)
        timing.print_row(
            f"{family}, {setting}",
            f"{unknowns:,}",
            f"{seconds:.2f}",
            f"{tuning.cpu_seconds:.2f}",
            f"{tuning.cpu_seconds / seconds:.1f}",
            f"{tuning.peak_mib:.0f}",
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="filtersweep-") as directory:
        main(Path(directory))
