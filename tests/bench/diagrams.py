"""Times the decision diagrams beside BuDDy, and the program beside symrob on a table of queries.

The first needs libbdd-dev. The table is as for queries.py. Without --symrob, that program's times are taken from the
table's notes, as in "symrob 1.24 s". Times are CPU seconds.
"""

import argparse
import csv
import os
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Run, print_header, print_row, run

SOURCE = Path(__file__).resolve().parents[2] / "src"
WORKLOADS = [("queens", "10"), ("product", "14"), ("scheduler", "35")]
REPEATS = 3


def timed(command: list[str]) -> Run:
    """The median of some runs, in CPU time."""
    runs = []
    for _ in range(REPEATS):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        runs.append(run(command))
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        runs[-1].seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return sorted(runs, key=lambda one: one.seconds)[REPEATS // 2]


def compare_with_buddy(folder: Path) -> None:
    compiler = [os.environ.get("CC", "cc"), "-O2", "-D_GNU_SOURCE", str(Path(__file__).with_suffix(".c"))]
    modules = [f"engine/diagram/dd/{name}" for name in ("nodes", "operations", "counting")]
    modules += [f"base/{name}" for name in ("pool", "budget", "diagnostic", "vector", "text", "utf8")]
    own, buddy = str(folder / "own"), str(folder / "buddy")
    sources = [f"{SOURCE / module}.c" for module in modules]
    subprocess.run([*compiler, "-iquote", str(SOURCE), *sources, "-o", own, "-lm"], check=True)
    if subprocess.run([*compiler, "-DBUDDY", "-o", buddy, "-lbdd"], capture_output=True).returncode:
        print("BuDDy is not installed")
        return
    print_header("Workload", "Solutions", "Zonestep, s", "MiB", "BuDDy, s", "MiB")
    for workload in WORKLOADS:
        runs = [timed([program, *workload]) for program in (own, buddy)]
        if runs[0].status or runs[0].output != runs[1].output:
            sys.exit(f"{workload[0]}: the counts differ")
        figures = [cell for one in runs for cell in (f"{one.seconds:.2f}", f"{one.mebibytes:.0f}")]
        print_row(" ".join(workload), runs[0].output.strip(), *figures)


def symrob_seconds(symrob: str | None, model: Path, row: dict[str, str]) -> float:
    if not symrob:
        return float(re.findall(r"symrob ([\d.]+) s", row["note"])[0])
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(model, folder))
        copy.with_suffix(".q").write_text(row["query"] + "\n")
        done = timed([symrob, "--silent", "-c", str(copy)])
    if done.status:
        sys.exit(f"{model}: symrob failed")
    return done.seconds


def compare_with_symrob(program: str, table: Path, symrob: str | None) -> None:
    print_header("Model", "Default, s", "Method", "`--engine diagram`, s", "symrob, s")
    speeds = []
    for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE):
        model = table.parent / row["model"]
        words = [program, "verify", str(model), "-q", row["query"], "--json", "--threads", "1", "--memory", "2G"]
        runs = [timed(words), timed([*words, "--engine", "diagram"])]
        if any(one.reports()[0]["verdict"] != row["verdict"] for one in runs):
            sys.exit(f"{model}: the verdict is not {row['verdict']}")
        peer = symrob_seconds(symrob, model, row)
        speeds.append([peer / one.seconds for one in runs])
        method = runs[0].reports()[0]["method"]
        print_row(model.stem, f"{runs[0].seconds:.3f}", method, f"{runs[1].seconds:.3f}", f"{peer:.2f}")
    default, chosen = (statistics.geometric_mean(column) for column in zip(*speeds))
    print(f"\nGeometric mean: {default:.0f} times as fast by default, and {chosen:.0f} times with --engine diagram")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("table", type=Path, nargs="?", help="with one, BuDDy is left out")
    parser.add_argument("--symrob", help="its path")
    arguments = parser.parse_args()
    if arguments.table:
        compare_with_symrob(arguments.program, arguments.table, arguments.symrob)
        return
    with tempfile.TemporaryDirectory() as folder:
        compare_with_buddy(Path(folder))


if __name__ == "__main__":
    main()
