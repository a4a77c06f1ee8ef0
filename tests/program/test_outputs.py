"""No output takes the place of a model or query file."""
import json
import os
import shutil
import stat
import subprocess
import unittest

from support import MODELS, PROGRAM, SOURCE, ProgramTest
from terminal import Terminal

MODEL = "process P() { state a, b; init a; trans a -> b { }; }\nsystem P;\n"
WRITERS = ("save", "export text", "export svg", "export dot")


class Outputs(ProgramTest):
    def setUp(self):
        super().setUp()
        self.model = self.write("m.xta", MODEL)

    def trace(self, path, *more, status=0):
        return self.zonestep("verify", "m.xta", "-q", "E<> P.b", *more, "--trace", path, status=status)

    def assert_refused(self, path, reason="model or query file"):
        before = (self.folder / path).read_bytes()
        done = self.trace(path, status=2)
        self.assert_has(done.stderr, "will not overwrite", reason, "hint")
        self.assertEqual(done.stdout, "", "the refusal comes before the search")
        self.assertEqual((self.folder / path).read_bytes(), before)

    def test_the_open_model_under_any_name(self):
        (self.folder / "sub").mkdir()
        (self.folder / "soft.json").symlink_to("m.xta")
        (self.folder / "here").symlink_to(".")
        os.link(self.model, self.folder / "hard.json")
        for path in ("m.xta", "./sub/../m.xta", self.model, "soft.json", "hard.json", "here/m.xta"):
            with self.subTest(path=path):
                self.assert_refused(path, "open model")
                for writer in WRITERS:
                    self.assertIn("open model", self.script(f"{writer} {path}", model="m.xta", status=2))
        for command in ("explore", "sanity"):
            self.assertIn("open model", self.zonestep(command, "m.xta", "--trace", "m.xta", status=2).stderr)
        self.assertEqual(self.model.read_text(), MODEL)

    def test_the_open_query_file_whatever_it_holds(self):
        self.write("asks", "true\n")
        self.assertIn("open query", self.zonestep("verify", "m.xta", "asks", "--trace", "./asks", status=2).stderr)
        self.assertIn("open query", self.zonestep("m.xta", "asks", stdin="save asks\n", status=2).stderr)

    def test_other_inputs_by_their_content(self):
        texts = [path.read_text() for path in sorted([*MODELS.iterdir(), *(SOURCE / "specs").iterdir()])]
        texts += [MODEL[:20], "\n" * 5000 + MODEL]
        for text in [*texts, "AG safe", "not deadlock", "P.b", "{ } control: A[] true"]:
            for encoding in ("utf-8", "utf-16"):
                with self.subTest(text=text[:30], encoding=encoding):
                    self.assert_refused(self.write("other.json", text.encode(encoding)))

    def test_other_inputs_by_their_name(self):
        self.assert_refused(self.write("labels.Q", "goal\n"))
        (self.folder / "link").symlink_to("labels.Q")
        self.assert_refused("link")

    def test_numbered_traces(self):
        self.write("t-2.xta", MODEL)
        self.assertIn("'t-2.xta'", self.trace("t.xta", "-q", "E<> P.a", status=2).stderr)
        self.assertFalse((self.folder / "t.xta").exists())

    def test_any_output_replaces_any_other(self):
        for name in ("out", "out.xml"):
            self.script(*(f"{writer} {name}" for first in WRITERS for writer in (first, *WRITERS)), model="m.xta")
            self.trace(name)
        for old in ("", "some words\n", (SOURCE / "tests" / "traces" / "door-version-1.json").read_text()):
            self.trace(path := self.write("t.json", old))
            self.assertEqual(json.loads(path.read_text())["query"], "E<> P.b")

    def test_links_and_permissions_stay(self):
        link, target = self.folder / "link", self.folder / "target"
        link.symlink_to("target")
        self.trace("link")
        target.chmod(0o640)
        self.trace("link")
        self.assertEqual((link.is_symlink(), stat.S_IMODE(target.stat().st_mode)), (True, 0o640))
        self.trace("n" * 255)

    @unittest.skipIf(os.geteuid() == 0, "root may write any file")
    def test_a_read_only_file_stays(self):
        self.write("t.json", "").chmod(0o444)
        self.assertIn("cannot write", self.trace("t.json", status=2).stderr)

    def test_standard_output_takes_every_trace(self):
        with open(self.folder / "log", "w") as log:
            words = ["verify", self.model, "-q", "E<> P.a", "-q", "E<> P.b", "--trace", "/dev/stdout"]
            subprocess.run([PROGRAM, *words], stdout=log, check=True)
        text = (self.folder / "log").read_text()
        self.assertEqual((text.count('"zonestep-trace"'), text.count("satisfied  ")), (2, 2))

    def test_a_pipe_stays_a_pipe(self):
        os.mkfifo(pipe := self.folder / "pipe")
        reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.trace(pipe)
        self.assertEqual((json.loads(os.read(reader, 65536))["version"], pipe.is_fifo()), (1, True))

    @unittest.skipUnless(shutil.which("tmux"), "needs tmux")
    def test_the_history_is_not_added_to_a_linked_model(self):
        for link in (os.symlink, os.link):
            (folder := self.folder / link.__name__ / "zonestep").mkdir(parents=True)
            link(self.model, folder / "history")
            terminal = Terminal([PROGRAM, str(self.model)], env={"XDG_STATE_HOME": str(folder.parent)})
            self.addCleanup(terminal.close)
            terminal.expect("zonestep>")
            terminal.enter("print P.a")
            terminal.expect("P.a: true")
            self.assertEqual(self.model.read_text(), MODEL)
