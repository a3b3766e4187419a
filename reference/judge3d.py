"""Makes the finite-element numbers that the three-dimensional solver is tested against.

Two WR-75 harmonic filters and eight seeded ones are designed by design3d.py, and modes3d.py says where to look.
One more is the product's own shortest. fem3d.py gives every number, in aluminium and with 8 mm of lossy guide
before each port. It takes about 45 minutes on one core.

    python judge3d.py OUT.json     goes on from what OUT.json holds already
"""

import json
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import design3d
import fem3d
from modes3d import CLASSES, Array, Cascade

LEAD = 8.0  # mm
SEEDS = 8
HARMONICS = (21.4, 25.5), (32.1, 38.25)
Point = dict[str, Any]
Place = tuple[str, float, tuple[int, int]]  # a point's role, its frequency and its class of modes

# The two full-sized filters, each with its passband's worst points, and its weakest points between and on spikes.
NAMED: dict[str, tuple[design3d.Recipe, list[Place]]] = {
    "second_only": (
        design3d.Recipe(17, 17, theta=46, cutoff=13, order=17, gap=2),
        [("passband", 10.89, (1, 0)), ("stopband", 21.4, (0, 0))],
    ),
    "gap2": (
        design3d.Recipe(23.4, 16.7, theta=55, cutoff=15, order=29, gap=2, taper=0.5, theta_spread=-0.1),
        [
            ("passband", 10.7, (1, 0)),
            ("passband", 12.75, (1, 0)),
            ("stopband", 21.4, (0, 0)),
            ("stopband", 32.1, (1, 0)),
            ("spike", 25.2535, (1, 0)),
            ("spike", 34.4284, (0, 0)),
        ],
    ),
}

# What studies/tapered-shortest.yaml gives, to 1 µm and with both ports, and the points that press against its mask.
SHORTEST = (
    "19.05 20.804 23.369 22.329 23.342 23.021 23.253 22.764 23.366 22.64 22.291 21.753 20.04 19.967"
    " 20.332 19.851 18.622 16.565 16.674 16.22 15.278 15.813 16.896 15.014 14.799 17.832 19.05",
    "9.525 7.702 4.767 6.923 3.719 8.636 3.364 8.771 2.98 9.194 2.939 9.755 2.653 8.579"
    " 2.603 8.614 2.159 8.415 2.071 7.121 2.002 7.224 2.201 5.94 3.124 6.524 9.525",
    "7.924 2.817 4.156 2.441 3.958 1.898 3.869 1.786 3.85 1.697 3.808 1.779 3.808"
    " 1.795 3.667 1.957 3.782 2.124 3.691 2.176 3.543 2.246 3.807 2.197 8.287",
)
BINDING: list[Place] = [
    ("passband", 10.7, (1, 0)),
    ("passband", 12.45, (1, 0)),
    ("stopband", 21.4, (0, 0)),
    ("spike", 32.2331, (1, 0)),
    ("spike", 32.9191, (1, 0)),
    ("spike", 36.2551, (0, 0)),
]


def seeded(seed: int) -> design3d.Design:
    """The first recipe of this seed that tunes."""
    random = np.random.default_rng(seed)
    while True:
        recipe = design3d.Recipe(
            width_in=random.uniform(19, 23.4),
            width_out=random.uniform(15.5, 18.5),
            theta=random.uniform(40, 56),
            cutoff=random.uniform(13.2, 15.5),
            order=int(random.choice([7, 9, 11, 13])),
            gap=random.uniform(1.2, 2.5),
            taper=random.uniform(0.2, 1),
            theta_spread=random.uniform(-0.15, 0.15),
        )
        try:
            made = design3d.design(recipe)
        except ValueError:
            continue
        if made.return_loss >= recipe.return_loss:
            return made


def choose(made: design3d.Design, seed: int) -> list[Place]:
    """The worst point of the passband, a smooth point of two classes, and the sharpest spike under 100 dB."""
    models = {c: Cascade(made.widths, made.heights, c, basis=(6, 2), kept=(7, 5), static_modes=96) for c in CLASSES}

    def attenuation(parity: tuple[int, int], f: Array) -> Array:
        powers = models[parity].solve(made.lengths, f, design3d.ALUMINIUM).transmitted()
        return np.asarray(-10 * np.log10(np.max(list(powers.values()), axis=0)))

    f = np.linspace(10.7, 12.75, 42)
    s11 = models[CLASSES[0]].solve(made.lengths, f).s[:, 0, 0]
    points: list[Place] = [("passband", f[abs(s11).argmax()], CLASSES[0])]
    smooth = (CLASSES[seed % 2], HARMONICS[seed // 2 % 2]), (CLASSES[(seed % 2 + 1 + seed % 3) % 4], HARMONICS[1])
    spikes = []
    for parity, band in product(CLASSES, HARMONICS):
        f = np.arange(*band, 0.025)
        db = attenuation(parity, f)
        bend = db[:-2] - 2 * db[1:-1] + db[2:]
        if (parity, band) in smooth:
            level = db[2:-2]
            rough = abs(bend[:-2]) + abs(bend[1:-1]) + abs(bend[2:]) + 0.02 * abs(level - 75) + 10 * (level > 100)
            points.append(("stopband", f[2 + rough.argmin()], parity))
        peaks = np.flatnonzero((db[1:-1] < db[:-2]) & (db[1:-1] < db[2:]) & (db[1:-1] < 100))
        spikes += [(bend[i], f[i + 1], parity) for i in peaks]
    _, near, parity = max(spikes)
    f = near + np.arange(-0.02, 0.02, 0.0005)
    return [*points, ("spike", f[attenuation(parity, f).argmin()], parity)]


def judge(guide: fem3d.Guide, ghz: float, parity: tuple[int, int]) -> Point:
    """Each incident mode's return loss, and the attenuation of the power that leaves in all modes."""
    ghz = round(float(ghz), 5)
    names, s = guide.s(ghz, parity, design3d.ALUMINIUM)
    far = [port == 1 for port, _ in names]
    near = [(i, name) for i, (port, name) in enumerate(names) if port == 0]
    return {
        "ghz": ghz,
        "return_loss_db": {name: round(-20 * np.log10(abs(s[i, i])), 4) for i, name in near},
        "attenuation_db": {name: round(-10 * np.log10((abs(s[far, i]) ** 2).sum()), 5) for i, name in near},
    }


def climb(guide: fem3d.Guide, near: float, parity: tuple[int, int]) -> Point:
    """The top of a spike, to 0.3 MHz. Near it, the reciprocal of the power is a parabola in frequency."""

    def level(point: Point) -> float:
        return float(min(point["attenuation_db"].values()))

    points = [judge(guide, near + offset, parity) for offset in (-0.007, -0.003, 0.001)]
    for _ in range(5):
        points.sort(key=level)
        best = points[0]["ghz"]
        a, b, _ = np.polyfit([p["ghz"] - best for p in points[:3]], [10 ** (level(p) / 10) for p in points[:3]], 2)
        step = np.clip(-b / (2 * a) if a > 0 else -np.sign(b), -0.01, 0.01)
        if abs(step) < 0.0003:
            break
        points.append(judge(guide, best + step, parity))
    return min(points, key=level)


def case(name: str, seed: int) -> tuple[list[Array], list[Place]]:
    """A guide's widths, heights and lengths, and where to judge it."""
    if name == "shortest":
        return [np.array(sizes.split(), float) for sizes in SHORTEST], BINDING
    made = design3d.design(NAMED[name][0]) if name in NAMED else seeded(seed)
    made = replace(made, widths=made.widths.round(3), heights=made.heights.round(3), lengths=made.lengths.round(3))
    return [made.widths, made.heights, made.lengths], NAMED[name][1] if name in NAMED else choose(made, seed)


def main(path: Path) -> None:
    cases = json.loads(path.read_text()) if path.exists() else []
    names = [f"seed {seed}" for seed in range(SEEDS)] + [*NAMED, "shortest"]
    for seed, name in list(enumerate(names))[len(cases) :]:
        (widths, heights, lengths), places = case(name, seed)
        guide = fem3d.Guide(fem3d.sections(widths, heights, lengths, LEAD), LEAD, levels=2)
        points = []
        for role, ghz, parity in places:
            points.append({"role": role} | (climb if role == "spike" else judge)(guide, ghz, parity))
            print(name, json.dumps(points[-1]), flush=True)
        lists = {"widths_mm": widths, "heights_mm": heights, "lengths_mm": lengths}
        cases.append(
            {"name": name, "lead_mm": LEAD} | {key: v.tolist() for key, v in lists.items()} | {"points": points}
        )
        path.write_text("[\n" + ",\n".join(json.dumps(c) for c in cases) + "\n]\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
