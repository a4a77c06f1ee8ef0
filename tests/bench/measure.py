"""Times commands, for the benchmarks."""

import json
import shutil
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass

PEER = shutil.which("tck-reach")
PEER_TABLE = ["--table-size", "1048576"]


@dataclass
class Run:
    seconds: float
    mebibytes: float
    output: str
    status: int

    def reports(self) -> list[dict]:
        return [json.loads(line) for line in self.output.splitlines()]

    def peer_figure(self, name: str) -> int:
        return next(int(line.split()[1]) for line in self.output.splitlines() if line.startswith(name))


def run(command: list[str]) -> Run:
    # A child of this interpreter would start from its resident size, so GNU time stands between.
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", "-o", usage.name, *command], capture_output=True, text=True)
        seconds = time.perf_counter() - start
        return Run(seconds, int(usage.read().split()[-1]) / 1024, done.stdout, done.returncode)


def in_turn(commands: list[list[str]], repeats: int) -> list[Run]:
    """Runs the commands one after another, `repeats` times over, and gives the medians of each."""
    rounds = [[run(command) for command in commands] for _ in range(repeats)]
    return [
        Run(
            statistics.median(one.seconds for one in runs),
            statistics.median(one.mebibytes for one in runs),
            runs[0].output,
            max(one.status for one in runs),
        )
        for runs in zip(*rounds)
    ]


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print("|---" + "|---:" * (len(names) - 1) + "|")
