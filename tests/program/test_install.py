"""What "make install" and "make dist" leave behind works away from the sources."""
import os
import shlex
import subprocess

from support import BUILD, SOURCE, ProgramTest


class ShellTest(ProgramTest):
    def shell(self, command, **env):
        done = subprocess.run(
            ["bash", "-c", command], cwd=self.folder, env=os.environ | env, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout


class Installation(ShellTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder / "prefix"
        self.shell(f"make -s -C {shlex.quote(str(BUILD))} install prefix={self.prefix} DESTDIR=", MAKEFLAGS="")

    def test_the_program_finds_its_models(self):
        self.assertIn(str(self.prefix), self.shell("prefix/bin/zonestep check fischer"))
        self.assertIn("violated: Spec 2(b)", self.shell("echo 'Spec 2(b)' | prefix/bin/zonestep"))
        self.assertRegex(self.shell("prefix/bin/zonestep --version"), r"^zonestep \d+\.\d+")
        self.assertTrue((self.prefix / "share/man/man1/zonestep.1").exists())

    def test_the_example_builds_against_the_library(self):
        flags = f"$(pkg-config --define-variable=prefix={self.prefix} --cflags --libs zonestep)"
        self.shell(
            f"${{CC:-cc}} $CFLAGS -o example prefix/share/doc/zonestep/example.c {flags}",
            PKG_CONFIG_PATH=str(self.prefix / "lib/pkgconfig"),
        )
        self.assertEqual(self.shell("./example prefix/share/zonestep/models/fischer.xta 'sup: lock'"), "<=4\n")

    def test_bash_completion(self):
        def complete(*words):
            return self.shell(
                f". prefix/share/bash-completion/completions/zonestep; COMP_WORDS=(zonestep {shlex.join(words)});"
                f"COMP_CWORD={len(words)}; _zonestep prefix/bin/zonestep; echo ${{COMPREPLY[*]}}"
            ).split()

        self.assertEqual(complete("ver"), ["verify"])
        self.assertEqual(complete("verify", "fis"), ["fischer"])
        self.assertEqual(complete("explore", "--sy"), ["--symmetry"])
        self.assertEqual(complete("verify", "--engine", "b"), ["backward"])


class Tarball(ShellTest):
    def test_the_tarball_holds_the_sources_and_needs_no_python(self):
        packed = self.folder / "packed"
        self.shell(f"make -s -C {shlex.quote(str(BUILD))} distdir distdir={packed} PYTHON=false", MAKEFLAGS="")
        patterns = ["src/**/*.[ch]", "include/**/*.h", "tests/**/*.[ch]", "models/*", "specs/*", "screenshots/*.png"]
        for file in (file for pattern in patterns for file in SOURCE.glob(pattern)):
            self.assertEqual((packed / file.relative_to(SOURCE)).read_bytes(), file.read_bytes())
