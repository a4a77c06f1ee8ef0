"""The diagram engine: exact counts, traces, errors, limits, and when it is used."""
import json
import signal
import subprocess
import time

from support import MODELS, PROGRAM, ProgramTest

DIAGRAM = ("--engine", "diagram")

SWITCHES = """const int N = 70; clock x;
process Switch(const int[1, N] id) { state off, warm, on; init off; trans off -> warm {}, warm -> on {}, on -> off {}; }
process Timer() { state a { x < 5 }, b; init a; trans a -> a { guard x > 4; assign x = 0; }, a -> b { guard x >= 5; }; }
system Switch, Timer;"""

REGISTER = """const int N = 32; bool bit[N], copy[N]; int[0, N] ones; clock x;
int count() { int sum = 0; for (i : int[0, N - 1]) if (bit[i]) sum++; return sum; }
process P() {
    state run { x <= 3 }; init run;
    trans run -> run { select i : int[0, N - 1]; assign bit[i] = !bit[i]; },
          run -> run { guard x > 1; assign copy = bit, ones = count(), x = 0; };
}
system P;"""

CROWD = """const int N = 30; broadcast chan call; int[0, N] answers;
process Caller() { state s; init s; trans s -> s { sync call!; assign answers = 0; }; }
process Listener(const int[1, N] id) {
    state idle, done; init idle;
    trans idle -> done { sync call?; assign answers++; }, idle -> idle { sync call?; };
}
system Caller, Listener;"""

# No order of the variables keeps a product small.
PRODUCT = """int[0, 65535] a, b; int[0, 2147483647] c;
process P() { state s; init s; trans
    s -> s { select i : int[0, 15]; assign a ^= 1 << i; }, s -> s { select i : int[0, 14]; assign b ^= 1 << i; },
    s -> s { assign c = a * b; }; }
system P;"""


def model(declarations, edges, states="a, b, c", system="system P;"):
    return f"{declarations} process P() {{ state {states}; init a; trans {edges}; }} {system}"


class Diagrams(ProgramTest):
    def ask(self, text, query, *words, status=0):
        return self.reports("verify", self.write("m.xta", text), "-q", query, *words, status=status)[0]

    def assert_answers(self, text, query, verdict):
        report = self.ask(text, query, *DIAGRAM, status=None)
        self.assertEqual((report["verdict"], report["engine"], report["method"]), (verdict, "diagram", "diagram"), query)

    def test_a_count_is_exact_past_64_bits(self):
        path = self.write("m.xta", SWITCHES)
        self.assertEqual(self.reports("explore", path, *DIAGRAM)[0]["discrete"], 3**70)
        self.assertIn(f"{3**70} discrete states", self.zonestep("explore", path, *DIAGRAM).stdout)

    def test_each_language_has_the_count_of_the_forward_engine(self):
        doors = [MODELS / f"door.{extension}" for extension in ("xta", "xml", "tck", "d", "cta")]
        for path in (*doors, "t2pc", "t2pc.d", "t2pc.cta", "csmacd", "train-gate"):
            with self.subTest(model=path):
                report = self.reports("explore", path, *DIAGRAM)[0]
                self.assertEqual(report["engine"], "diagram")
                self.assertEqual(report["discrete"], self.reports("explore", path)[0]["discrete"])

    def test_time_is_dense_and_strict_bounds_are_kept(self):
        self.assert_answers(SWITCHES.replace("70", "5"), "E<> Timer.b", "violated")
        edges = "a -> b { guard x > 0; assign y = 0; }, b -> c { guard y > 0 && x < 1; }"
        self.assert_answers(model("clock x, y;", edges), "E<> P.c", "satisfied")
        self.assert_answers(model("clock x, y;", edges), "E<> P.c and x - y >= 1", "violated")

    def test_a_trace_replays(self):
        path = self.write("m.xta", REGISTER.replace("32", "12"))
        report = self.reports("verify", path, "-q", "A[] ones < 12 or x < 3", *DIAGRAM, "--trace", "t.json", status=1)[0]
        self.assertEqual(report["method"], "diagram")
        self.assertGreaterEqual(len(json.loads((self.folder / "t.json").read_text())["steps"]), 13)
        self.zonestep("replay", path, "t.json", "--check")

    def test_a_deadlock_may_depend_on_data_and_clocks(self):
        text = model("clock x; int[0, 3] n;", "a -> a { guard n < 3; assign n++; }, a -> a { guard x <= 5; }", "a")
        self.assert_answers(text, "E<> deadlock and n == 3", "satisfied")
        self.assert_answers(text, "E<> deadlock and (n < 3 or x <= 5)", "violated")

    def test_wide_variables_get_their_bits_as_they_need_them(self):
        text = model("int a0 = 1000, b0 = -3, sum;", "a -> a { guard b0 > -300; assign a0++, b0 *= 2, sum = a0 + b0; }")
        self.assert_answers(text, "E<> sum == 1007 - 384", "satisfied")
        self.assert_answers(text, "A[] sum == 0 or sum == a0 + b0", "satisfied")

    def test_code_with_no_small_relation_runs_on_the_states_that_reach_it(self):
        sort = """int[0, 99] v[12] = {61, 7, 99, 34, 85, 12, 50, 78, 23, 96, 41, 3};
            void sort() { for (i : int[0, 10]) for (j : int[0, 10])
                if (v[j] > v[j + 1]) { int t = v[j]; v[j] = v[j + 1]; v[j + 1] = t; } }"""
        guard = "v[0] * v[1] * v[2] * v[3] < v[4] * v[5] * v[6] * v[7] + 9999999"
        edges = f"a -> b {{ select i : int[0, 11]; assign v[i] = 0; }}, b -> c {{ guard {guard}; assign sort(); }}"
        text = model(sort, edges)
        self.assert_answers(text, "A[] P.c imply v[0] == 0 and v[11] >= 96", "satisfied")
        self.assert_answers(text, "E<> P.c and v[11] == 96", "satisfied")

    def test_an_error_comes_with_a_trace_if_a_run_reaches_it(self):
        text = model("clock x; int[0, 5] n;", "a -> a { guard x >= 1; assign n++, x = 0; }", "a { x <= 1 }")
        report = self.ask(text, "A[] n >= 0", *DIAGRAM, "--trace", "t.json", status=2)
        self.assertEqual((report["verdict"], report["ending"]), ("error", "error"))
        self.assertEqual(report["message"], self.ask(text, "A[] n >= 0", status=2)["message"])
        self.assert_answers(text, "E<> n == 5", "satisfied")
        self.assert_answers(text.replace("x >= 1", "x > 1"), "A[] n == 0", "satisfied")

    def test_an_error_of_the_query_on_the_way_to_its_goal_is_reported(self):
        other = "process Q() { state a, b; commit b; init a; trans a -> b { guard i > 1; }; } system P, Q;"
        text = model("int[0, 2] i; const int t[2] = {0, 0};", "a -> a { assign i = 2; }", "a", other)
        report = self.ask(text, "E<> Q.b or t[i] == 1", *DIAGRAM, status=2)
        self.assertIn("the index 2 is outside", report["message"])

    def test_it_says_why_it_does_not_apply_and_the_others_answer(self):
        plain = model("int n;", "a -> b { assign n = 1; }")
        endless = "int n; void f() { int i = 0; while (i < 300000 / 10) { for (j : int[0, 9]) n = 1; i++; } }"
        cases = [
            (plain, "A<> n >= 0", (), "only reachability and safety"),
            (plain, "sup: n", (), "only reachability and safety"),
            (plain, "E<> P.b", ("--shortest",), "shortest"),
            (model("", "a -> b {}", system="Q = P(); R = P(); system Q < R;"), "E<> Q.b", (), "priorities"),
            (model("clock x;", "a -> b { guard x == 0; }", "a { x' == 0 }, b"), "E<> P.b", (), "stopwatches"),
            (model("double d; int n;", "a -> b { assign d = d + 1.5, n = fint(d); }"), "E<> n == 1", (), "real numbers"),
            (model(endless, "a -> b { assign f(); }"), "E<> P.b", (), "a loop with so many rounds (line 1)"),
            (model("int v[2000];", "a -> b { assign v[v[0]]--, v[1] += 3; }"), "E<> P.b", (), "limit of 16000 bits"),
        ]
        for text, query, words, reason in cases:
            with self.subTest(reason=reason):
                report = self.ask(text, query, *DIAGRAM, *words)
                self.assertNotEqual(report["engine"], "diagram")
                self.assert_has(" ".join(report["warnings"]), "the diagram engine does not apply", reason)

    def test_what_it_cannot_encode_does_not_matter_where_no_run_goes(self):
        text = model("double d; int n;", "a -> b { guard n > 0; assign d = d + 1.5, n = fint(d); }")
        self.assert_answers(text, "E<> P.b", "violated")

    def test_it_takes_over_when_discrete_states_multiply(self):
        query = "A[] ones == 0 imply not copy[7]"
        report = self.ask(REGISTER.replace("32", "20"), query)
        self.assertEqual((report["verdict"], report["method"]), ("satisfied", "diagram"))
        report = self.ask(REGISTER.replace("32", "20"), query, "--without", "diagrams", "--memory", "16M", status=3)
        self.assertIn("memory", report["message"])

    def test_it_takes_over_from_a_state_with_too_many_moves(self):
        report = self.ask(CROWD, "A[] answers == 30 imply Listener(9).done", "--memory", "48M")
        self.assertEqual((report["verdict"], report["method"]), ("satisfied", "diagram"))

    def test_limits_end_it_without_a_verdict(self):
        for words, reason in ((("--memory", "8M"), "memory limit"), (("--timeout", "0.2"), "time limit")):
            report = self.ask(PRODUCT, "A[] c != 2147483647", *DIAGRAM, *words, status=3)
            self.assertEqual(report["verdict"], "unknown")
            self.assertIn(reason, report["message"])

    def test_an_interrupt_ends_it(self):
        path = self.write("m.xta", PRODUCT)
        command = [PROGRAM, "verify", path, "-q", "E<> a == 0", "-q", "A[] c != 2147483647", *DIAGRAM, "--json"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as search:
            search.stdout.readline()
            time.sleep(0.2)
            search.send_signal(signal.SIGINT)
            self.assertEqual(json.loads(search.stdout.readline())["verdict"], "unknown")
        self.assertEqual(search.returncode, 3)
