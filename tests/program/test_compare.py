"""Comparing two models. PAIRS and FIRST_SEED in the environment make the random tests longer, or different."""
import collections
import os
import random
import re
from fractions import Fraction

from channels import mutated_uppaal, random_roles, random_uppaal
from regions import ONE, mutated, random_network, related
from support import ProgramTest

PAIRS = int(os.environ.get("PAIRS", 48))
FIRST_SEED = int(os.environ.get("FIRST_SEED", 0))
EFFORT = 30_000
RELATIONS = "simulation", "bisimulation", "weak-simulation", "weak-bisimulation"
T2PC = "t2pc atomic-commitment --relation weak-simulation --hide reserve,finished,cast,comp,ready -DCRASHES=0".split()


class Replay:
    """The exact states in which one network may be, after its part of a play."""

    def __init__(self, network, hidden):
        self.side, self.now = network.side(0, hidden), 0
        self.states = {(state, (0,) * len(network.clocks)) for state in self.side.initial_states()}

    def after_waiting(self, state, values, delay):
        later = tuple(value + delay * ONE for value in values)
        return [(state, later)] if not delay or (not self.side.is_urgent(state) and self.side.allows(state, later)) else []

    def after_step(self, state, values, label):
        return [after[1:] for after in self.side.steps(state, values) if after[0] == label]

    def advance(self, move, argument, places=""):
        wanted = re.findall(r"P(\d)(?:\.|: l\d+ -> )l(\d+)", places)
        self.states = {after for before in self.states for after in move(*before, argument)
                       if all(after[0][0][int(process)] == int(at) for process, at in wanted)}

    def wait_until(self, time, places=""):
        self.advance(self.after_waiting, time - self.now, places)
        self.now = time

    def may_lack(self, move, argument):
        return any(not move(*state, argument) for state in self.states)


def is_true(play, networks, hidden):
    """Each network's lines are a run of it, and the last move has no direct answer."""
    replays = {name: Replay(network, hidden) for name, network in zip("ab", networks)}
    owed = None
    for line in play:
        time, name, words = re.fullmatch(r"t=(\S+) +([ab])\.tck (.*)", line).groups()
        replay = replays[name]
        replay.wait_until(Fraction(time), words if words.startswith(("starts", "cannot")) else "")
        if step := re.fullmatch(r"(?:takes|answers with) (.*?) (\(.*)", words):
            label = frozenset(step[1].split(", ")) - {"an internal step"}
            owed = label if words.startswith("takes") else owed
            replay.advance(replay.after_step, label, step[2])
        elif wait := re.match(r"waits ([\d/.]+)", words):
            end = replay.now + Fraction(wait[1])
            replay.wait_until(end)
        if not replay.states:
            return False
    if words.startswith("cannot wait"):
        return replay.may_lack(replay.after_waiting, end - replay.now)
    return words.startswith("cannot do so") and replay.may_lack(replay.after_step, owed)


TCHECKER, UPPAAL = (random_network, mutated), (random_uppaal, mutated_uppaal)


def random_pair(rng, create, change):
    """Two networks, mostly alike, and the events to hide."""
    pair = [create(rng)] * 2
    for _ in range(rng.randint(1, 3)):
        pair[1] = change(rng, pair[1]) if rng.random() < 0.92 else create(rng)
    rng.shuffle(pair)
    used = {edge.event for network in pair for edge in network.edges()}
    return pair, [event for event in rng.choice(["", "h", "h", "h", "h", "bh"]) if event in used]


class AtRandom(ProgramTest):
    def holds(self, model, other, relation, hidden):
        words = [self.write("a.tck", model), self.write("b.tck", other), "--relation", relation]
        (report,) = self.reports("compare", *words, *(["--hide", ",".join(hidden)] if hidden else []), status=None)
        context = f"{relation}, hiding {hidden}\n{model}\n{other}\n{report}"
        self.assertIn(report["verdict"], ("satisfied", "violated"), context)
        self.play = report.get("findings")
        return report["verdict"] == "satisfied"

    def assert_mixed(self, counts, relations, least):
        if "PAIRS" in os.environ:
            print(self.id(), *(f"{relation} {verdict}: {count}" for (relation, verdict), count in counts.items()), sep="\n")
        for relation in relations:
            self.assertGreater(min(counts[relation, True], counts[relation, False]), least, counts)

    def check_against_regions(self, language, count):
        counts = collections.Counter()
        for seed in range(FIRST_SEED, FIRST_SEED + count):
            pair, hidden = random_pair(random.Random(seed), *language)
            texts = [network.text() for network in pair]
            for relation in RELATIONS:
                with self.subTest(seed=seed, relation=relation, hidden=hidden):
                    verdict, expected = self.holds(*texts, relation, hidden), related(*pair, relation, hidden, EFFORT)
                    counts[relation, expected] += 1
                    if expected is not None:
                        self.assertEqual(verdict, expected, "\n" + "\n".join(texts))
                    self.assertTrue(verdict or is_true(self.play, pair, hidden), "\n".join(texts + (self.play or [])))
        self.assert_mixed(counts, RELATIONS, count // 8)

    def test_verdicts_are_those_of_the_region_game(self):
        self.check_against_regions(TCHECKER, PAIRS)

    def test_so_they_are_with_broadcasts_urgent_channels_and_priorities(self):
        self.check_against_regions(UPPAAL, PAIRS // 2)

    def test_so_they_are_for_the_tasks_of_red(self):
        counts = collections.Counter()
        for seed in range(FIRST_SEED, FIRST_SEED + PAIRS // 2):
            pair, text = random_roles(random.Random(seed))
            tasks = [word for relation in RELATIONS[:2] for word in ("-q", f"check branching {relation} 1; 2;")]
            for relation, report in zip(RELATIONS[2:], self.reports("verify", self.write("m.d", text), *tasks, status=None), strict=True):
                expected = related(*pair, relation, [], EFFORT)
                counts[relation, expected] += 1
                verdicts = {True: ["satisfied"], False: ["violated"], None: ["satisfied", "violated"]}[expected]
                self.assertIn(report["verdict"], verdicts, f"{seed} {relation}\n{text}\n{report}")
        self.assert_mixed(counts, RELATIONS[2:], PAIRS // 24)

    def test_the_strategy_wins_against_any_answers(self):
        games = 0
        for seed in range(FIRST_SEED, FIRST_SEED + PAIRS):
            rng = random.Random(seed)
            pair, hidden = random_pair(rng, *(UPPAAL if seed % 3 else TCHECKER))
            relation = RELATIONS[seed % 4]
            if self.holds(*(network.text() for network in pair), relation, hidden):
                continue
            games += 1
            answers = [f"step {rng.randint(1, 3)}{rng.choice(['', '', ' after 1/3', ' after 1'])}" for _ in range(30)]
            command = f"compare b.tck --relation {relation}" + f" --hide {','.join(hidden)}" * bool(hidden)
            lines = command, "replay", *answers, "continue", "first", "last"
            done = self.zonestep("a.tck", stdin="\n".join(lines), status=None)
            play = re.findall(r"^t=.*", done.stdout.rpartition("the start of the game")[2], re.MULTILINE)
            self.assertNotIn("internal error", done.stderr, seed)
            self.assertTrue(is_true(play, pair, hidden), f"{seed}\n{done.stdout}")
        self.assertGreater(games, PAIRS // 6)

    def test_the_laws(self):
        chains = 0
        for seed in range(FIRST_SEED, FIRST_SEED + PAIRS // 2):
            rng = random.Random(seed)
            relation, networks = RELATIONS[seed % 4], [random_network(rng)]
            for _ in range(2):
                networks.append(mutated(rng, networks[-1]))
            hidden = ["h"] * all(any(edge.event == "h" for edge in network.edges()) for network in networks)
            first, second, third = (network.text() for network in networks)
            renamed = re.sub(r"\b(x|y|n|[Pl]\d)\b", lambda name: {"x": "y", "y": "x"}.get(name[0], name[0] + "_"), first)
            with self.subTest(seed=seed):
                self.assertTrue(self.holds(first, first, relation, hidden))
                self.assertTrue(self.holds(first, renamed, relation, hidden))
                verdict = self.holds(first, second, relation, hidden)
                self.assertEqual(self.holds(renamed, second, relation, hidden), verdict)
                scaled = [re.sub(r"([xy][<=>]+-?\d)", r"\g<1>000", text) for text in (first, second)]
                self.assertEqual(self.holds(*scaled, relation, hidden), verdict)
                if verdict and self.holds(second, third, relation, hidden):
                    chains += 1
                    self.assertTrue(self.holds(first, third, relation, hidden))
        self.assertGreater(chains, PAIRS // 20)


def automaton(states, edges, declarations="", marks=""):
    """A model in UPPAAL's language that starts in s."""
    return f"""broadcast chan a, b, c[2]; {declarations}
process P() {{ clock x, y; state {states}; {marks} init s; trans {edges}; }}
system P;
"""


def deadline(bound, declarations=""):
    return automaton(f"s {{ x <= {bound} }}, t", "s -> t { sync a!; }", declarations)


def window(guard):
    return automaton("s, t", f"s -> t {{ guard {guard}; sync a!; }}")


IN_TWO_STAGES = automaton("s { x <= 1 }, u { x <= 2 }, t", "s -> u {}, u -> t { sync a!; }")
IN_TCHECKER = """system:s
clock:1:x
event:a
process:P
location:P:s{initial: : invariant: x<=2}
location:P:t{}
edge:P:s:t:a{}
"""
IN_RABBIT = """MODULE M {
    LOCAL x : CLOCK; h : SYNC;
    OUTPUT a : SYNC;
    INITIAL STATE(A) = s AND x = 0;
    AUTOMATON A {
        STATE s { INV x <= 1; TRANS { SYNC !h; GOTO u; } }
        STATE u { INV x <= 2; TRANS { SYNC !a; GOTO t; } }
        STATE t {}
    }
}
"""
MODULES = """MODULE Stage {
    LOCAL x : CLOCK;
    INPUT take : SYNC; LONGEST : CONST;
    OUTPUT give : SYNC;
    AUTOMATON A {
        STATE empty { TRANS { SYNC ?take; DO x' = 0; GOTO full; } }
        STATE full { INV x <= LONGEST; TRANS { GUARD x >= 1; SYNC !give; GOTO done; } }
        STATE done {}
    }
    INITIAL STATE(A) = empty;
}
MODULE Detailed {
    LOCAL pass : SYNC; EACH = 3 : CONST;
    INPUT in : SYNC;
    OUTPUT out : SYNC;
    INST first FROM Stage WITH { take AS in; give AS pass; LONGEST AS EACH; }
    INST second FROM Stage WITH { take AS pass; give AS out; LONGEST AS EACH; }
}
MODULE Abstract {
    INPUT in : SYNC;
    OUTPUT out : SYNC;
    INST only FROM Stage WITH { take AS in; give AS out; LONGEST AS 6; }
}
"""


def red(modes, initially, count=2, declarations=""):
    """Process 2 starts in e, and accepts each synchronizer unless the modes say otherwise."""
    listener = "" if "mode e " in modes else "mode e (true) { when ?a (true) may ; when ?b (true) may ; }"
    clocks = "".join(f" && x[{p + 1}] == 0" for p in range(count) if f"x[{p + 1}]" not in initially)
    return f"""process count = {count}; global synchronizer a, b; local clock x; {declarations}
{modes} {listener}
initially {initially} && e[2]{clocks};
"""


class InRedAndRabbit(ProgramTest):
    def task(self, modes, initially="m[1] && s[3]", roles="1; 3;", status=0, declarations=""):
        text = red(modes, initially, 3, declarations) + f"check branching simulation {roles}\n"
        done = self.zonestep("verify", self.write("m.d", text), status=status)
        return done.stdout + done.stderr

    def test_a_step_of_red_shows_its_synchronizers(self):
        once = self.write("once.d", red("mode s (x <= 2) { when !a (true) may goto t; } mode t (true) { }", "s[1]"))
        self.zonestep("compare", once, self.write("two", deadline(2)), "--relation", "bisimulation")
        self.zonestep("compare", self.write("three", deadline(3)), once, status=1)
        both = self.write("both.d", red("mode s (true) { when !a !b (true) may ; } mode e (true) { when ?b ?a (true) may ; }", "s[1]"))
        only_b = self.write("b", automaton("s", "s -> s { sync b!; }"))
        self.assert_has(self.zonestep("compare", both, only_b, status=1).stdout, "takes a, b (")
        self.zonestep("compare", both, only_b, "--hide", "a", "--relation", "bisimulation")

    def test_the_environment_limits_what_must_be_matched(self):
        modes = "mode m (true) { when !a (true) may ; when !b (true) may ; } mode s (true) { when !a (true) may ; }"
        self.assert_has(self.task(modes, status=1), "the model takes P1: m -> m #2, P2: e -> e #2",
                        "the specification cannot do so in P2.e, P3.s")
        self.task(modes + " mode e (true) { when ?a (true) may ; }")
        self.task(modes + " mode e (true) { when ?a@q (true) may ; }")
        self.task(modes, roles="#PS; 1")

    def test_the_environment_starts_alike_on_both_sides(self):
        sends = "mode m (true) { when !a (true) may ; } mode s (true) { when !a (%s) may ; } mode e (true) { when ?a (true) may ; }"
        self.task(sends % "g == 1", "m[1] && s[3] && g == 1", declarations="global discrete g : 0..1;")
        self.assert_has(self.task(sends % "g == 1", declarations="global discrete g : 0..1;", status=1), "the model starts in")
        waits = sends.replace("!a (true)", "!a (z >= 1)") % "z >= 2"
        self.task(waits, "m[1] && s[3] && z >= 2", declarations="global clock z;")
        self.task(waits, declarations="global clock z;", status=1)

    def test_a_global_variable_that_is_assigned_draws_a_warning(self):
        modes = "mode m (true) { when !a (true) may g = 1; } mode s (true) { when !a (true) may ; }"
        self.assert_has(self.task(modes, declarations="global discrete g : 0..1;"), "its own copy")

    def test_tasks_that_are_refused(self):
        modes = "mode m (true) { when !a (true) may ; } mode s (true) { }"
        for roles, status, message in (("1; 4;", 2, "there is no process 4"), ("1; 3, 1;", 2, "in the model already"),
                                       ("1;", 2, "expected"), ("1 assume { strong m[1]; }; 3;", 3, "fairness")):
            self.assert_has(self.task(modes, roles=roles, status=status), message)
        spying = modes + " mode e (true) { when ?a (x[1] > 1) may ; }"
        self.assert_has(self.task(spying, status=3), "P2 of the environment uses a mode or a local variable of the model")

    def modules(self, model, other, *words, text=MODULES, status=0):
        self.write("m.cta", text)
        done = self.zonestep("compare", f"m.cta:{model}", f"m.cta:{other}", "--relation", "weak-simulation", *words, status=status)
        return done.stdout + done.stderr

    def test_a_module_against_a_module(self):
        self.modules("Detailed", "Abstract")
        self.assert_has(self.modules("Detailed", "Abstract", "-DEACH=4", status=1), "Abstract cannot wait so long in only.full")
        self.assert_has(self.modules("Abstract", "Detailed", status=1), "Abstract takes out", "Detailed cannot do so")
        self.modules("Stage", "Stage", "-DLONGEST=2")
        checked = MODULES + "REFINEMENT CHECK { COMMANDS { } }"
        self.modules("Detailed", "Abstract", text=checked)
        self.assert_has(self.zonestep("check", "m.cta", status=2).stderr, "zonestep compare FILE:MODULE")

    def test_modules_that_are_refused(self):
        self.assert_has(self.modules("Detailed", "Abstrakt", status=2), "did you mean 'Abstract'")
        self.assert_has(self.modules("Stage", "Stage", status=2), "'LONGEST' has no value")
        self.assert_has(self.zonestep("compare", "t2pc.cta:Participant", "t2pc", status=2).stderr, "shares a variable")
        self.assert_has(self.zonestep("compare", "t2pc:coor", "t2pc", status=2).stderr, "only a Rabbit model has modules")

    def test_nothing_observed_draws_a_warning(self):
        closed = self.write("m.cta", IN_RABBIT.replace("OUTPUT", "LOCAL"))
        done = self.zonestep("compare", closed, closed)
        self.assert_has(done.stdout + done.stderr, "only their delays were compared")


class AsAUser(ProgramTest):
    def compare(self, model, other, *words, status=0):
        self.write("one", model)
        self.write("two", other)
        done = self.zonestep("compare", "one", "two", *words, status=status)
        return done.stdout + done.stderr

    def assert_play(self, model, other, relation, *lines):
        output = self.compare(model, other, "--relation", relation, status=1)
        self.assertEqual([" ".join(line.split()) for line in output.splitlines()[2:]], list(lines))

    def assert_alike(self, model, other, *words, relation="bisimulation"):
        self.compare(model, other, "--relation", relation, *words)

    def test_the_play_of_a_long_delay(self):
        self.compare(deadline(2), deadline(3))
        self.assert_play(deadline(3), deadline(2), "simulation", "t=0 one waits 3", "t=0 two cannot wait so long in P.s")
        self.assert_play(deadline(2), deadline(3), "bisimulation", "t=0 two waits 3", "t=0 one cannot wait so long in P.s")

    def test_the_play_of_a_weak_delay(self):
        self.assert_alike(deadline(2), IN_TWO_STAGES, relation="weak-bisimulation")
        self.assert_play(deadline(3), IN_TWO_STAGES, "weak-simulation",
                         "t=0 one waits 3", "t=0 two cannot wait so long from P.s")

    def test_the_play_of_a_missing_step(self):
        self.assert_play(window("x > 1"), window("x >= 2"), "simulation", "t=0 one waits 3/2, and so does the other",
                         "t=3/2 one takes a (P: s -> t)", "t=3/2 two cannot do so in P.s")

    def test_t2pc_against_its_specification(self):
        self.zonestep("compare", *T2PC, "-DLATE_ACKS=0", "-DDECIDE_BY=35")
        (hasty,) = self.reports("compare", *T2PC, "-DLATE_ACKS=0", "-DDECIDE_BY=34", status=1)
        self.assertIn("atomic-commitment.xta cannot wait so long in Transaction.open", hasty["findings"][-1])
        (late,) = self.reports("compare", *T2PC, status=1)
        self.assert_has("\n".join(late["findings"]), "takes fin_result", "late_ack", "t=52     t2pc.xta takes abort_all")
        self.assertIn("cannot do so in Transaction.decided", late["findings"][-1])
        self.assertEqual(self.zonestep("check", "atomic-commitment").stderr, "")

    def test_different_languages(self):
        self.assert_alike(deadline(2), IN_TCHECKER)
        self.compare(deadline(3), IN_TCHECKER, status=1)
        self.assert_alike(IN_RABBIT, IN_TWO_STAGES)
        self.assert_alike(IN_TCHECKER, IN_RABBIT, "--hide", "h", relation="weak-bisimulation")
        shown = IN_RABBIT.replace("h : SYNC;", "").replace("OUTPUT a", "OUTPUT a, h")
        self.assert_has(self.compare(shown, IN_TWO_STAGES, status=1), "one takes h")

    def test_channel_arrays(self):
        either = automaton("s, t", "s -> t { select i : int[0,1]; sync c[i]!; }")
        first = automaton("s, t", "s -> t { sync c[n]!; assign n = 1; }", "int n;")
        self.compare(first, either)
        self.assert_has(self.compare(either, first, status=1), "one takes c[1]")
        self.assert_alike(either, first, "--hide", "c")
        self.compare(either, first, "--hide", "c[1]", "--relation", "weak-simulation")
        self.compare(either, first, "--hide", "c[0]", "--relation", "weak-simulation", status=1)

    def test_a_send_without_a_receiver_is_no_step(self):
        self.assert_alike(automaton("s, t", "s -> t { sync d!; }", "chan d;"), window("false"))

    def test_diagonal_guards_and_clock_copies(self):
        def model(update, guard):
            return automaton("s, u, t", f"s -> u {{ sync a!; assign {update}; }}, u -> t {{ guard {guard}; sync b!; }}")

        early = automaton("s, u, t", "s -> u { guard x <= 2; sync a!; }, s -> t { guard x > 2; sync a!; }, u -> t { sync b!; }")
        self.assert_alike(model("y = 0", "x - y <= 2"), early)
        self.compare(early, model("y = 0", "x - y < 2"), status=1)
        self.assert_alike(model("y = x, x = 0", "y >= 3"), model("y = 0", "x >= 3"))
        self.compare(model("y = x, x = 0", "y >= 3"), model("x = 0", "x >= 3"), status=1)

    def test_committed_locations_and_urgent_channels(self):
        edge = "s -> t { sync a!; }"
        self.assert_alike(automaton("s, t", edge, marks="commit s;"), deadline(0))
        urgent = automaton("s, t", edge).replace("broadcast", "urgent broadcast")
        self.assert_alike(urgent, deadline(0))
        self.assert_has(self.compare(deadline(1), urgent, status=1), "two cannot wait so long in P.s")

    def test_constants_of_one_model_or_both(self):
        with_k, with_l = deadline("K", "const int K = 2;"), deadline("L", "const int L = 2;")
        self.compare(with_k, with_l, "-DK=3", status=1)
        self.compare(with_k, with_l, "-DL=1", status=1)
        self.assert_alike(with_k, with_l, "-DK=3", "-DL=3")
        self.assert_alike(with_k, deadline("K", "const int K = 7;"), "-DK=3")
        self.assert_has(self.compare(with_k, with_l, "-DM=3", status=2), "no constant 'M'")

    def test_bad_options(self):
        for option, message in (("--hide=aa", "neither model has an event 'aa'"), ("--hide=a,", "between commas"),
                                ("--relation=weak", "weak-bisimulation")):
            self.assert_has(self.compare(deadline(1), deadline(1), option, status=2), message)

    def test_an_error_in_either_model(self):
        faulty = automaton("s", "s -> s { guard x >= 1; sync a!; assign n++; }", "int[0,1] n;")
        for name, pair in ("one", (faulty, deadline(2))), ("two", (deadline(2), faulty)):
            self.assert_has(self.compare(*pair, status=2), f"{name}:2:", "2 is outside the range", "a: P: s -> s  {n = 1}")

    def test_stopwatches(self):
        paused = automaton("s { x' == 0 }, t", "s -> t { guard y > 1; sync a!; }, t -> s { guard x > 1; sync b!; }")
        for pair in (paused, deadline(2)), (deadline(2), paused):
            self.assert_has(self.compare(*pair, status=3), "unknown", "stopwatch")

    def test_the_time_limit(self):
        for models in ("fischer", "atomic-commitment"), ("atomic-commitment", "fischer"):
            (report,) = self.reports("compare", *models, "-DN=20", "--timeout", "0.1", status=3)
            self.assertIn("time limit", report["message"])

    def test_a_model_named_compare(self):
        self.write("compare", deadline(2))
        self.assert_has(self.script("E<> P.t", model="compare"), "satisfied")
