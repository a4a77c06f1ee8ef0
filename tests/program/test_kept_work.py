"""Queries and runs outlast changes of the model, and go to the right files."""
import os
import time

from support import PROGRAM, ProgramTest
from test_workbench import Workbench

MODEL = "const int K = 1; int n; process P() { state a, b, c; init a; trans a -> b { }, a -> c { }, b -> a { }; } system P;\n"
XML = """<nta><declaration>int n;</declaration><template><name>P</name><location id="a"><name>a</name></location>
<init ref="a"/></template><system>system P;</system><queries><query><formula>A[] n == 0</formula></query></queries></nta>"""


class Scripts(ProgramTest):
    def run_lines(self, *lines, status=0):
        return self.script(*lines, model=self.write("m.xta", MODEL).name, status=status)

    def test_a_model_with_queries_inside_leaves_the_file_of_its_stem_alone(self):
        stale = self.write("m.q", "A[] gone\n")
        text = self.script("check", "E<> n == 0", "write", "reload", "queries", model=self.write("m.xml", XML).name)
        self.assertNotIn("gone", text)
        self.assert_has(text.split("Queries:")[1], "A[] n == 0", "E<> n == 0")
        self.assertIn("zonestep verify m.xml m.xml.q", text)
        self.assertEqual(stale.read_text(), "A[] gone\n")
        self.assertEqual([report["query"] for report in self.reports("verify", "m.xml", "m.xml.q")], ["E<> n == 0"])

    def test_write_spares_the_file_of_a_namesake(self):
        self.write("m.xta", MODEL)
        self.assertIn("to m.ta.q", self.script("A[] true", "write", model=self.write("m.ta", MODEL).name))
        self.assertIn("zonestep verify t2pc.d t2pc.d.q", self.script("E<> true", "write", model="t2pc.d"))
        self.assertEqual([report["verdict"] for report in self.reports("verify", "t2pc.d", "t2pc.d.q")], ["satisfied"])
        self.assertEqual(sorted(path.name for path in self.folder.glob("*.q")), ["m.ta.q", "t2pc.d.q"])

    def test_a_copy_does_not_become_the_query_file(self):
        self.run_lines("A[] true", "write other.q", "E<> P.b", "write")
        self.assertNotIn("P.b", (self.folder / "other.q").read_text())
        self.assert_has((self.folder / "m.q").read_text(), "A[] true", "E<> P.b")

    def test_undoing_a_set_keeps_written_queries(self):
        self.assertIn("P.b", self.run_lines("E<> P.b", "write", "set K=2", "undo", "queries").split("Queries:")[1])

    def test_history_and_branches_outlast_a_reload(self):
        text = self.run_lines("1", "prev", "2", "reload", "undo", "return", "last", "print P.b")
        self.assert_has(text, "with its branches", "P.b: true")

    def test_redo_goes_across_a_set(self):
        text = self.run_lines("1", "set K=2", "1", *["undo"] * 3, *["redo"] * 3, "print K")
        self.assertEqual(text.count("step 2 of 2"), 2)
        self.assertIn("K: 2", text)

    def test_a_new_change_ends_redo(self):
        for first, second in ("set K=2", "1"), ("1", "set K=2"), ("set K=2", "set K=3"), ("remove", "1"):
            self.assertIn("nothing to redo", self.run_lines("A[] true", first, "undo", second, "redo", status=2))

    def test_unset(self):
        self.assert_has(self.run_lines("set K=2", "unset K", "print K", "undo", "print K + 0"), "K: 1", "K + 0: 2")
        self.assertIn("'n' has not been set", self.run_lines("set K=2", "unset n", status=2))

    def test_watches_stay_with_their_model(self):
        text = self.run_lines("watch n", "break P.c", "open fischer", "watch", "undo", "watch", "break")
        self.assertIn("there is no watch", text)
        self.assertEqual((text.count("watch 1: n"), text.count("breakpoint 1: P.c")), (2, 2))

    def test_a_removal_lasts_until_its_turn_in_undo(self):
        self.write("m.q", "E<> P.b\nE<> P.c\n")
        lines = "remove 1", "set K=2", "queries", "undo", "queries", "undo", "queries", "redo", "queries"
        lists = [part.split("brought back")[0].split("removed")[0] for part in self.run_lines(*lines).split("Queries:")[1:]]
        self.assertEqual(["E<> P.b" in part for part in lists], [False, False, True, False])
        self.assertLess(lists[2].index("E<> P.b"), lists[2].index("E<> P.c"))

    def test_a_name_must_be_usable(self):
        for name in "reset", "step two", "//x", "#x", ":x":
            self.assertIn("a command or a comment", self.run_lines("A[] true", "name " + name, status=2))

    def test_a_script_gets_one_form_of_each_count(self):
        self.assertIn("saved 1 steps", self.run_lines("1", "save run.json"))

    def test_errors_are_counted(self):
        self.write("m.q", "A[] gone\nA[] lost\n")
        self.assertIn("2 queries: 2 errors", self.run_lines("check", status=2))


class Screen(Workbench):
    def open_model(self, *words, **options):
        return self.open_with({"m.xta": MODEL}, "m.xta", *words, **options)

    def test_a_file_that_vanishes_or_is_touched_leaves_the_run(self):
        terminal = self.open_model()
        model = terminal.home / "m.xta"
        terminal.enter("1")
        terminal.expect("step 1/1")
        model.unlink()
        terminal.expect("has errors", "step 1/1")
        model.write_text(MODEL)
        terminal.expect("as they were", "step 1/1")
        model.touch()
        time.sleep(1)
        terminal.enter("undo")
        terminal.expect("step 0/0")

    def test_query_files_are_noticed_and_decide(self):
        terminal = self.open_model(size=(160, 48))
        queries = terminal.home / "m.q"
        queries.write_text("E<> P.c\n")
        terminal.expect("E<> P.c")
        terminal.enter("E<> n == 77")
        terminal.enter("write")
        terminal.expect("added 1 query")
        queries.write_text("E<> n == 88\n")
        self.assertNotIn("n == 77", terminal.expect("n == 88", "1 process, 0 clocks"))

    def test_a_written_file_that_is_not_read_is_pointed_out(self):
        self.open_with({"m.xml": XML, "m.xml.q": "A[] true\n"}, "m.xml").expect("'zonestep m.xml m.xml.q' opens it")

    def test_a_later_edit_beats_an_override(self):
        for edited, note in (("K = 5", "the file now says 5"), ("L = 1", "the file has no K")):
            terminal = self.open_model("-D", "K=2")
            (terminal.home / "m.xta").write_text(MODEL + "// a remark\n")
            terminal.expect("K=2 in place of the file's")
            (terminal.home / "m.xta").write_text(MODEL.replace("K = 1", edited))
            terminal.expect("K=2 is dropped: " + note)
            terminal.enter("set")
            terminal.expect(edited.replace(" ", ""))

    def test_quit_asks_about_runs_that_only_undo_has(self):
        for lines in ("1", "1", "open fischer"), ("2", "E<> P.b", "write", "replay"), ("1", "set K=2", "reset"):
            terminal = self.open_model()
            for line in lines:
                terminal.enter(line)
                if line.startswith("E<>"):
                    terminal.expect("satisfied: ")
            terminal.enter("quit")
            terminal.expect("Not saved: 1 earlier run.")

    def test_quit_does_not_ask_about_the_beginnings_of_a_saved_run(self):
        terminal = self.open_model()
        for line in "1", "wait 1", "wait 1", "set K=2", "1", "save run.json", "quit":
            terminal.enter(line)
        terminal.expect("status 0")

    def test_quit_names_the_model_of_unsaved_queries(self):
        terminal = self.open_model()
        for line in "A[] true", "open fischer", "quit":
            terminal.enter(line)
        terminal.expect("1 query about m.xta", "'open m.xta' and then 'write'")

    def test_edit_warns_of_a_bundled_file(self):
        terminal = self.open_with({}, "fischer")
        terminal.enter("edit")
        terminal.expect("comes with Zonestep")
        self.assertFalse((terminal.home / "arguments").exists())
        terminal.enter("edit")
        terminal.expect("nothing has changed")

    def test_an_interrupted_reload_is_no_error_of_the_model(self):
        terminal = self.open_model()
        os.mkfifo(terminal.home / "slow")
        (terminal.home / "slow").rename(terminal.home / "m.xta")
        with open(terminal.home / "m.xta", "w") as model:
            terminal.press("C-c")
            terminal.expect("stopping")
            model.write(MODEL)
        self.assertNotIn("has errors", terminal.expect("the model stays as it was"))

    def test_escape_on_an_empty_prompt_in_vi_mode(self):
        terminal = self.open_with({".inputrc": "set editing-mode vi\n"})
        terminal.enter("print fault")
        terminal.expect("fault: false")
        terminal.press("Escape")
        terminal.press("k")
        terminal.expect("zonestep> print fault")

    def test_a_dumb_terminal_forgives(self):
        terminal = self.open_model(env={"TERM": "dumb"})
        terminal.type("half")
        terminal.expect("half")
        terminal.press("C-c")
        terminal.wait_until(lambda screen: screen.count("zonestep>") == 2, "a new prompt")
        terminal.enter("stpe")
        terminal.enter("quit")
        terminal.expect("unknown command", "status 0")

    def test_a_person_gets_the_singular(self):
        terminal = self.open_model()
        self.start([PROGRAM, "check", str(terminal.home / "m.xta")], size=(160, 48)).expect("1 process, 0 clocks, 1 variable,")
