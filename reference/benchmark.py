"""Times filtersweep against baseline.py, on one core and on two, and prints a Markdown table.

filtersweep is timed from its start to its closed files, and only its `ok` rows count as designs.
The baseline is timed without Python's start; on two cores it is two copies, which shows what the
machine itself gains from the second. Each figure is that of the median run. The ratio by CPU time
holds on a busy machine; the others need a quiet one. The exit status is 1 if a study did not run.
"""

import argparse
import json
import multiprocessing
import os
import re
import resource
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import timing
from timing import Cost

STUDIES = Path(__file__).resolve().parent / "studies"


@dataclass(frozen=True)
class Result:
    points: int
    ok: int
    cost: Cost
    file_bytes: int = 0

    @property
    def rate(self) -> float:
        return self.ok / self.cost.seconds

    @property
    def cpu_rate(self) -> float:
        return self.ok / self.cost.cpu_seconds


def baseline_on(cpu: int, count: int) -> Result:
    """Runs in a process of its own, so that NumPy loads with one thread and adds to no other peak."""
    os.sched_setaffinity(0, [cpu])
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    import baseline

    begun, cpu_begun = time.perf_counter(), time.process_time()
    ok = sum(baseline.design(*point)[1] is not None for point in baseline.standard_sample(count))
    seconds, cpu_seconds = time.perf_counter() - begun, time.process_time() - cpu_begun
    return Result(count, ok, Cost(seconds, cpu_seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024))


def time_baseline(count: int, cpus: Sequence[int]) -> Result:
    with multiprocessing.get_context("spawn").Pool(len(cpus), maxtasksperchild=1) as pool:
        copies = pool.starmap(baseline_on, [(cpu, count) for cpu in cpus], chunksize=1)
    costs = [copy.cost for copy in copies]
    cost = Cost(max(c.seconds for c in costs), sum(c.cpu_seconds for c in costs), sum(c.peak_mib for c in costs))
    return Result(count * len(cpus), sum(copy.ok for copy in copies), cost)


def time_study(program: Path, study: Path, out: Path, cpus: Sequence[int]) -> Result:
    shutil.rmtree(out, ignore_errors=True)
    cost, _ = timing.run([program, "run", study, "--out", out, "--workers", str(len(cpus)), "--quiet"], cpus)
    status = json.loads(timing.run([program, "status", out, "--json"], cpus)[1])
    if status["status"]["ok"] == 0:
        raise timing.Failed("no row is ok")
    return Result(status["points_total"], status["status"]["ok"], cost, status["bytes"])


def medians(job: Callable[[Sequence[int]], Result], cpus: Sequence[int], repeat: int) -> tuple[Result, Result]:
    """On one core and on two, by turns, so that a drift in the machine's speed touches both."""
    runs = [(job(cpus[:1]), job(cpus)) for _ in range(repeat)]
    one, two = (sorted(results, key=lambda r: r.rate)[(repeat - 1) // 2] for results in zip(*runs, strict=True))
    return one, two


COLUMNS = ["study", "points", "ok", "designs/s, one core", "× baseline", "× baseline, by CPU time"]
COLUMNS += ["designs/s, two cores", "two ÷ one", "peak MiB", "bytes a point"]


def rounded(x: float) -> str:
    return f"{x:,.0f}" if x >= 100 else f"{x:.1f}"


def print_result(name: str, one: Result, two: Result, baseline: Result) -> None:
    timing.print_row(
        name,
        f"{one.points:,}",
        f"{one.ok:,}",
        rounded(one.rate),
        rounded(one.rate / baseline.rate),
        rounded(one.cpu_rate / baseline.cpu_rate),
        rounded(two.rate),
        f"{two.rate / one.rate:.2f}",
        f"{max(one.cost.peak_mib, two.cost.peak_mib):.0f}",
        f"{one.file_bytes / one.points:,.0f}" if one.file_bytes else "",
    )


def families(program: Path, cpus: Sequence[int]) -> list[str]:
    """Those that the program has, so that one with no study here fails instead of being skipped."""
    lines = timing.run([program, "families"], cpus)[1].splitlines()
    return [name[1] for line in lines[1:] if (name := re.match(r"  (\S+)", line))]  # a description may run on


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("studies", nargs="*", type=Path, help="studies to time in place of the standard one")
    parser.add_argument("--families", action="store_true", help="add a study of each family")
    parser.add_argument("--rounded", action="store_true", help="add the standard study with rounded corners")
    parser.add_argument("--auto", action="store_true", help="add a study with a stopband and `order: auto`")
    parser.add_argument("--all", action="store_true", help="add all three")
    parser.add_argument("--repeat", type=int, default=3, metavar="N", help="runs of each (default 3)")
    parser.add_argument("--baseline", type=int, default=200, metavar="N", help="the baseline's designs (default 200)")
    arguments = parser.parse_args()
    if min(arguments.repeat, arguments.baseline) < 1:
        parser.error("--repeat and --baseline must be 1 or more")
    return arguments


def main(arguments: argparse.Namespace, work: Path) -> int:
    program, cpus = timing.program_in(work), timing.two_cpus()
    names = [name for name in ["auto", "rounded"] if arguments.all or getattr(arguments, name)]
    if arguments.all or arguments.families:
        names += families(program, cpus)
    studies = (arguments.studies or [timing.ROOT / "configs/standard.yaml"]) + [STUDIES / f"{n}.yaml" for n in names]

    print(timing.describe_machine(program, cpus))
    timing.print_heading(*COLUMNS)
    baseline, doubled = medians(partial(time_baseline, arguments.baseline), cpus, arguments.repeat)
    print_result("baseline.py", baseline, doubled, baseline)
    failures = []
    for study in studies:
        try:
            one, two = medians(partial(time_study, program, study, work / "out"), cpus, arguments.repeat)
            print_result(study.stem, one, two, baseline)
        except timing.Failed as failure:
            timing.print_row(study.stem, "failed", *[""] * (len(COLUMNS) - 2))
            failures.append(f"{study}: {failure}")
    for text in failures:
        print(f"\n{text}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="filtersweep-") as directory:
        sys.exit(main(parse_arguments(), Path(directory)))
