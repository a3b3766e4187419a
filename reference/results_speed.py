"""Times `best` against DuckDB, and `report`, on a million corrugated filters.

    python reference/results_speed.py DIRECTORY

The rows are made in DIRECTORY unless they are there already, which takes about half a minute of one core.
`best` is timed as a whole process; DuckDB only from its query to its rows, without starting Python.
The exit status is 1 if the answers differ or a limit is passed.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import duckdb

from timing import Cost, describe_machine, print_heading, print_row, program_in, run, two_cpus

# Stopping at synthesis makes the rows cheaply. They have the columns of tuned ones, and a report
# draws their responses in full wave all the same.
STUDY = """
name: million
family: corrugated
parameters:
  waveguide: WR-75
  cutoff: 12 GHz
  height: {from: 3 mm, to: 7 mm, count: 125}
  max_attenuation_at: {from: 14 GHz, to: 20 GHz, count: 100}
  return_loss: {from: 20 dB, to: 30 dB, count: 10}
  order: {from: 5, to: 19, step: 2}
  stage: synthesis
passband: {from: 10.7 GHz, to: 11.95 GHz, return_loss: 10 dB}
stopbands: [{name: uplink, at: 14 GHz, rejection: 25 dB}]
require: ["min_gap_mm >= 1"]
"""

# Each query finds the points from a few columns, then fetches their rows.
EACH = """
    SELECT arg_min(point, (length_mm, -margin_db, point)) FROM {rows} WHERE {where} GROUP BY {by}"""
FRONT = """
    SELECT point FROM {rows} WHERE {where} QUALIFY min_gap_mm > coalesce(max(min_gap_mm) OVER (
        ORDER BY length_mm, min_gap_mm DESC, margin_db DESC, point
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0)"""
QUESTIONS = [
    ("--minimize length_mm --by order", EACH, "meets_spec", "filter_order"),
    ("--minimize length_mm --by order --all --where min_gap_mm>2", EACH, "min_gap_mm > 2", "filter_order"),
    ("--minimize length_mm --by height_mm --all", EACH, "length_mm IS NOT NULL", "height_mm"),  # rows from every part
    ("--minimize length_mm --maximize min_gap_mm", FRONT, "meets_spec", ""),
    ("--minimize length_mm --maximize min_gap_mm --all", FRONT, "length_mm IS NOT NULL", ""),
]
REPEATS = 3


def least(costs: list[Cost]) -> Cost:
    """The least times of several runs, and the most memory."""
    return Cost(min(c.seconds for c in costs), min(c.cpu_seconds for c in costs), max(c.peak_mib for c in costs))


def ask(sql: str) -> tuple[Cost, list[int]]:
    with duckdb.connect(config={"threads": 2}) as db:
        wall, cpu = time.perf_counter(), time.process_time()
        points = [row[0] for row in db.sql(sql).fetchall()]
        return Cost(time.perf_counter() - wall, time.process_time() - cpu, 0), sorted(points)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("directory", type=Path)
    directory = parser.parse_args().directory.resolve()
    directory.mkdir(parents=True, exist_ok=True)
    program, cpus = program_in(directory), two_cpus()
    study, results, page = (directory / name for name in ("million.yaml", "million", "million.html"))
    if subprocess.run([program, "status", results], capture_output=True).returncode:
        study.write_text(STUDY)
        subprocess.run([program, "run", study, "--out", results], check=True)
    os.sched_setaffinity(0, cpus)
    print(describe_machine(program, cpus))

    # Naming the default count of designs keeps a slow machine from passing with fewer.
    cost, _ = run([program, "report", results, "--to", page, "--designs", "3000"], cpus)
    size = page.stat().st_size / 1e6
    print(f"report: {cost.seconds:.1f} s, {cost.cpu_seconds:.1f} s of CPU, {cost.peak_mib:.0f} MiB, {size:.1f} MB\n")
    passed = cost.seconds <= 10 and cost.peak_mib < 500 and size < 10

    # A child's peak memory starts from its parent's, so the program runs before DuckDB has taken any.
    answers = [
        [run([program, "best", results, *flags.split(), "--format", "json"], cpus) for _ in range(REPEATS)]
        for flags, *_ in QUESTIONS
    ]
    rows = f"'{results}/*.parquet'"
    print_heading("best", "rows", "s", "DuckDB", "ratio", "s of CPU", "DuckDB", "ratio", "MiB")
    for (flags, points, where, by), ours in zip(QUESTIONS, answers, strict=True):
        sql = f"FROM {rows} WHERE point IN ({points.format(rows=rows, where=where, by=by)})"
        theirs = [ask(sql) for _ in range(REPEATS)]
        want = theirs[0][1]
        if sorted(row["point"] for row in json.loads(ours[0][1])) != want:
            sys.exit(f"best {flags} is not DuckDB's answer")
        a, b = least([cost for cost, _ in ours]), least([cost for cost, _ in theirs])
        pairs = [(a.seconds, b.seconds), (a.cpu_seconds, b.cpu_seconds)]
        times = [f"{t:.2f}" for x, y in pairs for t in (x, y, x / y)]
        print_row(f"`{flags}`", str(len(want)), *times, f"{a.peak_mib:.0f}")
        passed &= a.seconds <= 3 * b.seconds and a.peak_mib < 500
    return passed


if __name__ == "__main__":
    sys.exit(0 if main() else "a limit is passed")
