"""Timed simulation and bisimulation of small random networks, decided on regions. It shares no code with the product.

A region is the one valuation that stands for it, in units of 1/ONE: its fractions are 0, 2, 4 and so on, which leaves
room for a clock between any two. A clock above its ceiling is FAR.
"""
import copy
import functools
import itertools
import operator
from dataclasses import dataclass

ONE = 16
FAR = 100 * ONE
TESTS = {"<": operator.lt, "<=": operator.le, "==": operator.eq, ">=": operator.ge, ">": operator.gt}
EVENTS = "abh"
JOINT = ("a", "h")  # what the first and the second process take together, in a network that is `joined`


@dataclass
class Location:
    invariant: list  # of (clock, test, constant)
    kind: str  # "", "urgent" or "committed"
    initial: bool


@dataclass
class Edge:
    source: int
    target: int
    event: str
    guard: list  # as an invariant; the clock may also be "x-y", or the variable "n"
    updates: list  # of (name, value); a value is a number, the other clock, "n+1" or "1-n"
    role: str = ""  # in a language with channels: "!", "?", or "" for an edge without one


@dataclass
class Network:
    clocks: str
    feature: str  # "", "diagonals", "copies" or "variable"
    joined: bool
    processes: list  # of (locations, edges)

    def edges(self):
        return [edge for _, edges in self.processes for edge in edges]

    def side(self, first, hidden):
        return Side(self, first, hidden)

    def text(self):
        def conjunction(atoms):
            return "&&".join(f"{name}{test}{constant}" for name, test, constant in atoms)

        def attributes(*pairs):
            return "{" + " : ".join(f"{key}:{'' if value is True else value}" for key, value in pairs if value) + "}"

        lines = ["system:s", "int:1:0:1:0:n", *(f"clock:1:{clock}" for clock in self.clocks)]
        lines += [f"event:{event}" for event in EVENTS]
        for p, (locations, edges) in enumerate(self.processes):
            lines.append(f"process:P{p}")
            for number, at in enumerate(locations):
                pairs = ("initial", at.initial), (at.kind, bool(at.kind)), ("invariant", conjunction(at.invariant))
                lines.append(f"location:P{p}:l{number}{attributes(*pairs)}")
            for edge in edges:
                updates = ";".join(f"{name}={value}" for name, value in edge.updates)
                pairs = ("provided", conjunction(edge.guard)), ("do", updates)
                lines.append(f"edge:P{p}:l{edge.source}:l{edge.target}:{edge.event}{attributes(*pairs)}")
        if self.joined:
            lines.append(f"sync:P0@{JOINT[0]}:P1@{JOINT[1]}")
        return "\n".join(lines) + "\n"


def random_guard(rng, network):
    guard = [(rng.choice(network.clocks), rng.choice([*TESTS]), rng.randint(0, 2)) for _ in range(rng.choice([0, 1, 1, 2]))]
    if network.feature == "diagonals" and rng.random() < 0.5:
        guard[:1] = [("x-y", rng.choice([*TESTS]), rng.randint(-1, 1))]
    if network.feature == "variable" and rng.random() < 0.4:
        guard.append(("n", "==", rng.randint(0, 1)))
    return guard


def random_updates(rng, network):
    values = [0] if network.feature == "diagonals" else [0, 0, 0, 0, 1]
    updates = [(clock, rng.choice(values)) for clock in network.clocks if rng.random() < 0.4]
    if network.feature == "copies" and rng.random() < 0.4:
        updates.insert(0, tuple(rng.sample("xy", 2)))
    if network.feature == "variable" and rng.random() < 0.4:
        updates.append(("n", rng.choice([0, 1, "n+1"])))
    return updates


def random_location(rng, network, initial):
    bound = rng.choice([("<=", 0), ("<", 1), ("<=", 1), ("<=", 1), ("<", 2), ("<=", 2), ("<=", 2)])
    invariant = [(rng.choice(network.clocks), *bound)] if rng.random() < 0.4 else []
    if not initial and rng.random() < 0.05:
        invariant.append((rng.choice(network.clocks), rng.choice([">", ">="]), rng.randint(0, 1)))
    return Location(invariant, rng.choices(["", "urgent", "committed"], [16, 2, 1])[0], initial)


def random_edge(rng, network, size, source):
    return Edge(source, rng.randrange(size), rng.choice(EVENTS), random_guard(rng, network), random_updates(rng, network),
                rng.choice(["!", "!", "?", "?", ""]))


def random_network(rng):
    clocks, count = rng.choice(["x", "x", "xy"]), rng.choice([1, 1, 2])
    feature = rng.choice(["", "variable"] + ["diagonals", "copies"] * (clocks == "xy"))
    network = Network(clocks, feature, count == 2 and rng.random() < 0.6, [])
    for _ in range(count):
        size = rng.randint(1, 4 // count)
        locations = [random_location(rng, network, number == 0 or rng.random() < 0.15) for number in range(size)]
        edges = [random_edge(rng, network, size, number % size) for number in range(size + rng.randint(0, 2))]
        network.processes.append((locations, edges))
    return network


def mutated(rng, original):
    """One small change. Those that split an edge often keep some of the relations."""
    network = copy.deepcopy(original)
    locations, edges = rng.choice(network.processes)
    edge, number = rng.choice(edges), rng.randrange(len(locations))
    clock, constant = rng.choice(network.clocks), rng.randint(0, 2)
    change = rng.randrange(10)
    if change == 0:
        edge.guard = random_guard(rng, network)
    elif change == 1:
        edge.updates = random_updates(rng, network)
    elif change == 2:
        locations[number] = random_location(rng, network, number == 0 or rng.random() < 0.3)
    elif change == 3:
        edges.append(random_edge(rng, network, len(locations), number))
    elif change == 4 and len(edges) > 1:
        edges.remove(edge)
    elif change == 5:
        edges.append(copy.deepcopy(edge))
        edge.guard.append((clock, rng.choice(["<", "<="]), constant))
        edges[-1].guard.append((clock, rng.choice([">", ">="]), constant))
    elif change in (6, 7):
        locations.append(random_location(rng, network, False) if change == 6 else Location([], "urgent", False))
        edges.append(Edge(len(locations) - 1, edge.target, "h", random_guard(rng, network) if change == 6 else [], []))
        edge.target = len(locations) - 1
    elif change == 8:
        locations.append(copy.deepcopy(locations[number]))
        for twin in copy.deepcopy([edge for edge in edges if edge.source == number]):
            twin.source = len(locations) - 1
            edges.append(twin)
        edges.append(Edge(number, len(locations) - 1, "h", random_guard(rng, network), []))
    elif edge.guard and edge.guard[0][0] != "n":
        edge.guard[0] = (edge.guard[0][0], rng.choice([*TESTS]), edge.guard[0][2])
    return network


class Side:
    """A network whose clocks start at `first` in a valuation. Its state is (locations, n, x-y), where the difference is
    kept only for diagonal guards, and only as closely as they can tell."""

    def __init__(self, network, first, hidden):
        self.network, self.hidden = network, frozenset(hidden)
        self.index = {clock: first + number for number, clock in enumerate(network.clocks)}
        atoms = [atom for edge in network.edges() for atom in edge.guard]
        atoms += [atom for locations, _ in network.processes for at in locations for atom in at.invariant]
        shared = network.feature in ("diagonals", "copies")
        self.ceilings = [
            ONE * max([0] + [abs(constant) for name, _, constant in atoms if shared or name == clock])
            for clock in network.clocks
        ]

    def locations(self, state):
        return [locations[at] for (locations, _), at in zip(self.network.processes, state[0])]

    def holds(self, atoms, state, values):
        data = {"n": state[1] * ONE, "x-y": state[2]}
        return all(TESTS[test](data[name] if name in data else values[self.index[name]], constant * ONE)
                   for name, test, constant in atoms)

    def allows(self, state, values):
        return all(self.holds(at.invariant, state, values) for at in self.locations(state))

    def is_urgent(self, state):
        return any(at.kind for at in self.locations(state))

    def initial_states(self):
        choices = [[n for n, at in enumerate(locations) if at.initial] for locations, _ in self.network.processes]
        return [(locations, 0, 0) for locations in itertools.product(*choices)]

    def candidates(self, state, values):
        alone, together = [], [[], []]
        for p, (_, edges) in enumerate(self.network.processes):
            for edge in edges:
                if edge.source == state[0][p] and self.holds(edge.guard, state, values):
                    (together[p] if self.network.joined and edge.event == JOINT[p] else alone).append((p, edge))
        return [*zip(alone), *itertools.product(*together)]

    def events(self, move):
        return {edge.event for _, edge in move}

    def rank(self, move):
        return 0

    def moves(self, state, values):
        committed = {p for p, at in enumerate(self.locations(state)) if at.kind == "committed"}
        return [move for move in self.candidates(state, values) if not committed or committed & {p for p, _ in move}]

    def steps(self, state, before):
        """A list of (label, state, valuation), for the moves that no other outranks."""
        possible = list(self.outcomes(state, before))
        highest = max((self.rank(move) for move, _, _ in possible), default=None)
        return [(frozenset(self.events(move)) - self.hidden, *after) for move, *after in possible if self.rank(move) == highest]

    def outcomes(self, state, before):
        for move in self.moves(state, before):
            locations, n, difference, values = list(state[0]), state[1], state[2], list(before)
            in_range = True
            for p, edge in move:
                locations[p] = edge.target
                for name, value in edge.updates:
                    if name == "n":
                        n = {"n+1": n + 1, "1-n": 1 - n}.get(value, value)
                        in_range &= n <= 1
                        continue
                    values[self.index[name]] = values[self.index[value]] if value in self.index else value * ONE
                    if self.network.feature == "diagonals":
                        exact = values[self.index["x"]] - values[self.index["y"]]
                        difference = max(-2 * ONE, min(2 * ONE, exact // ONE * ONE + (exact % ONE > 0)))
            after = (tuple(locations), n, difference)
            if in_range and self.allows(after, values):
                yield move, after, tuple(values)


class TooLarge(Exception):
    pass


class Game:
    """A position is (the two states, region). The last clock of a region times a delay: the challenger sets it to 1 less
    the delay, and the answer ends when it is 1. A longer delay is a series of these, and is matched if each of them is."""

    def __init__(self, model, other, relation, hidden, effort):
        self.sides = model.side(0, hidden), other.side(len(model.clocks), hidden)
        self.ceilings = [*self.sides[0].ceilings, *self.sides[1].ceilings, ONE]
        self.weak, self.challengers = relation.startswith("weak"), (0, 1) if "bisim" in relation else (0,)
        self.effort = effort
        for name in "region", "steps", "later", "silent_moves":
            setattr(self, name, functools.cache(getattr(self, name)))

    def region(self, values):
        values = [FAR if value > ceiling else value for value, ceiling in zip(values, self.ceilings)]
        fractions = sorted({0, *(value % ONE for value in values)})
        return tuple(value - value % ONE + 2 * fractions.index(value % ONE) for value in values)

    def later(self, values):
        """The next region in time."""
        fractions = [value % ONE for value in values if value != FAR]
        delay = 1 if 0 in fractions else ONE - max(fractions)
        return self.region(tuple(value + delay for value in values))

    def steps(self, who, position):
        states, values = position
        return [(label, ((states[0], state) if who else (state, states[1]), self.region(after)))
                for label, state, after in self.sides[who].steps(states[who], values)]

    def wait(self, who, position):
        """The position in the next region, in a list, if that side can get there before the delay is over."""
        states, values = position
        side = self.sides[who]
        if values[-1] >= ONE or side.is_urgent(states[who]) or not side.allows(states[who], self.later(values)):
            return []
        return [(states, self.later(values))]

    def silent_moves(self, who, position):
        return self.wait(who, position) + [after for label, after in self.steps(who, position) if self.weak and not label]

    def closure(self, who, positions):
        seen, waiting = set(positions), list(positions)
        while waiting:
            for after in self.silent_moves(who, waiting.pop()):
                if after not in seen:
                    seen.add(after)
                    waiting.append(after)
        self.effort -= len(seen)
        if self.effort < 0:
            raise TooLarge
        return seen

    def challenges(self, who, position):
        """Yields the set of answers to each move of one side."""
        for label, moved in self.steps(who, position):
            before = self.closure(1 - who, [moved])
            answers = [after for start in before for own, after in self.steps(1 - who, start) if own == label]
            yield before if self.weak and not label else self.closure(1 - who, answers)
        states, values = position
        for timer in range(max(value % ONE for value in values) + 2):
            start = end = (states, self.region((*values[:-1], timer)))
            while following := self.wait(who, end):
                (end,) = following
            if end[1][-1] == ONE:
                yield {(pair, self.region((*after[:-1], FAR)))
                       for pair, after in self.closure(1 - who, [start]) if after[-1] == ONE}

    def holds(self):
        zero = (0,) * (len(self.ceilings) - 1) + (FAR,)
        table = [[((own, other), zero) for other in self.sides[1].initial_states()]
                 for own in self.sides[0].initial_states()]
        # The game starts from None, where the challenger picks an initial state.
        duties = {None: [set(row) for who in self.challengers for row in (zip(*table) if who else table)]}
        waiting = [position for row in table for position in row]
        while waiting:
            position = waiting.pop()
            if position not in duties:
                duties[position] = [answers for who in self.challengers for answers in self.challenges(who, position)]
                if all(duties[position]):
                    waiting += set().union(*duties[position])
        kept = set(duties)
        while lost := {position for position in kept if any(kept.isdisjoint(answers) for answers in duties[position])}:
            kept -= lost
        return None in kept


def related(model, other, relation, hidden, effort):
    """None if that takes more than `effort` visits to regions."""
    try:
        return Game(model, other, relation, hidden, effort).holds()
    except TooLarge:
        return None
