"""Times the bundled models' own queries by default, and with each choice of methods. Usage: overhead.py PROGRAM

The difference from the best choice is what it costs to try several methods.
"""

import math
import sys
from collections import defaultdict

from measure import print_header, print_row, run

MODELS = ["t2pc", "t2pc -DN=4", "t2pc.d", "t2pc.cta", "fischer", "csmacd", "fddi", "train-gate"]
TRIED_BESIDE = ["random-runs", "slicing", "components", "hulls", "local-time"]
CHOICES = [
    "",
    "--engine forward",
    "--engine backward",
    *(f"--without {name}" for name in TRIED_BESIDE),
    " ".join(f"--without {name}" for name in TRIED_BESIDE),
]
REPEATS = 9


def least_times(program: str, model: str) -> list[list[float]]:
    """For each query, its least time under each choice."""
    times: dict[int, list[float]] = defaultdict(lambda: [math.inf] * len(CHOICES))
    for _ in range(REPEATS):
        for column, choice in enumerate(CHOICES):
            done = run([program, "verify", *model.split(), *choice.split(), "--json", "--threads=1", "--timeout=1"])
            for number, report in enumerate(done.reports()):
                if report["verdict"] not in ("unknown", "unsupported", "error"):
                    times[number][column] = min(times[number][column], report["seconds"])
    return list(times.values())


def main() -> None:
    print_header("Model", "Queries", "Default, ms", "Best choice for each, ms", "Ratio", "Most lost by one, ms")
    for model in MODELS:
        queries = least_times(sys.argv[1], model)
        default = sum(times[0] for times in queries)
        best = sum(min(times) for times in queries)
        lost = max(times[0] - min(times) for times in queries)
        print_row(
            f"`{model}`",
            len(queries),
            f"{1000 * default:.1f}",
            f"{1000 * best:.1f}",
            f"{default / best:.2f}",
            f"{1000 * lost:.1f}",
        )


if __name__ == "__main__":
    main()
