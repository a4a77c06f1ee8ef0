"""Random networks with stopwatches. What a run in ticks of 1/2 shows must not be denied, and what is claimed to be
reachable must come with a run that the brute-force interpreter can replay."""
import json
import random
import re
from collections import Counter, namedtuple
from fractions import Fraction
from math import inf

from scalable import ROUNDS
from stopwatches import CLOCKS, LARGEST, PLACES, Graph, Network, constraint_text, replay
from support import ProgramTest

SETTINGS = ((), ("--without", "all"), ("--engine", "backward"), ("--shortest",), ("--engine", "forward"))
BEYOND = 2 * LARGEST + 1
Condition = namedtuple("Condition", "text holds")


def place_condition(network):
    dice = network.dice
    index, place = dice.randrange(len(network.processes)), dice.choice(PLACES)
    if network.symmetric and dice.random() < 0.7:
        return Condition(f"(exists (i : int[0, 2]) P(i).s{place})", lambda _, state: place in state.places)
    return Condition(f"{network.process_name(index)}.s{place}", lambda _, state: state.places[index] == place)


def clock_condition(network):
    dice = network.dice
    if dice.random() < 0.3:
        stuck = dice.random() < 0.7
        return Condition("deadlock" if stuck else "!deadlock", lambda run, state: run.is_deadlocked(state) == stuck)
    if network.symmetric and dice.random() < 0.7:
        place, test = dice.choice(PLACES), network.random_constraint([0])
        return Condition(
            f"(forall (i : int[0, 2]) P(i).s{place} or {constraint_text(test, lambda _: 'P(i).x')})",
            lambda run, state: all(state.places[i] == place or run.satisfies(state.clocks, [test], i) for i in CLOCKS),
        )
    tests = [network.random_constraint([clock]) for clock in dice.sample(CLOCKS, dice.randint(0, 3))]
    text = " and ".join(constraint_text(test, network.clock_name) for test in tests)
    return Condition(text or "true", lambda run, state: run.satisfies(state.clocks, tests))


def random_condition(network):
    place, clocks = place_condition(network), clock_condition(network)
    return Condition(f"{place.text} and {clocks.text}", lambda *at: place.holds(*at) and clocks.holds(*at))


def in_halves(bound):
    """The half that an answer of sup or inf admits last: 3 for both <2 and >1."""
    relation, number = re.fullmatch(r"([<>]=?)(-?\d+)", bound).groups()
    return 2 * int(number) + {"<": -1, ">": 1}.get(relation, 0)


class AgainstBruteForce(ProgramTest):
    def ask(self, *queries):
        words = "verify", "model.xta", self.write("model.q", "\n".join(queries)), "--trace", "run.json"
        results = self.reports(*words, "--threads", 1, *self.setting, status=None)
        self.assertEqual(len(results), len(queries))
        for result in results:
            self.assertNotIn(result["verdict"], ("error", "unsupported"), result)
            self.verdicts[result["verdict"]] += 1
        return results

    def assert_reaches(self, path, condition):
        """Returns how long the run takes."""
        trace = json.loads((self.folder / path).read_text())
        run, ends = replay(self.network, trace)
        self.assertTrue(any(condition.holds(run, state) for state in ends), (condition.text, trace))
        return sum(Fraction(step["delay"]) for step in trace["steps"])

    def check_reachability(self):
        conditions = [random_condition(self.network) for _ in range(8)]
        for condition, result in zip(conditions, self.ask(*(f"E<> {condition.text}" for condition in conditions))):
            if result["verdict"] == "satisfied":
                self.assert_reaches(result["trace"], condition)
            elif result["verdict"] == "violated":
                self.assertFalse(self.graph.where(condition), result)

    def check_least_time(self):
        goal = random_condition(self.network)
        earliest = min(map(self.graph.earliest.get, self.graph.where(goal)), default=inf)
        (result,) = self.ask(f"EF[<=?] {goal.text}")
        if result.get("bound") == "unbounded":
            self.assertEqual(earliest, inf, result)
        elif "bound" in result:
            self.assertLessEqual(in_halves(result["bound"]), earliest, result)
            self.assertLessEqual(2 * self.assert_reaches(result["trace"], goal), in_halves(result["bound"]) + 1, result)

    def check_responses(self):
        premise, goal, limit = place_condition(self.network), place_condition(self.network), self.network.dice.randint(1, 5)
        starts, waiting = self.graph.where(premise), self.graph.steps.keys() - self.graph.where(goal)
        avoiding = self.graph.staying_in(waiting)
        refutations = {
            f"A<> {goal.text}": self.graph.run.initial in avoiding,
            f"{premise.text} --> {goal.text}": starts & avoiding,
            f"AG ({premise.text} imply AF[<={limit}] {goal.text})": starts & self.graph.lasting_in(waiting, 2 * limit + 1),
        }
        for refuted, result in zip(refutations.values(), self.ask(*refutations)):
            self.assertFalse(refuted and result["verdict"] == "satisfied", result)

    def check_extremum(self, kind, relation, sign):
        condition, clock = random_condition(self.network), self.network.dice.choice(CLOCKS)
        name = self.network.clock_name(clock)
        halves = {min(state.clocks[clock], BEYOND) for state in self.graph.where(condition)}
        (result,) = self.ask(f"{kind}{{{condition.text}}}: {name}")
        if result.get("bound") == "none":
            self.assertFalse(halves, result)
        elif result.get("bound", "unbounded") != "unbounded":
            last = in_halves(result["bound"])
            self.assertFalse([half for half in halves if sign * half > sign * min(last, BEYOND)], result)
            near = f"{relation} {(last - sign) // 2}" if last % 2 else f"== {last // 2}"
            (confirmation,) = self.ask(f"E<> {condition.text} and {name} {near}")
            self.assertEqual(confirmation["verdict"], "satisfied", result)
            self.assert_reaches(confirmation["trace"], condition)

    def check_integers(self):
        condition = random_condition(self.network)
        (result,) = self.ask(f"bounds{{{condition.text}}}: turn")
        if "bound" in result:
            intervals = re.findall(r"\[(-?\d),(-?\d)]", result["bound"])
            claimed = {value for low, high in intervals for value in range(int(low), int(high) + 1)}
            found = {state.turn for state in self.graph.where(condition)}
            self.assertLessEqual(found, claimed, result)
            for value in claimed - found:
                self.assertEqual(self.ask(f"E<> {condition.text} and turn == {value}")[0]["verdict"], "satisfied")

    def check_simulator(self, seed):
        commands = f"seed {seed}", "mode " + ("concrete" if seed % 2 else "symbolic"), "random 12", "zone", "why"
        self.script(*commands, "save walk.json", model="model.xta")
        self.assert_reaches("walk.json", Condition("true", lambda *_: True))

    def test_random_networks(self):
        self.verdicts = Counter()
        for seed in range(ROUNDS):
            self.network, self.setting = Network(random.Random(seed)), SETTINGS[seed % len(SETTINGS)]
            self.graph = Graph(self.network)
            with self.subTest(seed=seed, model=self.write("model.xta", self.network.text()).read_text()):
                self.check_reachability()
                self.check_least_time()
                self.check_responses()
                self.check_extremum("sup", ">", 1)
                self.check_extremum("inf", "<", -1)
                self.check_integers()
                self.check_simulator(seed)
        self.assertGreater(min(self.verdicts[verdict] for verdict in ("satisfied", "violated", "bound")), ROUNDS)
