"""Times the queries of some tables, each with its trace on one thread, and in turn with another build if one is given.

A table is a .tsv file with the columns model, query and verdict, and perhaps options. Models lie beside it.
"""

import argparse
import csv
import shlex
import statistics
import sys
from pathlib import Path

from measure import Run, in_turn, print_header, print_row

UNANSWERED = ("unknown", "unsupported", "error")


def answer_of(run: Run) -> str:
    reports = run.reports()
    return reports[0].get("bound", reports[0]["verdict"]) if reports else "error"


def figures(run: Run) -> list[str]:
    seconds = f"{run.seconds:.3f}" if run.seconds < 1 else f"{run.seconds:.1f}"
    return [seconds if answer_of(run) not in UNANSWERED else f"none after {run.seconds:.0f}", f"{run.mebibytes:.0f}"]


def time_row(arguments: argparse.Namespace, folder: Path, number: int, row: dict[str, str]) -> float | None:
    """Prints a row, and returns how many times as fast the program is, or at least."""
    words = ["verify", str(folder / row["model"]), "-q", row["query"], *shlex.split(row.get("options") or "")]
    words += ["--json", "--threads", "1", "--timeout", arguments.timeout, "--memory", arguments.memory]
    runs = in_turn([[program, *words] for program in (arguments.program, arguments.baseline) if program], 1)
    answer = answer_of(runs[0])
    if answer not in (*UNANSWERED, row["verdict"]) and row["verdict"] != "decided":
        sys.exit(f"{row['model']}: {row['query']} is {answer}, not {row['verdict']}")
    method = runs[0].reports()[0].get("method") if answer not in UNANSWERED else "-"
    cells = [f"{number} {Path(row['model']).stem}", answer, method, *figures(runs[0])]
    if len(runs) == 1 or answer_of(runs[1]) in ("unsupported", "error"):
        print_row(*cells, "-", "-", "-")
        return None
    speed = runs[1].seconds / runs[0].seconds if answer not in UNANSWERED else min(1, runs[1].seconds / runs[0].seconds)
    print_row(*cells, *figures(runs[1]), f"{speed:.1f}")
    return speed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("tables", type=Path, nargs="*")
    parser.add_argument("--baseline")
    parser.add_argument("--timeout", default="20")
    parser.add_argument("--memory", default="4G")
    parser.add_argument("--rows", type=int, nargs="+", help="only these, counted from 1")
    arguments = parser.parse_args()
    for table in arguments.tables:
        print(f"\n{table}\n")
        print_header("Row", "Answer", "Method", "s", "MiB", "Baseline s", "MiB", "Speed")
        rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
        speeds = [
            time_row(arguments, table.parent, number, row)
            for number, row in enumerate(rows, 1)
            if not arguments.rows or number in arguments.rows
        ]
        if any(speeds):
            print(f"\nGeometric mean: {statistics.geometric_mean(filter(None, speeds)):.1f} times as fast")


if __name__ == "__main__":
    main()
