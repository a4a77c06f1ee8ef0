"""What "make install" and "make dist" leave behind works away from the sources."""
import hashlib
import os
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import BUILD, SANITIZED, SOURCE, ProgramTest

# docs/example.c stands for the programs that were written for the first release, so it must not change.
FIRST_EXAMPLE = "8fe78b964d34d1defeee90d75b303d718a5b3acf0618302d4e66d964959dd284"


class ShellTest(ProgramTest):
    def shell(self, command, **env):
        done = subprocess.run(
            ["bash", "-c", command], cwd=self.folder, env=os.environ | env, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout


class Installation(ShellTest):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.prefix = Path(scratch.name) / "prefix"
        cls.make("install")

    @classmethod
    def tearDownClass(cls):
        cls.make("uninstall")
        left = [path for path in cls.prefix.rglob("*") if path.is_symlink() or path.is_file()]
        assert not left, left

    @classmethod
    def make(cls, target):
        command = ["make", "-s", "-C", BUILD, target, f"prefix={cls.prefix}", "DESTDIR="]
        subprocess.run(command, env=os.environ | {"MAKEFLAGS": ""}, stdout=subprocess.DEVNULL, check=True)

    def setUp(self):
        super().setUp()
        (self.folder / "prefix").symlink_to(self.prefix)

    def flags(self, *words):
        return self.shell(
            f"pkg-config --define-variable=prefix={self.prefix} {' '.join(words)} zonestep",
            PKG_CONFIG_PATH=str(self.prefix / "lib/pkgconfig"),
        ).strip()

    def test_the_program_finds_its_models(self):
        self.assertIn(str(self.prefix), self.shell("prefix/bin/zonestep check fischer"))
        self.assertIn("violated: Spec 2(b)", self.shell("echo 'Spec 2(b)' | prefix/bin/zonestep"))
        self.assertRegex(self.shell("prefix/bin/zonestep --version"), r"^zonestep \d+\.\d+")
        self.assertTrue((self.prefix / "share/man/man1/zonestep.1").exists())

    def test_the_example_of_the_first_release_runs_with_either_library(self):
        example = self.prefix / "share/doc/zonestep/example.c"
        self.assertEqual(hashlib.sha256(example.read_bytes()).hexdigest(), FIRST_EXAMPLE)
        static = self.flags("--cflags --libs --static").replace("-lzonestep", "-l:libzonestep.a")
        for flags, needed in (self.flags("--cflags --libs"), ["libzonestep.so.0"]), (static, []):
            self.shell(f"${{CC:-cc}} $CFLAGS -o example {example} {flags}")
            self.assertEqual(re.findall(r"libzonestep[.\w]*", self.shell("readelf -d example")), needed)
            self.assertEqual(self.shell("./example prefix/share/zonestep/models/fischer.xta 'sup: lock'"), "<=4\n")

    def test_the_example_of_stepping_in_the_manual(self):
        (lines,) = re.findall(r"(?s)```c\n(.*?)```", (SOURCE / "docs/library.md").read_text())
        self.write("steps.c", f"""#include <stdio.h>
            #include <zonestep/zonestep.h>
            int main(void) {{
                zonestep_model *model = zonestep_model_read("{SOURCE}/tests/models/door.xta", NULL, NULL);
                {lines}
                zonestep_model_free(model);
            }}""")
        output = self.shell(f"${{CC:-cc}} $CFLAGS -o steps steps.c {self.flags('--cflags --libs')} && ./steps")
        self.assertRegex(output, r"^First: away -> walking, Door: shut -> open\nt <= 4 and .*\n(.+\n){4}$")

    def test_the_libraries_export_what_the_header_declares_and_no_more(self):
        self.write("all.c", "#include <zonestep/zonestep.h>\n")
        declared = set(re.findall(r"\b(zonestep_\w+)\(", self.shell("${CC:-cc} -E -Iprefix/include all.c")))
        self.assertIn("zonestep_simulator_take", declared)
        for listing in "-D prefix/lib/libzonestep.so", "-g prefix/lib/libzonestep.a":
            self.assertEqual(set(re.findall(r"(?m)^\w+ \w (.*)", self.shell(f"nm --defined-only {listing}"))), declared)

    def test_each_header_stands_alone(self):
        self.shell("${CC:-cc} -std=c99 -pedantic -Werror -fsyntax-only -Iprefix/include -xc prefix/include/zonestep/*")

    @unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
    def test_the_example_in_python(self):
        output = self.shell(
            f"{sys.executable} prefix/share/doc/zonestep/example.py prefix/share/zonestep/models/fischer.xta"
            " 'A[] not (P(1).critical and P(2).critical)' N=2 WAIT=1",
            LD_LIBRARY_PATH=str(self.prefix / "lib"),
        )
        self.assertRegex(output, r"^violated\nExpected: always")
        self.assert_has(output, "\n0 idle idle with P(1).x == P(2).x\n", "\n6 critical critical with ")

    def test_the_link_for_scripts_is_verifyta(self):
        model = self.write("m.xta", "process P() { state a; init a; } system P;")
        output = self.shell(f"prefix/libexec/zonestep/verifyta {model} {self.write('m.q', 'E<> P.a')}")
        self.assertIn("Formula is satisfied", output)

    def test_the_files_for_shells_and_editors_are_where_they_look(self):
        for path in "bash-completion/completions/zonestep", "zsh/site-functions/_zonestep", "vim/vimfiles/syntax/xta.vim":
            self.assertTrue((self.prefix / "share" / path).exists(), path)


class Tarball(ShellTest):
    def test_the_tarball_holds_the_sources_and_needs_no_python(self):
        packed = self.folder / "packed"
        self.shell(f"make -s -C {shlex.quote(str(BUILD))} distdir distdir={packed} PYTHON=false", MAKEFLAGS="")
        patterns = ["src/**/*.[ch]", "include/**/*.h", "tests/**/*.[ch]", "models/*", "specs/*", "screenshots/*.png"]
        for file in (file for pattern in patterns for file in SOURCE.glob(pattern)):
            self.assertEqual((packed / file.relative_to(SOURCE)).read_bytes(), file.read_bytes())
