"""Explores each model of a folder with Zonestep and, if tck-reach is on the PATH, with TChecker.

A file tchecker.tsv in the folder may give TChecker's options (column best_tchecker_options) and the number of
discrete states (column discrete) for each model.
"""

import argparse
import csv
import statistics
import sys
from pathlib import Path

from measure import PEER, PEER_TABLE, Run, in_turn, print_header, print_row

DEFAULT_OPTIONS = "-a aLU-covreach -s bfs"


def read_settings(folder: Path) -> dict[str, dict[str, str]]:
    table = folder / "tchecker.tsv"
    rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t") if table.exists() else []
    return {row["model"]: row for row in rows}


def measure(program: str, model: Path, options: str, repeats: int) -> list[Run]:
    commands = [[program, "explore", str(model), "--threads", "1", "--json"]]
    if PEER and model.suffix == ".tck":
        commands.append([PEER, *options.split(), *PEER_TABLE, str(model)])
    runs = in_turn(commands, repeats)
    if any(run.status for run in runs):
        sys.exit(f"{model}: the search failed")
    return runs


def compare(program: str, model: Path, setting: dict[str, str], repeats: int) -> float | None:
    """Prints a row, and returns how many times as fast Zonestep is."""
    options = setting.get("best_tchecker_options", DEFAULT_OPTIONS)
    runs = measure(program, model, options, repeats)
    idle = measure(program, Path(__file__).with_name("idle.tck"), options, 1)
    memory = [max(run.mebibytes - rest.mebibytes, 0.1) for run, rest in zip(runs, idle)]
    report = runs[0].reports()[0]
    if setting.get("discrete", "-") not in ("-", str(report["discrete"])):
        sys.exit(f"{model}: {report['discrete']} discrete states, not {setting['discrete']}")
    own = [model.name, report["discrete"], report["stored"], f"{runs[0].seconds:.3f}", f"{memory[0]:.1f}"]
    if len(runs) == 1:
        print_row(*own, *["-"] * 5)
        return None
    speed = runs[1].seconds / runs[0].seconds
    print_row(
        *own,
        runs[1].peer_figure("STORED_STATES"),
        f"{runs[1].seconds:.2f}",
        f"{memory[1]:.1f}",
        f"{speed:.1f}",
        f"{memory[0] / memory[1]:.2f}",
    )
    return speed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    settings = read_settings(arguments.folder)
    print_header("Model", "Discrete", "Zones", "s", "MiB", "TChecker zones", "s", "MiB", "Speed", "Memory")
    models = sorted(
        path for path in arguments.folder.iterdir() if path.suffix in (".tck", ".xta", ".xml", ".d", ".cta")
    )
    speeds = [compare(arguments.program, model, settings.get(model.name, {}), arguments.repeats) for model in models]
    if any(speeds):
        print(f"\nGeometric mean: {statistics.geometric_mean(filter(None, speeds)):.1f} times as fast")


if __name__ == "__main__":
    main()
