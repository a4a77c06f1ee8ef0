"""UPPAAL's command line."""
import os
import re
import subprocess
from xml.etree import ElementTree

from support import PROGRAM, ProgramTest

MODEL = """
clock x; int n; bool seen; chan go;
process P() {
    clock y;
    state a { x <= 5 }, b { y <= 3 }, c;
    init a;
    trans a -> b { select i : int[1, 2]; guard x > 2 /* late */ && x < 3; sync go!; assign n=i, y = 0, seen = n == 2; },
          b -> c { guard y >= 1; };
}
process Q() { state q, r; init q; trans q -> r { sync go?; }; }
system P, Q;
"""

COIN = """
clock x; int n;
process P() { state a { x <= 4 }, b; branchpoint p; init a;
    trans a -> p { guard x >= 4; }, p -> b { assign n = 1; probability 3; }, p -> b { assign n = 3; probability 1; }; }
system P;
"""

XML = """<nta><declaration>int[0,1] n;</declaration>
<template><name>P</name><location id="a"><name>a</name></location><init ref="a"/>
<transition><source ref="a"/><target ref="a"/><label kind="guard">n == 0</label></transition>
<transition><source ref="a"/><target ref="a"/><label kind="guard">true</label><label kind="assignment">n = n,
n = UPDATE</label></transition></template><system>system P;</system>
<queries><query><formula/></query><query><formula>A[] n &lt; 5</formula></query></queries></nta>
"""

YES, NO = " -- Formula is satisfied.\n", " -- Formula is NOT satisfied.\n"


class VerifytaTest(ProgramTest):
    def verifyta(self, *queries, flags="-q", model=MODEL, status=0):
        self.write("m.xta", model)
        self.write("m.q", "".join(query + "\n" for query in queries))
        return self.zonestep("verifyta", *flags.split(), "m.xta", "m.q", status=status)

    def answers(self, *queries, **options):
        done = self.verifyta(*queries, **options)
        self.assertEqual(done.stderr, "")
        return re.split(r"\nVerifying formula \d+ at .*\n", done.stdout)[1:]

    def test_verdicts_have_the_status_0_and_no_other_text(self):
        done = self.verifyta("// first", "E<> P.c", "", "A[] n == 0", flags="-r 7")
        self.assertEqual(
            done.stdout,
            "Options for the verification:\n  Generating no trace\n  Search order is breadth first\n  Seed is 7\n"
            f"\nVerifying formula 1 at m.q:2\n{YES}\nVerifying formula 2 at m.q:4\n{NO}",
        )
        self.assertEqual(done.stderr, "")

    def test_the_program_answers_under_that_name(self):
        (self.folder / "verifyta").symlink_to(PROGRAM)
        self.write("m.xml", XML.replace("UPDATE", "1"))
        done = subprocess.run(["./verifyta", "m.xml", "-q"], cwd=self.folder, capture_output=True, text=True, check=True)
        self.assertEqual(done.stdout, f"\nVerifying formula 1 at /nta/queries/query[2]/formula\n{YES}")
        words = self.zonestep("verifyta", "-v").stdout.split(" ")
        self.assertEqual(words[words.index("UPPAAL") + 1], "5.0.0")
        self.assertIn("Zonestep", words)
        self.assert_has(self.zonestep("verifyta", "-h").stdout, "-h [ --help ]", "--hashtable-size")

    def test_a_model_may_come_through_a_pipe(self):
        done = self.zonestep("verifyta", "/dev/stdin", self.write("m.q", "E<> P.c\n"), stdin=MODEL)
        self.assertTrue(done.stdout.endswith(YES))

    def test_a_model_may_have_that_name(self):
        self.write("verifyta", MODEL)
        self.assertIn("P: a -> b", self.script("show", model="verifyta"))

    def test_tuning_flags_change_nothing(self):
        for flags in "-qsC -T -o0 -S1", "-q -o 3 -n 4 -H 20 -d -b", "--nosum --search-order=2 --state-representation 0":
            self.assertEqual(self.answers("E<> P.c", "A[] n == 0", flags=flags), [YES, NO])

    def test_other_flags_are_refused_before_any_answer(self):
        for flags, reason in [
            ("-A", "-A is not supported\n  hint: "),
            ("-Z", "-Z is not supported"),
            ("--modest", "--modest is not supported"),
            ("--state-representation=3", "--state-representation 3 is not supported"),
            ("-O csv", "-O csv is not supported"),
            ("-t3", "-t takes a whole number from 0 to 2, not '3'"),
            ("-t", "not 'm.xta'"),
            ("-E 2", "-E takes a number"),
            ("-qz", "unknown flag '-z'"),
            ("--json", "unknown flag '--json'"),
            ("--query-index 1", "there is no query with the index 1"),
            ("third", "at most one query file"),
        ]:
            done = self.verifyta("E<> P.c", flags=flags, status=1)
            self.assertEqual(done.stdout, "")
            self.assertIn(reason, done.stderr)

    def test_one_query_can_be_chosen(self):
        done = self.verifyta("E<> P.c", "A[] n == 0", "nonsense", flags="-q --query-index 1")
        self.assertEqual(done.stdout, f"\nVerifying formula 2 at m.q:2\n{NO}")

    def test_figures(self):
        names = re.findall(r" -- (.*) : \d+ (.*)", self.answers("A[] n < 3", flags="-qu")[0])
        expected = "States stored states,States explored states,CPU user time used ms,Virtual memory used KiB"
        self.assertEqual(",".join(map(" ".join, names)), expected + ",Resident memory used KiB")

    def test_values(self):
        queries = ["sup{P.b}: n, x, P.y", "sup: x", "inf{P.c}: x, n", "inf{n == 3}: x", "bounds{P.b}: x, n"]
        self.assertEqual(
            self.answers(*queries, "AG (P.b imply AF[<=?] P.c)", "EF[<=?] n == 3", flags="-qW"),
            [
                YES + "sup: 2, 6, 3:\nn <= 2\nx < 6\nP.y <= 3\n",
                YES + "sup: ∞:\nx < ∞\n",
                YES + "inf: 3, 1:\nx > 3\nn >= 1\n",
                YES + "inf: ∞:\nx >= ∞\n",
                YES + "bounds: (2,6); [1,2]:\nx in (2,6)\nn in [1,2]\n",
                YES + "bound: <=3\n",
                NO,
            ],
        )

    def test_estimates(self):
        queries = "Pr[<=5](<> n == 3)", "Pr[<=5]([] n != 3)", "E[<=5; 400](max: n)", "E[<=5; 9](min: n)"
        reach, keep, highest, lowest = self.answers(*queries, model=COIN, flags="-q -r 1 -E 0.02 -a 0.01")
        for answer, sign, chance in (reach, "<>", 0.25), (keep, r"\[\]", 0.75):
            line = rf"\((\d+)/(\d+) runs\) Pr\({sign} \.\.\.\) in \[(.*),(.*)\] \(99% CI\)\n"
            hits, runs, low, high = map(float, re.match(YES + line, answer).groups())
            self.assertTrue(low < chance < high and low < hits / runs < high and high - low <= 0.04)
        line = r"\(400 runs\) E\(max\) = (.*) ± (.*) \(99% CI\)\nValues in \[1,3\] mean=\1 steps=1: (\d+) 0 (\d+)\n"
        mean, error, ones, threes = map(float, re.fullmatch(YES + line, highest).groups())
        self.assertLess(abs(mean - 1.5), error)
        self.assertEqual((ones + threes, mean), (400, (ones + 3 * threes) / 400))
        self.assertIn("(9 runs) E(min) = ≈ 0\n", lowest)

    def test_hypotheses(self):
        event = "Pr[<=5](<> n == 1)"
        above, below, more = self.answers(
            f"{event} >= 0.5", f"{event} >= 0.9", f"{event} >= Pr[<=5](<> n == 3)", model=COIN, flags="-q -r1 -B 0.001"
        )
        self.assertRegex(above, YES + r"\(\d+/\d+ runs\) H0: Pr\(<> ...\) >= 0.5\nwith confidence 0.999.\n")
        self.assertRegex(below, NO + r"\(\d+/\d+ runs\) H1: Pr\(<> ...\) <= 0.9\n")
        self.assertRegex(more, YES + r"\(\d+ runs\) Pr\(<> ...\) >= Pr\(<> ...\)\n")

    def test_trajectories(self):
        plain, none = self.answers("simulate [<=5; 2] {P.b, 2 * x}", "simulate [<=5; 9] {n} : 1 : n == 2", model=COIN)
        jump = r"\(0,0\) \(4,0\) \(4,1\) \(5,1\)"
        self.assertRegex(plain, rf"^{YES}P.b:\n\[0\]: {jump}\n\[1\]: {jump}\n2 \* x:\n\[0\]: \(0,0\).* \(5,10\)\n\[1\]")
        self.assertTrue(none.startswith(NO + "(0/9 runs)"))

    def test_a_printed_trace(self):
        done = self.verifyta("E<> n == 2", flags="-q -t 0")
        self.assertTrue(done.stdout.endswith(YES + " -- Showing witness trace:\n"))
        transition = (
            "\nTransition:\n  P.a->P.b { x > 2 && x < 3, go!, n := i, y := 0, seen := n == 2 }\n  Q.q->Q.r { 1, go?, 1 }\n"
        )
        before, after = "\nState:\n( P.a Q.q )\nn=0 seen=0", "\nState:\n( P.b Q.r )\nn=2 seen=1"
        self.assertEqual(
            done.stderr, f"{before} x=0 P.y=0\n\nDelay: 2.5\n{before} x=2.5 P.y=2.5\n{transition}{after} x=2.5 P.y=0\n"
        )
        self.assertEqual(
            self.verifyta("E<> n == 2", flags="-q -t0 -y").stderr,
            f"{before}\nx<=5 and x-P.y<=0 and P.y<=5 and P.y-x<=0\n{transition}"
            f"{after}\nx>2 and x<6 and x-P.y<3 and P.y<=3 and P.y-x<-2\n",
        )

    def test_the_shortest_and_the_fastest_trace(self):
        model = """clock x; process P() { state a, b, c; init a;
            trans a -> c { guard x >= 9; }, a -> b {}, b -> c { guard x >= 1; }; } system P;"""
        for flags, expected in ("-t1", ["Delay: 9", "Transition"]), ("-t2", ["Transition", "Delay: 1", "Transition"]):
            trace = self.verifyta("E<> P.c", flags=flags, model=model).stderr
            self.assertEqual(re.findall("Delay.*|Transition", trace), expected)

    def test_trace_files_have_the_names_of_both_versions(self):
        answers = self.answers("A[] n < 3", "E<> P.c", flags="-q -t1 -f t")
        self.assertEqual(answers, [YES, YES + " -- Writing witness trace to t-2.xtr\n"])
        self.answers("E<> P.c", flags="-q -t1 -f u_xtr")
        self.answers("E<> P.c", flags="-q -f none")
        self.assertEqual(sorted(os.listdir(self.folder)), ["m.q", "m.xta", "t-2", "t-2.xtr", "u_xtr-1"])
        self.assertEqual(self.reports("replay", "m.xta", "t-2")[0]["steps"], 2)

    def test_a_trace_that_cannot_be_saved_costs_no_verdict_and_no_model(self):
        self.write("m1.xml", XML)
        for flags in "-f nowhere/t", "-X m":
            done = self.verifyta("E<> P.c", "A[] n < 3", flags="-q -t0 " + flags, status=1)
            self.assertEqual(done.stdout.count(YES), 2)
            self.assertIn("[error] ", done.stderr)
        self.assertEqual((self.folder / "m1.xml").read_text(), XML)

    def test_an_xml_trace(self):
        for _ in range(2):
            answer = self.answers("A[] n < 3", "E<> n == 2", flags="-q -t1 -X t")[1]
        self.assertEqual(answer, YES + "XMLTrace outputted to: t1.xml\n")
        root = ElementTree.parse(self.folder / "t1.xml").getroot()
        named = {element.get("id"): element for element in root.iter()}
        (step,) = root.findall("transition")
        self.assertEqual(step.get("from"), root.get("initial_node"))
        self.assertEqual([named[edge].findtext("guard") for edge in step.get("edges").split()], ["x > 2 && x < 3", "1"])
        node = named[step.get("to")]
        self.assertEqual(named[node.get("location_vector")].get("locations"), "P.b Q.r ")
        self.assertEqual(named[node.get("variable_vector")][0].attrib, {"variable": "sys.n", "value": "2"})
        bounds = named[node.get("dbm_instance").strip()]
        zone = {(b.get("clock1"), b.get("clock2")): b.get("comp") + b.get("bound") for b in bounds}
        self.assertEqual((zone["sys.#time", "sys.#t(0)"], zone["P.y", "sys.#t(0)"]), ("<6", "<=3"))

    def test_the_intermediate_form_names_the_numbers_of_a_trace(self):
        self.write("m.xta", COIN)
        done = subprocess.run(
            [PROGRAM, "verifyta", "m.xta"],
            cwd=self.folder,
            env=os.environ | {"UPPAAL_COMPILE_ONLY": "1"},
            capture_output=True,
            text=True,
            check=True,
        )
        sections = {name: lines for name, *lines in map(str.splitlines, done.stdout.split("\n\n"))}
        self.assertEqual(list(sections), ["layout", "instructions", "processes", "locations", "edges", "expressions"])
        self.assertEqual(sections["layout"][1:5], ["1:clock:1:#time", "2:clock:2:x", "3:var:-32768:32767:0:0:n", "4:location::a"])
        self.assertEqual(sections["processes"], ["0:4:P"])
        texts = dict(line.split(":::") for line in sections["expressions"])
        edges = [(e[1], e[2], texts[e[3]], texts[e[5]]) for e in (line.split(":") for line in sections["edges"])]
        self.assertEqual(edges, [("4", "6", "x >= 4", "1"), ("6", "5", "1", "n = 1"), ("6", "5", "1", "n = 3")])

    def test_faults_of_a_model_name_their_element(self):
        place = "m.xml:/nta/template[1]/transition[2]/label[2]:2: [error] "
        done = self.zonestep("verifyta", self.write("m.xml", XML.replace("UPDATE", "k")).name, status=1)
        self.assertEqual(done.stdout, "")
        self.assert_has(done.stderr, place + "unknown name 'k'\n  at line 5, column 5 of the file:\n", "hint: ")
        done = self.zonestep("verifyta", self.write("m.xml", XML.replace("UPDATE", "n + 1")).name, status=1)
        self.assertTrue(done.stdout.endswith("formula\n -- Aborted.\n") and done.stderr.startswith(place))

    def test_a_bad_query_stops_all_and_an_unsupported_one_only_itself(self):
        done = self.verifyta("E<> P.c", "E<> P.z // is satisfied", "A[] (", status=1)
        self.assertEqual((done.stdout, re.findall(r"^m.q::(\d): \[error\]", done.stderr, re.M)), ("", ["2", "3"]))
        self.assertNotIn("satisfied", done.stderr)
        done = self.verifyta("control: A[] true", "E<> P.c", status=1)
        self.assertEqual(re.findall(" -- .*\n", done.stdout), [" -- Aborted.\n", YES])
        self.assertIn("m.q::1: [error] ", done.stderr)

    def test_warnings_keep_off_standard_error(self):
        self.assertRegex(self.answers("n == 3 --> P.c")[0], YES + r"verifyta: \[warning\] .*vacuous")
        self.assertEqual(self.answers("n == 3 --> P.c", flags="-qW"), [YES])


class NoInputTest(ProgramTest):
    def test_queries_without_a_command_are_no_success(self):
        self.write("m.xta", MODEL)
        self.write("m.q", "A[] n == 0\n")
        for words, stdin in (["m.q"], ""), (["m.q"], "\n"), (["-q", "E<> P.c"], ""):
            done = self.zonestep("m.xta", *words, stdin=stdin, status=2)
            self.assert_has(done.stderr, "error: no query was checked", "run 'zonestep verify m.xta ")
        self.assertIn("warning: no query was checked", self.zonestep("m.xta").stderr)
        done = self.zonestep("m.xta", "m.q", stdin="check\n")
        self.assertIn("violated", done.stdout)
        self.assertEqual(done.stderr, "")
