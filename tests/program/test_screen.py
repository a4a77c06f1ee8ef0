"""The interface, in a real terminal."""
import os
import shlex
import signal
import unittest

from support import MODELS, PROGRAM, SANITIZED, SPEC_2B
from terminal import Terminal

CROWD = """const int N = 100; int[0, N] last;
process P(const int[1, N] id) { clock x; state a, b { x <= 9 }; init a;
  trans a -> b { assign x = 0, last = id; }, b -> a { guard x >= 1; }; }
system P;"""


def mouse(button, column, row):
    return "\x1b[M" + "".join(chr(32 + number) for number in (button, column, row))


class ScreenTest(unittest.TestCase):
    def start(self, command, **options):
        terminal = Terminal(command, **options)
        self.addCleanup(terminal.close)
        return terminal

    def open(self, *words, **options):
        terminal = self.start([PROGRAM, *map(str, words)], **options)
        terminal.expect("zonestep>")
        return terminal


class MainJob(ScreenTest):
    def test_step_query_and_replay(self):
        terminal = self.open()
        terminal.expect("Processes", "Transitions", "Variables", "Clocks", "Trace", "Queries", "reserve[0]")
        terminal.press("Enter")
        self.assertRegex(terminal.expect("step 1/1"), r"coor +queued")
        terminal.press("Left")
        terminal.expect("step 0/1")
        terminal.enter(SPEC_2B)
        terminal.expect("violated", "counterexample")
        terminal.enter("replay")
        terminal.expect("step 21/24", "fails: AF outcome == COMMIT", "Dp_Expired", "outcome = ABORT")
        for line, step in [("prev", 20), ("first", 0), ("next 1", 1), ("mark", 21), ("last", 24)]:
            terminal.enter(line)
            terminal.expect(f"step {step}/24")

    def test_each_view(self):
        terminal = self.open(size=(100, 32))
        terminal.enter("goto Participant(1).late_ack")
        terminal.expect("reachable")
        for line, texts in [
            ("chart", ["Sequence chart", "fin_result", "▶"]),
            ("timeline", ["Timeline", "├late_ack"]),
            ("process coor", ["Automaton", "wait_acks"]),
            ("source", ["Source", "->"]),
            ("matrix", ["Matrix", "<="]),
            ("plot coor.x coor.y", ["Plot", "coor.y"]),
            ("zone", ["Zone", "coor.x"]),
            ("clocks", ["Clocks", "━"]),
            ("variables", ["Variables", "vote[2]"]),
            ("queries", ["Queries", "Spec 2(b)", "expect violated"]),
            ("trace", ["Trace", "t=0"]),
            ("processes", ["Processes", "late_ack"]),
            ("transitions", ["Transitions", "enabled"]),
        ]:
            terminal.enter(line)
            terminal.expect(*texts)

    def test_help_and_pane_keys(self):
        terminal = self.open()
        terminal.press("?")
        terminal.expect("Help", "Enter")
        terminal.press("Escape")
        terminal.expect("Processes")
        terminal.press("Tab", "r", "r", "r", "u")
        terminal.expect("step 2/2")
        terminal.press("c")
        terminal.press("Escape")
        terminal.enter("queries")
        terminal.expect("satisfied  Spec 1")

    def test_choosing_a_screen_puts_long_output_away(self):
        terminal = self.open()
        terminal.enter("sanity")
        terminal.expect("F8 shows the earlier lines", "more, which the Queries view lists")
        terminal.press("F2")
        terminal.expect_gone("F8 shows")
        terminal.press("F8")
        terminal.expect("never fires")

    def test_play_runs_to_the_end(self):
        terminal = self.open(MODELS / "door.xta")
        terminal.enter("A[] inside < 2")
        terminal.expect("violated")
        terminal.enter("replay")
        terminal.enter("play")
        terminal.expect("step 3/3")

    def test_reload_after_an_edit(self):
        terminal = self.open()
        model = terminal.home / "m.xta"
        model.write_text((MODELS / "door.xta").read_text())
        terminal.enter("open m.xta")
        terminal.expect("Door")
        model.write_text(model.read_text().replace("shut", "locked").replace("inside++", "insid++"))
        terminal.enter("reload")
        terminal.expect("did you mean 'inside'?")
        terminal.press("F2")
        terminal.expect("shut")
        model.write_text(model.read_text().replace("insid++", "inside++"))
        terminal.enter("reload")
        terminal.expect("locked")

    def test_a_crowd_with_a_long_run(self):
        terminal = self.open(size=(132, 43))
        (terminal.home / "m.xta").write_text(CROWD)
        terminal.enter("open m.xta")
        steps = 100 if SANITIZED else 1000
        terminal.enter(f"random {steps}")
        terminal.expect(f"step {steps}/{steps}")
        terminal.enter("jump 50")
        terminal.enter("chart")
        terminal.expect(f"step 50/{steps}", "Sequence chart")


class Prompt(ScreenTest):
    def test_editing_and_history(self):
        terminal = self.open()
        terminal.type("int faul")
        terminal.press("C-a", "p", "r", "C-e", "t", "Enter")
        terminal.expect("fault: false")
        terminal.press("Up")
        terminal.expect("zonestep> print fault")
        terminal.press("C-u", "C-d")
        terminal.wait_until(lambda _: terminal.variable("pane_dead") == "1", "the end")
        self.assertIn("print fault", (terminal.home / ".local/state/zonestep/history").read_text())

    def test_completion(self):
        terminal = self.open()
        terminal.type("wat\toutc\t")
        terminal.expect("watch outcome")
        terminal.press("C-u")
        terminal.type("print coor.wait_\t\t")
        terminal.expect("wait_acks", "wait_votes")

    def test_a_paste_is_not_run_or_completed(self):
        terminal = self.open()
        terminal.tmux("set-buffer", "E<> coor.done\tand\nnot fault")
        terminal.tmux("paste-buffer", "-p")
        self.assertNotIn("satisfied:", terminal.expect("zonestep> E<> coor.done and", "> not fault"))
        terminal.press("Enter")
        terminal.expect("satisfied: E<> coor.done and not fault")

    def test_a_huge_paste_is_refused_whole(self):
        terminal = self.open()
        terminal.type("print fau")
        (terminal.home / "paste").write_text("true and " * 8000)
        terminal.tmux("load-buffer", str(terminal.home / "paste"))
        terminal.tmux("paste-buffer", "-p")
        self.assertNotIn("true and", terminal.expect("under 64 KiB", "zonestep> print fau"))

    def test_text_that_is_not_ascii(self):
        terminal = self.open()
        terminal.type("print é漢x")
        terminal.press("Left", "BSpace")
        terminal.expect("zonestep> print éx")
        self.assertEqual(terminal.variable("cursor_x"), str(len("zonestep> print é")))
        terminal.press("Enter")
        terminal.expect("error")

    def test_a_search_leaves_the_screen_alive_and_can_be_cancelled(self):
        terminal = self.open("-DN=12")
        terminal.enter("Spec 1")
        terminal.expect("zones")
        terminal.enter("1")
        terminal.expect("step 1 of 1", "checking")
        terminal.press("C-c")
        terminal.expect("unknown", "interrupted", "step 1/1")


class Display(ScreenTest):
    def test_resize(self):
        terminal = self.open()
        terminal.type("print fau")
        terminal.resize(140, 45)
        terminal.expect("Automaton", "zonestep> print fau")
        terminal.resize(12, 4)
        terminal.expect_gone("Transitions")
        terminal.resize(80, 24)
        self.assertNotIn("Automaton", terminal.expect("Transitions", "zonestep> print fau"))

    def test_finding_text_in_a_long_pane(self):
        terminal = self.open()
        self.assertNotIn("coor.count", terminal.screen())
        terminal.type(mouse(0, 35, 2))
        terminal.type("/count\r")
        terminal.expect("coor.count")

    def test_a_long_search_on_the_command_line_shows_progress(self):
        # tmux now and then fails to collect a pane's exit status, so a shell reports it.
        script = 'trap : INT; "$0" explore t2pc -DN=12; echo "status $?"; read line'
        terminal = self.start(["sh", "-c", script, PROGRAM])
        terminal.expect("zones", "/s", "waiting", "MiB")
        terminal.press("C-c")
        terminal.expect("stopped: interrupted", "status 3")

    def test_mouse(self):
        terminal = self.open()
        row = next(i for i, line in enumerate(terminal.screen().splitlines()) if "finished[1]" in line) + 1
        terminal.type(mouse(0, 12, row) + mouse(3, 12, row))
        terminal.expect("▶ 3")
        terminal.type(mouse(0, 35, 3) + mouse(3, 35, 3))
        terminal.expect("-vote", "[2]")
        terminal.type(mouse(65, 35, 4) * 3)
        terminal.expect("coor.count")

    def test_ascii_and_no_colour(self):
        terminal = self.open(env={"LC_ALL": "C", "NO_COLOR": "1"})
        terminal.enter("random 12")
        terminal.expect("step 12/12")
        for key, title in [("F2", "Processes"), ("F4", "Plot"), ("F5", "Sequence chart"), ("F6", "Automaton")]:
            terminal.press(key)
            self.assertTrue(terminal.expect(title).isascii())
            self.assertNotRegex(terminal.screen(colours=True), r"\x1b\[[0-9;]*3[0-8]m")


class Leaving(ScreenTest):
    def in_shell(self):
        terminal = self.start(["sh", "-i"], env={"PS1": "shell$ "})
        terminal.enter("stty -g > before; sh -c 'echo $$ > pid; exec \"$0\"' " + shlex.quote(PROGRAM))
        terminal.expect("zonestep>")
        return terminal

    def assert_restored(self, terminal):
        terminal.expect_gone("zonestep>")
        terminal.enter('[ "$(stty -g)" = "$(cat before)" ] && echo modes" "restored')
        terminal.expect("modes restored")
        self.assertEqual([terminal.variable(name) for name in ("alternate_on", "mouse_any_flag")], ["0", "0"])

    def test_the_terminal_is_restored_after_a_signal(self):
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGABRT):
            with self.subTest(signal=number.name):
                terminal = self.in_shell()
                os.kill(int((terminal.home / "pid").read_text()), number)
                self.assert_restored(terminal)

    def test_suspend_and_quit(self):
        terminal = self.in_shell()
        terminal.enter("1")
        terminal.expect("step 1/1")
        terminal.press("C-z")
        self.assert_restored(terminal)
        terminal.enter("fg")
        terminal.expect("step 1/1")
        terminal.enter("quit")
        terminal.enter("quit")
        self.assert_restored(terminal)
