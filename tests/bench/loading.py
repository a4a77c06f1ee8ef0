"""Times `zonestep check` on generated models of growing size, in each language. Usage: loading.py PROGRAM"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import in_turn, print_header, print_row

PROCESSES = 20


def each(count: int, pattern: str, separator: str = "\n") -> str:
    """Repeats a pattern, with # for a number and % for the next one."""
    return separator.join(pattern.replace("#", str(i)).replace("%", str((i + 1) % count)) for i in range(count))


def each_process(pattern: str, separator: str = "\n") -> str:
    return separator.join(pattern.replace("$", str(i + 1)) for i in range(PROCESSES))


def xta(size: int) -> str:
    edges = each(size, "l# -> l% { guard x >= # && v$_# == 0; assign x = 0, v$_% = 1; }", ",\n")
    process = (
        f"{each(size, 'int[0, 1] v$_#;')} process P$() {{ clock x; state {each(size, 'l# { x <= # }', ', ')}; "
        f"init l0; trans {edges}; }}"
    )
    return f"{each_process(process)} system {each_process('P$', ', ')};"


def xml(size: int) -> str:
    locations = each(size, '<location id="p$l#"><name>l#</name><label kind="invariant">x &lt;= #</label></location>')
    edges = each(
        size,
        '<transition><source ref="p$l#"/><target ref="p$l%"/><label kind="guard">x &gt;= #</label>'
        '<label kind="assignment">x = 0</label></transition>',
    )
    template = (
        f'<template><name>P$</name><declaration>clock x;</declaration>{locations}<init ref="p$l0"/>{edges}</template>'
    )
    return f"<nta>{each_process(template)}<system>system {each_process('P$', ', ')};</system></nta>"


def tchecker(size: int) -> str:
    process = (
        "process:P$\nclock:1:x$\nlocation:P$:start{initial:}\n"
        + each(size, "location:P$:l#{invariant: x$<=#}")
        + "\n"
        + each(size, "edge:P$:l#:l%:e#{provided: x$>=# : do: x$=0}")
    )
    return f"system:s\n{each(size, 'event:e#')}\n{each_process(process)}\n{each(size, 'sync:P1@e#:P2@e#')}\n"


def red(size: int) -> str:
    modes = each(size, "mode m$_# (x <= #) { when (x >= #) may x = 0; goto m$_%; }")
    return (
        f"process count = {PROCESSES}; local clock x; {each_process(modes)} "
        f"initially {each_process('m$_0[$] && x[$] == 0', ' && ')};"
    )


def rabbit(size: int) -> str:
    states = each(size, "STATE s# { INV x$ <= #; TRANS { GUARD x$ >= #; DO x$' = 0; GOTO s%; } }")
    automaton = f"LOCAL x$ : CLOCK; INITIAL STATE(A$) = s0 AND x$ = 0; AUTOMATON A$ {{ {states} }}"
    return f"MODULE M {{ {each_process(automaton)} }}"


def main() -> None:
    writers: list[Callable[[int], str]] = [xta, xml, tchecker, red, rabbit]
    print_header("Language", *["File, MiB", "s", "MiB"] * 2)
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch) / "model"
        for writer in writers:
            cells: list[str] = []
            for size in (500, 5000):
                model.write_text(writer(size))
                (run,) = in_turn([[sys.argv[1], "check", str(model)]], 3)
                seconds = "failed" if run.status else f"{run.seconds:.2f}"
                cells += [f"{model.stat().st_size / 2**20:.1f}", seconds, f"{run.mebibytes:.0f}"]
            print_row(writer.__name__, *cells)


if __name__ == "__main__":
    main()
