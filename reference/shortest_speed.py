"""Times `minimize: length_mm` against shortest.py on one core, and prints a Markdown table.

    python shortest_speed.py [NAME ...]     the masks of masks.json to time; by default those of nine sections

Both design a sharp corrugated filter with the number of sections that masks.json gives. filtersweep is timed from
its start to its closed files, over a study that has the same point several times, and shortest.py without Python's
start. They run by turns, three times each. The times are the medians of their CPU times.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import timing

HERE = Path(__file__).resolve().parent
MASKS = HERE / "masks.json"
COPIES = 20
TURNS = 3


def study_of(known: dict[str, Any]) -> dict[str, Any]:
    mask = known["mask"]
    low, high, return_loss = mask["passband"]
    return {
        "family": "corrugated",
        "parameters": {"waveguide": known["waveguide"], "order": known["known"]["sections"]},
        "points": [{"label": f"copy {i}"} for i in range(COPIES)],
        "passband": {"from_ghz": low, "to_ghz": high, "return_loss": return_loss},
        "stopbands": [
            {"name": f"stop{i}", "from_ghz": band[0], "to_ghz": band[1], "rejection": band[2]}
            for i, band in enumerate(mask["stopbands"])
        ],
        "at_least": {f"{limit}_mm": mask[limit] for limit in ("min_gap", "min_tooth", "min_slot")},
        "at_most": {"max_height_mm": mask["max_height"]},
        "minimize": "length_mm",
    }


def compare(name: str, known: dict[str, Any], program: Path, work: Path, cpus: list[int]) -> None:
    study, sections = work / f"{name}.json", str(known["known"]["sections"])
    study.write_text(json.dumps(study_of(known)))
    baseline = ["env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", sys.executable, str(HERE / "shortest.py")]
    costs, answers = [], []
    for turn in range(TURNS):
        out = work / f"{name}-{turn}"
        costs.append(timing.run([program, "run", study, "--out", out, "--workers", "1", "--quiet"], cpus)[0])
        answers.append(json.loads(timing.run([*baseline, MASKS, name, sections], cpus)[1]))
    ours = json.loads(timing.run([program, "best", out, "--minimize", "length_mm", "--format", "json"], cpus)[1])[0]
    theirs = sorted(answers, key=lambda answer: answer["seconds"])[TURNS // 2]
    each = statistics.median(cost.cpu_seconds for cost in costs) / COPIES
    timing.print_row(
        name,
        sections,
        f"{theirs['length_mm']:.2f}" if "length_mm" in theirs else "none",
        f"{ours['length_mm']:.2f}",
        f"{1000 * theirs['seconds']:,.0f}",
        f"{1000 * each:,.0f}",
        f"{theirs['seconds'] / each:.0f}",
        f"{max(cost.peak_mib for cost in costs):.0f}",
    )


def main(names: list[str], work: Path) -> None:
    masks = json.loads(MASKS.read_text())
    if unknown := set(names) - set(masks):
        raise SystemExit(f"there is no mask {min(unknown)}: take {', '.join(masks)}")
    program, cpus = timing.program_in(work), timing.two_cpus()
    print(timing.describe_machine(program, cpus))
    timing.print_heading(
        "mask", "sections", "mm, SciPy", "mm, filtersweep", "ms, SciPy", "ms, filtersweep", "ratio", "peak MiB"
    )
    for name in names or [name for name, known in masks.items() if known["known"]["sections"] == 9]:
        compare(name, masks[name], program, work, cpus[:1])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="filtersweep-") as directory:
        main(sys.argv[1:], Path(directory))
