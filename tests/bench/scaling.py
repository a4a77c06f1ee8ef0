"""Times the properties of T2PC and Fischer's mutual exclusion against N, and plots them as SVG."""

import argparse
import math
from pathlib import Path

from measure import print_header, print_row, run

MUTEX = "A[] forall (i : id_t) forall (j : id_t) P(i).critical and P(j).critical imply i == j"
SERIES = [
    ("T2PC, nine properties", ["t2pc"], range(2, 20)),
    (
        "Fischer, mutual exclusion",
        ["fischer", "-q", MUTEX],
        [4, 6, 8, 9, 10, 11, 12, 13, 20, 35, 50, 75, 100, 150, 200],
    ),
]
STYLES = [([], "default", "#0b6bcb", "none"), (["--without", "symmetry"], "without symmetry", "#b54708", "5 3")]
PANEL, HEIGHT, MARGIN = 400, 300, 50
DECADES = range(-3, 4)
TICK_SPACINGS, MOST_TICKS = (1, 2, 5, 10, 25), 10

Points = list[tuple[int, float]]


def measure(command: list[str], sizes: list[int], patience: float) -> Points:
    """Stops once the next size is sure to take longer than the patience."""
    points: Points = []
    for size in sizes:
        done = run(["timeout", str(patience), *command, f"-DN={size}"])
        if done.status:
            break
        print_row(
            " ".join(word for word in command[2:] if word not in ("-q", MUTEX)),
            size,
            f"{done.seconds:.3f}",
            f"{done.mebibytes:.0f}",
        )
        points.append((size, done.seconds))
        if len(points) > 1 and done.seconds**2 / points[-2][1] > patience:
            break
    return points


def panel(left: int, title: str, curves: list[Points]) -> list[str]:
    largest = max(size for points in curves for size, _ in points)

    def x(size: float) -> float:
        return left + MARGIN + (PANEL - MARGIN - 20) * size / largest

    def y(seconds: float) -> float:
        return HEIGHT - 40 - (HEIGHT - 75) * (math.log10(seconds) - DECADES[0]) / (len(DECADES) - 1)

    parts = [
        f'<text x="{x(0)}" y="20" font-weight="bold">{title}</text>',
        f'<text x="{x(largest / 2):.0f}" y="{HEIGHT - 6}">N</text>',
    ]
    for seconds in (10.0**decade for decade in DECADES):
        parts += [
            f'<path d="M{x(0)} {y(seconds):.0f}H{x(largest)}" stroke="#ddd"/>',
            f'<text x="{x(0) - 4}" y="{y(seconds) + 4:.0f}" text-anchor="end">{seconds:g} s</text>',
        ]
    spacing = next(step for step in TICK_SPACINGS if largest / step <= MOST_TICKS)
    for size in range(0, largest + 1, spacing):
        parts.append(f'<text x="{x(size):.0f}" y="{HEIGHT - 23}" text-anchor="middle">{size}</text>')
    for row, (points, (_, name, colour, dashes)) in enumerate(zip(curves, STYLES)):
        line = " ".join(f"{x(size):.1f},{y(seconds):.1f}" for size, seconds in points)
        parts += [
            f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>',
            f'<text x="{x(largest)}" y="{HEIGHT - 64 + 15 * row}" text-anchor="end" fill="{colour}">'
            f'{name} ({"solid" if dashes == "none" else "dashed"})</text>',
        ]
    return parts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("plot", type=Path)
    parser.add_argument("--patience", type=float, default=600, help="seconds for one run")
    arguments = parser.parse_args()
    print_header("Run", "N", "s", "MiB")
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * PANEL}" height="{HEIGHT}" font-family="sans-serif" '
        'font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for index, (title, words, sizes) in enumerate(SERIES):
        curves = [
            measure(
                [arguments.program, "verify", *words, *options],
                list(sizes),
                arguments.patience / (30 if options or index else 1),
            )
            for options, *_ in STYLES
        ]
        parts += panel(index * PANEL, title, curves)
    arguments.plot.write_text("\n".join([*parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
