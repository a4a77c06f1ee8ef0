"""Explanations on the command line."""
import signal
import subprocess

from support import PROGRAM, SOURCE, SPEC_2B, ProgramTest

LATE_COMPLETION = """\
Expected: 'forall (i : site_t) vote[i] == YES' leads to 'outcome == COMMIT'.
At step 21 (t=52) the premise holds: vote[0], vote[1] and vote[2] are YES.
But the response can no longer come: outcome = ABORT.
  Step 19 (t=0): Participant(2) goes to late_ack instead of sending comp[2]; now fault = true.
  Step 20 (t=52): coor waits 52 for 'x == Dp', then goes to Dp_Expired.
  Step 21 (t=52): coor broadcasts abort_all; now outcome = ABORT (was COMMIT).
From step 24 (t=52) on, nothing more can happen.
Point of no return: the wait before step 20, with Participant(2) in late_ack.
Nearest good run, from step 20: Participant(2) sends comp[2] to coor at t=0.
"""

LOOP = "%s process P() { state a; init a; trans a -> a { assign %s; }; } system P;"

# The violation is one step away, but a good run would have to be sought among 10^16 states.
VAST = """
int[0, 9999] v[4];
process P() { clock x; state a { x <= 1 }, bad; init a; trans
    a -> bad { },
    a -> a { select i : int[0, 3]; guard x == 1 && v[i] < 9999; assign v[i]++, x = 0; }; }
system P;
"""


class Explanations(ProgramTest):
    def shown(self, model, query, *options, status=1):
        return self.zonestep("verify", model, "-q", query, "--show-trace", *options, status=status).stdout

    def test_the_explanation_follows_the_listing(self):
        shown = self.shown("t2pc", "Spec 2(b)", status=0)
        self.assertTrue(shown.endswith(f"then it waits for ever\n\n{LATE_COMPLETION}\n"), shown)
        self.assertNotIn("an explanation follows", shown)

    def test_the_documentation_shows_that_explanation(self):
        self.assertIn(LATE_COMPLETION, (SOURCE / "docs" / "explanations.md").read_text())

    def test_json_has_the_sentences_only_if_asked(self):
        (asked,) = self.reports("verify", "t2pc", "-q", SPEC_2B, "--show-trace", status=1)
        (unasked,) = self.reports("verify", "t2pc", "-q", SPEC_2B, status=1)
        self.assertEqual(asked["explanation"], [line.strip() for line in LATE_COMPLETION.splitlines()])
        self.assertEqual(asked.keys() - unasked.keys(), {"explanation"})

    def test_a_verdict_without_a_trace_has_none(self):
        (report,) = self.reports("verify", "t2pc", "-q", "Spec 1", "--show-trace")
        self.assertNotIn("explanation", report)

    def test_every_wait_of_a_race_has_its_reason(self):
        self.assert_has(
            self.shown("fischer", "A[] not (P(1).critical and P(2).critical)", "-D", "WAIT=1"),
            "But at step 6 (t=4) P(1) and P(2) are in critical.",
            "Step 2 (t=0): P(2) goes to request, as 'lock == 0' holds.",
            "Step 4 (t=2): P(1) waits 2 for 'x > WAIT' (x > 1), then goes to critical, as lock = 1.",
            "Step 5 (t=2): P(2) waits 2, all that 'x <= WRITE' allows, then goes to wait; now lock = 2.",
        )

    def test_a_deadlock_names_the_bounds_that_contradict_each_other(self):
        self.assert_has(
            self.shown("train-gate", "A[] not deadlock", "-D", "BRAKE=30"),
            "Time stops at t=20: Train(0) is in near, under 'x <= ARRIVE'.",
            "Train(0) in near: cannot meet 'x > BRAKE' (x > 30); no sender of stop[0].",
            "in stopped: no sender of go[id].",
        )

    def test_a_long_listing_says_that_an_explanation_follows(self):
        model = self.write("count.xta", LOOP % ("int n;", "n++"))
        shown = self.shown(model, "E<> n == 60", status=0)
        self.assertEqual(shown.splitlines()[2].strip(), "an explanation follows the 60 steps")
        self.assertIn("Step 60 (t=0): P loops in a (60 such steps so far); now n = 60.", shown)

    def test_an_error_is_explained_only_if_asked(self):
        model = self.write("zero.xta", LOOP % ("int d = 1, q;", "q = 6 / d--"))
        shown = self.shown(model, "A[] q < 9", status=2)
        self.assertIn("there is an error if P loops in a: division of 6 by zero", shown)
        self.assertNotIn("there is an error", self.zonestep("verify", model, "-q", "A[] q < 9", status=2).stdout)

    def test_the_time_limit_ends_the_search_and_keeps_the_verdict(self):
        shown = self.shown(self.write("vast.xta", VAST), "A[] not P.bad", "--timeout", "1")
        self.assertIn("But at step 1 (t=0) P is in bad.", shown)
        self.assertNotIn("Nearest good run", shown)

    def test_an_interrupt_ends_the_search_and_keeps_the_verdict(self):
        words = [PROGRAM, "verify", self.write("vast.xta", VAST), "-q", "A[] not P.bad", "--show-trace"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, encoding="utf-8") as process:
            self.assertTrue(process.stdout.readline().startswith("violated"))
            process.send_signal(signal.SIGINT)
            rest = process.stdout.read()
        self.assertEqual(process.returncode, 1)
        self.assertIn("P: a -> bad", rest)
        self.assertNotIn("cut short", rest)  # which is said when the search uses up its own time
