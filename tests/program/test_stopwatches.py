"""Stopwatches on a model small enough to work out: the job ends at time 3, or at 5 if it is interrupted."""
from support import MODELS, ProgramTest

MODEL = MODELS / "preemption.xta"


class Stopwatches(ProgramTest):
    def answer(self, query, status):
        (report,) = self.reports("verify", MODEL, "-q", query, status=status)
        return report

    def test_a_spurious_path_is_no_witness(self):
        report = self.answer("E<> Job.done and total == 4", 1)
        self.assertEqual((report["verdict"], report["method"]), ("violated", "refinement"))

    def test_a_real_path_gets_exact_delays_and_replays(self):
        done = self.zonestep("verify", MODEL, "-q", "E<> Job.done and total == 5", "--show-trace", "--trace", "run.json")
        self.assertRegex(done.stdout, r"t=5 +Job: running -> done")
        self.zonestep("replay", MODEL, "run.json", "--check")

    def test_zones_alone_prove_what_they_do_not_reach(self):
        self.assertEqual(self.answer("A[] work <= 3", 0)["method"], "stopwatch-zones")

    def test_a_supremum_is_one_that_a_run_reaches(self):
        self.assertEqual(self.answer("sup: total", 0)["bound"], "<=5")

    def test_what_cannot_be_confirmed_is_unknown_and_names_the_rate(self):
        report = self.answer("bounds{Job.done}: total", 3)
        self.assertEqual(report["verdict"], "unknown")
        self.assertIn("preemption.xta:5:", report["message"])
