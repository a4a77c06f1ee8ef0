"""A model means the same whatever its unit of time, up to the limit on constants."""
import random
import re

from scalable import LARGEST, ROUNDS, random_model, scale
from support import ProgramTest

LIMIT = 2**30 - 2
FACTORS = (LIMIT // LARGEST, 50_000_017)  # the second keeps constants in the 32-bit kernels, but not their sums
SETTINGS = ((), ("--engine", "backward"), ("--without", "all"))

PERIODS = """const int C = 1073741822; clock x, y; int[0, 9] n;
process P() {
    state a { x <= C }, b; urgent b; init a;
    trans a -> a { guard x == C && n < 9; assign x = 0, n++; }, a -> b { guard n == 9 && x > 4; };
}
system P;"""


QUERIES = """E<> P(0).s2 and P(1).s1 and g > #5
A[] not deadlock
A<> P(0).s2
E[] not P(1).s2
AG EF P(0).s0
AG (P(0).s1 imply AF[<=#4] not P(0).s1)
EF (P(0).x - P(1).y > #3 and n == 1)
E<> forall (i : int[0, 1]) P(i).s2
sup{P(0).s1 and P(1).s1}: P(0).y, g
inf{P(0).s2 and P(1).s2}: g
EF[<=?] P(0).s2 and n == 1
AG (P(0).s0 imply AF[<=?] not P(0).s0)
"""


class LargeConstants(ProgramTest):
    def answers(self, text, factor, *words):
        files = self.write("model.xta", scale(text, factor)), self.write("model.q", scale(QUERIES, factor))
        results = self.reports("verify", *files, "--threads", 1, *words, status=None)
        self.assertEqual(len(results), QUERIES.count("\n"))
        self.assertNotIn("no trace", str(results))
        return [result.get("bound", result["verdict"]) for result in results]

    def test_scaling_changes_no_answer(self):
        for seed in range(ROUNDS):
            text = random_model(random.Random(seed))
            small = self.answers(text, 1)
            for factor in FACTORS:
                expected = [scale(re.sub(r"(\d+)", r"#\1", answer), factor) for answer in small]
                with self.subTest(seed=seed, factor=factor):
                    self.assertEqual(self.answers(text, factor, *SETTINGS[seed % len(SETTINGS)]), expected)

    def test_results_above_the_limit_are_exact(self):
        path = self.write("model.xta", PERIODS)
        expected = {
            "sup: y": f"<={10 * LIMIT}",
            "inf{P.b}: y": f">{9 * LIMIT + 4}",
            "bounds{P.b}: y": f"({9 * LIMIT + 4},{10 * LIMIT}]",
            "EF[<=?] P.b": f">{9 * LIMIT + 4}",
        }
        for query, bound in expected.items():
            self.assertEqual(self.reports("verify", path, "-q", query)[0]["bound"], bound, query)

    def test_sums_of_coprime_constants_differ_by_one(self):
        first, second = LIMIT, LIMIT - 1
        text = f"""clock x, y; int[0, 5] m, n;
            process P() {{ state a {{ x <= {first} }}, b; init a;
                trans a -> a {{ guard x == {first} && m < 5; assign x = 0, m++; }}, a -> b {{ guard m == 5; }}; }}
            process Q() {{ state a {{ y <= {second} }}, b; init a;
                trans a -> a {{ guard y == {second} && n < 5; assign y = 0, n++; }}, a -> b {{ guard n == 5; }}; }}
            system P, Q;"""
        path = self.write("model.xta", text)
        for words in SETTINGS:
            for query in ("A[] m == 5 imply y - x == 5", "A<> P.b and Q.b", "AG EF m == 5", "E<> m == 4 and y == 4"):
                self.zonestep("verify", path, "-q", query, *words)
        self.assertEqual(self.reports("verify", path, "-q", "AF[<=?] m == 5")[0]["bound"], f"<={5 * first}")

    def test_the_simulator_follows_a_long_trace(self):
        path = self.write("model.xta", PERIODS)
        self.zonestep("verify", path, "-q", "E<> P.b", "--trace", "run.json")
        shown = self.script("load run.json", "last", "zone", model=path)
        self.assert_has(shown, f"t={9 * LIMIT + 5}", f"y - x == {9 * LIMIT}")
