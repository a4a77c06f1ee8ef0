"""All the errors of a file in one pass, warnings of likely mistakes, and the words that explain a model."""
import json
import re

from support import MODELS, SOURCE, ProgramTest

REPORT = re.compile(r"^\S+:(\d+):(\d+): (error|unsupported|warning): (.*)\n.*\n.*\n  hint: \S", re.MULTILINE)


def one(declarations="", edges="s -> s { }", states="s", parameters=""):
    return f"{declarations}\nprocess P({parameters}) {{ state {states}; init s;\ntrans {edges}; }}\nsystem P;\n"


def changed(path, *pairs):
    text = path.read_text()
    for old, new in pairs:
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


class DiagnosticTest(ProgramTest):
    def told(self, model, *options, status):
        """The line, column and message of each report, all of which have a position and a hint."""
        self.write("m", model)
        text = self.zonestep("check", "m", *options, status=status).stderr
        found = [(int(line), int(column), message) for line, column, _, message in REPORT.findall(text)]
        self.assertEqual(len(found), len(re.findall(r"^m:", text, re.MULTILINE)), text)
        return found


class Errors(DiagnosticTest):
    def expect(self, model, *errors):
        """Each error is the text that it points at, and a part of its message."""
        found = self.told(model, status=2)
        self.assertEqual(len(found), len(errors), found)
        self.assertEqual(found, sorted(found))
        for (line, column, message), (place, words) in zip(found, errors):
            self.assertIn(words, message)
            self.assertEqual(model.split("\n")[line - 1][column - 1 :][: len(place) or None], place, message)

    def test_xta(self):
        model = """int a = nothing;
int b = 1
int c = ;
int f(int n) {
    n = n + ;
    for (n = 0; n < ; n++) { b = 1; }
    return missing;
}
process P(const int[0, 3] id) {
    clock x;
    state s { x <= }, t { x <= limit };
    init s;
    trans s -> t { guard x > > 1; sync b!; assign u = 1, v = 2; },
          t -> w { guard late; }
          t -> s { gaurd x > 1; };
}
system P, Q;
"""
        self.expect(
            model,
            ("nothing", "unknown name"),
            ("", "expected ';' at the end of this line"),
            (";", "expected an expression"),
            (";", "expected an expression"),
            ("; n++", "expected an expression"),
            ("missing", "unknown name"),
            ("}, t", "expected an expression"),
            ("limit", "unknown name"),
            ("> 1; sync", "expected an expression"),
            ("b!", "expected a channel"),
            ("u = 1", "unknown name"),
            ("v = 2", "unknown name"),
            ("w {", "has no location 'w'"),
            ("late", "unknown name"),
            ("t -> s", "expected ','"),
            ("gaurd", "expected 'select', 'guard'"),
            ("Q;", "unknown name"),
        )

    def test_a_failed_declaration_causes_no_more_errors(self):
        uses = "s -> s { guard a[1] > N && f(2) > 0; assign a[0] = 1; }"
        rest = "typedef int[0, N] t; t a[N]; int f(t n) { return n; }"
        self.expect(one("const int N = 2 +;\n" + rest, uses), (";", "expected an expression"))
        self.expect(one("const int N = M;\n" + rest, uses), ("M;", "unknown name"))
        self.expect(one("int f() { return 2 2; }\nint a[f()];"), ("2; }", "expected ';'"))
        self.expect(one("chan n; void f() { int n = m; n++; }"), ("m;", "unknown name"))
        self.expect(one("int n; /* never closed"), ("/*", "never closed"))
        self.expect(one("int größe;"), ("öße", "unexpected character"))

    def test_a_missing_brace_is_one_error(self):
        for old in "\n    }\n\n    state open", "void advance() {", "Gate() {", "x = 0; }":
            model = changed(SOURCE / "models/train-gate.xta", (old, re.sub("[{}]", "", old)))
            self.assertEqual(len(self.told(model, status=2)), 1, old)

    def test_a_template_is_told_once(self):
        model = "process P(const int[0, 2000] id) { int[1, 2] n = id + 3; state s; init s;\n"
        model += "trans s -> s { select i : int[0, 3]; guard no > i; }; } system P, Q;"
        self.expect(model, ("n = id", "P(0).n starts at 3"), ("no >", "unknown name"), ("Q;", "unknown name"))

    def test_a_template_that_an_error_keeps_out_of_the_system_is_still_read(self):
        template = "process P(int &n) { state s; init s; trans s -> s { guard k > n; }; }\n"
        self.expect(template + "A = P(m); system A;", ("k >", "unknown name"), ("m)", "unknown name"))
        self.expect(template + one().replace("P", "Q").replace("{ }", "{ guard m; }"), ("m;", "unknown name"))

    def test_xml(self):
        model = changed(
            MODELS / "door.xml",
            ("inside;", "inside = ;"),
            ("t &lt;= OPEN", "t &lt;= OPN"),
            ("push[i]?", "push[i?"),
            ('<target ref="id0"/>', '<target ref="id9"/>'),
            ("x &gt;= 1", "y &gt;= 1"),
        )
        self.expect(
            model,
            (";", "expected an expression"),
            ("OPN", "unknown name"),
            ("</label>", "the text ends"),
            ("<target", "no location 'id9'"),
            ("y &gt;", "unknown name"),
        )

    def test_tchecker(self):
        model = """system:s
event:e
clock:1:x
int:1:0:one:0:n
process:P
location:P:a{initial: : invariant: x <= }
location:P:b{invariant: y <= 1
edge:P:a:a:e{provided: n == 1 : do: m = 1}
edge:P:a:c:e
sync:P@f
"""
        self.expect(
            model,
            ("one", "expected a number"),
            (" }", "expected an expression"),
            ("{invariant", "never closed"),
            ("m = 1", "unknown name"),
            ("c:e", "unknown location"),
            ("f", "unknown event"),
        )

    def test_red(self):
        model = """process count = 2;
global discrete n : 0..;
local clock x;
mode a (x <= ) {
    when (n == 1) may x = ; goto b;
    when !e (true) may goto b;
    when (k == 1) may ;
    when (true) may goto c;
}
mode b (true) { }
initially a[1] && a[2] && z == 0 && n == 0;
"""
        self.expect(
            model,
            (";", "expected an expression"),
            (") {", "expected an expression"),
            ("; goto", "expected an expression"),
            ("e (true)", "unknown synchronizer"),
            ("k == 1", "unknown name"),
            ("c;", "unknown mode"),
            ("z == 0", "unknown name"),
        )

    def test_rabbit(self):
        model = """MODULE M {
    LOCAL x : CLOCK; n : DISCRET;
    INITIAL STATE(A) = a AND n = 0;
    AUTOMATON A {
        STATE a { INV x <= ; TRANS { GUARD y >= 1; GOTO a; } }
        STATE b { TRANS { GUARD n = 1; GOTO c; } TRANS { DO x' = ; GOTO a; } }
    }
}
MODULE ROOT Top { INST one FROM M; INST two FROM M; INST three FROM N; }
"""
        self.expect(
            model,
            ("DISCRET", "expected CLOCK"),
            ("; TRANS", "expected an expression"),
            ("y >=", "unknown name"),
            ("c; }", "has no state 'c'"),
            ("; GOTO a", "expected an expression"),
            ("N; }", "no module 'N'"),
        )

    def test_the_first_twenty_in_the_file_are_kept(self):
        model = "".join(f"int a{i} = no{i};\n" for i in range(15)) + "".join(f"int b{i} = ;\n" for i in range(15))
        self.assertEqual([line for line, _, _ in self.told(one(model), status=2)], list(range(1, 21)))
        self.assertIn("there are more errors", self.zonestep("check", "m", status=2).stderr)

    def test_every_command_prints_them_and_json_has_the_first(self):
        model = one("int a = x;\nint b = ;")
        self.write("m", model)
        for command in "verify", "explore", "sanity", "check":
            done = self.zonestep(command, "m", "--json", status=2)
            self.assertEqual(re.findall(r"^m:(\d+):", done.stderr, re.MULTILINE), ["1", "2"])
            self.assertEqual(json.loads(done.stdout)["message"], "m:1:9: unknown name 'x'")
        self.assertEqual(self.zonestep("check", "/dev/stdin", stdin=model, status=2).stderr.count("error:"), 2)

    def test_check_reports_each_bad_query(self):
        self.write("m", one())
        self.write("q.q", "E<> P.t\nE<> P.s\nA[] (\nE<> n > 1\n")
        text = self.zonestep("check", "m", "q.q", status=2).stderr
        self.assertEqual(re.findall(r"^q.q:(\d+):\d+: error", text, re.MULTILINE), ["1", "3", "4"])


class Warnings(DiagnosticTest):
    def expect(self, model, *messages):
        self.assertEqual([message for _, _, message in self.told(model, status=0)], list(messages))

    def test_channels(self):
        edges = "s -> s { sync a[id]!; }, s -> s { sync b?; }, s -> s { sync all!; }"
        self.expect(
            one("chan a[3], b, c; broadcast chan all;", edges, parameters="const int[0, 2] id"),
            "nobody receives on the channel 'a'",
            "nobody sends on the channel 'b'",
            "nobody sends or receives on the channel 'c'",
        )
        self.expect(one("const bool ON = false; chan c[2];", "s -> s { guard ON; sync c[0]!; }, s -> s { sync c[1]?; }"))

    def test_clocks(self):
        self.expect(
            one("clock x, y, z[2], w; int n;", "s -> s { guard y > 1; assign x = 0, z[n] = 0, y = w; }"),
            "the model never reads the clock 'x'",
            "the model never reads the clock 'z'",
        )
        passed = "clock x, y; process P(clock &a, clock &b) { state s { b <= 1 }; init s; trans s -> s { assign a = 0; }; }"
        self.expect(passed + "A = P(x, y); system A;", "the model never reads the clock 'x'")

    def test_variables(self):
        self.expect(
            one("int idle, set; int f(int unread) { int local; return 1; }", "s -> s { assign set = f(1); }"),
            "the model never uses the variable 'idle'",
            "the model never uses the variable 'local'",
        )
        self.expect(one("const int N = 0; int a, b;", "s -> s { guard N > 0 && a > 0 && forall (i : int[1, N]) b > i; }"))
        self.expect(one("int n; process Spare() { state s { n > 0 }; init s; }"))

    def test_what_a_query_reads_is_used(self):
        self.write("m.q", "E<> time > 3 && n == 0\n")
        self.expect(one("clock time; int n, k;"), "the model never uses the variable 'k'")

    def test_guards(self):
        never = "this edge can never fire: its guard contradicts the invariant of its "
        edges = "s -> t { guard x > 3; }, s -> t { guard x >= 3; }, s -> t { guard x >= 3; assign reset(); }"
        states = "s { x <= 3 }, t { x < 3 }"
        self.expect(one("clock x; void reset() { x = 0; }", edges, states), never + "source 's'", never + "target 't'")

    def test_a_guard_that_can_hold_somewhere_is_left_alone(self):
        self.expect(one("clock x;", "s -> s { guard x > id; }", "s { x <= 1 }", "const int[0, 3] id"))
        partner = "clock x; chan c; process Q() { state s; init s; trans s -> s { sync c?; assign x = 0; }; }"
        self.expect(one(partner, "s -> t { guard x > 3; sync c!; }", "s, t { x <= 1 }").replace("system P", "system P, Q"))

    def test_locations(self):
        self.expect(
            one("", "s -> t { guard id > 5; }, u -> u { }, u -> s { }", "s, t, u", "const int[0, 3] id"),
            "the location 'u' has no way in: it is not initial, and no edge leads to it from another",
        )

    def test_functions(self):
        self.expect(
            one("int f(int n) { if (n > 0) return 1; }\nint g(int n) { if (n > 0) return; return 1; }"),
            "a path through 'f' ends without returning a value",
            "'g' returns no value here",
        )
        self.expect(one("int f(int n) { if (n > 0) return 1; else return 2; }"))

    def test_assignment_for_comparison(self):
        self.expect(
            one("int n; bool f() { if (n = 1) n == 2; while ((n = 0)) { } if (n := 1) { } return n = 3; }"),
            "this condition assigns to 'n'",
            "this has no effect",
            "this condition assigns to 'n'",
        )

    def test_other_languages(self):
        self.expect(
            "process count = 2; local clock x, y; global synchronizer e;\n"
            "mode a (x <= 1) { when !e (x > 2) may y = 0; }\n"
            "initially forall i : 1..2, (a[i] && x[i] == 0 && y[i] == 0);",
            "the model never reads the clock 'y'",
            "nobody receives on the synchronizer 'e'",
            "this edge can never fire: its guard contradicts the invariant of its source 'a'",
        )
        self.expect(
            "system:s\nint:1:0:1:0:n\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b\n",
            "the model never uses the variable 'n'",
            "the location 'b' has no way in: it is not initial, and no edge leads to it from another",
        )

    def test_only_check_and_the_simulator_give_them(self):
        self.write("m", one("int n;"))
        self.assertEqual(self.reports("check", "m")[0]["warnings"], ["m:1:5: the model never uses the variable 'n'"])
        self.assertIn("never uses the variable 'n'", self.script("processes", model="m"))
        self.assertEqual(self.zonestep("verify", "m", "-q", "E<> P.s").stderr, "")

    def test_the_bundled_models_have_none(self):
        variants = [[path] for path in (SOURCE / "models").iterdir()]
        variants += [[name, f"-DN={n}"] for name in ("t2pc", "fischer", "csmacd", "fddi", "train-gate") for n in (1, 4)]
        variants += [["t2pc", "-DCRASHES=false", "-DLATE_ACKS=false"], ["t2pc", "-DLATE_VOTES=true"]]
        for words in variants:
            warnings = self.reports("check", *words)[0]["warnings"]
            self.assertEqual([text for text in warnings if "Rabbit counts time in integers" not in text], [], words)


class Words(ProgramTest):
    def test_the_source_of_an_xml_model_is_readable(self):
        model = changed(
            MODELS / "door.xml",
            ("<name>shut</name>", '<name>shut</name><label kind="comments">Nobody is in</label><urgent/>'),
            ("t &gt;= 3", "t &gt;= 3 // long enough"),
        )
        text = self.script("source", model=self.write("m.xml", model))
        self.assert_has(
            text,
            "Source (line 26)",
            "   3 const int OPEN = 5;",
            "   9         // Nobody is in\n   9         shut,\n  10         open { t <= OPEN };\n         urgent shut;",
            "  18             guard t >= 3; // long enough",
            "  22 process User(const int i, clock &x) {",
            "▶ 26         away -> _id3 { sync push[i]!; assign x = 0, inside++; },",
            "  39 system Door, First, Second;",
        )
        self.assertEqual((text.count("▶"), text.count("<label")), (1, 0))

    def test_why_follows_a_channel_index_that_varies(self):
        model = """chan go[2]; int[0, 2] head = 1; int front() { return head; }
            process Gate() { state a, b; init a; trans a -> b { sync go[front()]!; }, b -> a { assign head = 0; },
                a -> a { assign head = 2; }; }
            process Train(const int[0, 1] id) { state s, t; init s; trans s -> t { sync go[id]?; }; }
            system Gate, Train;"""
        text = self.script("why Train(0)", model=self.write("m.xta", model))
        self.assertIn("no partner for go[0]: in Gate, go[front()]! is on go[1] now (head = 1)", text)
        text = self.script("why Train(0)", model=self.write("m.xta", model.replace("init a", "init b")))
        self.assertIn("no partner for go[0]: Gate is in b, not a", text)

    def test_a_value_that_is_only_initial_has_its_name(self):
        declarations = """const int IDLE = 0, BUSY = 1; int a;
            const int OFF = 0;

            const int ON = 1; int b = OFF;
            const int DELAY = 0;
            const int LIMIT = 1; int c;"""
        model = self.write("m.xta", one(declarations, "s -> s { assign a = BUSY, b = ON, c = LIMIT; }"))
        self.assertRegex(self.script("variables", model=model), r"a\W+IDLE\s+b\W+OFF\s+c\W+0")
        self.assertRegex(self.script("print vote[0]"), r"vote\[0\]: UNDEFINED")

    def test_sanity_says_what_it_found(self):
        self.write("m", one("", "s -> t { }", "s, t"))
        lines = self.zonestep("sanity", "m", status=1).stdout.splitlines()
        self.assertEqual(
            [" ".join(line.split()) for line in lines[:4]],
            ["ok no timelock", "problem a deadlock was found", "nothing can move in P.t", "ok no Zeno loop"],
        )
        report = self.reports("sanity", "m", status=1)[1]
        self.assertEqual((report["name"], report["verdict"]), ("deadlock", "violated"))

    def test_queries_keep_their_comments(self):
        model = self.write("m.xta", one())
        self.write("m.q", "// About the file\n\nE<> true\n/* First\n * line */\n//@ name: n\nE<> P.s // aside\nA[] true\n")
        text = self.script("queries", model=model)
        self.assertIn("First line", text)
        self.assertNotRegex(text, "About the file|aside|name:")
