"""verify --certificate, and certify. The checker's own tests are in tests/unit/certify."""
import json
import os

from support import MODELS, SOURCE, ProgramTest

EXCLUSION = "A[] not (P(1).critical and P(2).critical)"
FISCHER = (SOURCE / "models" / "fischer.xta").read_text()


class Certificates(ProgramTest):
    def certified(self, model, *words, status=0):
        """The names of the queries that get a certificate, each of which is then checked."""
        reports = self.reports("verify", model, *words, "--certificate", "proof.zsc", status=status)
        for report in reports:
            if "certificate" in report:
                [check] = self.reports("certify", model, report["certificate"])
                self.assertEqual((check["verdict"], check["claim"]), ("certified", report["verdict"]))
        return [report.get("name", report["query"]) for report in reports if "certificate" in report]

    def proof(self, *words):
        self.zonestep("verify", "fischer", "-q", EXCLUSION, *words, "--certificate", "proof.zsc")
        return (self.folder / "proof.zsc").read_bytes()

    def test_all_true_properties_of_t2pc(self):
        true = ["Spec 1", "Spec 2(a)", "Spec 3", "Spec 4", "Spec 5", "Spec 6"]
        self.assertEqual(self.certified("t2pc", "-DN=3"), true)
        self.assert_has(self.zonestep("certify", "t2pc", "proof-4.zsc").stdout, "with N=3", "ranking", "symmetry of 3")
        self.assertEqual(self.certified("t2pc", "-DN=3", "--without", "symmetry"), true)
        self.assertNotIn("symmetry", self.zonestep("certify", "t2pc", "proof-4.zsc").stdout)

    def test_every_language(self):
        for language in "xta", "xml", "d", "cta", "tck":
            names = self.certified(MODELS / f"door.{language}", MODELS / "door.q")
            self.assertEqual(len(names), 5, names)
            self.assertIn("EF[<3] inside == 2", names)

    def test_a_large_symmetric_model(self):
        self.assertEqual(self.certified("fischer", "-DN=20", "-qMutual exclusion"), ["Mutual exclusion"])
        self.assertLess((self.folder / "proof.zsc").stat().st_size, 10000)

    def test_a_stopwatch(self):
        model = self.write("m.xta", """clock t, w; process P() { state run { t <= 2 }, held { t <= 5 && w' == 0 };
            init run; trans run -> held { }; } system P;""")
        self.assertEqual(self.certified(model, "-qA[] w <= 2"), ["A[] w <= 2"])

    def test_fairness(self):
        model = self.write("m.xta", "clock x; process P() { state a, b; init a; trans a -> b { guard x >= 1; }; } system P;")
        queries = ["AF{fair P} P.b", "A{fair all}[P.a U P.b]", "AF{often P.b or x < 3} P.b"]
        self.assertEqual(self.certified(model, *(f"-q{query}" for query in queries)), queries)

    def test_a_copy_of_a_real_value_is_not_followed(self):
        text = "clock x, y; process P() { state a, b; urgent a, b; init a; trans a -> b { assign x = 0, %s y = x; }; } system P;"
        self.assertEqual(len(self.certified(self.write("m.xta", text % ""), "-qA[] P.b imply y == 0")), 1)
        self.zonestep("certify", self.write("real.xta", text % "x = 1.5,"), "proof.zsc", status=1)

    def test_a_verdict_that_a_run_shows_has_none(self):
        done = self.zonestep("verify", "fischer", "-qE<> P(1).critical", "-qsup: lock", "--certificate", "proof.zsc")
        self.assert_has(done.stdout, "no certificate: this verdict says that some run", "no certificate: only a query")
        self.assertEqual(os.listdir(self.folder), [])
        self.proof()
        done = self.zonestep("verify", "fischer", "-qE<> P(1).critical", "--certificate", "proof.zsc")
        self.assert_has(done.stdout, "proof.zsc is left as it was")

    def test_a_missing_certificate_is_undecided(self):
        model = self.write("m.xta", "process P() { state a, b; init a; trans a -> b { }; } system P;")
        [report] = self.reports("verify", model, "-qAF{finally P.b} P.b", "--certificate", "proof.zsc", status=3)
        self.assertEqual(report["verdict"], "satisfied")
        self.assertIn("never responds", report["no_certificate"])

    def test_the_first_line_names_model_constants_and_query(self):
        header = json.loads(self.proof("-DN=3").split(b"\n")[0])
        self.assertEqual((header["version"], header["query"], header["verdict"]), (1, EXCLUSION, "satisfied"))
        self.assertEqual((header["model"]["constants"]["N"], header["model"]["overridden"]), (3, ["N"]))

    def test_version_1_still_checks(self):
        for name, model in ("door", MODELS / "door.xta"), ("csmacd", "csmacd"):
            done = self.zonestep("certify", model, SOURCE / "tests" / "traces" / f"{name}-version-1.zsc")
            self.assert_has(done.stdout, "certified")

    def test_cut_and_altered_files(self):
        whole = self.proof("-DN=2")
        for length in 0, 5, 60, whole.index(b"\n") + 1, len(whole) - 9, len(whole) - 1:
            error = self.zonestep("certify", "fischer", self.write("cut.zsc", whole[:length]), status=2).stderr
            self.assert_has(error, "cut.zsc", "cut short" if length else "is empty", "hint")
        for at in *range(40, len(whole), 23), len(whole) - 1:
            altered = whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]
            error = self.zonestep("certify", "fischer", self.write("altered.zsc", altered), status=2).stderr
            self.assertRegex(error, "has been altered|has been cut short|has version 0")
        for text, reason in (
            (whole + b"\n", "altered"),
            (whole.replace(b'"version": 1', b'"version": 2'), "version 2"),
            (whole.replace(b'"query": "', b'"query": "//\\n'), "one plain line"),
            (FISCHER, "not a certificate"),
        ):
            self.assert_has(self.zonestep("certify", "fischer", self.write("other.zsc", text), status=2).stderr, reason)

    def test_other_models(self):
        self.proof("-DN=3")
        for model in "csmacd", MODELS / "door.tck":
            self.assert_has(self.zonestep("certify", model, "proof.zsc", status=1).stdout, "rejected", "another text")
        self.assert_has(self.zonestep("certify", "fischer", "proof.zsc", "-DN=2", status=1).stdout, "not fit")
        self.zonestep("certify", self.write("commented.xta", "// The same.\n" + FISCHER), "proof.zsc")
        self.zonestep("certify", self.write("faulty.xta", FISCHER + "}"), "proof.zsc", status=2)

    def test_a_guard_that_breaks_the_property(self):
        self.proof()
        broken = self.write("broken.xta", FISCHER.replace("x > ", "x >= "))
        self.zonestep("verify", broken, "-q", EXCLUSION, status=1)
        [report] = self.reports("certify", broken, "proof.zsc", status=1)
        self.assertEqual(report["verdict"], "rejected")
        self.assert_has(" ".join(report["findings"]), "not listed", "the check failed at P(1).")

    def test_limits(self):
        self.zonestep("verify", "t2pc", "-DN=4", "-qSpec 1", "--certificate", "proof.zsc")
        [report] = self.reports("certify", "t2pc", "proof.zsc", "--memory", "300K", status=3)
        self.assertEqual(report["verdict"], "unknown")

    def test_it_replaces_only_a_certificate(self):
        model = self.write("m.xta", FISCHER)
        self.zonestep("verify", model, "-q", EXCLUSION, "--certificate", model, status=2)
        self.zonestep("verify", model, "-q", EXCLUSION, "--certificate", "both", "--trace", "both", status=2)
        self.assertEqual(model.read_text(), FISCHER)
        self.assertNotEqual(self.proof("-DN=2"), self.proof("-DN=3"))
        done = self.zonestep("verify", model, "-q", EXCLUSION, "--certificate", "/dev/full", status=2)
        self.assert_has(done.stdout, "satisfied")
