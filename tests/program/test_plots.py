"""Estimates and their plots: in files, in scripts and on the screen."""
import csv
import math
import os
import re
import subprocess
import xml.etree.ElementTree as ElementTree

from support import PROGRAM, ProgramTest
from terminal import Terminal

# The lamp fails after an exponential time, and the level is twice the time.
LAMP = """
const int T = 2; const int RATE = 1;
clock level; int failures;
process Lamp() { state on { level' == 2; RATE }, off { level' == 2 }; init on; trans on -> off { assign failures++; }; }
system Lamp;
"""
FAILS = "Pr[<=T; 20000](<> Lamp.off)"
LASTS = "Pr[<=T; 20000]([] Lamp.on)"


class Plotting(ProgramTest):
    def setUp(self):
        super().setUp()
        self.model = self.write("lamp.xta", LAMP)

    def rows(self, name, plot):
        with open(self.folder / name, newline="") as file:
            return [row for row in csv.DictReader(file) if row["plot"] == plot]

    def texts(self, name, kind=None):
        elements = ElementTree.parse(self.folder / name).iter("{http://www.w3.org/2000/svg}text")
        return [element.text for element in elements if kind in (None, element.get("class"))]


class Files(Plotting):
    def test_the_curve_and_the_bars_follow_the_distribution(self):
        (report,) = self.reports("verify", self.model, "-q", FAILS, "--plot", "p.csv")
        curve, bars = self.rows("p.csv", "cumulative"), self.rows("p.csv", "histogram")
        for row in curve:
            self.assertAlmostEqual(float(row["y"]), 1 - math.exp(-float(row["x"])), delta=0.015)
        self.assertEqual((float(curve[-1]["x"]), float(curve[-1]["y"])), (2, report["estimate"]))
        self.assertEqual(sum(int(row["y"]) for row in bars), round(20000 * report["estimate"]))
        for row in bars:
            expected = 20000 * (math.exp(-float(row["x"])) - math.exp(-float(row["x_end"])))
            self.assertAlmostEqual(int(row["y"]), expected, delta=5 * math.sqrt(expected))

    def test_the_curve_of_an_invariant_falls(self):
        self.zonestep("verify", self.model, "-q", LASTS, "--plot", "p.csv")
        curve = self.rows("p.csv", "cumulative")
        self.assertEqual(curve[0]["series"], "held up to the bound")
        for row in curve:
            self.assertAlmostEqual(float(row["y"]), math.exp(-float(row["x"])), delta=0.015)

    def test_whole_values_get_a_bar_each(self):
        (report,) = self.reports("verify", self.model, "-q", "E[<=1; 1000](max: failures)", "--plot", "p.csv")
        failed = round(1000 * report["estimate"])
        bars = [(row["x"], row["x_end"], int(row["y"])) for row in self.rows("p.csv", "histogram")]
        self.assertEqual(bars, [("-0.5", "0.5", 1000 - failed), ("0.5", "1.5", failed)])

    def test_trajectories_and_text_that_looks_like_a_formula(self):
        self.zonestep("verify", self.model, "-q", "simulate [<=3; 2] {level, -failures}", "--plot", "p.csv")
        rows = self.rows("p.csv", "trajectories")
        names = {(row["series"], row["run"]) for row in rows}
        self.assertEqual(names, {("level", "1"), ("level", "2"), ("'-failures", "1"), ("'-failures", "2")})
        for row in rows:
            if row["series"] == "level":
                self.assertAlmostEqual(float(row["y"]), 2 * float(row["x"]))

    def test_a_name_stays_text(self):
        name = '=1+"<b>",&'
        queries = self.write("named.q", f"//@ name: {name}\n{FAILS}\n")
        for file in ("p.svg", "p.csv"):
            self.zonestep("sweep", self.model, queries, "-D", "T=1..2", "--plot", file)
        self.assertEqual(self.texts("p.svg", "legend"), [name])
        self.assertEqual(self.rows("p.csv", "sweep")[0]["series"], "'" + name)

    def test_a_sweep_has_the_reported_intervals(self):
        reports = self.reports("sweep", self.model, "-D", "T=1..3", "-D", "RATE=1..2", "-q", LASTS, "--plot", "p.csv")
        rows = {(row["series"], row["x"]): row for row in self.rows("p.csv", "sweep")}
        self.assertEqual(len(rows), 6)
        for report in reports:
            row = rows[f"RATE={report['constants']['RATE']}, {LASTS}", str(report["constants"]["T"])]
            for column, field in (("y", "estimate"), ("y_low", "low"), ("y_high", "high")):
                self.assertAlmostEqual(float(row[column]), report[field], places=5)

    def test_a_sweep_over_decades_is_logarithmic(self):
        self.zonestep("sweep", self.model, "-D", "T=0..2", "-q", LASTS, "--plot", "p.svg")
        self.assertEqual(self.texts("p.svg", "y"), ["0", "0.2", "0.4", "0.6", "0.8", "1"])
        self.zonestep("sweep", self.model, "-D", "T=0..12", "-q", LASTS, "--plot", "p.svg")
        self.assertEqual(self.texts("p.svg", "y")[:4], ["1", "0.1", "0.01", "0.001"])

    def test_later_queries_are_numbered_and_earlier_plots_replaced(self):
        for _ in range(2):
            self.zonestep("verify", self.model, "-q", FAILS, "-q", "E<> Lamp.off", "-q", LASTS, "--plot", "p.csv")
        self.assertEqual(sorted(path.name for path in self.folder.glob("*.csv")), ["p-3.csv", "p.csv"])

    def test_refusals_come_before_the_search(self):
        (self.folder / "link.svg").symlink_to(self.model)
        self.write("p-2.csv", LAMP)
        for file in ("link.svg", "p.csv", "p.png", "lamp.xta"):
            done = self.zonestep("verify", self.model, "-q", FAILS, "-q", LASTS, "--plot", file, status=2)
            self.assertEqual(done.stdout, "")
        self.assertEqual([self.model.read_text(), (self.folder / "p-2.csv").read_text()], [LAMP, LAMP])
        done = self.zonestep("verify", self.model, "-q", "E<> Lamp.off", "--plot", "p.svg", status=2)
        self.assertIn("needs a statistical query", done.stderr)

    def test_values_that_are_alike_huge_or_tiny(self):
        for value in ("7", "0", "failures * 1e307", "failures * 1e-320", "1e15 + failures", "(failures - 0.5) * 1.7e308 * 2"):
            queries = (f"-qE[<=1; 20](max: {value})", f"-qsimulate [<=0; 2] {{{value}}}", "-qPr[<=0](<> Lamp.off)")
            self.zonestep("verify", self.model, *queries, "--plot", "p.svg")
            for name in ("p.svg", "p-2.svg", "p-3.svg"):
                self.assertNotRegex((self.folder / name).read_text(), r'd="[^"]*(nan|inf)')


class Scripts(Plotting):
    def test_the_settings_are_those_of_the_command_line(self):
        query = "Pr[<=1](<> Lamp.off)"
        done = self.zonestep("verify", self.model, "-q", query, "--seed=5", "--error=0.02", "--confidence=0.9")
        value, interval, runs = re.match(r"(\S+) .*\n +(.*); (\d+ runs)", done.stdout).groups()
        output = self.script("seed 5", "precision error 0.02 confidence 0.9", query, "queries", model=self.model)
        self.assertIn(f"{value}: {query} ({interval}, {runs},", output)
        self.assertRegex(output, rf" 1 {value} .* {re.escape(interval)}, {runs}\n")

    def test_a_bad_setting_changes_nothing(self):
        output = self.script("precision rare error 0.1 confidence 2", "precision", model=self.model, status=2)
        self.assert_has(output, "'2' is not a value for the confidence", "error usual, confidence usual, plain")

    def test_an_estimate_outlasts_a_change(self):
        output = self.script(FAILS, "set T=1", "set T=3", "queries", "plots", model=self.model, status=2)
        value, basis = re.search(r"(?m)^(0\.\d+): Pr.* \((0.* runs)", output).groups()
        self.assertRegex(output, rf" 1 {value} .*out of date\n +{re.escape(basis)}")
        self.assertIn("the model has changed", output)

    def test_export_writes_what_the_command_line_does(self):
        self.zonestep("verify", self.model, "-q", LASTS, "--plot", "p.csv")
        lines = (LASTS, FAILS, "plots 1", "export cumulative c.csv", "export histogram h.svg")
        self.script(*lines, model=self.model)
        self.assertEqual(self.rows("c.csv", "cumulative"), self.rows("p.csv", "cumulative"))
        self.assert_has(self.texts("h.svg"), LASTS, "time at the first failure")
        self.assertIn("no such plot", self.script(FAILS, "export trajectories t.svg", model=self.model, status=2))

    def test_lines_differ_in_ascii(self):
        lines = "simulate [<=4] {level, 8.0 - level}\nplots\n"
        options = {"env": os.environ | {"LC_ALL": "C"}, "encoding": "ascii"}
        output = subprocess.check_output([PROGRAM, self.model], input=lines, **options)
        self.assertIn("value  * level  o 8.0 - level", output)
        self.assertRegex(output, r"\n 8\+o+ +\*+\n")

    def test_a_view_draws_only_so_many_points(self):
        model = self.write("m.xta", """int n;
            process P() { state a { ; 1 }; init a; trans a -> a { assign n = 1 - n; }; } system P;""")
        output = self.script("simulate [#<=5000; 30] {n}", "trajectories", "export trajectories t.csv", model=model)
        self.assertRegex(output, r"the first [12]\d runs")
        self.assertEqual(self.rows("t.csv", "trajectories")[-1]["run"], "30")

    def test_here_does_not_sample(self):
        self.assertIn("initial state", self.script("here " + FAILS, model=self.model, status=2))


class Screen(Plotting):
    def start(self, size):
        terminal = Terminal([PROGRAM, str(self.model), "--threads=1"], size)
        self.addCleanup(terminal.close)
        terminal.expect("Transitions")
        return terminal

    def test_the_plots_follow_the_selection(self):
        for size in ((80, 24), (160, 48)):
            terminal = self.start(size)
            terminal.enter(FAILS)
            terminal.expect("Histogram", "Cumulative", "time at the goal", "bound on time", "█", "20000 runs")
            terminal.enter("simulate [<=3] {level, failures}")
            terminal.expect("Trajectories", "● level  ○ failures")
            terminal.press("S-Up")
            terminal.expect("Histogram query 1")

    def test_an_estimate_narrows_and_can_be_cancelled(self):
        def width(screen):
            found = re.search(r"checking: \S+ (\S+) to (\S+)", screen)
            return float(found[2]) - float(found[1]) if found else math.inf

        terminal = self.start((80, 24))
        terminal.enter("precision error 0.00001")
        terminal.enter("Pr[<=1](<> Lamp.off)")
        first = width(terminal.wait_until(lambda screen: width(screen) < 0.05, "an interval"))
        terminal.wait_until(lambda screen: width(screen) < first, "a narrower one")
        terminal.press("C-c")
        screen = terminal.expect("so far", "Histogram")
        self.assertRegex(screen, r"1 unknown .* so far [\d.]+, [\d.]+ to [\d.]+ \(95%\)")
        self.assertAlmostEqual(float(re.search(r"so far (\S+),", screen)[1]), 1 - math.exp(-1), delta=0.03)
