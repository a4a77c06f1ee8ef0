"""Random models that use what the languages do not share, for comparing a copy with its source."""


class Code:
    """UPPAAL's expressions and statements. Most stay in range, and a few do not."""

    def __init__(self, random):
        self.random = random
        self.functions = []  # those that a guard may call

    def pick(self, *choices):
        return self.random.choice(choices)

    def index(self, names, depth):
        return self.pick("0", "2", "v", "w", f"abs({self.value(names, depth - 1)}) % 3")

    def place(self, names, depth):
        index = self.index(names, depth) if depth > 0 else self.pick("1", "v")
        return self.pick("v", "w", f"a[{index}]", f"b[{index}]", f"s[{index}].p", f"m[{index}][w]", f"k[{index}]")

    def value(self, names, depth):
        if depth <= 0:
            return self.pick(str(self.random.randint(0, 3)), "n", self.place(names, 0), *names, *names)
        a, b = self.value(names, depth - 1), self.value(names, depth - 2)
        call = f"{self.pick(*self.functions)}({a}, {self.pick('a', 'b')})" if self.functions else a
        sign = self.pick("+", "-", "*", "&", "|", "^", "<?", ">?", "<", "==", "&&", "||")
        return self.pick(f"({a} {sign} {b})", f"({a} {sign} {b})", f"({a} ? {b} : w)", f"({a} >> v)", f"({a} << w)",
                         f"({a} / 2)", f"({a} % 3)", f"(!{a})", self.place(names, depth), call, call)

    def test(self, names):
        return f"{self.value(names, 1)} {self.pick('<', '<=', '!=', '!=', '==', '>=')} {self.value(names, 0)}"

    def store(self, names):
        target = self.place(names, 1).replace("k[", "a[")
        value = self.value(names, 2)
        return self.pick(*[f"{target} = abs({value}) % 3"] * 12, f"n = {value} % 3", f"n = {value} % 3", "s[v] = s[w]",
                         "swap(a[v], b[w])", "swap(v, w)", "a = b", "b[next()] = next()", "x[v % 2] = 0", "n++")

    def statement(self, names, depth, writes):
        kind = self.random.randrange(9 if depth else 3)
        if kind < 3:
            own = self.pick(f"t = {self.value(names, 2)} % 5", f"u[{self.index(names, 1)}] = {self.value(names, 1)} % 4", "t++")
            return (self.store(names) if writes and kind else own) + ";"
        counter = f"i{depth}"
        inner = names + [counter] * (kind in (5, 6, 7))
        body = " ".join(self.statement(inner, depth - 1, writes) for _ in range(self.random.randint(1, 2)))
        return [
            f"if ({self.test(names)}) {{ {body} }} else {{ {self.statement(names, depth - 1, writes)} }}",
            f"if ({self.test(names)}) {{ {body} return {self.value(names, 1)}; }}",
            f"for ({counter} : int[0,1]) {{ {body} }}",
            f"for ({counter} = 0; {counter} < {self.pick('w', 'least(w, 2)')}; {counter}++) {{ {body} }}"
            if not writes else f"{counter} = v; while ({counter}-- > 0) {{ {body} }}",
            f"{counter} = 0; do {{ {body} }} while (++{counter} < 2 && {self.test(names)});",
            f"if ({self.test(names)}) return {self.value(names, 1)};",
        ][kind - 3]

    def function(self, name, writes):
        names = ["p", "t", "r[v]", "u[w]"]
        body = "\n  ".join(self.statement(names, 2 if writes else 1, writes) for _ in range(2))
        return (f"int {name}(int p, trit &r[3]) {{\n  int t = 1, i1, i2, u[3] = {{2, 0, 1}};\n  {body}\n"
                f"  return {self.value(names, 1)} % 4;\n}}\n")


DECLARATIONS = """typedef int[0,2] trit;
trit v, w = 1, a[3], b[3] = {0, 2, 1}, m[3][3];
int[-3,3] n;
int[0,6] fuel = 6;
const trit k[3] = {2, 0, 1};
struct { trit p; bool q; } s[3];
meta trit passed;
clock x[2], y;
chan c[3]; broadcast chan all; urgent chan now; urgent broadcast chan rush;
void swap(trit &p, trit &q) { trit kept = p; p = q; q = kept; }
int next() { w = (w + 1) % 3; return w; }
int least(int p, int q) { if (p < q) return p; return q; }
"""


def uppaal_edge(code):
    pick = code.pick
    sync = pick("", "", "c[v]!", "c[0]!", "c[w]?", "c[0]?", "c[e]?", "all!", "all?", "all?", "now!", "now?", "rush!", "rush?")
    clocks = "" if sync[:3] in ("now", "rus") else pick("", "", "y >= 1", "y < 2", "x[v % 2] > 1", "y == w", "(v == 1 || y > 2)")
    guard = [clocks, pick("", "", code.test([])), "" if "?" in sync else "fuel > 0"]
    update = [pick("", "y = 0", "y = 0", "x[0] = w"), pick("", code.store([]), code.store([]), "n = act(v, a) % 3"),
              pick("", "w = passed") if "?" in sync else "fuel--, passed = v"]
    labels = {"select": "e : int[0,1]" * ("[e]" in sync), "guard": " && ".join(filter(None, guard)), "sync": sync,
              "assign": ", ".join(filter(None, update))}
    return f"{pick('A', 'A', 'B', 'C')} -> {pick('A', 'B', 'C')} {{ " + "".join(f"{k} {t}; " for k, t in labels.items() if t) + "}"


def uppaal(random):
    """Returns a model and its queries."""
    code = Code(random)
    text = DECLARATIONS + code.function("look", False)
    code.functions.append("look")
    text += code.function("act", True)
    for name in "PQR":
        invariants = [code.pick("", "", "{ y <= 3 }", "{ v == 1 imply y <= 2 }", "{ x[w % 2] <= 4 }") for _ in "ABC"]
        text += (f"process {name}() {{ state {', '.join(map(' '.join, zip('ABC', invariants)))};"
                 f" {code.pick('', 'commit B;', 'commit C;', 'urgent B;')} init A;\n trans\n  "
                 + ",\n  ".join(uppaal_edge(code) for _ in range(5)) + ";\n}\n")
    queries = ["bounds: v + 3 * w + 9 * a[0] + 27 * b[1] + 81 * s[2].p + 243 * m[1][1] + 729 * n", "E<> deadlock and fuel > 2",
               "sup{P.B and Q.A}: y", "P.B --> Q.C or fuel == 0", "AG (R.B imply AF[<=2] not R.B)",
               f"E<> Q.B and y > 2 and {code.test([])}", "A[] (P.C imply y <= 2) or R.A"]
    return text + "system P, Q, R;\n", queries


def uppaal_code(random):
    """Returns a model that runs some code on many inputs, and queries for all that it computes."""
    code = Code(random)
    text = DECLARATIONS + code.function("look", False)
    code.functions.append("look")
    text += code.function("act", True)
    text += f"""process P() {{ state begin, given, tested, ran, acted; init begin;
  trans begin -> given {{ select i : trit, j : trit, l : trit; assign v = i, w = j, a[1] = l, n = l - i, m[j][l] = i; }},
    given -> tested {{ guard {code.test([])} && look(w, b) != {code.value([], 2)}; }},
    given -> ran {{ assign {code.store([])}, {code.store([])}, fuel = abs({code.value([], 3)}) % 7; }},
    given -> acted {{ assign n = act({code.value([], 1)}, a) % 3; }};
}}
system P;
"""
    places = ["v", "w", "n", "fuel"] + [f"{name}[{i}]" for name in ("a", "b", "m[0]", "m[1]", "m[2]") for i in range(3)]
    digest = " + ".join(f"{place} * {7 ** i % 1009}" for i, place in enumerate(places + ["s[0].p", "s[1].p", "s[2].p"]))
    return text, [f"bounds{{P.{place}}}: {digest}" for place in ("tested", "ran", "acted")]


def rabbit(random):
    """Returns a model whose updates are simultaneous, and its queries."""
    pick = lambda *choices: random.choice(choices)
    text = "MODULE Top {\n LOCAL v, w : DISCRETE(3); x, y : CLOCK; e, f : SYNC;\n INITIAL "
    text += " AND ".join(f"STATE({name}) = A" for name in "PQR") + " AND v = 1;\n"
    for name in "PQR":
        text += f" AUTOMATON {name} {{\n"
        for place in "AB":
            text += f"  STATE {place} {{ {pick('', '', 'INV x <= 3;')}\n"
            for _ in range(3):
                steps = [pick("v' = w", "w' = v", "v' = v + 1", "w' = 2", "w' = w - v", "x' = 0", "y' = 0", "x' = 1")
                         for _ in range(random.randint(1, 2))]
                text += (f"   TRANS {{ {pick('', '', 'GUARD v < 2;', 'GUARD y >= 1;')} {pick('', 'SYNC e;', 'SYNC e;', 'SYNC f;')}"
                         f" DO {' AND '.join(steps)}; GOTO {pick(*'AB')}; }}\n")
            text += "  }\n"
        text += " }\n"
    return text + "}\n", ["bounds{P.B}: v + 3 * w", "E<> deadlock", "sup{Q.B and v == 2}: x", "AG EF R.A"]


def tchecker(random):
    """Returns a model and its queries."""
    pick = lambda *choices: random.choice(choices)
    lines = ["system:s", "clock:1:x", "clock:2:y", "int:1:0:2:0:v", "int:1:-1:2:1:w", "int:3:0:2:1:a"]
    lines += [f"event:{event}" for event in "efgh"]
    for name in "PQR":
        lines.append(f"process:{name}")
        for place in "ABC":
            attributes = ["initial:" if place == "A" or random.random() < 0.07 else "",
                          pick("", "", "", "committed:", "urgent:", "invariant: x <= 3", "invariant: v < 2 && y[0] <= 2")]
            lines.append(f"location:{name}:{place}{{{' : '.join(filter(None, attributes))}}}")
        for _ in range(6):
            guard = pick("", "", "", "v < 2", "x >= 1", "x < 2 && w != 0", "y[v % 2] > 1", "a[v] == 1", "x == 2")
            steps = [pick("v = v + 1", "v = w", "w = v - w", "x = 0", "x = 0", "y[v % 2] = 0", "a[v] = w + 1", "v = 0",
                          "w = a[v]", "if v == 1 then w = w + 1 else v = v - 1 end",
                          "while v < w do v = v + 1; a[0] = a[0] - 1 end") for _ in range(random.randint(0, 2))]
            attributes = [guard and f"provided: {guard}", steps and f"do: {'; '.join(steps)}"]
            lines.append(f"edge:{name}:{pick(*'AABC')}:{pick(*'ABC')}:{pick(*'efgh')}{{{' : '.join(filter(None, attributes))}}}")
    for _ in range(4):
        parties = random.sample("PQR", random.randint(2, 3))
        lines.append("sync:" + ":".join(f"{name}@{pick(*'efg')}{pick('', '', '?')}" for name in parties))
    queries = ["bounds: v + 3 * a[0] + 9 * a[2] + 27 * w", "E<> deadlock and v == 1", "EF (P.B and x > 2)", "A<> Q.B",
               "E[] not R.C", "P.B --> Q.C", "AG EF P.A", "sup{P.B}: x", "AF[<=?] not (P.A and Q.A)", "E[v < 2 U[>1] R.B]",
               "A[w > 0 U[<=3] v > 0]", "AF{fair P, often Q.A} P.B", "z.(EF (P.C and z < 1))", "EG[<2] v == 0"]
    return "\n".join(lines) + "\n", queries
