"""The report of verify --junit."""
from xml.etree import ElementTree

from support import SOURCE, ProgramTest

LAMP = "clock x; int[0,1] n; process P() { state a, b; init a; trans a -> b { guard x > 2; }; } system P;"


class Report(ProgramTest):
    def suite(self, *words, status):
        self.zonestep("verify", *words, "--junit", "report.xml", status=status)
        root = ElementTree.parse(self.folder / "report.xml").getroot()
        (suite,) = root
        counts = {"tests": "testcase", "failures": "*/failure", "errors": "*/error", "skipped": "*/skipped"}
        for attribute, path in counts.items():
            self.assertEqual(int(suite.get(attribute)), len(suite.findall(path)))
        return suite

    def test_expected_violations_pass(self):
        suite = self.suite("t2pc", status=0)
        self.assertEqual({case[0].tag for case in suite}, {"system-out"})
        self.assertRegex(suite.find("*[@name='Spec 2(b)']")[0].text, "^violated: ")

    def test_each_kind_of_outcome(self):
        queries = ["E<> P.b", "A[] P.a", "E<> P.c", "control: A<> P.b", "//@ expect: <=5\nsup: n"]
        suite = self.suite(self.write("m.xta", LAMP), self.write("m.q", "\n".join(queries)), status=2)
        self.assertEqual(
            [(case[0].tag, case[0].get("type")) for case in suite],
            [("system-out", None), ("failure", "violated"), ("error", "error"), ("error", "unsupported"),
             ("failure", "bound")],
        )
        self.assertEqual(suite[1][0].get("message"), "expected satisfied, got violated")
        self.assertIn("P: a -> b", suite[1][0].text)
        self.assertIn("m.q:3:", suite[2][0].get("message"))
        self.assertEqual(suite[4][0].get("message"), "expected <=5, got <=0")

    def test_a_search_that_gives_up_does_not_pass(self):
        suite = self.suite("fischer", "-DN=12", "--without=all", "--memory=1M", "-qA[] not deadlock", status=3)
        self.assertEqual(suite.get("name"), "fischer N=12")
        self.assertEqual(suite.find("*/error").get("type"), "unknown")

    def test_names_stay_text_and_differ(self):
        model = self.write("a<&\"'\x01>.xta", LAMP)
        queries = self.write("m.q", '//@ name: </testcase>]]> & "é\uffff"\nE<> P.b\nE<> x < 1 && P.a\nE<> x < 1 && P.a\n')
        suite = self.suite(model.name, queries, status=0)
        self.assertEqual(suite.get("name"), "a<&\"'?>.xta")
        self.assertEqual(
            [case.get("name") for case in suite], ['</testcase>]]> & "é?"', "E<> x < 1 && P.a", "E<> x < 1 && P.a (3)"]
        )

    def test_a_broken_model_replaces_the_report_of_the_last_run(self):
        self.suite(self.write("m.xta", LAMP), "-qE<> P.b", status=0)
        (case,) = self.suite(self.write("m.xta", LAMP.replace("x > 2", "y > 2")), "-qE<> P.b", status=2)
        self.assertIn("unknown name 'y'", case.find("error").get("message"))

    def test_the_other_branch_of_a_script_is_skipped(self):
        script = """MODULE M { LOCAL n: DISCRETE(2); INITIAL STATE(A) = a AND n = 0; AUTOMATON A { STATE a { } } }
            REACHABILITY CHECK M { VAR r : REGION; COMMANDS r := REACH FROM INITIALREGION FORWARD;
              IF (EMPTY(r INTERSECT n = 0)) { IF (EMPTY(r INTERSECT n = 1)) { PRINT "none"; } } }"""
        suite = self.suite(self.write("m.cta", script), status=None)
        self.assertEqual(suite[1][0].tag, "skipped")

    def test_no_input_or_other_output_is_overwritten(self):
        for name, text in (("m.xta", LAMP), ("broken.xml", "not a model"), ("m.xml", "<nta></nta>")):
            self.write(name, text)
            done = self.zonestep("verify", name, "-qE<> true", "--junit", name, status=2)
            self.assertEqual((done.stdout, (self.folder / name).read_text()), ("", text))
        done = self.zonestep("verify", SOURCE / "models/fischer.xta", "--junit=out", "--trace=out", status=2)
        self.assertEqual(done.stderr.count("two options would write to 'out'"), 1)
