"""Times the simulator's answer to a key, on each screen. Usage: keys.py PROGRAM"""
import fcntl
import os
import pty
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

CROWD = """const int N = 100; int[0, N] last;
process P(const int[1, N] id) { clock x; int[0, 1] turn; state a, b { x <= 9 }; init a;
  trans a -> b { assign x = 0, last = id; }, b -> a { guard x >= 1; assign turn = 1 - turn; }; }
system P;"""
COUNTER = """int[0, 5000] n;
process P() { clock x; state a { x <= 2 }, b; init a;
  trans a -> b { guard x >= 1 && n < 5000; assign n++; }, b -> a { assign x = 0; }; }
system P;"""

# The model, and the lines that make its run.
CASES = {
    "100 processes, 10,000 steps": (CROWD, ["random 10000"]),
    "an explained trace of 10,000 steps": (COUNTER, ["A[] n < 5000", "replay", "fold none"]),
}
SCREENS = {"Step": "2", "Replay": "3", "Zone": "4", "Chart": "5", "Model": "6"}
SIZES = [(80, 24), (160, 48)]
LEFT = "\x1bOD"
PRESSES = 30


def answer_time(terminal: int, keys: str, quiet: float) -> float:
    """Until the last output before so many seconds of silence."""
    start = last = time.perf_counter()
    os.write(terminal, keys.encode())
    while select.select([terminal], [], [], 60 if last == start else quiet)[0]:
        os.read(terminal, 1 << 16)
        last = time.perf_counter()
    return last - start


def measure(program: str, model: str, lines: list[str], size: tuple[int, int]) -> list[list[float]]:
    terminal, other_end = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
    with tempfile.TemporaryDirectory() as home:
        Path(home, "m.xta").write_text(model)
        environment = {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8", "HOME": home}
        with subprocess.Popen([program, "m.xta"], stdin=other_end, stdout=other_end, cwd=home, env=environment) as child:
            answer_time(terminal, "", 0.5)
            for line in lines:
                answer_time(terminal, line + "\r", 1.5)
            times = []
            for digit in SCREENS.values():
                answer_time(terminal, "\x1b" + digit, 0.2)
                times.append([answer_time(terminal, LEFT, 0.03) for _ in range(PRESSES)])
            child.terminate()
    os.close(terminal)
    os.close(other_end)
    return times


def main() -> None:
    program = str(Path(sys.argv[1]).resolve())
    print(f"Milliseconds for Left: the median and the worst of {PRESSES}")
    print(f"{'':44}" + "".join(f"{name:>12}" for name in SCREENS))
    for name, (model, lines) in CASES.items():
        for size in SIZES:
            times = measure(program, model, lines, size)
            cells = (f"{1000 * statistics.median(each):.0f} / {1000 * max(each):.0f}" for each in times)
            print(f"{name:36}{size[0]:4}x{size[1]} " + "".join(f"{cell:>12}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
