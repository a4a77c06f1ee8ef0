"""Past a limit there is an error that names it, also with little address space."""
import resource

from support import SANITIZED, ProgramTest


def model(declarations="", edge="", parameters=""):
    return f"{declarations}\nprocess P({parameters}) {{ state a, b; init a; trans a -> b {{ {edge} }}; }}\nsystem P;"


def cap_address_space():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


CALLS = "int n = 1; int f0() { return n; }\n" + "".join(
    f"int f{i + 1}() {{ return f{i}() & f{i}(); }}\n" for i in range(40)
)
MODULES = "MODULE M0 { LOCAL v : DISCRETE(2); }\n" + "".join(
    f"MODULE M{i + 1} {{ INST a FROM M{i} INST b FROM M{i} }}\n" for i in range(40)
)

TOO_MUCH = {
    "brackets": model(edge="guard " + "(" * 100000 + "true" + ")" * 100000 + ";"),
    "blocks": model("void f() " + "{" * 100000 + "}" * 100000),
    "a chain of operators": model("int n;", "guard " + " == ".join(["n"] * 100000) + ";"),
    "dimensions": model("int a" + "[1]" * 100000 + ";"),
    "nested types": model(
        "typedef int t0;" + "".join(f"typedef t{i} t{i + 1}[1];" for i in range(50000)) + "t50000 v;"
    ),
    "nested structs": model(
        "typedef int t0;" + "".join(f"typedef struct {{ t{i} f; }} t{i + 1};" for i in range(50000)) + "t50000 v;"
    ),
    "a chain of calls": model(
        "clock x; void f0() { x = 0; }" + "".join(f"void f{i + 1}() {{ f{i}(); }}" for i in range(200000)),
        "assign f200000();",
    ),
    "processes": model(parameters="const int[1, 30000] id"),
    "clocks": model("clock x[30000];"),
    "channels": model("chan c[30000][30000];"),
    "an array": model("int a[30000][30000];"),
    "a selection": model(edge="select i : int[0, 30000], j : int[0, 30000];"),
    "a quantifier": model("int n;", "guard forall (i : int[0, 30000]) forall (j : int[0, 30000]) n != i + j;"),
    "a literal": model("const int K = 99999999999;"),
    "a clock constant": model("clock x;", "guard x > 2000000000;"),
    "a loop": model("void f() { while (true) { } }", "assign f();"),
    "calls": model(CALLS, "guard f40();"),
    "a loop in a constant": model("int f() { while (true) { } return 1; } const int K = f();"),
    "RED's processes": "process count = 1000000; mode a (true) { } initially true;",
    "RED's initial states": "process count = 30; local discrete v: 0..9; mode a (true) { } initially true;",
    "Rabbit's instances": MODULES + "REACHABILITY CHECK M40 { COMMANDS }",
    "TChecker's arrays": "system:s\nint:2000000000:0:1:0:n\nprocess:P\nlocation:P:a{initial:}\n",
}


class Limits(ProgramTest):
    def test_each_limit_is_named_with_a_position(self):
        for name, text in TOO_MUCH.items():
            with self.subTest(name=name):
                done = self.zonestep("explore", self.write("model", text), status=2, preexec_fn=cap_address_space)
                self.assertRegex(done.stderr, r"model:\d+:\d+: .*limit")

    def test_an_endless_file(self):
        self.assertIn("limit", self.zonestep("check", "/dev/zero", status=2, preexec_fn=cap_address_space).stderr)

    def test_a_deep_query(self):
        queries = self.write("deep.q", "EF " * 100000 + "true\n")
        self.assertRegex(self.zonestep("verify", "t2pc", queries, status=2).stderr, r"deep.q:1:\d+: .*limit")

    def test_integer_overflow_is_an_error(self):
        text = model("int[0, 2147483647] n = 2147483647;", "assign n = n * 2 / 2;")
        self.assertIn("32 bits", self.zonestep("explore", self.write("model", text), status=2).stderr)

    def test_the_largest_clock_constant_is_exact(self):
        path = self.write("model", model("clock x;", "guard x > 1073741822;"))
        self.assertEqual(self.reports("verify", path, "-q", "E<> P.b")[0]["verdict"], "satisfied")
        self.assertEqual(self.reports("verify", path, "-q", "EF[<=1073741822] P.b", status=1)[0]["verdict"], "violated")
