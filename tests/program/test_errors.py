"""An error is reported when a run reaches it, with that run, and not otherwise."""
from support import ProgramTest

ENGINES = ("auto", "forward", "backward")
BAD = "int a[2]; int[0, 2] i = 2; clock x;"


def one(declarations, body):
    return f"{declarations} process P() {{ {body} }} system P;"


def guarded(guard, invariant="x <= 9"):
    return one(BAD, f"state s {{ {invariant} }}, t; init s; trans s -> t {{ guard {guard}; }};")


class Errors(ProgramTest):
    def expect(self, model, query, verdict):
        path = self.write("m.xta", model)
        for engine in ENGINES:
            with self.subTest(query=query, engine=engine):
                words = "verify", path, "-q", query, "--engine", engine, "--trace", "run.json"
                (report,) = self.reports(*words, status=None)
                self.assertEqual(report.get("bound", report["verdict"]), verdict, report)
                if verdict == "error":
                    self.zonestep("replay", path, report["trace"], "--check")

    def test_or_skips_its_right_operand_where_a_clock_decides(self):
        self.expect(guarded("x <= 3 || a[i] > 0", "x <= 3"), "A[] i == 2", "satisfied")
        self.expect(guarded("x <= 3 || a[i] > 0"), "A[] i == 2", "error")
        self.expect(guarded("x > 2 || (x > 4 && a[i] > 0)"), "A[] P.t imply x > 2", "satisfied")
        self.expect(guarded("x > 4 || (x > 2 && a[i] > 0)"), "A[] i == 2", "error")

    def test_or_evaluates_its_left_operand_though_data_decide(self):
        self.expect(guarded("(x <= 3 && a[i] > 0) || i == 2"), "A[] i == 2", "error")
        self.expect(guarded("x <= a[i] || i == 2"), "A[] i == 2", "error")
        self.expect("bool yes(int n) { return n > 0; }" + guarded("x <= a[i] || yes(i)"), "A[] i == 2", "error")
        self.expect(guarded("(x > 9 && a[i] > 0) || i == 2"), "E<> P.t", "satisfied")
        self.expect(guarded("true", "(x <= 3 && i < 2 && x <= a[i]) || i == 2"), "E<> P.s && x > 9", "satisfied")

    def test_a_tightest_bound_reports_the_operand_that_fails(self):
        model = one("int[0, 2] i;", "state s, t; commit t; init s; trans s -> t { assign i = 2; };")
        self.expect(model, "EF (2 % (2 - i) < 2 and AF[<=?] false)", "error")

    def test_a_premise_that_a_clock_protects_gets_no_warning(self):
        path = self.write("m.xta", one(BAD + " clock y;", "state s; init s;"))
        for engine in ENGINES:
            query = "AG ((x > 0 || (y >= 1 imply a[i] == 0)) imply AF[<=1] true)"
            (report,) = self.reports("verify", path, "-q", query, "--engine", engine)
            self.assertEqual((report["verdict"], report.get("warnings", [])), ("satisfied", []))

    def test_a_step_that_fails_does_not_decide_a_liveness_query_about_deadlock(self):
        model = one(BAD, "state s, t { a[i] == 0 }; init s; trans s -> t { };")
        for query in ("E[] deadlock", "E[] not deadlock", "A<> deadlock", "P.s --> not deadlock"):
            self.expect(model, query, "error")

    def test_an_invariant_fails_only_where_it_is_entered_that_far(self):
        body = "state s, t {{ x <= 3 && a[i] == 0 }}; init s; trans s -> t {{ guard x > {}; }};"
        self.expect(one(BAD, body.format(3)), "A[] P.s", "satisfied")
        self.expect(one(BAD, body.format(2)), "A[] P.s", "error")

    def test_a_clock_protects_an_operand_deep_inside_a_query(self):
        model = one("int[0, 2] i = 2; clock x = 1;", "state s; init s; trans s -> s { assign x = 0; };")
        self.expect(model, "x > 0 and (x == 0 && 2 % (2 - i) == 1)", "violated")
        self.expect(model, "AG (x > 0 and (x == 0 && 2 % (2 - i) == 1))", "violated")

    def test_a_step_that_a_committed_location_forbids_is_no_error(self):
        model = """{} chan c[2]; broadcast chan all;
            process W() {{ state s, t; commit s; init s; trans s -> t {{ {} assign i = 0; }}; }}
            process S() {{ state s, t; init s; trans s -> t {{ {} }}; }}
            process R() {{ state s, t; init s; trans s -> t {{ sync c[0]?; }}, s -> t {{ sync all?; }}; }}
            system W, S, R;"""
        for sender in "sync c[i]!;", "guard a[i] == 0; sync c[0]!;", "guard a[i] == 0; sync all!;":
            self.expect(model.format(BAD, "", sender), "A[] W.t imply i == 0", "satisfied")
        self.expect(model.format(BAD, "sync c[0]?;", "sync c[i]!;"), "A[] W.t imply i == 0", "error")

    def test_an_atom_is_read_only_where_the_query_needs_it(self):
        model = one(BAD, "state s { x <= 2 }, t; init s; trans s -> t { guard x >= 1; assign i = 1; };")
        self.expect(model, "AG (i < 2 imply AF a[i] == 0)", "satisfied")
        self.expect(model, "AG (x > 2 imply EG a[i] == 0)", "satisfied")
        self.expect(model, "AG (x > 1 imply EG a[i] == 0)", "error")
        self.expect(model, "AF (x <= 2 or a[i] == 0)", "satisfied")
        self.expect(model, "A[] x < 3 or (x < 1 and a[2] == 0) or P.t", "satisfied")
        self.expect(model, "sup{P.t}: a[i]", "<=0")
        self.expect(model, "sup: a[i]", "error")

    def test_a_step_that_is_an_error_shows_neither_a_deadlock_nor_the_lack_of_one(self):
        for query in "E<> deadlock", "E<> not deadlock", "A[] deadlock", "sup{not deadlock}: x":
            self.expect(guarded("a[i] == 0", "true"), query, "error")

    def test_the_error_names_the_atom_that_was_needed(self):
        path = self.write("m.xta", guarded("true"))
        done = self.zonestep("verify", path, "-q", "AG ((i < 2 and EF a[i] == 0) or EF 1 / a[0] == 1)", status=2)
        self.assertIn("division of 1 by zero", done.stderr)

    def test_a_reference_leaves_other_variables_alone(self):
        declarations = """int low; int gap = 2; int high; clock x, y;
            void bump(int &n) { n++; } void pass_on(int &n) { bump(n); }"""
        body = """state s, t, u; init s; trans s -> t { guard x <= 3; assign pass_on(low), y = 0; },
            t -> u { guard x - y > gap; assign pass_on(high); };"""
        self.expect(one(declarations, body), "inf{P.u}: x", ">2")

    def test_a_difference_is_compared_with_a_variable_of_wide_range(self):
        body = """state s { x <= 5000 }, t { y <= 0 }, u; init s; trans s -> t { assign y = 0; },
            t -> s { guard gap < 7000; assign gap += 1000, x = 0; }, t -> u { guard x - y >= gap; };"""
        self.expect(one("int gap = 3000; clock x, y;", body), "sup{P.u}: gap", "<=5000")

    def test_a_guard_may_have_many_disjunctions(self):
        windows = "forall (k : int[0, 59]) (x < 10 * k || x > 10 * k + 5)"
        self.expect(guarded(windows, "x <= 595"), "inf{P.t}: x", ">5")
        overlapping = "forall (k : int[0, 59]) (x >= k || x <= 100 + k)"
        self.expect(guarded(overlapping), "E<> P.t", "satisfied")


class MetaVariables(ProgramTest):
    def discrete(self, model, *options):
        return self.reports("explore", self.write("m.xta", model), *options)[0]["discrete"]

    def verdicts(self, model, *queries):
        words = [word for query in queries for word in ("-q", query)]
        reports = self.reports("verify", self.write("m.xta", model), *words, "--trace", "run.json", status=None)
        self.assertEqual([report.get("warnings", []) for report in reports], [[]] * len(queries))
        return [report["verdict"] for report in reports]

    def test_a_counter_adds_no_states_until_it_is_asked_for(self):
        body = "state s { x <= 1 }; init s; trans s -> s { guard x == 1; assign x = 0, n++; };"
        model = one("meta int n; clock x;", body)
        self.assertEqual(self.discrete(model), 1)
        self.assertEqual(self.verdicts(model, "A[] P.s", "E<> n == 3", "E[] P.s"), ["satisfied"] * 3)

    def test_a_value_is_handed_over_within_a_step(self):
        model = """meta int[0, 9] box; chan c;
            process S() { state s; init s; trans s -> s { select v : int[0, 9]; sync c!; assign box = v; }; }
            process R() { bool odd; state s; init s; trans s -> s { sync c?; assign odd = box % 2; }; }
            system S, R;"""
        self.assertEqual(self.discrete(model), 2)
        self.assertEqual(self.discrete(model, "--without", "forgetting"), 10)

    def test_a_value_that_a_later_step_reads_is_kept(self):
        body = "state s, t, u; init s; trans s -> t { assign m = 4; }, t -> u { assign n = m; };"
        self.assertEqual(self.verdicts(one("meta int m; int n;", body), "A[] P.u imply n == 4"), ["satisfied"])

    def test_forgetting_causes_no_error(self):
        body = "state s, t; init s; trans s -> t { assign m++; }, t -> s { assign m--; };"
        self.assertEqual(self.verdicts(one("meta int[0, 1] m;", body), "A[] not deadlock"), ["satisfied"])
