"""Times searches on one thread and on two. Usage: threads.py PROGRAM

Two separate searches at once show how much the machine's second core can give at best.
"""

import shlex
import sys

from measure import in_turn, print_header, print_row

SEARCHES = ["csmacd -DN=14", "fischer -DN=11", "train-gate -DN=9", "t2pc -DN=6 --symmetry"]


def main() -> None:
    print_header("explore", "1 thread, s", "2 threads, s", "Gain", "Gain of two processes")
    for search in SEARCHES:
        one, two = ([sys.argv[1], "explore", *search.split(), "--threads", count] for count in "12")
        alone, together, pair = in_turn([one, two, ["sh", "-c", f"{shlex.join(one)} & {shlex.join(one)}; wait"]], 3)
        print_row(
            f"`{search}`",
            f"{alone.seconds:.1f}",
            f"{together.seconds:.1f}",
            f"{alone.seconds / together.seconds:.2f}",
            f"{2 * alone.seconds / pair.seconds:.2f}",
        )


if __name__ == "__main__":
    main()
