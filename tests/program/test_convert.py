"""zonestep convert. CONVERT_MODELS sets how many random models of each language are compared with their copies."""
import os
import random
import xml.etree.ElementTree as ElementTree

import random_models
from support import SOURCE, ProgramTest

MODEL_COUNT = int(os.environ.get("CONVERT_MODELS", 6))
FIRST_SEED = int(os.environ.get("CONVERT_SEED", 0))


class ConvertTest(ProgramTest):
    def convert(self, source, name, *words):
        (report,) = self.reports("convert", source, name, *words)
        return report

    def text(self, name):
        return (self.folder / name).read_text()

    def answers(self, *words):
        results = self.reports("verify", *words, "--threads", 1, status=None)
        return [result.get("bound", result["verdict"]) for result in results]

    def states(self, *words):
        (result,) = self.reports("explore", *words, "--threads", 1, status=None)
        return result.get("discrete") if result.get("verdict") != "error" else "error"

    def assert_alike(self, source, queries, language):
        """Returns the source's answers and the report."""
        listed = self.write("listed.q", "\n".join(queries) + "\n")
        for old in self.folder.glob("copy.*"):
            old.unlink()
        report = self.convert(source, f"copy.{language}", listed)
        states = self.states(source)
        if "Start" not in report["helpers"] or states == "error":
            self.assertEqual(self.states(f"copy.{language}"), states)
        answers = self.answers(source, listed) if states != "error" else None
        if answers:
            self.assertEqual(self.answers(f"copy.{language}"), answers)
        return answers, report

    def refusal(self, name, text, language, *words):
        done = self.zonestep("convert", self.write(name, text).name, f"copy.{language}", *words, status=2)
        self.assertEqual(list(self.folder.glob("copy.*")), [])
        return done.stderr


class RandomModels(ConvertTest):
    def compare(self, generate, extension, *languages):
        decided = 0
        for seed in range(FIRST_SEED, FIRST_SEED + MODEL_COUNT):
            with self.subTest(seed=seed):
                text, queries = generate(random.Random(seed))
                answers, _ = self.assert_alike(self.write(f"model.{extension}", text), queries, languages[seed % len(languages)])
                decided += bool(answers)
        self.assertGreater(decided, MODEL_COUNT // 2)

    def test_uppaal_networks(self):
        self.compare(random_models.uppaal, "xta", "tck")

    def test_uppaal_functions(self):
        self.compare(random_models.uppaal_code, "xta", "tck")

    def test_tchecker(self):
        self.compare(random_models.tchecker, "tck", "xml", "xta")

    def test_rabbit(self):
        self.compare(random_models.rabbit, "cta", "xta", "tck")


COMMENTED = """// About the model.
const int N = 2; // how many
const bool FAST = false;
typedef int[1, N] id_t;
chan go;

// About P.
process P(const id_t id /* its number */) {
    clock x; // local
    state
        // It rests here.
        idle,
        busy { x <= 3 /* at most */ }; // It works here, x < 4 & "so on".
    urgent idle;
    init idle;
    trans
        /* It sets off. */
        idle -> busy { select e : int[0, 1]; guard e < id; sync go!; assign x = e; },
        -> idle { guard FAST; },
        busy -u-> idle { guard x > 1 // not too soon
                         && id > 0; };
}
First = P(1);
int late = N; // between templates
process Q() { state a; init a; trans a -> a { sync go?; assign late = 0; }; }
// About the system.
system First, Q;
query { E<> late == 0 }
"""


class UppaalFormats(ConvertTest):
    def test_both_ways_keep_templates_names_and_comments(self):
        source = self.write("model.xta", COMMENTED)
        self.assertEqual(self.convert(source, "a.xml")["queries"], 1)
        self.assertEqual(self.convert("a.xml", "b.xta")["query_file"], "b.q")
        root = ElementTree.parse(self.folder / "a.xml").getroot()
        self.assertEqual([name.text for name in root.findall("template/name")], ["P", "Q"])
        self.assertEqual([label.text for label in root.findall("template/location/label[@kind='comments']")],
                         ["It rests here.", 'at most\nIt works here, x < 4 & "so on".'])
        self.assertEqual(root.find("template/transition/label[@kind='comments']").text, "It sets off.")
        self.assertEqual(root.find("queries/query/formula").text, "E<> late == 0")
        self.assert_has(self.text("b.xta"), "About the model.", "how many", "About P.", "its number", "// local",
                        "It rests here.", "at most", "It works here", "It sets off.", "not too soon", "between templates",
                        "About the system.", "First = P(1);", "busy -u-> idle", "select e : int[0, 1];")
        self.assertEqual([self.states(name) for name in (source, "a.xml", "b.xta")], [3] * 3)
        self.assertEqual(self.answers("b.xta"), ["satisfied"])

    def test_xml_is_laid_out_and_keeps_its_layout(self):
        self.convert(SOURCE / "models" / "t2pc.xta", "a.xml")
        self.convert("a.xml", "b.xml")
        self.assertEqual(self.text("a.xml"), self.text("b.xml"))
        for template in ElementTree.parse(self.folder / "a.xml").findall("template"):
            spots = [(int(location.get("x")), int(location.get("y"))) for location in template.findall("location")]
            for i, (x, y) in enumerate(spots):
                self.assertTrue(all(max(abs(x - a), abs(y - b)) >= 40 for a, b in spots[:i]))
            self.assertTrue(all(label.get("x") for label in template.iter("label")))
            for edge in template.findall("transition"):
                if edge.find("source").get("ref") == edge.find("target").get("ref"):
                    self.assertGreaterEqual(len(edge.findall("nail")), 2)

    def test_constants_take_the_values_given(self):
        source = self.write("model.xta", COMMENTED)
        self.convert(source, "a.xta", "-D", "N=3", "-D", "FAST=true")
        self.assert_has(self.text("a.xta"), "const int N = 3; // how many", "const bool FAST = true;")
        self.convert("fischer", "b.tck", "-D", "N=2", "-D", "WAIT=1", "-q", "E<> P(1).critical and P(2).critical")
        self.assertEqual(self.answers("b.tck"), ["satisfied"])
        self.assertEqual(self.states("b.tck"), self.states("fischer", "-D", "N=2", "-D", "WAIT=1"))

    def test_version_3_becomes_version_4(self):
        source = self.write("old.ta", """const N 2, M 3; int v, sum; clock x;
            process P(const a, b; int p, q; clock c) { state s { c <= N, c =< M }, t; init s;
                trans s -> t { guard c >= 1, p == 0 or q == 1; assign p := a, q := b; }; }
            I := P(1, 2, v, sum, x); system I;""")
        answers, report = self.assert_alike(source, ["E<> v == 1 && sum == 2"], "xta")
        self.assertEqual(answers, ["satisfied"])
        self.assert_has(self.text("copy.xta"), "const int N = 2, M = 3;", "c <= N && c <= M",
                        "P(const int a, const int b, int &p, int &q, clock &c)", "(c >= 1) && ( p == 0 or q == 1)")
        self.assertEqual(report["warnings"], ["UPPAAL reserves the name 'sum', so it is 'sum_' in the copy"])

    def test_a_location_may_be_named_like_a_keyword(self):
        source = self.write("model.xml", """<nta><declaration>int v; void f() { if (v == 0) v = 1; }</declaration>
            <template><name>P</name><location id="a"/><location id="b"><name>if</name></location><init ref="a"/>
            <transition><source ref="a"/><target ref="b"/><label kind="assignment">f(); </label></transition>
            </template><system>system P;</system></nta>""")
        self.assertEqual(self.assert_alike(source, ["E<> P.if and v == 1", "E<> P._a and v == 1"], "xta")[0],
                         ["satisfied", "violated"])
        self.assertIn("_a -> if_ { assign f(); }", self.text("copy.xta"))

    def test_queries_keep_their_names_expectations_and_comments(self):
        listed = self.write("mine.q", "// Nobody gets in.\n//@ name: Closed\n//@ expect: violated\nA[] not P(1).critical\n")
        self.convert("fischer", "a.xml", listed)
        self.convert("a.xml", "b.tck")
        self.assertEqual(self.text("b.q"), listed.read_text().replace("P(1)", "P_1"))
        self.zonestep("verify", "b.tck")


def one_process(declarations, edges, locations="a, b"):
    return f"{declarations}\nprocess P() {{ state {locations}; init a;\ntrans {edges}; }}\nsystem P;\n"


class Semantics(ConvertTest):
    def test_out_of_range_stays_an_error_for_tchecker(self):
        source = self.write("model.xta", one_process("int[0,2] v;", "a -> a { assign v++; }"))
        self.convert(source, "copy.tck")
        self.assertEqual((self.states(source), self.states("copy.tck")), ("error", "error"))

    def test_out_of_range_still_disables_the_step_for_uppaal(self):
        source = self.write("model.tck", "system:s\nint:1:0:2:0:v\nevent:e\nprocess:P\nlocation:P:a{initial: : labels: here}\n"
                                         "edge:P:a:a:e{do: v = v + 1}\n")
        self.assertEqual(self.assert_alike(source, ["E<> deadlock and here and v == 2"], "xta")[0], ["satisfied"])
        self.assert_has(self.text("copy.xta"), "guard v <= 1; assign v = v + 1;", "// here")

    def test_updates_keep_the_order_of_a_synchronisation(self):
        processes = "".join(f"process:{name}\nlocation:{name}:a{{initial:}}\nlocation:{name}:b{{}}\n"
                            f"edge:{name}:a:b:e{{do: v = 10 * v + {i + 1}}}\n" for i, name in enumerate("PQR"))
        source = self.write("model.tck", f"system:s\nint:1:0:999:0:v\nevent:e\n{processes}sync:Q@e:R@e:P@e\n")
        self.assertEqual(self.assert_alike(source, ["sup: v"], "xml")[0], ["<=231"])

    def test_an_ignored_broadcast_does_not_end_a_commitment(self):
        source = self.write("model.xta", """int v; broadcast chan c;
            process S() { state a, b; init a; trans a -> b { sync c!; }; }
            process R() { state a, b; commit a; init a; trans a -> b { guard v == 1; sync c?; }, a -> b { assign v = 1; }; }
            system S, R;""")
        self.assertEqual(self.assert_alike(source, ["E<> S.b and R.a", "E<> S.b"], "tck")[0], ["violated", "satisfied"])

    def test_an_urgent_channel_needs_a_helper(self):
        source = self.write("model.xta", """clock x; int v; urgent chan c;
            process S() { state a, b; init a; trans a -> b { guard v == 1; sync c!; }; }
            process R() { state a, b, c; init a; trans a -> b { guard x == 2; assign v = 1; }, b -> c { sync c?; }; }
            system S, R;""")
        answers, report = self.assert_alike(source, ["sup{R.b}: x", "sup{R.a}: x"], "tck")
        self.assertEqual((answers, report["helpers"]), (["<=2", "unbounded"], ["Urgency"]))

    def test_several_initial_states(self):
        source = self.write("model.d", "process count = 1; global discrete v: 0..2; local clock x;\n"
                                       "mode a (x <= 4) { when (v == 2) may goto b; } mode b (true) { }\n"
                                       "initially a[1] && x[1] == 3 && v > 0;\n")
        queries = ["E<> b[1]", "EF b[1]", "A[] v > 0", "inf: x[1]", "goal b[1];", "v == 1", "AG (v == 2 imply AF b[1])"]
        for language in ("xml", "tck"):
            answers, report = self.assert_alike(source, queries, language)
            self.assertEqual(answers, ["satisfied", "violated", "satisfied", ">=3", "satisfied", "violated", "satisfied"])
            self.assertEqual(report["helpers"], ["Start"])

    def test_a_return_from_the_first_round_of_a_loop(self):
        source = self.write("model.xta", one_process(
            "int[0,2] v; int r; int f() { int i = v; while (i > 0) { return 5; } return 7; }",
            "a -> b { select e : int[0,1]; assign v = e, r = f(); }"))
        self.assertEqual(self.assert_alike(source, ["sup{v == 1}: r", "sup{v == 0}: r"], "tck")[0], ["<=5", "<=7"])

    def test_a_process_at_a_variable_index(self):
        queries = ["AG (lock != 0 imply EF P(lock).critical)", "E<> lock > 0 and P(lock).x > 3", "A[] not P(lock).idle"]
        self.assertEqual(self.assert_alike("fischer", queries, "tck")[0], ["satisfied", "satisfied", "error"])
        source = self.write("model.d", "process count = 2; global discrete v: 1..2; local discrete n: 0..2; local clock x;\n"
                                       "mode a (x <= 2) { when (x@(v) >= 1 && a@(v)) may n@(v) = n@(v) + P; x = 0; v = 3 - v; }\n"
                                       "initially v == 1 && (forall i:1..2, (a[i] && x[i] == 0 && n[i] == 0));\n")
        for language in ("xta", "tck"):
            self.assertTrue(self.assert_alike(source, ["bounds: n[1] + 3 * n[2]", "sup: x[1]"], language)[0])

    def test_bundled_red_and_rabbit_models(self):
        for name, language in (("t2pc.d", "xml"), ("t2pc.cta", "xta")):
            source = SOURCE / "models" / name
            self.convert(source, f"one.{language}", "-D", "CRASHES=0")
            self.assertEqual(self.states(f"one.{language}"), self.states(source, "-D", "CRASHES=0"))

    def test_an_observer_turns_goals_into_labels(self):
        source = self.write("model.xta", one_process(
            "int v; double d; clock x;", "a -> b { guard x > 1; assign v = 1, d = d + 0.5; }, b -> c { assign v = 2; }",
            "a { ; 2 }, b, c; commit b"))
        report = self.convert(source, "copy.tck", "--observer", "-q", "E<> v == 1 and x > 3", "-q", "A[] (v > 0 imply x > 1)",
                              "-q", "A<> v == 2", "-q", "E<> d > 0")
        self.assertEqual(self.answers("copy.tck"), ["satisfied", "satisfied"])
        self.assertIn("labels: Observer_goal2", self.text("copy.tck"))
        self.assert_has("\n".join(report["warnings"]), "doubles, such as 'd'", "exponential rates", "'A<> v == 2'", "'E<> d > 0'")


class Refusals(ConvertTest):
    def test_what_tchecker_lacks_is_named_with_its_line(self):
        for declarations, edges, locations, message in (
            ("chan c, d; chan priority c < d;", "a -> b { }", "a, b", "m.xta:1:9: unsupported: TChecker has no priorities"),
            ("double d;", "a -> b { }", "a, b", "m.xta:1:8: unsupported: TChecker has no doubles, such as 'd'"),
            ("clock x;", "a -> b { guard x > 1; }", "a { x' == 0 }, b", "m.xta:2:25: unsupported: TChecker has no stopwatches"),
            ("", "a -> b { }", "a { ; 3 }, b", "m.xta:2:27: unsupported: TChecker has no exponential rates"),
            ("int v; bool f() { int n = v;\nwhile (n > 1) n--; return n; }", "a -> a { guard f(); assign v = v + 1000; }, a -> a { assign v++; }",
             "a", "m.xta:2:1: unsupported: a condition has no loops in TChecker"),
        ):
            self.assertIn(message, self.refusal("m.xta", one_process(declarations, edges, locations), "tck"))

    def test_what_uppaal_lacks_is_named_with_its_line(self):
        self.assertIn("m.xta:3:22: unsupported: UPPAAL refuses a choice between clock constraints",
                      self.refusal("m.xta", one_process("clock x;", "a -> b { guard x < 1 || x > 2; }"), "xml"))
        self.assert_has(self.refusal("m.d", "process count = 1; local clock x; mode a (true) { }\ninitially a[1];\n", "xta"),
                        "m.d:2:", "the clock 'x[1]' can start with any of many values")

    def test_a_conversion_keeps_to_the_memory_limit(self):
        done = self.zonestep("convert", "fischer", "copy.tck", "-D", "N=1000", "--memory", "1M", status=3)
        self.assertIn("memory", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_name_must_tell_the_language(self):
        self.assertIn("does not tell the language", self.zonestep("convert", "fischer", "copy.txt", status=2).stderr)

    def test_no_source_is_overwritten(self):
        source = self.write("m.xta", COMMENTED)
        queries = self.write("m.q", "E<> First.busy // mine\n")
        (self.folder / "link.xml").symlink_to(source)
        for name in ("m.xta", "link.xml"):
            self.assertIn("will not overwrite", self.zonestep("convert", source, name, status=2).stderr)
        for _ in range(2):  # the same copy again is no change
            self.assertEqual(self.convert(source, "m.tck", "-q", "E<> First.x > 4")["query_file"], "m.tck.q")
        self.assertIn("remove it first", self.zonestep("convert", source, "m.tck", "-D", "N=3", status=2).stderr)
        self.assertEqual((source.read_text(), queries.read_text()), (COMMENTED, "E<> First.busy // mine\n"))
        self.assertEqual(self.reports("verify", "m.tck", status=None)[0]["query"], "E<> First_x > 4")
