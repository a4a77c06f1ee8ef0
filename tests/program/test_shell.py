"""The simulator's commands, read from standard input."""
from support import MODELS, ProgramTest

DOOR = MODELS / "door.xta"
BLOCKED = """int n; clock x; chan c, high; chan priority default < high;
process A() { state a, b { x <= 1 }, d; init a;
  trans a -> d { guard x >= 0 && n > 2; }, a -> d { sync c!; }, a -> b { assign x = 5; }, a -> a { }; }
process B() { state a, b, k, z; commit k; init a; trans a -> k { sync high!; }, k -> z { }, b -> a { sync c?; }; }
process C() { state a; init a; trans a -> a { sync high?; }; }
system A, B, C;"""


class Stepping(ProgramTest):
    def test_concrete_time_and_switching_modes(self):
        text = self.script(
            "1", "mode concrete", "wait 3/2", "print t", "transitions", "mode symbolic", "print inside", model=DOOR
        )
        self.assert_has(text, "t: 3/2", "[3/2, 5/2]", "inside: 1")

    def test_an_impossible_delay_costs_nothing(self):
        self.assert_has(self.script("1", "wait 9", "print inside", model=DOOR, status=2), "not possible", "inside: 1")

    def test_undo_redo_and_branches(self):
        text = self.script(
            "1", "1", "undo", "print inside", "redo", "first", "2", "print Second.walking", "return", "last", model=DOOR
        )
        self.assert_has(text, "inside: 1", "Second.walking: true", "step 2 of 2")

    def test_random_runs_follow_the_seed(self):
        runs = [self.script(f"seed {seed}", "random 25", "trace") for seed in (5, 5, 6)]
        self.assertEqual(runs[0], runs[1])
        self.assertNotEqual(runs[0], runs[2])

    def test_breakpoints_watches_and_until(self):
        text = self.script(
            "watch inside",
            "break First.walking",
            "random 500",
            "delete",
            "until Second.walking",
            "print Second.walking",
            "unwatch",
            model=DOOR,
        )
        self.assert_has(text, "breakpoint First.walking", "inside: 1", "Second.walking: true")

    def test_goto_and_here(self):
        text = self.script("goto coor.Dp_Expired", "print coor.x", "here EF coor.done", "here AF outcome == ABORT")
        self.assert_has(text, "coor.x: 52", "violated: EF coor.done", "satisfied: AF outcome == ABORT")

    def test_why_names_each_kind_of_obstacle(self):
        model = self.write("m.xta", BLOCKED)
        self.assert_has(
            self.script("why A", model=model), "n > 2", "n = 0", "no partner for c", "invariant", "priority"
        )
        self.assertIn("committed", self.script("1", "why A a -> a", model=model))

    def test_a_view_s_name_gives_way_only_to_a_value(self):
        model = "int zone = 7; process automaton() { state lonely; init lonely; } system automaton;"
        self.assert_has(self.script("zone", "automaton", model=self.write("m.xta", model)), "zone: 7", "lonely")

    def test_a_partial_deadlock_and_a_timelock_are_announced(self):
        model = "clock x; process P() { state a%s, b; init a; trans a -> b { guard x <= 2; }; } system P;"
        self.assertRegex(self.script("transitions", model=self.write("a.xta", model % "")), r"deadlock.*x > 2")
        self.assertIn("timelock", self.script("transitions", model=self.write("b.xta", model % " { x <= 3 }")))


class Queries(ProgramTest):
    def test_a_mistake_keeps_the_state_and_the_trace(self):
        text = self.script("Spec 2(b)", "replay", "jump 21", "AG (outcom == 1)", "print outcome", "last", status=2)
        self.assert_has(text, "did you mean 'outcome'?", "outcome: ABORT", "step 24 of 24")

    def test_changing_a_constant_outdates_the_verdicts(self):
        text = self.script("check Spec 2(b)", "set LATE_ACKS=0", "queries", "check Spec 2(b)")
        self.assert_has(text, "violated: Spec 2(b)", "out of date", "satisfied, but expected violated")

    def test_a_bad_model_leaves_the_old_one(self):
        self.write("bad.xta", "int n = ;")
        text = self.script("1", "open bad.xta", "set OPEN=x", "print inside", model=DOOR, status=2)
        self.assert_has(text, "bad.xta:1:9", "inside: 1")

    def test_running_out_of_memory_leaves_the_simulator_alive(self):
        done = self.zonestep("t2pc", "-DN=9", "--memory=24M", stdin="1\nSpec 1\nprint coor.queued\n", status=None)
        self.assert_has(done.stdout + done.stderr, "unknown", "memory", "coor.queued: true")

    def test_save_load_and_export(self):
        text = self.script("Spec 2(b)", "replay", "save t.json", "reset", "load t.json", "mark", "export text t.txt")
        self.assertIn("fails here: AF outcome == COMMIT", text)
        self.assertIn("late_ack", (self.folder / "t.txt").read_text())

    def test_every_language_steps_and_replays(self):
        for extension in ("xml", "d", "cta", "tck"):
            with self.subTest(extension=extension):
                text = self.script(
                    "random 5",
                    "why",
                    "A[] inside < 2",
                    "replay",
                    "last",
                    "print inside",
                    "chart",
                    "timeline",
                    "automaton",
                    "source",
                    "plot",
                    "matrix",
                    model=MODELS / f"door.{extension}",
                )
                self.assertIn("inside: 2", text)
