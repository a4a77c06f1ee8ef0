"""Random networks with stopwatches, and a brute-force interpreter for them that lets time pass in fixed ticks.

Every run in ticks is a real run, though not the other way round. Clock values count ticks, of which `unit` make 1.
"""
import operator
from collections import deque, namedtuple
from fractions import Fraction
from math import lcm

LARGEST = 3
RELATIONS = {"<": operator.lt, "<=": operator.le, "==": operator.eq, ">=": operator.ge, ">": operator.gt}
CLOCKS = range(3)
PLACES = range(3)

# A constraint compares a clock, less `other` unless that is None. A location stops clocks: each always, or while `turn`
# is not its process's number. An edge needs `turn` to be, or not to be, that number, and may take or free the turn.
Constraint = namedtuple("Constraint", "clock other relation bound")
Location = namedtuple("Location", "invariant stops urgent")
Edge = namedtuple("Edge", "source target guard needs_turn sync updates takes_turn")
Process = namedtuple("Process", "locations edges")
State = namedtuple("State", "places turn clocks")
NOBODY = -1


def constraint_text(constraint, name):
    clock, other, relation, bound = constraint
    return f"{name(clock)}{'' if other is None else ' - ' + name(other)} {relation} {bound}"


class Network:
    """Either three instances of one template, with a clock each, or one or two processes that share three clocks."""

    def __init__(self, dice):
        self.dice = dice
        self.symmetric = dice.random() < 0.25
        self.diagonals = not self.symmetric and dice.random() < 0.25
        self.strict = dice.random() < 0.4
        self.shares = not self.symmetric and dice.random() < 0.6  # x0 and x1 run in turns, so that no zone is exact
        if self.symmetric:
            self.processes = [self.random_process([0], [0])] * 3
        else:
            owned = dice.choice([[[0, 1]], [[0, 1], [] if self.shares else [2]]] + [[[0], [1]]] * (not self.shares))
            self.processes = [self.random_process(CLOCKS, clocks) for clocks in owned]

    def random_constraint(self, clocks, relations=("<=", "==", "==", ">=", ">=")):
        clock, relation = self.dice.choice(clocks), self.dice.choice(relations)
        if self.strict and relation != "==" and self.dice.random() < 0.4:
            relation = relation[0]
        if self.diagonals and self.dice.random() < 0.3:
            return Constraint(clock, (clock + self.dice.randint(1, 2)) % 3, relation, self.dice.randint(1, 2))
        return Constraint(clock, None, relation, self.dice.randint(1, LARGEST - self.symmetric))

    def random_process(self, clocks, owned):
        dice = self.dice

        def location(place):
            invariant = [self.random_constraint(clocks, ["<="]) for _ in range(dice.choice([0, 0, 1, 1, 2]))]
            stops = {clock: dice.random() < 0.6 for clock in owned if dice.random() < 0.5}
            if self.shares and owned:
                stops = {place if place < 2 else dice.choice(owned): True}
            return Location(invariant, stops, place > 0 and dice.random() < 0.1)

        def update(clock):
            return clock, dice.choice([0, 0, 0, 0, 0, 0, 1, (dice.choice(clocks),)])

        def edge(source, target):
            count = dice.choice([0, 0, 1, 2, 3] if self.shares else [0, 1, 1, 2])
            guard = [self.random_constraint(clocks) for _ in range(count)]
            updates = [update(clock) for clock in clocks if dice.random() < (0.1 if self.shares else 0.3)]
            needs, takes = dice.choice([None] * 4 + [True, False]), dice.choice([None, None, True, False])
            return Edge(source, target, guard, needs, dice.choice([""] * 8 + ["!", "?"]), updates, takes)

        ring = [edge(place, (place + 1) % 3) for place in PLACES]
        others = [edge(dice.choice(PLACES), dice.choice(PLACES)) for _ in range(dice.randint(0, 3))]
        return Process([location(place) for place in PLACES], ring + others)

    def process_name(self, index):
        return f"P({index})" if self.symmetric else f"P{index}"

    def clock_name(self, clock):
        return f"P({clock}).x" if self.symmetric else f"x{clock}"

    def process_text(self, process, number):
        def name(clock):
            return "x" if self.symmetric else f"x{clock}"

        def location(place, item):
            parts = [constraint_text(constraint, name) for constraint in item.invariant]
            parts += [f"{name(c)}' == {0 if always else f'(turn == {number})'}" for c, always in item.stops.items()]
            return f"s{place}" + (f" {{ {' && '.join(parts)} }}" if parts else "")

        def edge(item):
            guard = [constraint_text(constraint, name) for constraint in item.guard]
            guard += [f"turn {'==' if item.needs_turn else '!='} {number}"] * (item.needs_turn is not None)
            updates = [f"{name(c)} = {name(*to) if isinstance(to, tuple) else to}" for c, to in item.updates]
            updates += [f"turn = {number if item.takes_turn else NOBODY}"] * (item.takes_turn is not None)
            labels = {"guard": " && ".join(guard), "sync": item.sync and "c" + item.sync, "assign": ", ".join(updates)}
            return f"s{item.source} -> s{item.target} {{ {''.join(f'{k} {v}; ' for k, v in labels.items() if v)}}}"

        states = ", ".join(location(*numbered) for numbered in enumerate(process.locations))
        urgent = "".join(f"urgent s{place}; " for place in PLACES if process.locations[place].urgent)
        return f"state {states};\n  {urgent}init s0; trans\n  " + ",\n  ".join(map(edge, process.edges)) + ";\n}\n"

    def text(self):
        shared = f"int[{NOBODY}, 2] turn = {NOBODY}; chan c;"
        if self.symmetric:
            body = self.process_text(self.processes[0], "id")
            return f"{shared}\nprocess P(const int[0, 2] id) {{ clock x; {body}system P;\n"
        names = [self.process_name(index) for index in range(len(self.processes))]
        bodies = [f"process {names[i]}() {{ {self.process_text(process, i)}" for i, process in enumerate(self.processes)]
        return f"{shared} clock x0, x1, x2;\n{''.join(bodies)}system {', '.join(names)};\n"


class Interpreter:
    def __init__(self, network, unit):
        self.network, self.unit = network, unit
        self.initial = State((0,) * len(network.processes), NOBODY, (0,) * len(CLOCKS))

    def own(self, process, clock):
        return process if self.network.symmetric else clock

    def satisfies(self, clocks, constraints, process=None):
        for clock, other, relation, bound in constraints:
            value = clocks[clock if process is None else self.own(process, clock)]
            if not RELATIONS[relation](value - (0 if other is None else clocks[other]), bound * self.unit):
                return False
        return True

    def locations(self, state):
        return [process.locations[place] for process, place in zip(self.network.processes, state.places)]

    def is_allowed(self, state):
        return all(self.satisfies(state.clocks, here.invariant, i) for i, here in enumerate(self.locations(state)))

    def after(self, state, delay):
        """None if that much time cannot pass."""
        clocks = [value + delay for value in state.clocks]
        for index, here in enumerate(self.locations(state)):
            if here.urgent and delay:
                return None
            for clock, always in here.stops.items():
                if always or state.turn != index:
                    clocks[self.own(index, clock)] -= delay
        later = State(state.places, state.turn, tuple(clocks))
        return later if self.is_allowed(later) else None

    def fire(self, state, party):
        places, turn, clocks = list(state.places), state.turn, list(state.clocks)
        for index, edge in party:
            places[index] = edge.target
            turn = turn if edge.takes_turn is None else index if edge.takes_turn else NOBODY
            for clock, to in edge.updates:
                clocks[self.own(index, clock)] = clocks[self.own(index, *to)] if isinstance(to, tuple) else to * self.unit
        return State(tuple(places), turn, tuple(clocks))

    def steps(self, state):
        offers = {"": [], "!": [], "?": []}
        for index, process in enumerate(self.network.processes):
            for edge in process.edges:
                if edge.source == state.places[index] and edge.needs_turn in (None, state.turn == index):
                    if self.satisfies(state.clocks, edge.guard, index):
                        offers[edge.sync].append((index, edge))
        pairs = [(sender, receiver) for sender in offers["!"] for receiver in offers["?"] if sender[0] != receiver[0]]
        return list(filter(self.is_allowed, (self.fire(state, party) for party in [*zip(offers[""]), *pairs])))

    def is_deadlocked(self, state):
        """Exact, since a constraint changes its truth only after whole ticks."""
        for halves in range(2 * (max(state.clocks) + (LARGEST + 1) * self.unit)):
            later = self.after(state, halves / 2)
            if not later or self.steps(later):
                return not later
        return True


class Graph:
    """Large clock values are all alike. With diagonals they are not, and so their states are left out."""

    def __init__(self, network):
        self.run = Interpreter(network, 2)
        self.steps, self.later, self.earliest = {}, {}, {}
        top = (LARGEST + network.diagonals) * self.run.unit + 1
        waiting = deque([(self.run.initial, 0)])
        while waiting:
            state, time = waiting.popleft()
            if state in self.steps:
                continue
            self.steps[state], self.earliest[state] = self.run.steps(state), time
            waiting.extendleft((target, time) for target in self.steps[state])
            later = self.run.after(state, 1)
            if later and (max(later.clocks) <= top or not network.diagonals):
                self.later[state] = later._replace(clocks=tuple(min(value, top) for value in later.clocks))
                waiting.append((self.later[state], time + 1))

    def where(self, condition):
        return {state for state in self.steps if condition.holds(self.run, state)}

    def staying_in(self, kept):
        """The states from which some run stays in `kept`: it loops, or ends in a deadlock."""
        ends = set(filter(self.run.is_deadlocked, kept))
        while stuck := {at for at in kept - ends if self.later.get(at) not in kept and kept.isdisjoint(self.steps[at])}:
            kept = kept - stuck
        return kept

    def one_tick_before(self, goals, kept):
        found = {state for state in kept if self.later.get(state) in goals}
        while more := {state for state in kept - found if not found.isdisjoint(self.steps[state])}:
            found |= more
        return found

    def lasting_in(self, kept, ticks):
        """The states from which some run stays in `kept` for that long, and then goes on for ever in time."""
        found = set(self.steps)
        while (fewer := self.one_tick_before(found, found)) != found:
            found = fewer
        found &= kept
        for _ in range(ticks):
            found = self.one_tick_before(found, kept)
        return found


def replay(network, trace):
    """An interpreter whose ticks fit a saved trace, and the states in which the trace can end."""
    delays = [Fraction(step["delay"]) for step in trace["steps"]]
    interpreter = Interpreter(network, lcm(*(delay.denominator for delay in delays)))
    names = [network.process_name(index) for index in range(len(network.processes))]
    states, places = {interpreter.initial}, [0] * len(names)
    for step, delay in zip(trace["steps"], delays):
        states = {interpreter.after(state, int(delay * interpreter.unit)) for state in states} - {None}
        for edge in step["edges"]:
            places[names.index(edge["process"])] = int(edge["to"][1:])
        if step["edges"]:
            states = {target for state in states for target in interpreter.steps(state) if list(target.places) == places}
    return interpreter, states
