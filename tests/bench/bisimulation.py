"""Decides strong bisimilarity with Zonestep and with tck-compare, on the pairs that come with tck-compare.

TCHECKER is a checkout of https://github.com/Echtzeitsysteme/tchecker, built in its folder "build". The pairs are each
benchmark model against itself and against its mutants, and models from its two generators. Times are CPU time of the
whole process, the least of some runs, so that a busy machine matters little.
"""

import argparse
import os
import resource
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from measure import print_header, print_row

TREES = [(2, 6, 2), (3, 5, 3), (3, 6, 3), (4, 5, 4)]  # width, depth and clocks, for artificial.sh
CHOICES = [10, 20, 40]  # for eval_non_determ.sh
SLOW = 0.1  # seconds, from which the start of a process matters little
SEEDED = 'RANDOM=1; script=$1; shift; source "$script" "$@"'  # artificial.sh draws the clocks of its guards


@dataclass
class Pair:
    group: str
    model: Path
    other: Path


@dataclass
class Outcome:
    seconds: float
    holds: bool | None  # None past the limit


def generate(script: Path, words: list[object], path: Path) -> Path:
    with path.open("w") as file:
        subprocess.run(["bash", "-c", SEEDED, "bash", str(script), *map(str, words)], stdout=file, check=True)
    return path


def list_pairs(examples: Path, scratch: Path) -> Iterator[Pair]:
    benchmarks = examples / "strong_timed_bisim_benchmarks"
    for model in sorted(benchmarks.glob("*/*.txt")):
        for other in [model, *sorted(model.with_name(f"{model.stem}-mutants").glob("*.txt"))]:
            yield Pair(f"{model.stem}, {model.parent.name}", model, other)
    for tree in TREES:
        name = "artificial " + " ".join(map(str, tree))
        model = generate(benchmarks / "artificial.sh", [*tree], scratch / name)
        yield Pair(name, model, model)
        yield Pair(name, model, generate(benchmarks / "artificial.sh", [*tree, "-c"], scratch / f"{name} -c"))
    for count in CHOICES:
        name = f"eval_non_determ {count}"
        model = generate(examples / "eval_non_determ.sh", [count], scratch / name)
        yield Pair(name, model, model)


def run_once(command: list[str], if_holds: str, if_not: str, limit: int) -> Outcome:
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as process:
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime
    if os.WIFSIGNALED(status) and seconds > limit / 2:
        return Outcome(seconds, None)
    if if_holds not in output and if_not not in output:
        sys.exit(f"no verdict from {' '.join(command)}")
    return Outcome(seconds, if_holds in output)


def best_run(command: list[str], if_holds: str, if_not: str, arguments: argparse.Namespace) -> Outcome:
    runs = [run_once(command, if_holds, if_not, arguments.limit)]
    while len(runs) < arguments.repeats and runs[0].seconds < 1:
        runs.append(run_once(command, if_holds, if_not, arguments.limit))
    return min(runs, key=lambda run: run.seconds)


def measure(pair: Pair, arguments: argparse.Namespace) -> tuple[Outcome, Outcome]:
    files = [str(pair.model), str(pair.other)]
    peer_program = str(arguments.tchecker / "build" / "src" / "tck-compare")
    own = best_run(
        [arguments.program, "compare", *files, "--relation", "bisimulation", "--threads", "1", "--json"],
        '"satisfied"',
        '"violated"',
        arguments,
    )
    peer = best_run([peer_program, "-r", "strong-timed-bisim", *files], "FULFILLED true", "FULFILLED false", arguments)
    if None not in (own.holds, peer.holds) and own.holds != peer.holds:
        sys.exit(f"{pair.model} and {pair.other}: the verdicts differ")
    return own, peer


def total(outcomes: list[Outcome]) -> str:
    is_cut = any(outcome.holds is None for outcome in outcomes)
    return f"{'over ' if is_cut else ''}{1000 * sum(outcome.seconds for outcome in outcomes):,.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("tchecker", type=Path)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--limit", type=int, default=20, help="seconds for one run")
    arguments = parser.parse_args()
    groups: dict[str, list[tuple[Outcome, Outcome]]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for pair in list_pairs(arguments.tchecker / "examples", Path(scratch)):
            groups.setdefault(pair.group, []).append(measure(pair, arguments))
    idle = Path(__file__).with_name("idle.tck")
    own_start, peer_start = measure(Pair("", idle, idle), arguments)
    print_header("Models", "Pairs", "Zonestep, ms", "tck-compare, ms", "Speed")
    print_row("Start and exit alone", 1, total([own_start]), total([peer_start]), f"{peer_start.seconds / own_start.seconds:.1f}")
    for group, rows in groups.items():
        speed = sum(peer.seconds for _, peer in rows) / sum(own.seconds for own, _ in rows)
        print_row(group, len(rows), total([own for own, _ in rows]), total([peer for _, peer in rows]), f"{speed:.1f}")
    speeds = [peer.seconds / own.seconds for rows in groups.values() for own, peer in rows]
    print(f"\nGeometric mean of {len(speeds)} pairs: {statistics.geometric_mean(speeds):.1f} times as fast")
    slow = [peer.seconds / own.seconds for rows in groups.values() for own, peer in rows if peer.seconds >= SLOW]
    print(f"Of the {len(slow)} that take tck-compare {SLOW} s or more: {statistics.geometric_mean(slow or [1]):.1f}")
    print(f"Least of all: {min(speeds):.1f}")


if __name__ == "__main__":
    main()
