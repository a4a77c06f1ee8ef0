"""Times stochastic runs. Usage: statistical.py PROGRAM [MODEL QUERY]..."""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
QUEUE = HERE / "queue.xta"
LONGEST_QUEUE = "E[<=10000; 1000](max: waiting)"
IDLE = """process Idle(const int[1, {count}] i) {{ clock x; state a, b; init a; trans a -> b {{ sync never?; }}; }}
system Source, Server, Idle;"""
REPEATS = 3


def rates(program: str, model: str | Path, query: str, threads: int = 1) -> tuple[float, float]:
    """Runs and steps a second, at best."""
    command = [program, "verify", str(model), "-q", query, "--json", "--threads", str(threads)]
    reports = [json.loads(subprocess.run(command, capture_output=True, check=True).stdout) for _ in range(REPEATS)]
    best = min(reports, key=lambda report: report["seconds"])
    return best["runs"] / best["seconds"], best["steps"] / best["seconds"]


def rates_in_plain_c(folder: Path) -> tuple[float, float]:
    runs = 5000
    compiler = [os.environ.get("CC", "cc"), "-O2", "-iquote", str(HERE.parents[1] / "src")]
    subprocess.run([*compiler, HERE / "queue.c", "-o", folder / "queue", "-lm"], check=True)
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        output = subprocess.run([folder / "queue", "10000", str(runs)], capture_output=True, check=True).stdout
        times.append(time.perf_counter() - start)
    return runs / min(times), int(output.split()[1]) / min(times)


def with_idle_processes(folder: Path, count: int) -> Path:
    text = QUEUE.read_text().replace("system Source, Server;", IDLE.format(count=count))
    (folder / "idle.xta").write_text("broadcast chan never;\n" + text)
    return folder / "idle.xta"


def row(name: str, figures: tuple[float, float]) -> None:
    print(f"| {name} | {figures[0]:,.0f} | {figures[1] / 1e6:.2f} |", flush=True)


def main() -> None:
    program = str(Path(sys.argv[1]).resolve())
    print("| Model | Runs a second | Million steps a second |\n|---|---:|---:|")
    with tempfile.TemporaryDirectory() as scratch:
        row("The queue in plain C", rates_in_plain_c(Path(scratch)))
        row("The queue", rates(program, QUEUE, LONGEST_QUEUE))
        row("The queue, on two threads", rates(program, QUEUE, LONGEST_QUEUE, 2))
        for count in 10, 1000:
            row(f"The queue and {count} idle processes", rates(program, with_idle_processes(Path(scratch), count), LONGEST_QUEUE))
    for model in "t2pc", "t2pc-stochastic":
        row(f"`{model}`", rates(program, model, "Pr[<=80; 200000](<> false)"))
    for model, query in zip(sys.argv[2::2], sys.argv[3::2]):
        row(Path(model).stem, rates(program, model, query))
        row(f"{Path(model).stem}, on two threads", rates(program, model, query, 2))


if __name__ == "__main__":
    main()
