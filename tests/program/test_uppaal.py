"""The corners of UPPAAL's language, and what it has for other engines."""
from support import ProgramTest

XML = """<nta><declaration>%s</declaration><template><name>P</name>
<location id="a"><name>a</name><label kind="exponentialrate">1 : 4</label></location>
<location id="b"><name>b</name></location><location id="c"><name>c</name></location><branchpoint id="p"/><init ref="a"/>
<transition controllable="false"><source ref="a"/><target ref="p"/><label kind="assignment">n = 1</label></transition>
<transition><source ref="p"/><target ref="b"/><label kind="probability">n * 0.5</label></transition>
<transition><source ref="p"/><target ref="c"/><label kind="assignment">n += 2</label></transition>
</template><lsc><name>Chart</name><instance id="i"><name>P</name></instance></lsc>
<system>Scenario = Chart(); system P;</system><queries>%s</queries></nta>"""


def model(declarations="", labels="", invariant="", parameters="", system="system P;"):
    return (
        f"{declarations}\nprocess P({parameters}) {{ state a {invariant}, b; init a;\n"
        f"trans a -> b {{ {labels} }}; }}\n{system}\n"
    )


class UppaalTest(ProgramTest):
    def verify(self, text, *queries, status=0):
        words = [word for query in queries for word in ("-q", query)]
        return self.zonestep("verify", self.write("model", text), *words, status=status)

    def holds(self, text, *queries):
        self.assertNotIn("UPPAAL", self.verify(text, *queries).stderr)

    def ends_with(self, declarations, update, condition):
        self.holds(model(declarations, f"assign {update};"), f"E<> P.b and {condition}")


class OtherEngines(UppaalTest):
    def test_each_way_through_branch_points_is_one_step(self):
        text = """int n; process P() { state a { ; 2 : 5 }, b, c; branchpoint p, q; init a; trans
            a -u-> p { select i : int[1, 2]; assign n = i; }, p -> b { assign n *= 10; probability 0; },
            p -> q { probability 3; }, q -> c { select i : int[3, 4]; assign n = n * 10 + i; probability i; },
            q -> b { assign n = -n; }; } system P;"""
        self.holds(text, "A[] P.a == (n == 0)", "A[] P.b imply n == 10 or n == 20 or n == -1 or n == -2")
        self.assertEqual(self.reports("explore", "model")[0]["discrete"], 9)
        for value in (10, -2, 24):
            self.zonestep("verify", "model", "-q", f"E<> n == {value}", "--trace", "run.json")
            self.assertIn(str(value), self.script("load run.json", "print n", model="model"))

    def branching(self, first, *branches):
        edges = "".join(f", p -> {target} {{ {labels} }}" for target, labels in zip("bc", branches))
        return f"""int n, m, k[2]; clock x, y; chan go, stop, many[2]; urgent chan now; void set(int &v) {{ v = 1; }}
            process P() {{ state a, b, c; branchpoint p; init a; trans a -> p {{ {first} }}{edges}; }}
            process Q() {{ state a, b; init a; trans a -> b {{ sync go?; assign n *= 10; }}, a -> b {{ sync many[0]?; }},
                a -> b {{ sync now?; }}; }} system P, Q;"""

    def test_a_branch_may_synchronise(self):
        text = self.branching("assign n = 1;", "sync go!; assign n += 2;", "sync stop!;")
        self.holds(text, "E<> P.b and Q.b and n == 30", "A[] not P.c and P.a == Q.a")
        self.holds(self.branching("assign n = 1;", "sync many[m]!;", "sync many[m + 1]!;"), "E<> P.b", "A[] not P.c")
        self.holds(self.branching("", "sync now!;"), "A[] P.a imply x == 0")

    def test_a_branch_may_have_a_guard(self):
        text = self.branching("guard x < 5; assign y = 0, k[1] = 1;", "guard x > 2 and k[0] == 0;", "guard m == 1;")
        self.holds(text, "E<> P.b", "A[] not P.c", "A[] P.b imply x - y > 2 and x - y < 5")

    def test_a_branch_that_may_see_the_update_before_it_is_unsupported(self):
        for first, branch in [
            ("assign n = 1;", "guard n == 1;"),
            ("assign k[m] = 1;", "guard k[1] == 1;"),
            ("assign set(n);", "sync many[n]!;"),
            ("assign x = 0;", "guard y - x > 1;"),
            ("sync go!;", "sync many[0]!;"),
        ]:
            with self.subTest(first=first):
                self.assertIn("branch point", self.verify(self.branching(first, branch), "E<> P.c", status=3).stderr)

    def test_a_constant_of_unknown_value_stops_no_model_from_loading(self):
        text = model("const int size = fint(random(3)) + 1; const int twice = 2 * size; int cells[twice];")
        self.assertNotIn("UPPAAL", self.zonestep("check", self.write("model", text)).stderr)
        self.assertIn("random or external", self.verify(text, "E<> P.b", status=3).stderr)

    def test_annotations_in_xml(self):
        self.holds(XML % ("int n;", ""), "E<> P.b and n == 1", "E<> P.c and n == 3", "E[] P.a")

    def test_an_expectation_in_xml_decides_the_status(self):
        query = '<query><formula>%s</formula><expect outcome="%s"/></query>'
        for formula, outcome, status in [
            ("A[] P.a", "failure", 0),
            ("A[] P.a", "success", 1),
            ("A[] n != 2", "failure", 1),
            ("sup: n", "success", 0),
        ]:
            self.verify(XML % ("int n;", query % (formula, outcome)), status=status)

    def test_doubles_are_exact(self):
        declarations = (
            "const double half = 5E-1; double d[2] = { 1, M_PI }; struct { int i; double r; } s = { 1, 2.5 }, t; int n;"
            "double mean(double a, const double &b) { double total = a + b; return total * half; }"
            "void grow(double &r) { r = r ** 2; }"
        )
        update = "t = s, grow(t.r), d[s.i] = mean(1, t.r), n = fint(8 * sum (i : int[0, 1]) d[i])"
        self.ends_with(declarations, update, "n == 37 and t != s and d[1] > 3.6")

    def test_only_a_query_that_runs_into_a_missing_feature_is_unsupported(self):
        for declarations, labels in [
            ('import "lib.so" { int f(const string s); };', 'assign n = f("a");'),
            ("dynamic D(int k);", "assign spawn D(1);"),
            ("", "assign n = fint(random(3));"),
            ("clock x, y;", "guard x + y < 3;"),
            ("clock x; int late() { if (x > 2) return 1; return 0; }", "assign n = late();"),
            ("clock x; urgent broadcast chan c;", "guard x > 1; sync c!;"),
            ("chan c;", "sync c;"),
        ]:
            with self.subTest(labels=labels):
                text = model("int n;" + declarations, labels)
                done = self.verify(text, "E<> P.b", status=3)
                self.assertRegex(done.stdout + done.stderr, r"model:\d+:\d+")
                never = "guard n == 1 && " + labels[6:] if labels.startswith("guard") else "guard n == 1; " + labels
                self.holds(model("int n;" + declarations, never), "A[] P.a")

    def test_a_random_number_matters_only_when_it_decides(self):
        self.ends_with("double d = random(1); clock x;", "d = d + x * random_normal(0, 1)", "true")
        self.verify(model("int n = fint(random(5));"), "A[] n == 1", status=3)

    def test_declarations_that_change_no_verdict(self):
        system = "system P; IO P { c!, d[1]? } progress { n; } gantt { G: P.a -> 1; }"
        declarations = 'int n; broadcast chan c, d[2]; const string s = "a", t = "b"; process Empty() { }'
        self.holds(model(declarations, 'guard s != t && s == "a"; sync c!;', system=system), "E<> P.b")

    def test_updates_around_a_step_run_once(self):
        text = """int n; chan c; before_update { n = n * 10 + 1 } after_update { n = n * 10 + 4 }
            process S() { state a, b; init a; trans a -> b { sync c!; assign n = n * 10 + 2; }; }
            process R() { state a, b; init a; trans a -> b { sync c?; assign n = n * 10 + 3; }; } system R, S;"""
        self.holds(text, "E<> n == 1234")

    def test_hooks_set_the_initial_values(self):
        hooks = "int n; void __ON_BEGIN__() { n *= 3; } void __ON_CONSTRUCT__() { n = 2; } void __ON_END__() { n = 0; }"
        self.holds(model(hooks), "A[] n == 6")


class Language(UppaalTest):
    def test_clocks_in_structs(self):
        declarations = (
            "typedef struct { int n; clock c[2]; bool b; } job_t; clock first; job_t jobs[2]; int i = 1;"
            "void restart(job_t &job) { job.c[1] = 0; job.n++; }"
        )
        labels = "guard job.c[0] >= 2; assign restart(jobs[i]);"
        self.holds(
            model(declarations, labels, "{ jobs[i].c[1] <= 3 }", "job_t &job", "Q = P(jobs[0]); system Q;"),
            "A[] Q.b imply jobs[1].n == 1 and jobs[0].n == 0 and jobs[1].c[0] - jobs[1].c[1] >= 2",
            "A[] jobs[0].c[1] == first",
            "A<> Q.b",
        )

    def test_channels_in_structs(self):
        text = """struct { chan c; int n; chan d; } s[2];
            process S() { state a, b; init a; trans a -> b { sync s[1].d!; }; }
            process R() { state a, b; init a; trans a -> b { select i : int[0, 1]; sync s[i].d?; assign s[i].n = 1; },
            a -> a { sync s[1].c?; }; } system S, R;"""
        self.verify(text, "E<> s[1].n == 1", "A[] s[0].n == 0 and R.b == S.b")

    def test_clocks_start_at_their_initialisers(self):
        text = model("clock x[2] = { 1, 4 }, y; struct { int n; clock c; } s = { 7, 2 };")
        self.holds(text, "A[] x[1] - x[0] == 3 and s.c - y == 2 and s.n == 7")

    def test_operators_and_initialisers(self):
        self.ends_with("int n = 3;", "n = 2 ** n", "n == 8")
        self.ends_with("int a[2], i;", "++(++a[i++]), (i += 2) *= 2", "a[0] == 2 and a[1] == 0 and i == 6")
        self.ends_with("int g; void f(int &r) { int l; (l ? l : r) = 5; }", "f(g)", "g == 5")
        self.ends_with("struct { int a, b, c; } s = { b: 1, 2, a: 3 };", "s.a++", "s.a == 4 and s.b == 1 and s.c == 2")
        self.ends_with("int break, continue; void f() { break = 1; continue++; }", "f()", "break + continue == 2")
        self.ends_with("clock x, y; int n = 2;", "x = y = n", "x == 2 and y == 2")
        self.holds(model(), "A[] P.location == P.b")
        self.holds(model("broadcast chan c, d; bool b;", "sync b ? c : d!;"), "E<> P.b")

    def test_a_failed_assertion_is_an_error(self):
        declarations = "int n; void f(int k) { assert(k < 2); n = k; }"
        self.ends_with(declarations, "f(1)", "n == 1")
        self.assertIn("model:1:", self.verify(model(declarations, "assign f(2);"), "E<> P.b", status=2).stderr)

    def test_long_flat_chains(self):
        count = 5000
        cases = range(count)
        for name, body in [
            ("statements", "int r;" + "r += k / 4321;" * count + "return r - 679;"),
            ("else if", " else ".join(f"if (k == {i}) return {i};" for i in cases) + " else return -1;"),
            ("conditionals", "return " + "".join(f"k == {i} ? {i} : " for i in cases) + "-1;"),
            ("sum", "return k" + " + k - k" * count + ";"),
            ("and", "return k * (" + " && ".join(f"k != {i + count}" for i in cases) + ");"),
            ("or", "return k * (" + " || ".join(f"k == {i}" for i in cases) + ");"),
        ]:
            with self.subTest(name=name):
                self.ends_with(f"int n = 4321, m; int f(int k) {{ {body} }}", "m = f(n)", "m == 4321")
        self.ends_with("int n;", ", ".join(["n++"] * count), f"n == {count}")
        guard = " && ".join(f"x >= {i}" for i in cases)
        self.holds(model("clock x;", f"guard {guard};"), f"A[] P.b imply x >= {count - 1}", "E<> P.b")

    def test_the_whole_file_tells_the_version(self):
        old = model("int n;", "assign m := 4;", parameters="int m", system="Q := P(n); system Q;")
        self.holds(old, "E<> n == 4")
        self.holds(old.replace("assign", "guard m =< 0, 1 => m; assign"), "E<> n == 4")
        self.holds("const K 1; const L K; int do, sum;" + old, "E<> n == 4 and L == 1")
        mixed = "typedef int t;" + old.replace("assign", "guard m == 0, n == 0; assign")
        self.assertRegex(self.verify(mixed, "A[] n == 0").stderr, r"warning: UPPAAL .* comma")

    def test_what_uppaal_refuses_loads_with_a_warning(self):
        for text in [
            model("int n = ~1;"),
            model("int n; int m = n;"),
            model("int a[2] = { 1, 2, };"),
            model("void f() { for (int i = 0; i < 2; i++) ; }"),
            model("int f(int a) { while (true) return a; }"),
            model("int[0, 3] n; void f(int &r) { r = 1; }", "assign f(n);"),
            model("struct { int a, b; } s; struct { int b, a; } t;", "assign s = t;"),
            model("typedef scalar[2] s_t; s_t s;", "assign s = 1;"),
            model("clock x;", "guard x < 1 || x > 2;"),
            model("clock x;", "guard x != 1;"),
            model("int n;", "assign n = 1; guard n == 0;"),
            model("int a[2], i;", parameters="int &r", system="Q = P(a[i]); system Q;"),
            model("process Unused() { state s { missing < 1 }; init s; }"),
        ]:
            with self.subTest(text=text):
                self.assertRegex(self.verify(text, "E<> true").stderr, r"model:\d+:\d+: warning: UPPAAL refuses")

    def test_tchecker_has_none_of_the_keywords(self):
        self.holds(
            "system:s\nevent:e\nint:1:0:9:2:not\nint:1:0:9:3:and\nint:1:0:9:0:true\nprocess:P\n"
            "location:P:a{initial:}\nlocation:P:b{labels: done}\nedge:P:a:b:e{provided: not--and == 5 && true == 0}\n",
            "E<> done",
        )


class Comparisons(UppaalTest):
    def test_only_one_whose_value_is_dropped_has_no_effect(self):
        used = model("bool near(double d) { return d <= 1.5; }", "guard near(1.0);")
        self.assertEqual(self.verify(used, "E<> P.b").stderr, "")
        self.assertIn("no effect", self.verify(model("double d;", "assign d == 1.5;"), "E<> P.b").stderr)
