"""Times the check of a certificate beside the search, on one thread. Usage: certificates.py PROGRAM"""

import statistics
import sys
import tempfile
from pathlib import Path

from measure import in_turn, print_header, print_row, run

REPEATS = 3

# Each bundled model as it comes and larger, with its safety queries.
MODELS = {
    "t2pc": ((2, 6), ("Spec 1", "Spec 3", "Spec 4", "Spec 5", "Spec 6")),
    "fischer": ((4, 30), ("Mutual exclusion", "No deadlock", "Writes in time")),
    "csmacd": ((4, 30), ("Collisions are detected", "Jam ends")),
    "fddi": ((4, 20), ("One token", "Bounded rotation")),
    "train-gate": ((4, 20), ("One on the bridge", "No deadlock", "Longest wait")),
}


def measure(program: str, model: str, size: int, name: str, proof: Path) -> float:
    verify = [program, "verify", model, f"-DN={size}", "-q", name, "--threads", "1", "--json"]
    saving = run([*verify, "--certificate", str(proof)])
    search, check = in_turn([verify, [program, "certify", model, str(proof), "--json"]], REPEATS)
    if saving.status or check.status:
        sys.exit(f"{model}, {name}: no valid certificate")
    ratio = check.seconds / search.seconds
    times = (f"{one.seconds:.3f}" for one in (search, saving, check))
    print_row(f"{model}, {size}: {name}", check.reports()[0]["stored"], proof.stat().st_size, *times, f"{ratio:.1f}")
    return ratio


def main() -> None:
    print_header("Query", "Zones", "Bytes", "Search, s", "With certificate, s", "Check, s", "Check over search")
    with tempfile.TemporaryDirectory() as scratch:
        ratios = [
            measure(sys.argv[1], model, size, name, Path(scratch) / "proof.zsc")
            for model, (sizes, names) in MODELS.items()
            for size in sizes
            for name in names
        ]
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.1f}, and at most {max(ratios):.1f}")


if __name__ == "__main__":
    main()
