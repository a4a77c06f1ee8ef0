"""Random models whose unit of time can be changed. ROUNDS in the environment says how many to try."""
import os
import re

LARGEST = 6
ROUNDS = int(os.environ.get("ROUNDS", 6))


def random_model(dice):
    """Constants are written as #c."""

    def constant():
        return f"#{dice.randint(1, LARGEST)}"

    def edge(source):
        clock = dice.choice(["x", "x", "y", "g"] + ["x - y"] * diagonals)
        guard = f"{clock} {dice.choice(['<', '<=', '==', '>=', '>', '>='])} {constant()}"
        update = dice.choice(["x = 0", "x = 0", "y = 0", "x = 0, y = 0", f"y = {constant()}", "n = 1 - n"])
        return f"s{source} -> s{dice.randrange(3)} {{ guard {guard}; assign {update}; }}"

    diagonals = dice.random() < 0.3
    states = ", ".join(f"s{i} {{ x {dice.choice(['<', '<='])} {constant()} }}" for i in range(2))
    edges = ", ".join(edge(source) for source in (0, 0, 1, 1, 2))
    return f"""clock g; int[0, 1] n;
process P(const int[0, 1] id) {{ clock x, y; state {states}, s2; init s0; trans {edges}; }}
system P;"""


def scale(text, factor):
    return re.sub(r"#(\d+)", lambda match: str(int(match[1]) * factor), text)
