"""Runs the program in a real terminal: a private tmux server."""
import os
import shlex
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable

PATIENCE = float(os.environ.get("PATIENCE", 60))


class Terminal:
    def __init__(self, command: list[str], size: tuple[int, int] = (80, 24), env: dict[str, str] | None = None) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        self.home = Path(self.scratch.name)
        inherited = {name: os.environ[name] for name in ("PATH", "ASAN_OPTIONS", "UBSAN_OPTIONS") if name in os.environ}
        self.env = inherited | {"HOME": str(self.home), "LC_ALL": "C.UTF-8", "SHELL": "/bin/sh"}
        settings = [f"{name}={value}" for name, value in ({"TERM": "screen-256color"} | (env or {})).items()]
        (self.home / "tmux.conf").write_text("set -g status off\nset -g remain-on-exit on\nset -s escape-time 0\n")
        self.tmux(
            "-f",
            str(self.home / "tmux.conf"),
            "new-session",
            "-d",
            "-x",
            str(size[0]),
            "-y",
            str(size[1]),
            "-c",
            str(self.home),
            "exec " + shlex.join(["env", *settings, *command]),
        )

    def tmux(self, *words: str) -> str:
        return subprocess.run(
            ["tmux", "-u", "-S", str(self.home / "socket"), *words],
            env=self.env,
            check=True,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        ).stdout

    def close(self) -> None:
        # A program that ends by itself writes its coverage counts.
        self.press("C-c", "F10", "F10")
        for _ in range(20):
            if self.variable("pane_dead") == "1":
                break
            time.sleep(0.02)
        self.tmux("kill-server")
        self.scratch.cleanup()

    def screen(self, colours: bool = False) -> str:
        return self.tmux("capture-pane", "-p", *(["-e", "-N"] if colours else []))

    def variable(self, name: str) -> str:
        return self.tmux("display-message", "-p", "#{" + name + "}").strip()

    def press(self, *keys: str) -> None:
        self.tmux("send-keys", *keys)

    def type(self, text: str) -> None:
        self.tmux("send-keys", "-H", *(f"{byte:x}" for byte in text.encode()))

    def enter(self, line: str) -> None:
        self.type(line + "\r")

    def resize(self, width: int, height: int) -> None:
        self.tmux("resize-window", "-x", str(width), "-y", str(height))

    def wait_until(self, condition: Callable[[str], bool], what: str) -> str:
        deadline = time.monotonic() + PATIENCE
        while not condition(screen := self.screen()):
            if time.monotonic() > deadline:
                raise AssertionError(f"never saw {what} in:\n{screen}")
            time.sleep(0.02)
        return screen

    def expect(self, *texts: str) -> str:
        """Waits until all the texts are on the screen."""
        return self.wait_until(lambda screen: all(text in screen for text in texts), repr(texts))

    def expect_gone(self, text: str) -> str:
        return self.wait_until(lambda screen: text not in screen, f"the end of {text!r}")
