"""Random networks with channels, in the languages of UPPAAL and RED, and their steps for the game of regions.py."""
import copy
import itertools
from dataclasses import dataclass, field

from regions import EVENTS, Network, Side, mutated, random_edge, random_location


def is_about_clocks(atom):
    return atom[0] != "n"


def conjunction(atoms):
    return " && ".join(f"{name} {test} {constant}" for name, test, constant in atoms) or "true"


def ordering(levels):
    """As in "a, b < c", from the level of each name."""
    return " < ".join(", ".join(name for name in levels if levels[name] == level) for level in sorted({*levels.values()}))


class ChannelSide(Side):
    def enabled(self, state, values, p, event, role):
        return [(p, edge) for edge in self.network.processes[p][1]
                if (edge.source, edge.role) == (state[0][p], role) and (not role or edge.event == event)
                and self.holds(edge.guard, state, values)]

    def synchronisations(self, state, values, event):
        everyone = range(len(self.network.processes))
        for sender in (option for p in everyone for option in self.enabled(state, values, p, event, "!")):
            listeners = [self.enabled(state, values, p, event, "?") for p in everyone if p != sender[0]]
            if "broadcast" in self.network.kinds[event]:
                yield from itertools.product([sender], *filter(None, listeners))
            else:
                yield from itertools.product([sender], itertools.chain(*listeners))

    def candidates(self, state, values):
        alone = [(option,) for p in range(len(state[0])) for option in self.enabled(state, values, p, None, "")]
        return alone + [move for event in EVENTS for move in self.synchronisations(state, values, event)]

    def is_urgent(self, state):
        urgent = [event for event in EVENTS if "urgent" in self.network.kinds[event]]
        return super().is_urgent(state) or any(any(self.synchronisations(state, (), event)) for event in urgent)

    def events(self, move):
        return {edge.event for _, edge in move if edge.role}

    def rank(self, move):
        levels, (_, first) = self.network.levels, move[0]
        return levels.get(first.event if first.role else "default", 0), max(levels.get(f"P{p}", 0) for p, _ in move)


@dataclass
class UppaalNetwork(Network):
    kinds: dict = field(default_factory=dict)  # by channel: its qualifiers
    levels: dict = field(default_factory=dict)  # the priorities of channels, of "default" and of processes

    def side(self, first, hidden):
        return ChannelSide(self, first, hidden)

    def made_legal(self):
        for locations, edges in self.processes:
            for number, at in enumerate(locations):
                at.initial, at.invariant = number == 0, [atom for atom in at.invariant if "<" in atom[1]]
            for edge in edges:
                edge.updates = [(name, "1-n" if value == "n+1" else value) for name, value in edge.updates]
                if edge.role and "urgent" in self.kinds[edge.event]:
                    edge.guard = [atom for atom in edge.guard if not is_about_clocks(atom)]
        return self

    def process_text(self, p):
        locations, edges = self.processes[p]
        lines = ["state " + ", ".join(f"l{n} {{ {conjunction(at.invariant)} }}" for n, at in enumerate(locations))]
        for word, kind in ("commit", "committed"), ("urgent", "urgent"):
            if marked := [f"l{n}" for n, at in enumerate(locations) if at.kind == kind]:
                lines.append(f"{word} {', '.join(marked)}")
        arrows = [f"l{edge.source} -> l{edge.target} {{ guard {conjunction(edge.guard)}; "
                  + f"sync {edge.event}{edge.role}; " * bool(edge.role)
                  + f"assign {', '.join(f'{name} = {value}' for name, value in edge.updates)}; " * bool(edge.updates) + "}"
                  for edge in edges]
        return f"process P{p}() {{\n" + ";\n".join([*lines, "init l0", "trans " + ",\n".join(arrows)]) + ";\n}"

    def text(self):
        lines = [f"clock {', '.join(self.clocks)};", "int[0,1] n;", *(f"{self.kinds[e]} chan {e};" for e in EVENTS)]
        if "default" in self.levels:
            lines.append(f"chan priority {ordering({name: self.levels[name] for name in [*EVENTS, 'default']})};")
        lines += [self.process_text(p) for p in range(len(self.processes))]
        lines.append(f"system {ordering({f'P{p}': self.levels.get(f'P{p}', 0) for p in range(len(self.processes))})};")
        return "\n".join(lines) + "\n"


def random_kind(rng):
    return rng.choices(["broadcast", "", "urgent broadcast", "urgent"], [6, 3, 1, 1])[0]


def add_process(rng, network, size):
    locations = [random_location(rng, network, number == 0) for number in range(size)]
    edges = [random_edge(rng, network, size, number % size) for number in range(size + rng.randint(0, 2))]
    network.processes.append((locations, edges))


def random_uppaal(rng):
    clocks, count = rng.choice(["x", "x", "xy"]), rng.choice([2, 2, 3])
    network = UppaalNetwork(clocks, rng.choice(["", "variable"] + ["diagonals", "copies"] * (clocks == "xy")), False, [])
    network.kinds = {event: random_kind(rng) for event in EVENTS}
    for names in [*EVENTS, "default"], [f"P{p}" for p in range(count)]:
        if rng.random() < 0.4:
            network.levels |= {name: rng.randint(0, 1) for name in names}
    for _ in range(count):
        add_process(rng, network, rng.randint(1, 2))
    return network.made_legal()


def mutated_uppaal(rng, original):
    if rng.random() < 0.75:
        return mutated(rng, original).made_legal()
    network = copy.deepcopy(original)
    if network.levels and rng.random() < 0.6:
        network.levels[rng.choice([*network.levels])] = rng.randint(0, 2)
    else:
        network.kinds[rng.choice(EVENTS)] = random_kind(rng)
    return network.made_legal()


class RoleSide(ChannelSide):
    """A process with its environment, of which each edge is an event of its own."""

    def events(self, move):
        return {n for p, edge in move if p == 1 for n, own in enumerate(self.network.processes[1][1]) if own is edge}


class RoleNetwork(UppaalNetwork):
    def side(self, first, hidden):
        return RoleSide(self, first, hidden)


def red_modes(prefix, locations, edges):
    def local(atoms):
        return conjunction([("x", *atom[1:]) for atom in atoms])

    def rule(edge):
        updates = "".join(f"x = {value}; " for _, value in edge.updates)
        return f"  when {edge.role + edge.event if edge.role else ''} ({local(edge.guard)}) may {updates}goto {prefix}{edge.target};\n"

    return "".join(f"{'urgent ' * bool(at.kind)}mode {prefix}{n} ({local(at.invariant)}) {{\n"
                   + "".join(rule(edge) for edge in edges if edge.source == n) + "}\n" for n, at in enumerate(locations))


def random_roles(rng):
    """The model and the specification, each with the environment, and the RED file that has all three."""
    model, environment = (RoleNetwork(clock, "", False, [], dict.fromkeys(EVENTS, "")) for clock in "xy")
    add_process(rng, model, rng.randint(1, 3))
    add_process(rng, environment, rng.randint(1, 2))
    for edge in environment.edges():  # so that most offers find a partner
        partner = rng.choice(model.edges())
        edge.event, edge.role = partner.event, {"!": "?", "?": "!", "": ""}[partner.role]
    parts = [model, mutated(rng, mutated(rng, model))]
    rng.shuffle(parts)
    processes = [part.made_legal().processes[0] for part in (*parts, environment)]
    for at in (at for locations, _ in processes for at in locations):
        at.kind = at.kind and "urgent"
    text = f"process count = 3;\nglobal synchronizer {', '.join(EVENTS)};\nlocal clock x;\n"
    text += "".join(red_modes(prefix, *process) for prefix, process in zip("mse", processes))
    text += "initially m0[1] && s0[2] && e0[3] && x[1] == 0 && x[2] == 0 && x[3] == 0;\n"
    return [RoleNetwork("xy", "", False, [own, processes[2]], model.kinds) for own in processes[:2]], text
