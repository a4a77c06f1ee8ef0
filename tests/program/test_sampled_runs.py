"""Sampled runs in the replay, and stepping through models that zones cannot hold."""
import csv
import math
import re

from support import PROGRAM, ProgramTest
from terminal import Terminal

COIN = """
clock x; int side;
process Coin() {
    state air { x <= 4 }, heads, tails; branchpoint b; init air;
    trans air -> b { guard x >= 1; }, b -> heads { assign side = 1; probability 9; },
          b -> tails { assign side = 2; probability 1; };
}
system Coin;
"""

# The level is 8 exp(-t), until it is read.
TANK = """
clock level = 8, x; double reading; int marks[2]; broadcast chan read;
process Tank() {
    state draining { x <= 2 && level' == -level }, done { level' == 0 }; init draining;
    trans draining -> done { guard x >= 1; sync read!; assign reading = level; };
}
process Log() { state idle, noted; init idle; trans idle -> noted { sync read?; assign marks[1] = 7; }; }
system Tank, Log;
"""

COST = """
clock cost;
process P() { state a { cost' == 3 && cost <= 6 }, b; init a; trans a -> b { guard cost >= 3; }; }
system P;
"""


def numbers(pattern, text):
    return [float(number) for number in re.findall(pattern, text)]


class SampledRuns(ProgramTest):
    def test_the_notable_runs_are_what_they_claim(self):
        query = "Pr[<=5; 30](<> Coin.heads)"
        words = (*range(1, 31), "hit", "miss", "fastest", "slowest")
        lines = [line for word in words for line in (f"sample {word}", "jump 1", "side")]
        output = self.script(query, *lines, model=self.write("coin.xta", COIN))
        runs = list(zip(numbers(r"step 1 of \d, t=([\d.]+)", output), numbers(r"side: (\d)", output), strict=True))
        hits = [run for run in runs[:30] if run[1] == 1]
        misses = [run for run in runs[:30] if run[1] == 2]
        self.assertAlmostEqual(numbers(r"(?m)^([\d.]+): Pr", output)[0], len(hits) / 30, places=2)
        self.assertEqual(runs[30:], [hits[0], misses[0], min(hits), max(hits)])

    def test_a_run_without_doubles_is_a_trace(self):
        model = self.write("coin.xta", COIN)
        self.script("Pr[<=5](<> Coin.tails)", "replay", "why", "save run.json", model=model)
        self.assertIn("fits the model: 1 steps", self.zonestep("replay", model, "run.json", "--check").stdout)

    def test_a_run_with_doubles_is_the_one_that_was_plotted(self):
        lines = ("simulate [<=3; 5] {reading}", "export trajectories t.csv")
        opened = [line for word in (3, "lowest", "highest") for line in (f"sample {word}", "last", "print reading")]
        output = self.script(*lines, *opened, model=self.write("tank.xta", TANK))
        with open(self.folder / "t.csv", newline="") as file:
            ends = {row["run"]: float(row["y"]) for row in csv.DictReader(file)}
        expected = (ends["3"], min(ends.values()), max(ends.values()))
        for shown, value in zip(numbers(r"reading: (\S+)", output), expected, strict=True):
            self.assertAlmostEqual(shown, value, places=5)

    def test_the_faulty_run_ends_before_its_error(self):
        model = self.write("m.xta", """clock x; double d; int[0,2] n;
            process P() { state a { x <= 1 }; init a; trans a -> a { assign d = d + 1, n++, x = 0; }; } system P;""")
        output = self.script("Pr[<=9](<> d > 5)", "sample faulty", "last", "print n + 1", "print d", model=model, status=2)
        self.assert_has(output, "run 1 of seed 0: it ends in an error", "n + 1: 3\n", "d: 2\n")

    def test_runs_that_there_are_not(self):
        lines = ("sample 1", "E[<=3; 5](max: reading)", "sample 6", "sample hit", "sample faulty", "sample 1 nobody")
        output = self.script(*lines, model=self.write("tank.xta", TANK), status=2)
        self.assert_has(output, "there are no queries", "from 1 to 5", "no 'hit' run", "no 'faulty'", "no such query")


class Stepping(ProgramTest):
    def test_an_equation_is_followed(self):
        lines = ("wait 1/2", "level", "step after 1", "reading", "marks", "level - x", "prev", "reading", "x < 1")
        output = self.script(*lines, model=self.write("tank.xta", TANK))
        self.assertAlmostEqual(numbers(r"level: (\S+)", output)[0], 8 * math.exp(-0.5), places=5)
        self.assertAlmostEqual(numbers(r"level - x: (\S+)", output)[0], 8 * math.exp(-1.5) - 1.5, places=5)
        after, before = numbers(r"reading: (\S+)", output)
        self.assertAlmostEqual(after, 8 * math.exp(-1.5), places=5)
        self.assertEqual(before, 0)
        self.assert_has(output, "after [1/2, 3/2]", "Log: idle -> noted", "marks[1] = 7}", "x < 1: true")

    def test_a_tested_rate_gives_the_period(self):
        lines = ("transitions", "clocks", "wait 3", "step after 1/2", "step", "cost")
        output = self.script(*lines, model=self.write("cost.xta", COST), status=2)
        self.assert_has(output, "after [1, 2]", "rate 3", "stops time after 2", "cannot be taken after 1/2", "cost: 3")

    def test_initial_values_are_drawn_and_queries_answered(self):
        model = self.write("m.xta", "int n = fint(random(4)); process P() { state a; init a; } system P;")
        output = self.script(*["reset", "print n"] * 40, "Pr[<=1; 4000](<> n == 3)", model=model)
        self.assertEqual(set(numbers(r"n: (\d+)", output)), {0, 1, 2, 3})
        self.assertAlmostEqual(numbers(r"(?m)^([\d.]+): Pr", output)[0], 0.25, delta=0.03)

    def test_random_follows_the_distributions_and_step_does_not(self):
        model = self.write("coin.xta", COIN)
        output = self.script("mode stochastic", *["reset", "random"] * 400, model=model)
        times = numbers(r"step 1 of 1, t=([\d.]+)", output)
        self.assertAlmostEqual(sum(times) / 400, 2.5, delta=0.2)
        self.assertAlmostEqual(output.count("side = 2") / 400, 0.1, delta=0.06)
        self.assertEqual(self.script("mode stochastic", *["reset", "step 2"] * 20, model=model).count("side = 2"), 20)

    def test_concrete_mode_has_the_doubles_unless_that_costs_a_run(self):
        model = self.write("m.xta", """clock x; double d = 1;
            process P() { state a { x <= 1 }; init a; trans a -> a { assign d = d / 2, x = 0; }; } system P;""")
        lines = ("mode concrete", "watch d", "until d < 0.1", "first", "break d < 0.3", "continue")
        output = self.script(*lines, model=model)
        self.assert_has(output, "the condition holds after 4 steps", "d: 0.0625", "after 2 steps", "d: 0.25")
        self.assert_has(self.script("step", "mode concrete", "where", model=model), "left out", "step 1 of 1)")

    def test_what_needs_zones_says_so(self):
        refused = ("why", "goto Tank.done", "here E<> Tank.done", "plot", "explain", "save r.json", "export text r")
        output = self.script(*refused, "zone", "matrix", "show plot", model=self.write("tank.xta", TANK), status=2)
        self.assertEqual(output.count("does not apply to a stochastic run"), len(refused))
        self.assertEqual(output.count("a stochastic run has no zone"), 3)

    def test_undo_crosses_modes_and_versions(self):
        lines = ("step", "mode symbolic", "undo", "reading", "reload", "reading", "undo", "reading")
        first, fresh, again = numbers(r"reading: (\S+)", self.script(*lines, model=self.write("tank.xta", TANK)))
        self.assertAlmostEqual(first, 8 / math.e, places=5)
        self.assertEqual((fresh, again), (0, first))


class Screen(ProgramTest):
    def test_keys_and_every_screen(self):
        for size in ((80, 24), (160, 48)):
            terminal = Terminal([PROGRAM, str(self.write("tank.xta", TANK))], size)
            self.addCleanup(terminal.close)
            terminal.expect("stochastic  step 0/0", "after [1, 2]", "= 8, ODE")
            terminal.press("Enter")
            terminal.expect("step 1/1  t=1", "2.94303")
            for key, text in (("F4", "has no zone"), ("F5", "Timeline"), ("F6", "[done]"), ("Left", "[draining]")):
                terminal.press(key)
                terminal.expect(text)
            terminal.enter("Pr[<=3](<> reading > 2)")
            terminal.expect("Histogram")
            terminal.press("Enter")
            terminal.expect("it reaches the goal", "step 0/1")
            terminal.press("Right")
            terminal.expect("step 1/1", "noted")
