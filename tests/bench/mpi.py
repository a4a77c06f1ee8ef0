"""Measures zonestep-mpi on this machine, against one process. Usage: mpi.py FOLDER speed|memory|traffic [SEARCH]...

FOLDER has the two programs. Every process has one thread.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import in_turn, print_header, print_row, run

LAUNCHER = [
    *"mpirun --oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo".split(),
    *["--allow-run-as-root"] * (os.geteuid() == 0),
]


def explore(program: Path, search: str) -> list[str]:
    return [str(program), "explore", *search.split(), "--threads", "1", "--memory", "2G", "--json"]


def speed(folder: Path, searches: list[str]) -> None:
    repeats = int(os.environ.get("REPEATS", 5))
    print_header("explore", "1 thread, s", "2 ranks, s", "Gain", "Gain without the launch")
    for search in searches or ["fischer -DN=11", "csmacd -DN=14", "train-gate -DN=9", "t2pc -DN=5 --symmetry"]:
        spread = [*LAUNCHER, "-n", "2", *explore(folder / "zonestep-mpi", search)]
        one, two = in_turn([explore(folder / "zonestep", search), spread], repeats)
        (alone,), (together,) = one.reports(), two.reports()
        assert alone["discrete"] == together["discrete"]
        gains = one.seconds / two.seconds, alone["seconds"] / together["seconds"]
        print_row(f"`{search}`", f"{one.seconds:.1f}", f"{two.seconds:.1f}", *(f"{gain:.2f}" for gain in gains))


def memory(folder: Path, searches: list[str]) -> None:
    print_header("explore", "Zones", "One process, MiB", "Fullest of 4 ranks, MiB", "Share")
    for search in searches or ["fischer -DN=13", "csmacd -DN=18"]:
        with tempfile.NamedTemporaryFile("r") as usage:
            timer = "time", "-f", "%M", "-a", "-o", usage.name
            (together,) = run([*LAUNCHER, "-n", "4", *timer, *explore(folder / "zonestep-mpi", search)]).reports()
            peak = max(map(int, usage.read().split())) / 1024
        one = run(explore(folder / "zonestep", search))
        (alone,) = one.reports()
        assert alone["discrete"] == together["discrete"]
        print_row(f"`{search}`", alone["stored"], f"{one.mebibytes:.0f}", f"{peak:.0f}", f"{peak / one.mebibytes:.0%}")


def traffic(folder: Path, searches: list[str]) -> None:
    print_header("explore", "Ranks", "Owner by", "Sent for each stored zone", "Bytes each", "Bytes for each stored zone")
    for search in searches or ["fischer -DN=10", "csmacd -DN=12", "train-gate -DN=8", "t2pc -DN=5 --symmetry"]:
        for ranks, after in (("2", "20000"), ("4", "20000"), ("4", "0")):
            command = [*LAUNCHER, "-n", ranks, *explore(folder / "zonestep-mpi", search), "--verbose"]
            settings = os.environ | {"ZONESTEP_SPREAD_AFTER": after}
            log = subprocess.run(command, env=settings, capture_output=True, text=True, check=True).stderr
            owner = re.findall(r"by (?:a )?(hash|\d+ parts)", log)[-1]
            sent, size, zones = map(int, re.findall(r"sent (\d+) zones in (\d+) bytes.* of (\d+) zones", log)[-1])
            print_row(f"`{search}`", ranks, owner, f"{sent / zones:.2f}", f"{size / sent:.0f}", f"{size / zones:.1f}")


def main() -> None:
    {"speed": speed, "memory": memory, "traffic": traffic}[sys.argv[2]](Path(sys.argv[1]).resolve(), sys.argv[3:])


if __name__ == "__main__":
    main()
