"""Writing a model in the simulator, keeping one's work, and reading why a query fails."""
import os
import re
import subprocess

from support import MODELS, PROGRAM, ProgramTest
from test_screen import CROWD, ScreenTest

DOOR = (MODELS / "door.xta").read_text()
BROKEN = "int n;\nprocess P() { state a, b; init a;\n trans a -> b { guard m > 0; },\n b -> c { }; }\nsystem P;\n"
MENDED = BROKEN.replace("m > 0", "n == 0").replace("b -> c", "b -> a")

# Notes its arguments, and puts the file "next" in the place of the one that it was given.
EDITOR = """#!/bin/sh
printf '%s\\n' "$@" > arguments
for last; do :; done
[ ! -f next ] || mv next "$last"
"""


def install_editor(folder):
    (folder / "editor").write_text(EDITOR)
    (folder / "editor").chmod(0o755)


class Workbench(ScreenTest):
    def open_with(self, files, *words, env=None, **options):
        """The program starts once the files are there."""
        script = 'trap : INT; while [ ! -f ready ]; do sleep 0.02; done; "$0" "$@"; echo "status $?"; read line'
        terminal = self.start(["sh", "-c", script, PROGRAM, *words], env={"EDITOR": "./editor"} | (env or {}), **options)
        install_editor(terminal.home)
        for name, text in (files | {"ready": ""}).items():
            (terminal.home / name).write_text(text)
        terminal.expect("zonestep>")
        return terminal


class Explanations(Workbench):
    def replay(self, size):
        terminal = self.open(size=size)
        terminal.enter("Spec 2(b)")
        terminal.expect("violated: Spec 2(b)")
        terminal.enter("replay")
        return terminal

    def test_a_replay_opens_on_its_cause(self):
        for size in (80, 24), (160, 48):
            with self.subTest(size=size):
                screen = self.replay(size).expect("step 21/24", "Explanation", "folded", "late_ack", "Dp_Expired")
                self.assertIn("outcome = ABORT", screen)
                self.assertIn("YES", screen)
                self.assertNotRegex(screen, r"reserve\[0\][^!?]")  # as a step; the automaton has it on an edge

    def test_one_key_unfolds_and_the_arrows_pass_over_folds(self):
        terminal = self.replay((160, 48))
        terminal.expect("folded")
        terminal.press("Home", "Right")
        self.assertNotIn("step 1/24", terminal.expect_gone("step 0/24"))
        terminal.press("Home", "C-o", "Right")
        self.assertNotIn("folded", terminal.expect("step 1/24", "reserve[0]"))

    def test_the_good_run_and_back(self):
        terminal = self.replay((80, 24))
        terminal.enter("good")
        terminal.expect("the good run", "differs from the counterexample", "late_ack -> done")
        terminal.enter("good")
        terminal.expect("the counterexample, where the two part", "Dp_Expired")


class Editing(Workbench):
    def test_a_broken_model_opens_on_its_errors_and_is_mended(self):
        terminal = self.open_with({"m.xta": BROKEN, "next": MENDED}, "m.xta")
        terminal.expect("Problems", "2 errors", "m.xta:3:23", "m.xta:4:7")
        terminal.enter("step")
        terminal.expect("the model has errors")
        terminal.enter("edit")
        terminal.expect("Transitions", "P: a -> b")
        self.assertEqual((terminal.home / "arguments").read_text().split(), ["+3", "m.xta"])

    def test_edit_goes_to_the_selected_edge_and_keeps_the_run(self):
        terminal = self.open_with({"m.xta": MENDED, "next": MENDED.replace("b -> a", "b -> b")}, "m.xta")
        terminal.enter("1")
        terminal.enter("edit")
        terminal.expect("step 1/1", "P: b -> b")
        self.assertEqual((terminal.home / "arguments").read_text().split(), ["+4", "m.xta"])

    def test_a_change_from_outside_is_noticed(self):
        terminal = self.open_with({"m.xta": MENDED}, "m.xta")
        (terminal.home / "m.xta").write_text(BROKEN)
        terminal.expect("has errors", "m.xta:3:23")
        (terminal.home / "m.xta").write_text(MENDED.replace("P", "Renamed"))
        terminal.expect("Renamed: a -> b")

    def test_warnings_are_told_on_opening(self):
        terminal = self.open_with({"m.xta": "clock idle; int spare;" + MENDED}, "m.xta")
        terminal.expect("2 warnings")
        terminal.enter("problems")
        terminal.expect("'idle'", "'spare'")

    def test_a_missing_file_is_no_model_to_mend(self):
        self.start(["sh", "-c", '"$0" ./none.xta; echo "status $?"; read line', PROGRAM]).expect("none.xta", "status 2")


class NoLostWork(Workbench):
    def test_leaving_asks_until_all_is_saved(self):
        terminal = self.open_with({"m.xta": DOOR}, "m.xta")
        terminal.enter("E<> inside == 1")
        terminal.enter("1")
        terminal.press("F10")
        terminal.expect("Not saved: 1 query and a run of 1 step")
        terminal.enter("write")
        terminal.press("C-d")
        terminal.expect("Not saved: a run of 1 step")
        terminal.enter("save run.json")
        terminal.enter("q")
        terminal.expect("status 0")
        self.assertEqual((terminal.home / "m.q").read_text(), "E<> inside == 1\n")

    def test_a_second_quit_leaves_anyway(self):
        terminal = self.open_with({"m.xta": DOOR}, "m.xta")
        terminal.enter("1")
        terminal.enter("quit")
        terminal.expect("Quit again")
        terminal.enter("quit")
        terminal.expect("status 0")


class Panes(Workbench):
    def test_queries_have_comments_and_a_summary(self):
        terminal = self.open()
        terminal.enter("check")
        terminal.expect("9 queries: 6 satisfied, 3 violated, all as expected")
        terminal.press("F7")
        terminal.expect("All sites always hold the same decision.", "9 queries")

    def test_variables_fold_and_what_matters_comes_first(self):
        model = (
            "int a[6], b[6]; struct { int low, high; } s[3]; int far;"
            "process P() { int mine, other; state l; init l; trans l -> l { assign b[5] = 7; }, l -> l { assign far = 1; }; } system P;"
        )
        terminal = self.open_with({"m.xta": model}, "m.xta")
        terminal.enter("E<> far == 2")
        terminal.expect("violated")
        terminal.enter("1")
        rows = [line.split("│")[1].strip() for line in terminal.expect("step 1/1").splitlines()[2:8]]
        self.assertEqual([row.split()[0] for row in rows], ["*b[5]", "far", "+a", "+b", "+s", "+P"])
        self.assertEqual(rows[5], "+P mine=0 other=0")
        terminal.enter("expand s[1]")
        terminal.press("F3", "F2")
        terminal.expect("-s", "+[0] low=0 high=0", "-[1]", ".low")

    def test_a_name_is_whole_where_its_value_leaves_room(self):
        model = "int[0,1] a_rather_long_name; process P() { state l; init l; } system P;"
        self.open_with({"m.xta": model}, "m.xta").expect("a_rather_long_name 0")


class Keys(Workbench):
    def test_a_long_random_run_shows_progress_and_stops(self):
        terminal = self.open_with({"m.xta": CROWD}, "m.xta")
        terminal.enter("random 1000000")
        terminal.expect("random: ", " steps; Ctrl-C stops it")
        terminal.press("C-c")
        terminal.expect("interrupted after")

    def paste(self, terminal, text):
        terminal.tmux("set-buffer", text)
        terminal.tmux("paste-buffer", "-p")

    def test_pasted_lines_run_in_turn(self):
        terminal = self.open_with({"m.xta": DOOR}, "m.xta")
        self.paste(terminal, "/* two\n at once */\n//@ name: Alone\nA[] (inside\n < 2)\nreplay\nlast\n")
        self.assertNotIn("violated", terminal.expect("> replay"))
        terminal.press("Enter")
        terminal.expect("violated: Alone", "step 3/3")

    def test_the_lines_after_a_mistake_come_back(self):
        terminal = self.open()
        self.paste(terminal, "print nothing\nstep\n")
        terminal.press("Enter")
        terminal.expect("error", "zonestep> step", "step 0/0")

    def test_delete_in_vi_mode(self):
        terminal = self.open_with({".inputrc": "set editing-mode vi\n"})
        terminal.type("print faXult")
        terminal.press("Left", "Left", "Left", "Left", "DC")
        self.assertNotIn("error", terminal.expect("zonestep> print fault"))
        terminal.press("Escape")
        terminal.press("0", "DC")
        terminal.expect("zonestep> rint fault")

    def test_bindings_in_inputrc(self):
        bindings = '"\\e[15~": "print fault\\r"\n"\\e[5~": beginning-of-line\n"\\e[1;5D": end-of-line\n"\\C-o": "1\\r"\n'
        terminal = self.open_with({".inputrc": bindings})
        terminal.press("F5")
        terminal.expect("fault: false")
        terminal.press("C-o")
        terminal.expect("step 1/1")
        terminal.type("rin")
        terminal.press("PPage", "p", "C-Left", "t")
        terminal.expect("zonestep> print")

    def test_a_dumb_terminal_has_a_prompt(self):
        terminal = self.open_with({}, env={"TERM": "dumb"})
        terminal.enter("p fault")
        terminal.expect("zonestep> p fault\nfault: false\nzonestep>")
        terminal.press("C-d")
        terminal.expect("status 0")


class Commands(ProgramTest):
    def test_the_starter_works_and_overwrites_nothing(self):
        self.assertIn("lamp.xta and lamp.q", self.zonestep("new", "lamp").stdout)
        self.assertEqual(self.zonestep("check", "lamp.xta").stderr, "")
        self.assertEqual([report["verdict"] for report in self.reports("verify", "lamp.xta")], ["satisfied"] * 3)
        self.write("lamp.xta", "mine")
        self.assertIn("will not overwrite", self.zonestep("new", "lamp.xta", status=2).stderr)
        self.assertIn("is not the name", self.zonestep("new", "lamp.xml", status=2).stderr)
        self.assertEqual((self.folder / "lamp.xta").read_text(), "mine")

    def test_help_is_a_command(self):
        self.assertEqual(self.zonestep("help").stdout, self.zonestep("--help").stdout)
        self.assertEqual(self.zonestep("help", "verify").stdout, self.zonestep("verify", "--help").stdout)

    def test_the_abbreviations_of_gdb(self):
        text = self.script("s", "s", "first", "n", "b inside == 0", "p inside", "c", "bt", "q", "p 7", model=MODELS / "door.xta")
        self.assert_has(text, "step 1 of 2", "breakpoint 1: inside == 0", "inside: 1", "Trace (step 2 of 2)")
        self.assertNotIn("7: 7", text)

    def test_a_name_in_the_model_comes_before_a_short_or_new_command(self):
        model = self.write("m.xta", "int n = 4, good = 5;" + MENDED.replace("int n;", "").replace("n == 0", "n < good"))
        text = self.script("n", "good", "p n + 1", "1", "first", ":n", model=model)
        self.assert_has(text, "n: 4", "good: 5", "n + 1: 5")
        self.assertEqual(text.count("step 1 of 1"), 2)

    def test_queries_are_named_removed_and_added_to_their_file(self):
        model = self.write("m.xta", DOOR)
        queries = self.write("m.q", b"// mine\r\nA[] true")
        self.script("E<> inside == 1", "name One inside", "E<> inside == 9", "remove 3", "write", "write", model=model)
        self.assertEqual(queries.read_bytes(), b"// mine\r\nA[] true\r\n\r\n//@ name: One inside\r\nE<> inside == 1\r\n")
        self.assertIn("satisfied: One inside", self.script("One inside", model=model))

    def test_write_spares_other_files(self):
        model = self.write("m.xta", DOOR)
        self.assertIn("not the name of a query file", self.script("A[] true", "write m.xta", model=model, status=2))
        self.assertEqual(model.read_text(), DOOR)

    def test_a_bundled_model_gets_a_query_file_here(self):
        self.script("E<> lock == 1", "write", model="fischer")
        verdicts = [report["verdict"] for report in self.reports("verify", "fischer", "fischer.q")]
        self.assertEqual(verdicts, [report["verdict"] for report in self.reports("verify", "fischer")] + ["satisfied"])

    def test_typed_queries_stay_with_their_model(self):
        text = self.script("E<> lock == 3", "open train-gate", "queries", "open fischer", "queries", model="fischer")
        away, back = text.split("Queries:")[1:]
        self.assertNotIn("lock == 3", away)
        self.assertIn("lock == 3", back)

    def test_open_and_set_can_be_undone(self):
        text = self.script("random 7", "open csmacd", "undo", "redo", "print N", model="fischer")
        self.assert_has(text, "a run of 7 steps", "back in ")
        self.assertEqual(text.count("step 7 of 7"), 2)
        text = self.script("goto P(4).critical", "set N=2", "undo", "print P(4).critical", model="fischer")
        self.assert_has(text, "'undo' brings it back", "P(4).critical: true")

    def test_queries_that_are_checked_together_share_a_search(self):
        self.write("m.q", "A[] inside < 9\nA[] inside >= 0\n")
        zones = re.findall(r"\((\d+) zones", self.script("check", model=self.write("m.xta", DOOR)))
        self.assertEqual([count == "0" for count in zones], [False, True])

    def test_a_file_name_reaches_the_editor_as_text(self):
        install_editor(self.folder)
        name = "-$(touch made) 'x'.xta"
        self.write(name, MENDED)
        environment = os.environ | {"VISUAL": "./editor --wait", "EDITOR": "false"}
        subprocess.run([PROGRAM, "--", name], input=b"edit\n", cwd=self.folder, env=environment, check=True, capture_output=True)
        self.assertEqual((self.folder / "arguments").read_text().splitlines(), ["--wait", "+3", "./" + name])
        self.assertFalse((self.folder / "made").exists())

    def test_exports_carry_the_explanation(self):
        self.script("Spec 2(b)", "replay", "export text run.txt", "save run.json")
        for text in (self.folder / "run.txt").read_text(), self.zonestep("replay", "t2pc", "run.json", "--show-trace").stdout:
            self.assert_has(text, "Expected", "Point of no return")
