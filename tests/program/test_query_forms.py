"""Query files, expectations, the kinds of query that are refused, and what a query means for a TChecker model."""
from support import ProgramTest

MODEL = """clock x; bool goal, check; int control, under, W, Pr[2];
process P() { state a { x <= 4 }, b, c; init a; trans a -> b { assign goal = true; }; }
system P;
"""


class QueryTest(ProgramTest):
    def verdicts(self, model, *queries):
        words = [word for query in queries for word in ("-q", query)]
        reports = self.reports("verify", self.write("model", model), *words, "--trace", "t.json", status=None)
        return [report.get("bound", report["verdict"]) for report in reports]

    def run_file(self, text, status, model=MODEL):
        return self.reports("verify", self.write("model", model), self.write("m.q", text), status=status)


class QueryFiles(QueryTest):
    def test_expect_comments_decide_the_status(self):
        for comment, status in [("F", 0), ("unsat,2s,10MB", 0), ("1s,False", 0), ("T", 1), ("MF", 1), ("", 1)]:
            with self.subTest(comment=comment):
                self.run_file(f"E<> P.b\nE<> P.c\n\n/* a note\n EXPECT:{comment} */\nE<> P.a\n", status)
        self.run_file("E<> P.b\n/*EXPECT:F*/", 1)

    def test_an_expect_comment_is_about_an_earlier_line(self):
        reports = self.run_file("/* EXPECT:F */\nE<> P.c\nE<> P.b /* EXPECT:F */\n// EXPECT:F\n", 0)
        self.assertEqual([report.get("expected") for report in reports], ["violated", None])

    def test_a_bound_counts_as_satisfied(self):
        self.run_file("sup{P.a}: x\n/* EXPECT:T */", 0)
        self.run_file("sup{P.a}: x\n/* EXPECT:F */", 1)
        self.run_file("//@ expect: <4\nsup{P.a}: x\n", 1)

    def test_the_words_of_red_are_plain_names_elsewhere(self):
        self.assertEqual(len(self.run_file("goal and P.b --> P.b\ncheck || P.c --> P.c\nE<> goal;\n", 0)), 3)

    def test_each_other_kind_is_refused_on_its_own(self):
        kinds = {
            "probability": ["Pmax P.b"],
            "MITL": ["Pr[<=9](<>[1,2] P.b)"],
            "learning": ["minE(x)[<=9] {} -> {x} : <> P.b", "maxPr[<=9] : <> P.b"],
            "game": ["control: A<> P.b", "control_t*(2,1): A<> P.b", "E<> control: A[] P.a", "{P.a} control: A[] P.a"],
            "weak until": ["A[P.a W P.b]"],
            "strategies": ["strategy S = control: A<> P.b", 'saveStrategy("a//b/*", S)', 'loadStrategy {} -> {} ("s")'],
            "under": ["A[] P.a under S", "sup: x under S", "P.a --> P.b under S", "Pr[<=9](<> P.b) under S"],
            "scenario": ["sat: Chart"],
            "refinement": ["refinement: (P || P) <= P"],
            "specifications": ["consistency: P", "specification: P", "implementation: P", "local-consistency: P"],
        }
        rows = [(feature, query) for feature, queries in kinds.items() for query in queries]
        *reports, last = self.run_file("".join(f"{query}\n" for _, query in rows) + "E<> P.b\n", 3)
        self.assertEqual((len(reports), last["verdict"]), (len(rows), "satisfied"))
        for line, ((feature, query), report) in enumerate(zip(rows, reports), 1):
            with self.subTest(query=query):
                self.assertEqual(report["verdict"], "unsupported")
                self.assert_has(report["message"], f"m.q:{line}:", feature)

    def test_measuring_queries_are_read(self):
        model = self.write("model", "clock c[2]; int[0,1] v; int bounds;\n" + MODEL)
        for query in ["bounds: x, v", "bounds{P.b}: c[v]", "sup: c[1 - v]", "bounds == 0 --> P.b"]:
            self.assertNotIn("error", self.zonestep("check", model, "-q", query, status=0).stderr)
        self.assertIn("temporal", self.zonestep("check", model, "-q", "bounds{EF P.b}: x").stderr)

    def test_their_words_stay_usable_as_names(self):
        queries = ["E<> control == 0", "Pr[1] == 0 --> true", "E[under == 0 U goal]", "A[W == 0 U not W]"]
        self.assertEqual(self.verdicts(MODEL, *queries), ["satisfied"] * 4)


def labelled(reached, unreached="never", more=""):
    return (
        f"system:s\nevent:e\n{more}process:P\nlocation:P:a{{initial:}}\nlocation:P:b{{labels:{reached}}}\n"
        f"location:P:c{{labels:{unreached}}}\nedge:P:a:b:e\nedge:P:b:a:e\n"
    )


class TCheckerQueries(QueryTest):
    def test_any_label_can_be_asked_for(self):
        words = "deadlock true false TRUE not and or imply xor forall exists sum reset A E U AG EF sup Pr under control"
        for label in [*words.split(), "0", "1", "007", "cs-1", "cs[2]", "not.yet", "2nd"]:
            with self.subTest(label=label):
                queries = [f"E<> {label}", f"A[] not {label}", f"EF ({label} and P.b)", f'E<> "{label}"']
                self.assertEqual(
                    self.verdicts(labelled(label), *queries), ["satisfied", "violated", "satisfied", "satisfied"]
                )
                self.assertEqual(
                    self.verdicts(labelled("b", label), *queries), ["violated", "satisfied", "violated", "violated"]
                )

    def test_keywords_and_numerals_keep_their_other_uses(self):
        model = labelled("and,not,0", more="int:2:0:1:0:true\n")
        queries = ["E<> and and not", "A[] true[0] == 0", "E<> not 0", "E<> 0 and not not", "A[] not deadlock"]
        self.assertEqual(self.verdicts(model, *queries), ["satisfied"] * 3 + ["violated", "satisfied"])

    def test_a_name_that_hides_a_keyword_draws_a_warning(self):
        model = self.write("m.tck", labelled("deadlock"))
        bare, quoted = self.reports("verify", model, "-q", "E<> deadlock", "-q", 'E<> "deadlock"')
        self.assertIn("model's name", bare["warnings"][0])
        self.assertNotIn("warnings", quoted)

    def test_quotes_reach_a_label_that_a_variable_hides(self):
        model = labelled("v", more="int:1:0:1:0:v\n")
        self.assertEqual(self.verdicts(model, "E<> v", 'E<> "v"', 'E<> "w"'), ["violated", "satisfied", "error"])

    def test_some_initial_state_is_enough(self):
        model = labelled("goal") + "location:P:far{initial:}\n"
        expected = {
            "E<> goal": "satisfied",
            "(E<> goal)": "satisfied",
            "A[] not goal": "violated",
            "not E<> goal": "violated",
            "EF goal": "violated",
            "E<> never": "violated",
            "E[] P.far": "satisfied",
            "A<> not P.far": "violated",
            "EG P.far": "violated",
            "E[] goal": "violated",
        }
        self.assertEqual(dict(zip(expected, self.verdicts(model, *expected))), expected)
        self.zonestep("replay", "model", "t.json", "--check")

    def test_a_local_may_start_with_a_dollar(self):
        model = labelled("b", more="int:1:0:3:0:i\n") + "edge:P:a:c:e{do:local $t=2; i=$t+1}\n"
        self.assertEqual(self.verdicts(model, "E<> never and i == 3"), ["satisfied"])

    def test_an_assignment_out_of_range_disables_the_step(self):
        model = labelled("b", more="int:1:0:1:0:i\n") + "edge:P:a:c:e{do:i=2}\n"
        self.assertEqual(self.verdicts(model, "E<> never"), ["violated"])
