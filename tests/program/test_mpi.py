"""zonestep-mpi gives the answers of zonestep. All ranks run on this machine, and talk through shared memory."""
import json
import os
import random
import re
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from scalable import random_model, scale
from support import BUILD, PROGRAM, ProgramTest

SPREAD = BUILD / "zonestep-mpi"
LAUNCHER = [
    *"mpirun --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo".split(),
    *"--mca odls_base_sigkill_timeout 0".split(),
    *["--allow-run-as-root"] * (os.geteuid() == 0),
]
ROUNDS = int(os.environ.get("MPI_ROUNDS", 1))
ANSWER = ("verdict", "bound", "discrete", "estimate", "low", "high", "runs", "steps")

# Four counters, with further declarations and one more edge.
COUNTERS = """int[0, 3] n[4]; int a[2]; clock x, y; {}
process P(const int[0, 3] i) {{ state s; init s; trans s -> s {{ guard n[i] < 3; assign n[i]++; }}; }}
process Q() {{ state s, t; init s; trans s -> t {{ {} }}; }}
system P, Q;"""
IN_ONE_STATE = "guard n[0] == 2 && n[1] == 1 && n[2] == 3 && n[3] == 1"


def environment(after):
    # Open MPI keeps memory at its exit, in plug-ins that are gone by then, so no suppression can name them.
    settings = {"ASAN_OPTIONS": "detect_leaks=0"}
    return os.environ | settings | ({} if after is None else {"ZONESTEP_SPREAD_AFTER": str(after)})


def answers(reports):
    return [{key: report[key] for key in ANSWER if key in report} for report in reports]


class WithoutMpi(ProgramTest):
    def test_zonestep_does_not_link_it(self):
        self.assertNotIn(b"MPI_Init", Path(PROGRAM).read_bytes())


@unittest.skipUnless(SPREAD.exists() and shutil.which("mpirun"), "Open MPI is not installed")
class Ranks(ProgramTest):
    def launch(self, *words, after=0):
        return subprocess.run(
            [*LAUNCHER, *map(str, words)],
            stdin=subprocess.DEVNULL,
            cwd=self.folder,
            capture_output=True,
            encoding="utf-8",
            env=environment(after),
            timeout=300,
        )

    def compare(self, ranks, *words, after=0):
        """Returns the reports, and the log."""
        alone = self.zonestep(*words, "--json", status=None)
        more = "--json", "--verbose", "--trace", "run.json"
        done = self.launch("-n", ranks, SPREAD, *words, *more, after=after)
        reports = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual(answers(reports), answers(map(json.loads, alone.stdout.splitlines())), done.stderr)
        self.assertEqual(done.returncode, alone.returncode, done.stderr)
        for report in reports:
            if "trace" in report:
                constants = [word for word in words if str(word).startswith("-D")]
                self.zonestep("replay", words[1], *constants, report["trace"], "--check")
        return reports, done.stderr

    def test_counts_are_those_of_one_process(self):
        (report,), _ = self.compare(1, "explore", "csmacd", "-DN=5")
        self.assertEqual(report["ranks"], 1)
        (report,), log = self.compare(2, "explore", "fischer", "-DN=8", "--threads=2", after=4000)
        self.assertEqual(report["ranks"], 2)
        self.assertRegex(log, r"on 2 ranks, by \d+ parts")
        (report,), log = self.compare(4, "explore", "t2pc", "-DN=3", "--symmetry")
        self.assertEqual(report["ranks"], 4)
        fullest, zones = map(int, re.search(r"fullest rank has (\d+) of (\d+)", log).groups())
        self.assertLess(fullest, 0.35 * zones)

    def test_local_time_and_levelling_keep_their_gains(self):
        loose = """process P(const int[1, 6] id) { clock x; state a, b { x <= 9 }; init a;
            trans a -> b { assign x = 0; }, b -> a { guard x >= 9; }; } system P;"""
        (report,), _ = self.compare(3, "explore", self.write("m.xta", loose))
        self.assertEqual((report["ranks"], report["stored"]), (3, 64))
        words = "explore", "fddi", "-DN=14", "--without=local-time"
        (report,), _ = self.compare(2, *words, after=8)
        self.assertEqual(report["ranks"], 2)
        self.assertLess(report["visited"], 2 * self.reports(*words)[0]["visited"])

    def test_a_partition_that_fills_one_rank_is_given_up(self):
        """Half of the early states have each value of `big`, and only one of the values leads far."""
        model = """bool big, b[3]; int[0, 5] n[4];
            process C() { state s, t; commit s; init s;
                trans s -> t { select v : int[0, 1], i : int[0, 7]; assign big = v, b[0] = i & 1, b[1] = i >> 1 & 1, b[2] = i >> 2; }; }
            process P(const int[0, 3] i) { state s; init s;
                trans s -> s { guard n[i] < (big && b[0] && b[1] && b[2] ? 5 : 1); assign n[i]++; }; }
            system C, P;"""
        _, log = self.compare(2, "explore", self.write("m.xta", model), after=40)
        self.assertRegex(log, r"(?s)parts of the state.*a hash of the state")

    def test_verdicts_and_traces_and_who_gave_them(self):
        reports, _ = self.compare(4, "verify", "t2pc", "--without=sharing")
        self.assertEqual({report["method"]: report["ranks"] for report in reports}, {"zones": 4, "cycles": 1, "fixpoints": 1})
        self.assertIn("trace", reports[0])

    def test_hulls_values_and_deadlocks(self):
        queries = "A[] Bus.jammed imply Bus.y < SIGMA", "sup{Bus.jammed}: Bus.y", "E<> deadlock", "A[] not Bus.jammed"
        options = "--without=symmetry", "--without=sharing", "--without=random-runs"
        self.compare(2, "verify", "csmacd", "-DN=4", *options, *(f"-q{query}" for query in queries))
        query = "A[] outcome == COMMIT imply forall (i : site_t) vote[i] == YES"
        (report,), _ = self.compare(3, "verify", "t2pc", "-DN=3", *options, "-q", query)
        self.assertEqual((report["method"], report["ranks"]), ("hulls", 3))

    def test_the_shortest_trace(self):
        words = "verify", "fischer", "-DWAIT=1", "-qE<> P(1).critical and P(2).critical", "--shortest"
        (report,), _ = self.compare(3, *words)
        self.zonestep(*words, "--trace", "alone.json")
        spread, alone = (json.loads((self.folder / name).read_text()) for name in (report["trace"], "alone.json"))
        self.assertEqual((report["ranks"], len(spread["steps"])), (3, len(alone["steps"])))

    def test_an_error_comes_with_its_run(self):
        model = self.write("m.xta", COUNTERS.format("", "guard n[0] + n[1] + n[2] + n[3] == 7; assign a[n[1]] = 1;"))
        reports, _ = self.compare(4, "verify", model, "-qA[] a[0] < 2", "-qE<> n[0] == 3", "-qA[] not deadlock")
        self.assertEqual([report["verdict"] for report in reports], ["error", "satisfied", "error"])
        self.assertTrue(all("trace" in report and report["ranks"] == 4 for report in reports), reports)
        self.assertIn("m.xta:3:", reports[0]["message"])

    @unittest.skipIf(ROUNDS == 1, "a loop takes seconds to count as endless; set MPI_ROUNDS")
    def test_an_endless_loop_comes_with_its_run(self):
        model = COUNTERS.format("void spin() { while (a[0] == 0) a[1] = 0; }", f"{IN_ONE_STATE}; assign spin();")
        (report,), _ = self.compare(3, "explore", self.write("m.xta", model))
        self.assertEqual((report["verdict"], "trace" in report), ("error", True))

    def test_an_unsupported_step_leaves_only_a_found_goal_standing(self):
        model = self.write("m.xta", COUNTERS.format("", f"{IN_ONE_STATE}; assign x = 0.5;"))
        reports, _ = self.compare(3, "verify", model, "-qA[] x >= 0", "-qE<> n[0] + n[1] + n[2] + n[3] == 12")
        self.assertEqual([report["verdict"] for report in reports], ["unsupported", "satisfied"])

    def test_a_difference_that_one_rank_meets_is_taken_in_by_all(self):
        model = """int far; int[0, 3] n[4]; clock x, y;
            int limit() { return far; }
            process P(const int[0, 3] i) { state s; init s; trans s -> s { guard n[i] < 3; assign n[i]++; }; }
            process Q() { state s, t, u; init s;
                trans s -> t { %s && x <= 900; assign y = 0, far = far + 900; }, t -> u { guard x - y > limit(); }; }
            system P, Q;"""
        (report,), log = self.compare(3, "verify", self.write("m.xta", model % IN_ONE_STATE), "-qA[] not Q.u")
        self.assertEqual((report["verdict"], report["ranks"]), ("satisfied", 3))
        self.assertGreater(log.count("spread: starting"), 1)

    def test_random_models(self):
        queries = [
            *("A[] not deadlock", "E<> P(0).s2 and P(1).s1 and n == 1", "A[] P(0).s1 imply P(0).y <= 5"),
            *("E<> P(1).s2 and P(0).x - P(1).y > 3", "EF[<=4] P(0).s2", "sup{P(0).s1}: P(1).y", "inf{P(1).s2}: g"),
            *("AG (P(0).s1 imply AF[<=4] not P(0).s1)", "bounds{P(0).s0}: n"),
        ]
        for seed in range(ROUNDS):
            with self.subTest(seed=seed):
                model = self.write("m.xta", scale(random_model(random.Random(seed)), 1))
                words = "verify", model, "--without=sharing", *(f"-q{query}" for query in queries)
                self.compare(2 + seed % 3, *words, after=seed % 2 * 4)

    def test_a_seed_gives_the_result_of_one_process(self):
        model = """int[0, 9] n; int a[9]; bool careless; clock x;
            process P() { state s { x <= 2 }; init s; trans s -> s { guard x >= 1; assign x = 0, n = n < 8 ? n + 1 : n; },
                s -> s { guard x >= 1; assign x = 0, n = 0; }; }
            system P;"""
        queries = [
            *("Pr[<=9](<> n == 3)", "Pr[<=9](<> n == 3) >= 0.2", "Pr[<=9](<> n == 2) >= Pr[<=9](<> n == 4)"),
            *("E[<=9; 300](max: n)", "simulate[<=5; 3] {n}", "Pr[<=20; 5000](<> a[n + 1] > 0)"),
        ]
        words = "verify", self.write("m.xta", model), "--seed=7"
        reports, _ = self.compare(3, *words, "--threads=2", *(f"-q{query}" for query in queries))
        self.assertEqual([report["ranks"] for report in reports], [3] * len(queries))
        (alone,) = self.reports(*words, "-q", queries[-1], status=2)
        self.assertEqual((reports[-1]["verdict"], reports[-1]["message"]), ("error", alone["message"]))
        (report,), _ = self.compare(2, *words, "--rare", "--error=0.3", "-qPr[<=7](<> n == 4)")
        self.assertEqual((report["method"], report["ranks"]), ("splitting", 2))

    def test_a_rank_without_memory_ends_the_job(self):
        words = SPREAD, "verify", "fischer", "-DN=12", "--json", "--engine=forward", "--without=all", "-qA[] lock <= N", "-qE<> true"
        done = self.launch("-n", 1, *words, ":", "-n", 1, *words, "--memory=2M")
        first, second = map(json.loads, done.stdout.splitlines())
        self.assertEqual((done.returncode, first["verdict"], second["verdict"]), (3, "unknown", "unknown"))
        self.assertEqual(first["message"], "the memory limit of 2 MiB was reached (on rank 1)")
        self.assertIn("the job has ended", second["message"])

    def test_a_killed_rank_ends_the_job(self):
        command = [*LAUNCHER, "-n", "2", SPREAD, "explore", "fischer", "-DN=14", "--verbose", "--timeout=60", "--memory=1G"]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, env=environment(0), encoding="utf-8", **pipes) as job:
            next(line for line in job.stderr if "starting again on 2 ranks" in line)
            ranks = subprocess.run(["pgrep", "-P", str(job.pid)], capture_output=True, text=True).stdout.split()
            os.kill(int(ranks[-1]), signal.SIGKILL)
            output, errors = job.communicate(timeout=120)
        self.assertNotEqual(job.returncode, 0)
        self.assertNotIn("discrete", output)
        self.assertRegex(output + errors, r"rank \d .*\s.*signal 9")

    def test_ranks_with_different_models_give_no_verdict(self):
        words = SPREAD, "explore", "fischer"
        done = self.launch("-n", 1, *words, ":", "-n", 1, *words, "-DWAIT=1")
        self.assertEqual(done.returncode, 2)
        self.assert_has(done.stderr, "the model differs from that of rank 0 (on rank 1)")

    def test_other_commands_are_refused_once(self):
        done = self.launch("-n", 2, SPREAD, "sanity", "fischer")
        self.assertEqual((done.returncode, done.stderr.count("runs only verify and explore")), (2, 1))
