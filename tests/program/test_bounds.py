"""Queries whose answer is a bound: sup, inf, bounds and the tightest time bound."""
import random
import re

from scalable import ROUNDS, random_model, scale
from support import ProgramTest


def model(states, edges="", declarations="clock x, y;", marks=""):
    first = states.split()[0].rstrip(",")
    transitions = f"trans {edges};" if edges else ""
    return f"{declarations}\nprocess P() {{ state {states}; {marks} init {first}; {transitions} }}\nsystem P;"


IDLE = model("a")
TWO_WAITS = model("a, b, c", "a -> b { guard x > 1; assign x = 0; }, b -> c { guard x > 2; }")
HURRIED = model("a { x < 2 }, b", "a -> b { }")
ENTERED_LATE = model("a { x <= 1 }, b, c", "a -> b { guard x > 0; }, b -> c { guard x >= 3; }")


def ticking(low, high, marks="urgent tick;"):
    edges = f"a -> tick {{ guard x >= {low}; }}, tick -> a {{ assign x = 0; }}"
    return model(f"a {{ x <= {high} }}, tick", edges, marks=marks)


class BoundsTest(ProgramTest):
    def result(self, text, query, *words, name="model.xta", status=0):
        return self.reports("verify", self.write(name, text), "-q", query, *words, status=status)[0]

    def assert_bounds(self, text, expected, name="model.xta"):
        for query, bound in expected.items():
            for engine in ("auto", "backward"):
                with self.subTest(query=query, engine=engine):
                    result = self.result(text, query, "--engine", engine, name=name)
                    self.assertEqual(result["bound"], bound)
                    self.assertEqual(bool(result.get("warnings")), bound == "none")


class Tightest(BoundsTest):
    def test_every_bound_above_a_whole_number(self):
        self.assert_bounds(IDLE, {"EF[<=?] x > 4": ">4", "AF[<=?] x > 4": ">4", "A[x <= 4 U[<=?] x > 4]": ">4"})
        self.assert_bounds(TWO_WAITS, {"EF[<=?] P.c": ">3", "E[not P.c U[<=?] P.c]": ">3"})
        self.assert_bounds(TWO_WAITS, {"AG (P.b imply EF[<=?] P.c)": ">2"})

    def test_bounds_at_zero(self):
        self.assert_bounds(IDLE, {"EF[<=?] x >= 0": "<=0", "EF[<=?] x > 0": ">0", "AF[<=?] x > 0": ">0"})
        self.assert_bounds(model("a { x < 1 }, b", "a -> b { }"), {"AF[<=?] P.b": "<1"})

    def test_no_bound_below_the_next_whole_number(self):
        self.assert_bounds(HURRIED, {"AF[<=?] P.b": "<2", "AF[<=?] (P.b or x > 5)": "<2", "A[P.a U[<=?] P.b]": "<2"})
        self.assert_bounds(ENTERED_LATE, {"AG (P.b imply EF[<=?] P.c)": "<3"})

    def test_the_quantifier_around_the_operator_decides(self):
        self.assert_bounds(IDLE, {"EF (x < 1 and AF[<=?] x >= 3)": ">2", "AG (x > 0 imply AF[<=?] x >= 3)": "<3"})

    def test_a_fraction_is_not_passed_off_as_whole(self):
        result = self.result(IDLE, "AG (x > 0 and x < 1 imply (EF[<=?] x >= 1 or EF[<=?] x >= 2))")
        self.assertEqual(result["bound"], "<1")
        self.assert_has(result["warnings"][0], "tightest whole bound", "between 0 and 1")

    def test_a_timelock_that_makes_the_bound_small_is_named_once(self):
        edges = "a -> good {}, a -> b {}, b -> bad { guard x > 6; }"
        text = model("a { x <= 1 }, b { x <= 7 }, good, bad { x <= 7 }", edges)
        for query in ("AF[<=?] (P.good or P.bad)", "AF[<=?] P.good"):
            result = self.result(text, query)
            self.assertEqual(result["bound"], "<=1")
            self.assertEqual(len(result["warnings"]), 1)
            self.assert_has(result["warnings"][0], "timelock", "x <= 7")


class Intervals(BoundsTest):
    def test_intervals_merge_where_they_touch(self):
        guards = ["x == 0", "x > 1 && x < 2", "x > 2 && x < 3", "x >= 3 && x <= 4", "x > 4 && x < 5", "x > 7"]
        text = model("a, b", ", ".join(f"a -> b {{ guard {guard}; }}" for guard in guards), marks="urgent b;")
        self.assert_bounds(text, {"bounds{P.b}: x": "[0,0], (1,2), (2,5), (7,inf)", "bounds{P.b and x < 0}: x": "none"})

    def test_integers(self):
        text = model("a", "a -> a { guard n < 2; assign n++; }, a -> a { guard n == 2; assign n = 9; }", "int n = -1;")
        self.assert_bounds(text, {"bounds: n, 2 * n": "[-1,2], [9,9]; [-2,-2], [0,0], [2,2], [4,4], [18,18]"})

    def test_values_far_above_the_constants(self):
        edges = "a -> b { guard x >= 10 && n < 4; assign n++; }, b -> a { assign x = 0; }"
        text = model("a { x <= 11 }, b", edges, "clock x, y; int[0, 4] n;", "urgent b;")
        self.assert_bounds(text, {"bounds{P.b}: y": "[10,11], [20,22], [30,33], [40,44]"})

    def test_a_last_interval_made_of_endless_rounds(self):
        self.assert_bounds(ticking(3, 3), {"bounds: y": "[0,inf)"})
        self.assert_bounds(ticking(3, 4), {"bounds{P.tick}: y": "[3,4], [6,8], [9,inf)"})

    def test_endless_gaps_are_unknown(self):
        result = self.result(ticking(3, 3), "bounds{P.tick}: y", status=3)
        self.assertEqual(result["verdict"], "unknown")
        self.assertIn("infinitely many intervals", result["message"])


class Extrema(BoundsTest):
    def test_a_variable_index_is_read_in_each_state(self):
        edges = "a -> b { guard c[0] == 3; assign i = 2; }, b -> a { guard c[2] == 4; "
        edges += "assign i = 0, c[0] = 0, c[2] = 0; }"
        text = model("a { c[0] <= 3 }, b { c[2] <= 4 }", edges, "clock c[3]; int[0, 2] i;")
        self.assert_bounds(text, {"sup: c[i]": "<=4", "inf{P.b}: c[i]": ">=3", "bounds: c[i]": "[0,4]"})
        self.assert_bounds(text, {"sup: c[i / 2]": "unbounded", "sup{P.a}: c[i / 2]": "<=3"})

    def test_a_clock_that_is_picked_only_while_it_is_small(self):
        edges = "a -> a { guard c[0] == 1; assign c[0] = 0, n += n < 40; }"
        text = model("a { c[0] <= 1 }", edges, "clock c[2]; int[0, 40] n;")
        self.assert_bounds(text, {"sup: c[n < 40]": "<=40", "sup: c[1]": "unbounded"})

    def test_a_clock_without_an_initial_bound(self):
        text = """process count = 1; local clock t, u;
            mode first (u <= 0) { when (true) may t = 0; goto second; }
            mode second (t <= 3) { when (t >= 3) may t = 0; goto second; }
            initially first@(1) && u@(1) == 0;"""
        self.assert_bounds(text, {"sup: P1.t": "unbounded", "sup{P1.second}: P1.t": "<=3"}, name="model.d")


TIGHTEST = """EF[?] P(0).s2 and g > #3
AF[?] P(0).x > #2 or P(0).s2
AG (P(0).s1 imply AF[?] not P(0).s1 or P(1).y > #3)
AG (P(0).s1 and P(0).x > #1 imply EF[?] not P(0).s1 or P(0).y >= #4)
EF (P(0).s1 and P(1).x < #2 and AF[?] P(1).x >= #3 or not P(0).s1)
A[not P(0).s2 U[?] g > #2 or n == 1]
EF (n == 1 and E[not P(1).s2 U[?] P(0).y > #5])""".splitlines()
MEASURED = (("P(0).s1 and P(1).s0", "g"), ("n == 1 and P(1).x < #2 and not P(0).s2", "P(0).y"))
HALVES = 30


def contains(intervals, half):
    for opening, low, high, closing in re.findall(r"([(\[])(\d+),(\w+)([)\]])", intervals):
        if 2 * int(low) + (opening == "(") <= half <= 2 * float(high) - (closing == ")"):
            return True
    return False


class AgainstPlainQueries(ProgramTest):
    """With a unit of time half as long, a plain query can ask about the middle between two whole numbers."""

    def answers(self, text, factor, queries):
        files = self.write("model.xta", scale(text, factor)), self.write("model.q", scale("\n".join(queries), factor))
        results = self.reports("verify", *files, "--threads", 1, status=None)
        self.assertEqual(len(results), len(queries))
        return [result.get("bound", result["verdict"]) for result in results]

    def test_strictness_of_tightest_bounds(self):
        for seed in range(ROUNDS):
            text = random_model(random.Random(seed))
            expected = {}
            for query, bound in zip(TIGHTEST, self.answers(text, 1, [q.replace("?", "<=?") for q in TIGHTEST])):
                if strict := re.fullmatch(r"([<>])(\d+)", bound):
                    middle = 2 * int(strict[2]) + (1 if strict[1] == ">" else -1)
                    expected[query.replace("?", f"<={middle}")] = "satisfied" if strict[1] == ">" else "violated"
            if expected:
                self.assertEqual(dict(zip(expected, self.answers(text, 2, list(expected)))), expected, seed)

    def test_intervals(self):
        for seed in range(ROUNDS):
            text = random_model(random.Random(seed))
            for condition, clock in MEASURED:
                (intervals,) = self.answers(text, 1, [f"bounds{{{condition}}}: {clock}"])
                if intervals == "unknown":
                    continue
                found = self.answers(text, 2, [f"E<> {condition} and {clock} == {half}" for half in range(HALVES)])
                expected = ["satisfied" if contains(intervals, half) else "violated" for half in range(HALVES)]
                self.assertEqual(found, expected, (seed, intervals))
