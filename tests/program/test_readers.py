"""The four languages, and files as people save them."""
import json
import os
import xml.etree.ElementTree as xml

from support import MODELS, ProgramTest

DOORS = [MODELS / f"door.{extension}" for extension in ("xta", "xml", "d", "cta", "tck")]
PROCESS = "process P() { state a, b; init a; trans a -> b { %s }; } system P;"
TCHECKER = "system:s\nevent:e\nevent:f\nint:2:0:3:0:n\nclock:1:x\nclock:1:y\n"
RED = "process count = %d; global discrete v: 0..3; local clock x; global synchronizer e, f;\n"
RABBIT = "MODULE M { LOCAL x : CLOCK; v, w : DISCRETE(3); %s }"


class Languages(ProgramTest):
    def test_one_model_has_the_same_verdicts_in_all(self):
        answers = [
            [(report["verdict"], report.get("bound")) for report in self.reports("verify", door, MODELS / "door.q")]
            for door in DOORS
        ]
        self.assertEqual(answers, [answers[0]] * len(DOORS))
        self.assertEqual(len({self.reports("explore", door)[0]["discrete"] for door in DOORS}), 1)

    def test_a_model_runs_its_own_checks(self):
        self.assertIn("E<> inside == 2", self.zonestep("verify", MODELS / "door.xml").stdout)
        self.assertIn("satisfied", self.zonestep("verify", self.write("m.d", DOORS[2].read_text())).stdout)
        self.assertIn("Both.", self.zonestep("verify", self.write("m.cta", DOORS[3].read_text()), status=None).stdout)
        self.assertIn("No site commits", self.zonestep("verify", "t2pc.cta").stdout)

    def test_uppaal_features(self):
        self.assertEqual(len(self.reports("verify", MODELS / "features.xta", MODELS / "features.q")), 9)
        self.zonestep("verify", MODELS / "door.xml", "-q", "E<> First._id3")

    def holds(self, text, *queries):
        self.zonestep("verify", self.write("model", text), *(word for query in queries for word in ("-q", query)))

    def mistake(self, text):
        return self.zonestep("check", self.write("wrong", text), status=2).stderr

    def test_functions_on_whole_arrays_and_structs(self):
        declarations = (
            "typedef struct { int a; int b[2]; } pair_t; pair_t p = { 1, { 2, 3 } }, q; int n;\n"
            "pair_t flipped(pair_t v) { typedef int[0, 9] small_t; small_t kept; int blank[2];\n"
            "  blank[1] += v.a; kept = v.b[0]; v.b[0] = v.b[1]; v.b[1] = kept; v.a = blank[1]; return v; }\n"
            "int minus(int a, int b) { return a - b; }\n"
        )
        self.holds(
            declarations + PROCESS % "guard p != q; assign q = flipped(p), n = minus(minus(9, p.a), minus(p.b[1], 1));",
            "AF{fair P} P.b",
            "A[] P.b imply q.b[0] == 3 and q != p and flipped(q) == p and n == 6",
        )

    def test_a_variable_whose_range_lacks_zero_starts_at_its_lower_bound(self):
        model = "int[2, 5] n[2]; struct { int[-3, 3] a; int[-9, -7] b; } s; int f() { int[4, 6] k; return k; }\n"
        self.holds(model + PROCESS % "", "A[] n[1] == 2 and s.a == 0 and s.b == -9 and f() == 4")
        self.assertRegex(self.zonestep("check", "model").stderr, r"model:1:11: warning: .* starts at 2")
        self.assertIn("outside", self.mistake("int[2, 5] n = 0;" + PROCESS % ""))

    def test_newer_uppaal_syntax(self):
        model = "const int K = 1 + 2 * 3 ** 2; struct { int a; int b; } s = { a: 1, b: K };\n" + PROCESS % ""
        self.holds(model, "A[] s.b == 19 and (2 xor 0) and not (2 xor 1) and -2 ** 2 == 4")
        reports = self.reports("verify", self.write("m", model + "query { E<> P.b } query { sup{P.a}: s.a }"))
        self.assertEqual([report["query"] for report in reports], ["E<> P.b", "sup{P.a}: s.a"])
        self.assertIn("no field 'c'", self.mistake(model.replace("b: K", "c: K")))
        self.assertIn("32 bits", self.mistake(model.replace("3 ** 2", "3 ** 40")))

    def test_an_empty_range_is_a_mistake_only_where_it_is_used(self):
        model = "typedef int[5, 4] none_t; process Q(const none_t id) { state s; init s; }" + PROCESS % ""
        self.holds(model, "E<> P.b")
        self.assertIn("[5,4] is empty", self.mistake(model.replace("system P", "system P, Q")))
        self.assertIn("not in the system", self.zonestep("verify", "model", "-q", "E<> Q.s", status=2).stderr)

    def test_red_macros_intervals_and_limits(self):
        model = (
            "#define LATE x >= 2\nprocess count = 2: left, right; global discrete v: 0..3; local clock x;\n"
            "inline discrete twice(n) { n + n } inline boolean even { v % 2 == 0 }\n"
            "mode a (x <= 3) { when (LATE && P == left) may x = 0; v = twice(1) - v; when (P == right) may goto b; }\n"
            "mode b (true) { } initially a[1] && a[2] && x[1] == 0 && x[2] == 0 && v == 0; check zeno;"
        )
        self.holds(
            model,
            "forall always even",
            "forall eventually {[2, 3]} v == 2",
            "!(exists eventually {[0, 2)} v == 2)",
            "exists eventually {(7, oo)} v == 2",
            "forall often v == 2",
            "forall almost b[right]",
            "!(exists almost v == 0)",
            "exists often v == 0",
        )
        self.zonestep("verify", self.write("m.d", model))

    def test_rabbit_regions(self):
        model = RABBIT % (
            "INITIAL STATE(A) = s AND x = 0 AND v = 0 AND w = 0; AUTOMATON A { STATE s { "
            "TRANS { DO v' = 1; GOTO t; } } STATE t { } }"
        )
        check = (
            "REACHABILITY CHECK M { VAR all, low, odd : REGION; COMMANDS all := REACH FROM INITIALREGION FORWARD;\n"
            'low := v = 0; odd := v = 1; IF (EMPTY(all INTERSECT COMPLEMENT(low UNION odd))) { PRINT "covered";\n'
            'IF (EMPTY((all DIFFERENCE low) INTERSECT odd)) { PRINT "wrong"; } ELSE { PRINT "moved"; } }\n'
            'ELSE { PRINT "wrong"; } }'
        )
        text = self.zonestep("verify", self.write("m.cta", model + check), status=None).stdout
        self.assertRegex(text, r"(?s)covered.*moved")
        self.assertNotIn("wrong", text)

    def test_old_uppaal_syntax(self):
        self.holds(
            "const K 2; clock x; int n := 1;\nprocess P(const a, b; int m) { state s { x <= K }, t; init s;\n"
            "trans s -> t { guard x >= a, n == 1; assign m := b; }; }\nQ := P(1, 3, n); system Q;",
            "A<> n == 3",
            "A[] Q.t imply x >= 1",
        )

    def test_tchecker_features(self):
        self.holds(
            TCHECKER + "process:A\nlocation:A:a{initial: : committed:}\nlocation:A:b{labels: done}\n"
            "edge:A:a:b:e{do: local i = 0; while i < 2 do n[i] = (if i == 0 then 2 else 3); i = i + 1 end; x = 2 + y}\n"
            "edge:A:b:a:f{do: n[1] = n[1] + 1}\n"
            "process:B\nlocation:B:a{initial:}\nlocation:B:b{initial: : urgent:}\nedge:B:b:a:e\nsync:A@e:B@e?\n",
            "AF (done and B.a)",
            "A[] done imply n[0] == 2 and n[1] == 3 and x >= 2",
            "AG (done imply AG done)",
        )

    def test_tchecker_updates_run_in_the_order_of_the_sync(self):
        process = "process:P#\nlocation:P#:a{initial:}\nlocation:P#:b{labels: b#}\nedge:P#:a:b:e{do: n[#] = %d}\n"
        model = TCHECKER + "".join((process % (i + 1)).replace("n[#]", "n[0]").replace("#", str(i)) for i in range(2))
        self.holds(model + "sync:P0@e:P1@e\n", "A[] b0 imply n[0] == 2")
        self.holds(model + "sync:P1@e:P0@e\n", "A[] b0 imply n[0] == 1")

    def test_a_symmetric_trace_keeps_the_order_of_the_sync(self):
        process = (
            "process:P#\nlocation:P#:a{initial:}\nlocation:P#:b{}\nlocation:P#:c{}\nedge:P#:a:b:f\nedge:P#:b:c:e\n"
        )
        model = TCHECKER + "".join(process.replace("#", i) for i in "123") + "sync:P3@e?:P1@e?:P2@e?\n"
        (report,) = self.reports("verify", self.write("m", model), "-q", "E<> P1.c + P2.c + P3.c == 2", "--trace", "t")
        self.assertEqual((report["symmetry"], report["trace"]), (3, "t"))

    def test_red_synchronisation(self):
        self.holds(
            RED % 3 + "mode a (true) { when !e (true) may v = 1; goto z; } mode b (true) { when ?e@q !f (true) "
            "may v = q + 1; goto z; } mode c (true) { when ?f (true) may goto z; } mode z (true) { }\n"
            "initially a[1] && b[2] && c[3] && v == 0;",
            "forall always (z[1] => z[2] && z[3] && v == 2)",
            "exists eventually {< 1} z@(3)",
        )

    def test_red_leaves_open_what_initially_does_not_say(self):
        model = RED % 1 + (
            "mode a (x <= 5) { when (x >= 1) may if (v > 1) goto b; else v++1; } mode b (true) { }\n"
            "initially a[1] && v < 3;"
        )
        self.holds(
            model,
            "v < 3 && x[1] <= 5",
            "exists a[1] until {<= 1} b[1]",
            "forall assume { strong v >= 0; weak true; } eventually b[1]",
            "reset z forall eventually (z <= 5 && b[1])",
        )
        self.zonestep("verify", self.write("m.d", model), "-q", "v == 0", status=1)

    def test_rabbit_updates_are_simultaneous_and_strict_guards_are_flagged(self):
        model = RABBIT % (
            "INITIAL STATE(A) = s AND x = 0 AND v = 1 AND w = 2; AUTOMATON A { STATE s { "
            "TRANS { GUARD x > 1; DO v' = w AND w' = v; GOTO t; } } STATE t { } }"
        )
        self.holds(model, "E<> v == 2 and w == 1", "A[] v != w")
        self.assertIn("counts time in integers", self.zonestep("check", self.write("m.cta", model)).stderr)

    def test_cpachecker_dialect(self):
        model = (
            "MODULE ROOT M { LOCAL x : CLOCK; a = 2 : CONST; AUTOMATON A { STATE s { TRANS { GUARD x >= a; RESET x; "
            "GOTO t; } } STATE t(TARGET) { } } INITIAL s; }"
        )
        self.assertEqual(self.reports("explore", self.write("m.cta", model))[0]["discrete"], 2)

    def test_what_lies_outside_is_refused_by_name_and_position(self):
        for text, name in [
            (RED % 1 + "global dense r;", "dense"),
            (RABBIT % "a : ANALOG;", "hybrid"),
        ]:
            with self.subTest(name=name):
                done = self.zonestep("check", self.write("model", text), status=2)
                self.assertRegex(done.stderr, rf"model:\d+:\d+: unsupported: .*{name}")


class SavedFiles(ProgramTest):
    def test_encodings_line_ends_and_names(self):
        for door in DOORS:
            comment = {".xml": "<!-- café -->", ".tck": "# café"}.get(door.suffix, "// café")
            text = door.read_text() + comment
            expected = self.reports("explore", door)[0]["stored"]
            for name, content in [
                ("MODEL" + door.suffix.upper(), text.encode("utf-8-sig")),
                ("a model", text.encode("utf-16")),
                ("big", text.encode("utf-16-be")),
                ("latin.txt", text.encode("latin-1")),
                ("dos", text.replace("\n", "\r\n")),
                ("mac", text.replace("\n", "\r")),
                ("pasted", text.replace(" ", "\xa0")),
            ]:
                with self.subTest(door=door.name, name=name):
                    self.assertEqual(self.reports("explore", self.write(name, content))[0]["stored"], expected)

    def test_files_that_are_no_models(self):
        for content, cause in [
            (b"", "empty"),
            (b"\x7fELF\x02\x01\x01\0\0\0\0\0\xff\0\0", "text"),
            (b"<html></html>", "nta"),
        ]:
            self.assertIn(cause, self.zonestep("check", self.write("model", content), status=2).stderr)
        self.assertIn("directory", self.zonestep("check", self.folder, status=2).stderr)


class TextStaysText(ProgramTest):
    def test_control_characters_never_reach_the_terminal(self):
        text = "/* \x1b[2J\x07\x9b */ " + PROCESS % "guard %s;"
        error = self.zonestep("check", self.write("bad\x1b[1m.xta", text % "oops"), status=2).stderr
        queries = self.write("q.q", "//@ name: red\x1b[31m\nE<> /* \x1b[5m */ P.b\n")
        model = self.write("good\x1b[1m.xta", text % "/* \x1b */ true")
        shown = self.zonestep("verify", model, queries, "--show-trace").stdout
        shown += self.zonestep(model, queries, stdin="source\nautomaton\nwhy\ncheck\nqueries\nreplay\n").stdout
        self.assertNotRegex(error + shown, "[\x1b\x07\x9b]")

    def test_exports_are_escaped(self):
        name = 'a"&lt;b&amp;\\'
        model = self.write("m.xml", DOORS[1].read_text().replace('"id3"', f"'{name}'"))
        self.script("1", "export svg run.svg", "export dot model.dot", "save run.json", model=model)
        self.assertIn('_a"<b&\\', "".join(xml.parse(self.folder / "run.svg").getroot().itertext()))
        self.assertIn('_a\\"<b&amp;\\\\', (self.folder / "model.dot").read_text())
        self.assertEqual(json.loads((self.folder / "run.json").read_text())["steps"][0]["edges"][0]["to"], '_a"<b&\\')

    def test_xml_opens_no_other_file(self):
        os.mkfifo(self.folder / "trap")  # opening it would block
        text = DOORS[1].read_text()
        self.zonestep(
            "check", self.write("a.xml", text.replace("<nta>", '<!DOCTYPE nta SYSTEM "trap"><nta>')), timeout=60
        )
        entity = text.replace("<nta>", '<!DOCTYPE nta [<!ENTITY e SYSTEM "trap">]><nta>').replace(
            "clock t", "&e; clock t"
        )
        self.assertIn("entit", self.zonestep("check", self.write("b.xml", entity), status=2, timeout=60).stderr.lower())
