"""Traces in UPPAAL's XTR format: opening, saving, and what is said of bad ones."""
import json
import os
import random
from fractions import Fraction

from support import MODELS, SOURCE, ProgramTest

TRACES = SOURCE / "tests" / "traces"
DOOR = MODELS / "door.xta"
ROUNDS = int(os.environ.get("XTR_ROUNDS", "6"))

MODEL = """
clock x; meta int m; int n; chan go;
process P() {
    state a { x <= 5 }, b, c;
    init a;
    trans b -> c { guard x < 7; }, a -> b { select i : int[-1, 1]; guard x > 2; sync go!; assign n = i, m = 9; };
}
process Q() { state q, r; init q; trans q -> r { sync go?; }; }
system P, Q;
"""

# Clock 1 is the time since the start, and the meta variable comes last.
START = "0 0 \n.\n0 1 0\n.\n1 0 10\n.\n1 2 0\n.\n2 1 0\n.\n.\n0 0 \n.\n"
STEP = "1 1 \n.\n0 1 -3\n.\n1 2 0\n.\n2 1 0\n.\n.\n-1 9 \n.\n0 1 -1 ; 1 0 ; .\n"
TRACE = START + STEP + ".\n"


class XtrTest(ProgramTest):
    def opened(self, model, trace):
        """The trace, as it is saved in JSON."""
        self.zonestep("replay", model, trace, stdin="save opened.json\n")
        return json.loads((self.folder / "opened.json").read_text())

    def times(self, text, model=MODEL):
        trace = self.opened(self.write("m.xta", model), self.write("t.xtr", text))
        return [step["time"] for step in trace["steps"]], trace["ending"]["kind"]

    def test_the_forms_of_both_versions_open(self):
        for name in "door-version-4.xtr", "door-version-5.xtr":
            steps = self.opened(DOOR, TRACES / name)["steps"]
            self.assertEqual([step["time"] for step in steps], ["0", "1", "3"])
            self.assertEqual([edge["process"] for edge in steps[0]["edges"]], ["First", "Door"])

    def test_the_content_tells_the_format(self):
        self.write("m.xta", MODEL)
        self.write("t-1", b"\xef\xbb\xbf" + TRACE.replace("\n", "\r\n").encode())
        self.assert_has(self.script("load t-1", "last", model="m.xta"), "n = -1", "t=3")
        self.write("json.xtr", (TRACES / "door-version-1.json").read_text())
        self.assertTrue(self.reports("replay", DOOR, "json.xtr")[0]["valid"])

    def test_a_saved_trace_has_the_numbers_that_uppaal_gives(self):
        self.zonestep("verify", self.write("m.xta", MODEL), "-q", "E<> n == -1", "--trace", "t.xtr")
        self.assertEqual((self.folder / "t.xtr").read_text(), TRACE)

    def test_a_long_trace_replaces_an_earlier_one(self):
        self.write("t.xtr", TRACE * 200)
        self.zonestep("verify", self.write("m.xta", MODEL), "-q", "E<> n == -1", "--trace", "t.xtr")
        self.assertEqual((self.folder / "t.xtr").read_text(), TRACE)

    def test_the_run_keeps_to_the_zones(self):
        self.assertEqual(self.times(TRACE), (["3"], "stop"))
        self.assertEqual(self.times(TRACE.replace("0 1 0\n", "0 1 -8\n")), (["4"], "stop"))
        self.assertEqual(self.times(TRACE.replace("0 1 -3", "0 1 -14")), (["3", "7"], "deadlock"))

    def test_meta_variables_may_stand_where_they_are_declared_with_any_value(self):
        self.assertEqual(self.times(TRACE.replace("-1 9", "4 -1"))[0], ["3"])

    def test_a_later_zone_picks_the_side_of_a_guard(self):
        model = """clock x, y; process P() { state a, b, c; init a;
            trans a -> b { guard x < 1 || x > 8; assign y = 0; }, b -> c { guard x > 5 && y < 1; }; } system P;"""
        state = "{}\n.\n0 2 0\n.\n.\n.\n".format
        text = state(0) + state(1) + "0 0 ; .\n" + state(2) + "0 1 ; .\n.\n"
        self.assertEqual(self.times(text, model)[0], ["9", "9"])

    def test_a_branch_is_two_edges(self):
        model = self.write(
            "m.xta",
            """int n; process P() { state a, b, c; branchpoint p; init a;
            trans a -> p { select i : int[1, 2]; assign n = i; }, p -> b {},
                  p -> c { select j : int[5, 6]; assign n += j; }; } system P;""",
        )
        self.zonestep("verify", model, "-q", "E<> n == 8", "--trace", "t.xtr")
        self.assertIn("\n0 2 6 ; 0 0 2 ; .\n", (self.folder / "t.xtr").read_text())
        self.assertEqual(self.opened(model, "t.xtr")["steps"][0]["edges"][0]["select"], "i=2, j=6")

    def test_a_deadlock_is_still_one_when_it_is_opened(self):
        model = self.write("m.xta", MODEL)
        self.zonestep("verify", model, "-q", "A[] not deadlock", "--trace", "t.xtr", status=1)
        self.assertEqual(self.reports("replay", model, "t.xtr")[0]["ending"], "deadlock")

    def test_stopped_clocks_get_exact_times(self):
        model = """clock x, y; process P() { state a { y' == 0 }, b, c; init a;
            trans a -> b { guard x >= 2; }, b -> c { guard y >= 3 && x >= 9 && y <= 4; }; } system P;"""
        self.zonestep("verify", self.write("m.xta", model), "-q", "E<> P.c", "--trace", "t.xtr")
        first, second = (Fraction(time) for time in self.times((self.folder / "t.xtr").read_text(), model)[0])
        self.assertTrue(first >= 2 and second >= 9 and 3 <= second - first <= 4)

    def test_random_runs_keep_their_edges(self):
        generator = random.Random(1)
        models = ["t2pc", "train-gate", "csmacd", *(MODELS / f"door.{end}" for end in ("tck", "d", "cta"))]
        for model in (models[round % len(models)] for round in range(ROUNDS)):
            self.script(f"seed {generator.randrange(10**6)}", "random 40", "save r.json", "save r.xtr", model=model)
            before = json.loads((self.folder / "r.json").read_text())["steps"]
            after = self.opened(model, "r.xtr")["steps"]
            self.assertTrue(before)
            self.assertEqual([(s["edges"], s["changes"]) for s in before], [(s["edges"], s["changes"]) for s in after])

    def test_a_bad_trace_gets_its_position_and_the_reason(self):
        model = self.write("m.xta", MODEL)
        for text, place, reason in [
            ("", "1:1", "the trace ends here"),
            ("State:", "1:1", "expected the number of a location, or '.', but found 'State:'"),
            (START + STEP, "25:17", "the trace ends here"),
            (TRACE + "0\n", "27:1", "expected nothing after the dot"),
            (TRACE.replace("1 0 10", "1 0 1.5"), "5:5", "expected a bound, but found '1.5'"),
            (TRACE.replace("-1 9", "-1 99999999999"), "23:4", "expected the value of a variable"),
            (TRACE.replace("1 0 10", "1 0 10 4"), "5:8", "expected '.' after two clocks and a bound"),
            ("0 " + TRACE, "1:1", "the number of processes is 3, and the model has 2"),
            (TRACE.replace("-1 9", "-1"), "23:1", "the number of variables is 1, and the model has 2"),
            (TRACE.replace("1 0 10", "7 0 10"), "3:1", "the number of clocks is 7, and the model has 1"),
            (TRACE.replace("1 1 \n", "3 1 \n"), "14:1", "P has no location with the number 3"),
            ("1" + TRACE[1:], "1:1", "the model starts with P.a, not P.b"),
            (TRACE.replace("-1 9", "1 9"), "14:1", "the model gives n = -1, not 1"),
            (TRACE.replace("; 1 0 ;", "; 2 0 ;"), "25:1", "there is no process with the number 2"),
            (TRACE.replace("0 1 -1 ;", "0 0 ;"), "25:1", "no edge with the number 0 leaves P.a"),
            (TRACE.replace("0 1 -1 ;", "0 1 5 ;"), "25:1", "no edge with the number 1 and these selected values"),
            (TRACE.replace("; 1 0 ;", ";"), "25:1", "cannot be taken"),
            (TRACE.replace("1 0 10", "1 0 4"), "25:1", "cannot be taken"),
            (TRACE.replace("0 1 -3", "1 0 2"), "16:1", "the clocks cannot be in this zone"),
            (TRACE.replace("0 1 0\n", "0 1 -12\n"), "3:1", "its zone is empty"),
        ]:
            with self.subTest(reason):
                errors = self.zonestep("replay", model, self.write("t.xtr", text).name, "--check", status=2).stderr
                self.assert_has(errors, f"t.xtr:{place}: error: ", reason, "hint: ")
