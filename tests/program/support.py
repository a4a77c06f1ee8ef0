"""What the tests of the whole program share. As a script, runs them."""
import io
import json
import os
import subprocess
import sys
import tempfile
import time
import unittest
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD", SOURCE / "build"))
PROGRAM = str(BUILD / "zonestep")
MODELS = SOURCE / "tests" / "models"
SANITIZED = "-fsanitize" in os.environ.get("CFLAGS", "")
SPEC_2B = "AG ((forall (i : site_t) vote[i] == YES) imply AF outcome == COMMIT)"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def zonestep(self, *words, status=0, stdin="", **options):
        done = subprocess.run(
            [PROGRAM, *map(str, words)],
            input=stdin,
            cwd=self.folder,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"LC_ALL": "C.UTF-8"},
            **options,
        )
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr[-2000:])
        return done

    def reports(self, *words, status=0):
        return [json.loads(line) for line in self.zonestep(*words, "--json", status=status).stdout.splitlines()]

    def script(self, *lines, model="t2pc", status=0):
        done = self.zonestep(model, stdin="\n".join(lines) + "\n", status=status)
        return done.stdout + done.stderr

    def assert_has(self, text, *parts):
        for part in parts:
            self.assertIn(part, text)


def run_group(name):
    """Returns the report of some tests, and how many of them ran, failed and were skipped."""
    report = io.StringIO()
    start = time.monotonic()
    result = unittest.TextTestRunner(report).run(unittest.defaultTestLoader.loadTestsFromName(name))
    failed = len(result.failures + result.errors + result.unexpectedSuccesses)
    text = f"{name}: {time.monotonic() - start:.1f} s\n" + (report.getvalue() if failed else "")
    return text, result.testsRun, failed, len(result.skipped)


def main():
    """Each file, or each name given, gets a process. Many tests wait for a terminal, so there is one more than cores."""
    names = sys.argv[1:] or sorted(path.stem for path in Path(__file__).parent.glob("test_*.py"))
    ran = failed = skipped = 0
    with ProcessPoolExecutor(len(os.sched_getaffinity(0)) + 1) as workers:
        for text, *counts in workers.map(run_group, names):
            print(text, end="", flush=True)
            ran, failed, skipped = (total + count for total, count in zip((ran, failed, skipped), counts))
    print(f"program: {max(ran - failed - skipped, 0)} passed, {failed} failed, {skipped} skipped")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
